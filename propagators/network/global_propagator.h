// The base of the global functions' propagators: the engine's contract, and the pooled move.
//
// The pooled move treats the whole scope at once. It takes the minimum of the function together
// with all its unary costs, gives that to c0, and shares out what is left as new unary costs. It is
// one step of coordinate ascent on the dual of the LP, and needs one solve where FDGAC* needs one
// for each variable. A subclass only answers the contract's two questions, about credit() in place
// of delta(), and so serves both.
//
// A pooled move rewrites the whole scope. So a wide function makes one only when that is paid for:
// a fixed share of its scope has changed, or the move would close that share of the gap. At every
// other wake an IncrementalMinimum gives the same minimum as a gain, and removes values.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_GLOBAL_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_GLOBAL_PROPAGATOR_H_

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "engine/network/propagator.h"
#include "model/evaluate.h"
#include "model/problem.h"
#include "propagators/network/incremental_minimum.h"
#include "propagators/network/prices.h"

namespace trailbound::internal {

// A cost function as its propagator's base class sees it.
struct Definition {
  std::vector<VarId> scope;
  std::function<Cost(Tuple)> cost;
};

// `function` must outlive the result.
inline Definition DefinitionOf(const Function& function) {
  return {function.scope, [&function](Tuple tuple) { return Evaluate(function, tuple); }};
}

class GlobalPropagator : public Propagator {
 public:
  GlobalPropagator(State& state, Definition definition, CostClass cost_class);

  // From now on Enforce() makes a pooled move in place of an FDGAC* sweep.
  void EnablePooling();

  Cost Evaluate(Tuple tuple) const final { return cost_(tuple); }
  bool Enforce(Consistency consistency) override;
  Cost hidden_cost() const override { return follows_costs() ? kForbidden : hidden_cost_; }
  bool follows_costs() const override { return incremental_ != nullptr; }
  Cost gain() const override { return gain_; }
  Cost GainWith(int position, ValueIndex a) final;

 protected:
  // For a wide scope. Null if the subclass has none. `prices` outlives it.
  virtual std::unique_ptr<IncrementalMinimum> MakeIncremental(const Prices& /*prices*/) const {
    return nullptr;
  }

  // What to take off a tuple's original cost for each value: the deltas, or during a pooled move
  // the deltas as they would be with the unary costs moved in.
  const Cost* credit(int position) const { return credits_ + offset(position); }
  bool IsFixed(int position) const { return domain(position).size() == 1; }
  void Charge(int64_t work) const { state().meter().Charge(work); }

  // TakeChanges(), for domains and credits.
  template <typename Visit>
  void TakeStale(Visit visit);

  // Runs right after Minimum() gave `minimum`, and fills shares() for each position that is not
  // fixed. No tuple may cost less than `minimum` plus its values' shares, which are 0 or more. By
  // default each position in turn takes half of its minima, and the last all of them.
  virtual void Share(Cost minimum);
  Cost* shares(int position) { return &shares_[offset(position)]; }
  // For Share(): whether a value that costs so much more than the minimum must go.
  bool Reaches(Cost cost, Cost limit) {
    hidden_cost_ = std::max(hidden_cost_, cost < limit ? cost : 0);
    return cost >= limit;
  }
  // The pooled move, for a subclass that has found a minimum below the gap, and its shares, itself.
  // It may move nothing. False is failure.
  bool MoveShares(Cost minimum);

 private:
  bool PooledMove();
  bool EnforceWide();
  void ReadPrices();
  bool RemoveCostly(Cost limit);
  bool Pool();
  bool WorthMoving(Cost minimum);
  bool SharesFit(Cost limit) const;
  bool Move(Cost minimum, Cost limit);

  std::function<Cost(Tuple)> cost_;
  const Cost* credits_;
  std::vector<Cost> pooled_credits_;  // Empty unless pooling is enabled.
  std::vector<Cost> shares_;
  // The positions whose pooled credits the subclass has not seen.
  int stale_begin_ = 0;
  int stale_end_ = 0;
  int32_t saw_pool_ = 0;  // On the trail: the subclass's state is for pooled credits.
  Cost hidden_cost_ = 0;  // The most that Reaches() let stay, in the last pooled move.

  // Only in a wide function.
  std::optional<Prices> prices_;
  std::unique_ptr<IncrementalMinimum> incremental_;
  int64_t num_changes_ = 0;  // On the trail: of positions, since the last pooled move.
  Cost gain_ = 0;
  std::vector<int> costly_;

  // Since the last push, pop, removal or new upper bound.
  Trail::Stamp stamp_ = 0;
  Cost upper_bound_ = 0;
  int64_t num_values_ = 0;
  int moves_ = 0;
  int idle_moves_ = 0;
};

template <typename Visit>
void GlobalPropagator::TakeStale(Visit visit) {
  if (credits_ != delta(0)) {
    while (stale_begin_ < stale_end_) visit(stale_begin_++);
    return;
  }
  if (saw_pool_ != 0) {
    trail().Set(saw_pool_, 0);
    for (int i = 0; i < arity(); ++i) MarkChanged(i);
  }
  TakeChanges(visit);
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_GLOBAL_PROPAGATOR_H_
