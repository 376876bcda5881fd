// The part of a DistinctCount that its flow leaves out: the cost of too many symbols.
//
// The fewest symbols is a hitting set, and NP-hard. Positions whose domains share no symbol bound
// it from below, and these are picked greedily, the fixed ones first.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_FLOW_DISTINCT_EXCESS_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_FLOW_DISTINCT_EXCESS_H_

#include <vector>

#include "propagators/network/global_propagator.h"

namespace trailbound::internal {

// The other part, for a FlowPropagator.
Definition DistinctShortage(const Function& function);

class DistinctExcessPropagator final : public GlobalPropagator {
 public:
  DistinctExcessPropagator(State& state, const Function& function);

  const char* kind() const override { return "distinct_excess"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  bool exact() const override { return false; }

 private:
  int PickDisjoint(int skipped);
  Cost CreditsWithout(int skipped) const;

  DistinctCount form_;
  std::vector<int> symbols_;  // For each value of each position in turn, numbered from 0.
  std::vector<bool> taken_;   // By symbol.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_FLOW_DISTINCT_EXCESS_H_
