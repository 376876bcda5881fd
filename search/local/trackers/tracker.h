// The cost of one function that is neither linear rows nor a small table, kept up as values change.
//
// Where the function forbids, a tracker gives a degree of violation instead, which falls as the
// tuple nears an allowed one. It is 0 exactly when no hard part of the function is broken.
#ifndef TRAILBOUND_SEARCH_LOCAL_TRACKERS_TRACKER_H_
#define TRAILBOUND_SEARCH_LOCAL_TRACKERS_TRACKER_H_

#include <memory>
#include <span>

#include "base/meter.h"
#include "model/problem.h"
#include "search/local/trackers/pair_tracker.h"

namespace trailbound::internal {

struct Grade {
  double cost = 0;
  double violation = 0;

  // Adds `amount` times a weight that may be hard.
  Grade& Add(Cost weight, double amount, Cost top) {
    if (weight >= top) {
      violation += amount;
    } else {
      cost += static_cast<double>(weight) * amount;
    }
    return *this;
  }
};

class Tracker {
 public:
  virtual ~Tracker() = default;

  virtual Grade Reset(Tuple tuple) = 0;
  // The grade after shifts of distinct positions, which `tuple` already has. Nothing changes.
  virtual Grade Try(Tuple tuple, std::span<const Shift> shifts) = 0;
  // Keeps what was last tried, with the same arguments.
  virtual void Commit(Tuple /*tuple*/, std::span<const Shift> /*shifts*/) {}
};

// The arguments outlive the tracker.
std::unique_ptr<Tracker> MakeTracker(const Problem& problem, const Function& function,
                                     Meter& meter);

// For MakeTracker().
std::unique_ptr<Tracker> MakeAutomatonTracker(const Function& function, Cost top, Meter& meter);
std::unique_ptr<Tracker> MakeCountTracker(const Problem& problem, const Function& function,
                                          Meter& meter);
std::unique_ptr<Tracker> MakeResourceTracker(const Function& function, Cost top, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_TRACKERS_TRACKER_H_
