// One call of the solver as its caller sees it: the clock, the limits, the callbacks and the
// result.
#ifndef TRAILBOUND_SEARCH_RUN_SESSION_H_
#define TRAILBOUND_SEARCH_RUN_SESSION_H_

#include <atomic>
#include <functional>
#include <mutex>

#include "base/memory_budget.h"
#include "base/meter.h"
#include "search/method.h"
#include "search/run/incumbent.h"
#include "search/run/options.h"
#include "search/run/outcome.h"

namespace trailbound::internal {

class Session {
 public:
  // The arguments outlive this.
  Session(const Problem& problem, const Options& options, const Observer& observer);

  // On the caller's own problem, which need not be normal.
  const Context& context() const { return context_; }
  // Adds what another meter has counted, from any thread. Returns the nodes added in all.
  int64_t Count(int64_t nodes, int64_t backtracks, int64_t work) {
    other_work_ += work;
    other_backtracks_ += backtracks;
    return other_nodes_ += nodes;
  }
  // Likewise, from one thread at a time.
  void Count(const Statistics& statistics) { meter_.statistics().Add(statistics); }
  // Runs `search`. If memory runs out, that ends it as a limit would, and the incumbent stands.
  void Run(const std::function<void()>& search);
  // From now on the meter stops once the best solution is proved, in whatever step it then is.
  void StopOnceProved() { stops_once_proved_ = true; }
  Progress progress() const;
  Outcome outcome() const;

 private:
  bool ShouldStop();
  template <typename Callback, typename... Arguments>
  void Tell(const Callback& callback, const Arguments&... arguments);

  const Options& options_;
  const Observer& observer_;
  const Limits limits_;
  bool stops_once_proved_ = false;
  double next_tick_ = 0.1;
  std::mutex observer_mutex_;
  MemoryBudget memory_;
  Meter meter_;
  std::atomic<int64_t> other_nodes_ = 0;
  std::atomic<int64_t> other_backtracks_ = 0;
  std::atomic<int64_t> other_work_ = 0;
  Incumbent incumbent_;
  Context context_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_SESSION_H_
