// All that the workers of one solve share: for each part of the reduced problem, its best solution,
// its bound, its open nodes, its latest clauses and its methods' records. It only answers requests,
// and is the same for threads and MPI.
//
// A part is known by its key alone (see KeyOf). Workers that have come to different problems thus
// share nothing but solutions and bounds of the whole, and still give the right answer.
#ifndef TRAILBOUND_SEARCH_PARALLEL_COORDINATOR_H_
#define TRAILBOUND_SEARCH_PARALLEL_COORDINATOR_H_

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "search/parallel/checkpoint/file.h"
#include "search/parallel/messages.h"
#include "search/parallel/node_pool.h"
#include "search/run/session.h"

namespace trailbound::internal {

// Any thread may use it.
class Coordinator {
 public:
  // Sets `stop` when the session is closed or out of nodes, or when a worker asks. Both outlive
  // this.
  Coordinator(Session& session, std::atomic<bool>& stop, int num_workers, int64_t node_limit)
      : session_(session), stop_(stop), num_workers_(num_workers), node_limit_(node_limit) {}

  Reply Answer(Request request);

  // Before the first request.
  void Restore(std::vector<SavedPart> parts);
  // Forgets the restored parts that no worker has asked for.
  void DropUnclaimed();
  std::vector<SavedPart> Save() const;

 private:
  // The latest batches of one method's clauses.
  struct ClauseLog {
    ClauseSwap Exchange(ClauseSwap swap);

    std::deque<ClauseSwap> batches;  // Each is numbered in its `seen`, from 0.
    int64_t count = 0;
  };

  struct Part {
    News best;
    std::vector<NodePool> trees;
    std::map<int, ClauseLog> clauses;
    std::map<std::string, Record> records;
    int64_t earlier_work = 0;  // In other runs.
    int64_t work = 0;
    // The tree that last raised the bound, or -1 for another method. Empty until a tree has.
    std::optional<int> leader;
    bool claimed = false;
  };

  void AnswerOnPart(Part& part, Request& request, Reply& reply) const;

  Session& session_;
  std::atomic<bool>& stop_;
  const int num_workers_;
  const int64_t node_limit_;
  mutable std::mutex mutex_;
  std::map<uint64_t, Part> parts_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_COORDINATOR_H_
