// Tasks that run one at a time, each with a cost for every start.
//
// A schedule is a word that fills the time from 0 to the horizon: each task once, and a letter for
// each idle unit, which sorts last. The canonical schedule is the first in dictionary order among
// the cheapest. Every rule of dominance keeps that one, so the rules may be used together.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_ONE_MACHINE_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_ONE_MACHINE_H_

#include <array>
#include <cstdint>
#include <vector>

#include "model/cost.h"

namespace trailbound::internal {

class OneMachine {
 public:
  struct Job {
    int duration = 1;         // Positive.
    std::vector<Cost> costs;  // By start, from 0. A start that is past the end is forbidden.
  };

  // Ties are best broken towards the order of due dates, so the jobs should come in that order.
  // Costs too large to add up along a path are cut down, which keeps every bound valid.
  explicit OneMachine(const std::vector<Job>& jobs);

  int num_tasks() const { return idle(); }
  int idle() const { return static_cast<int>(durations_.size()) - 1; }
  int horizon() const { return horizon_; }
  // The idle units in any schedule.
  int slack() const { return slack_; }
  int duration(int task) const { return durations_[task]; }
  // kForbidden where the task may not start. `start` is below the horizon.
  Cost cost(int task, int start) const { return costs_[start * durations_.size() + task]; }
  // More than any schedule costs.
  Cost top() const { return top_; }

  // Prices and path lengths count in parts of a cost, this many to one.
  int64_t scale() const { return scale_; }
  // With no price larger than this, a path's length stays within 2^59.
  int64_t max_price() const { return max_price_; }

  // Whether the canonical schedule cannot have these letters one after the other from `start`,
  // because another order of them is cheaper, or as cheap and earlier in the dictionary.
  bool Dominated(int start, int first, int second) const {
    const Cost kept = cost(first, start) + cost(second, start + duration(first));
    const Cost swapped = cost(second, start) + cost(first, start + duration(second));
    return swapped < kept || (swapped == kept && second < first);
  }
  bool Dominated(int start, std::array<int, 3> letters) const;

 private:
  std::vector<int> durations_;
  std::vector<Cost> costs_;
  int horizon_ = 0;
  int slack_ = 0;
  Cost top_ = 1;
  int64_t scale_ = 1;
  int64_t max_price_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_ONE_MACHINE_H_
