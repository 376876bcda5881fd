// The stepwise engine's cost network, with the relaxation that the options ask for.
//
// Each way to narrow it returns false on failure, after which the caller pops.
#ifndef TRAILBOUND_API_STEPWISE_NETWORK_KERNEL_H_
#define TRAILBOUND_API_STEPWISE_NETWORK_KERNEL_H_

#include <memory>
#include <span>
#include <vector>

#include "api/stepwise/step.h"
#include "engine/network/network.h"
#include "model/problem.h"
#include "search/run/options.h"
#include "search/run/outcome.h"

namespace trailbound::api {

class NetworkKernel {
 public:
  // Costs of up to `headroom` in all may be added later. The meter outlives this.
  NetworkKernel(const internal::Problem& problem, const internal::Options& options,
                internal::Cost headroom, internal::Meter& meter);

  // It may have more variables than the problem given.
  const internal::Problem& problem() const { return normal_; }
  internal::Network& network() { return *network_; }
  const internal::SparseSet& domain(internal::VarId x) const { return network_->state().domain(x); }
  internal::Cost LowerBound() const { return network_->LowerBound(); }

  void Push();
  void Pop();
  void SetUpperBound(internal::Cost bound);
  bool Apply(const Step& step);
  template <typename IsKept>
  bool Keep(internal::VarId x, IsKept is_kept) {
    estimates_.clear();
    return network_->state().RemoveIf(x, [&](internal::ValueIndex a) { return !is_kept(a); });
  }
  bool Propagate();

  // Since the last push or pop, in order. The caller may empty it.
  std::vector<IndexPair>& removals() { return removals_; }

  // ---- Of the values that are left ----

  // No solution with the value costs less.
  internal::Cost BoundWith(internal::VarId x, internal::ValueIndex a);
  // The one that the relaxation, or else the cost moves, make look best.
  internal::ValueIndex BestValue(internal::VarId x);
  bool has_relaxation() const { return network_->relaxation() != nullptr; }
  // With a relaxation: the value's part in its optimum.
  double Fraction(internal::VarId x, internal::ValueIndex a) { return EstimateOf(x, a).fraction; }

  // Numbers the values of all the variables in turn.
  size_t PlaceOf(internal::VarId x, internal::ValueIndex a) const { return first_places_[x] + a; }
  size_t num_places() const { return first_places_.back(); }

 private:
  struct Estimate {
    double fraction = 0;
    internal::Cost bound = 0;
  };

  const Estimate& EstimateOf(internal::VarId x, internal::ValueIndex a);
  void ReadRelaxation();

  internal::Problem normal_;
  std::unique_ptr<internal::Network> network_;
  std::vector<size_t> first_places_ = {0};
  internal::Cost seen_bound_ = internal::kForbidden;  // On the trail: the functions know of it.
  std::vector<IndexPair> removals_;
  std::vector<Estimate> estimates_;  // By place. Empty until they are read at this node.
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_NETWORK_KERNEL_H_
