// A convex cost of how many positions take a counted value: among, clauses, cliques.
//
// Each position offers its cheapest counted value and its cheapest other one. Taking the positions
// by rising difference of the two, for as long as that pays, is optimal. The prices of one more and
// one less in the count then give every value's minimum, so one sort serves the whole scope.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_COUNT_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_COUNT_PROPAGATOR_H_

#include <memory>
#include <vector>

#include "propagators/network/convex_cost.h"
#include "propagators/network/global_propagator.h"
#include "propagators/network/linear/dense_row.h"

namespace trailbound::internal {

class CountPropagator final : public GlobalPropagator {
 public:
  // Whether the row's coefficients are 0 and one other number, and its penalty is convex where it
  // is not forbidden.
  static bool Suits(const DenseRow& row, Cost top);

  CountPropagator(State& state, Definition definition, const DenseRow& row);

  const char* kind() const override { return "count"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;

 private:
  // The cheapest value of each kind, less its credit.
  struct Offer {
    Cost uncounted = 0;
    Cost counted = 0;
  };
  static constexpr Cost kNoOffer = kForbidden;

  CountPropagator(State& state, Definition definition, const DenseRow& row,
                  const std::vector<Cost>& penalties);

  std::unique_ptr<IncrementalMinimum> MakeIncremental(const Prices& prices) const override;
  void Share(Cost minimum) override;
  void Solve();
  // What a value of each kind adds to the minimum, besides its own price. The count's price is
  // `low` for a position that leaves it, and `high` for one that joins.
  Offer Surcharges(int position, Cost low, Cost high) const;

  std::vector<uint8_t> counted_;  // For each value of each position in turn.
  Cost constant_;
  ConvexCost cost_;

  // The last solution, which stands while its number is the one on the trail.
  int64_t solution_ = 0;
  int64_t trailed_solution_ = 0;
  std::vector<Offer> offers_;
  std::vector<Cost> differences_;
  Cost minimum_ = 0;
  Cost low_price_ = 0;  // Any price of the count from this to the next is optimal.
  Cost high_price_ = 0;
  Cost fair_price_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_COUNT_PROPAGATOR_H_
