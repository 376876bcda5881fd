// The cost of one function that is no dense table, kept up to date as single values change.
//
// It only guides a local search, so it is a double, and forbidden costs are finite penalties. Rows
// and counts are penalised one by one, which gives the search a slope towards what is allowed.
#ifndef TRAILBOUND_SEARCH_LOCAL_TRACKERS_H_
#define TRAILBOUND_SEARCH_LOCAL_TRACKERS_H_

#include <memory>

#include "engine/meter.h"
#include "model/problem.h"

namespace trailbound::internal {

struct Softening {
  Cost top = 0;
  double penalty = 0;

  double operator()(Cost cost) const { return cost >= top ? penalty : static_cast<double>(cost); }
};

class Tracker {
 public:
  virtual ~Tracker() = default;
  // Starts from an assignment of the whole problem, and returns the cost.
  virtual double Reset(const Assignment& assignment, Softening softening) = 0;
  // Returns the change in cost.
  virtual double Change(int position, ValueIndex from, ValueIndex to) = 0;
  // Takes back the latest change that stands, with the same arguments. At most two in a row.
  virtual void Undo(int position, ValueIndex from, ValueIndex to) { Change(position, to, from); }
};

// The arguments outlive the tracker.
std::unique_ptr<Tracker> MakeTracker(const Problem& problem, const Function& function,
                                     Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_TRACKERS_H_
