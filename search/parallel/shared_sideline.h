// The sidelines of one process's threads. The first thread's judges what share of all the work they
// deserve, and the other threads take that on first: one long run of annealing beats two short
// ones, and the first thread has methods that no other runs.
#ifndef TRAILBOUND_SEARCH_PARALLEL_SHARED_SIDELINE_H_
#define TRAILBOUND_SEARCH_PARALLEL_SHARED_SIDELINE_H_

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/parallel/relay.h"
#include "search/run/offer.h"
#include "search/run/sideline.h"

namespace trailbound::internal {

class SharedSideline {
 public:
  // Another thread's sideline, which only seeks solutions. It also runs in the meter's polls.
  class Seat {
   public:
    Seat(SharedSideline& shared, Meter& meter, uint64_t seed);
    // False once further turns would be of no use.
    bool TakeTurn();

   private:
    Relay relay_;
    std::optional<Sideline> sideline_;
  };

  // On the first thread, whose sideline is `first`. The arguments outlive this.
  SharedSideline(const Context& stated, std::span<const MethodSpec> methods, Sideline& first,
                 int num_threads);
  ~SharedSideline() { first_.set_allies({}); }

 private:
  double Divide(double share);

  const Context& stated_;
  Cost ceiling_;  // Of what is sought, and of a start.
  std::vector<MethodSpec> methods_;
  Sideline& first_;
  int num_threads_;
  std::atomic<double> others_share_;
  std::atomic<Cost> others_best_ = kForbidden;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_SHARED_SIDELINE_H_
