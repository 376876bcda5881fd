// Keeps one worker's incumbent of one part in step with the coordinator's.
//
// Each worker has an incumbent of its own, which changes only in these calls and by the worker's
// own hand. So a method need not know that others are at work.
#ifndef TRAILBOUND_SEARCH_PARALLEL_PART_LINK_H_
#define TRAILBOUND_SEARCH_PARALLEL_PART_LINK_H_

#include <cstdint>
#include <optional>

#include "search/method.h"
#include "search/parallel/worker.h"

namespace trailbound::internal {

class PartLink {
 public:
  // `key` is the context's. The worker, and what the context refers to, outlive this.
  PartLink(Worker& worker, const Context& context, uint64_t key);

  Worker& worker() const { return worker_; }
  bool is_closed() const { return incumbent_.closed(); }
  // That earlier runs gave the part. It is known after the first exchange.
  int64_t earlier_work() const { return earlier_work_; }
  void CountWork(int64_t work) { unreported_work_ += work; }

  // Swaps news, and makes the trade if there is one. Throws if the answer does not fit the problem.
  Lease Exchange(std::optional<Trade> trade = {});
  // Swaps news and clauses.
  ClauseSwap SwapClauses(ClauseSwap swap);
  // Swaps news, and leaves or fetches a record.
  Record SwapRecord(Record record);
  // Swaps news if there is a solution or a proof to tell, or if it is time to ask.
  void Sync();

 private:
  Reply Send(Request request);
  bool Fits(const OpenNode& node) const;

  Worker& worker_;
  const Problem& problem_;
  Incumbent& incumbent_;
  uint64_t key_;
  Cost shared_cost_ = kForbidden;  // The coordinator's, when last heard.
  Cost shared_bound_ = 0;
  int64_t last_exchange_ = 0;  // The worker's work by then.
  int64_t earlier_work_ = 0;
  int64_t unreported_work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_PART_LINK_H_
