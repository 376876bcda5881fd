// The two ends of a Link between processes. Every process but the first ends with a kGoodbye.
#ifndef TRAILBOUND_SEARCH_PARALLEL_REMOTE_H_
#define TRAILBOUND_SEARCH_PARALLEL_REMOTE_H_

#include <string>

#include "search/parallel/messages.h"
#include "search/parallel/transport.h"

namespace trailbound::internal {

// On any process but the first: sends the request, and waits for its reply.
Reply CallCoordinator(Transport& transport, Request request);

// On the first process.
class Server {
 public:
  // The transport outlives this.
  explicit Server(Transport& transport)
      : transport_(transport), num_clients_(transport.num_processes() - 1) {}

  int num_processes() const { return transport_.num_processes(); }
  // Answers requests until every other process has said goodbye.
  void Serve(const Link& answer);
  // Tells those that have not, if any, that there is nothing to do.
  void Dismiss();
  // Why the first process to fail did, or empty.
  const std::string& failure() const { return failure_; }

 private:
  Transport& transport_;
  int num_clients_;
  std::string failure_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_REMOTE_H_
