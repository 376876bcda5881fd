// One cost function, or the conjunction of several, propagated through its linear program.
//
// The program's objective is the functions' cost less the deltas, so the engine's consistencies
// apply unchanged (Lee and Shum; Shum's thesis, chapter 4).
#ifndef TRAILBOUND_LP_LP_PROPAGATOR_H_
#define TRAILBOUND_LP_LP_PROPAGATOR_H_

#include <memory>
#include <utility>
#include <vector>

#include "engine/network/propagator.h"
#include "lp/certified_lp.h"
#include "lp/conjunction.h"
#include "lp/trailed_basis.h"

namespace trailbound::internal {

class LpPropagator final : public Propagator {
 public:
  enum class Mode {
    kRelaxed,  // Minima are the LP's, rounded up: the relaxed consistencies.
    kExact,    // Minima are the integer program's.
    kDual,     // One solve, whose reduced costs become the unary costs.
  };

  // Each function has a linear form.
  LpPropagator(State& state, Conjunction conjunction, Mode mode,
               SimplexFactory factory = MakeSimplex);

  Cost Evaluate(Tuple tuple) const override { return conjunction_.Evaluate(tuple); }
  const char* kind() const override { return "function_lp"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  // Even kExact stops at the gap, which is enough to remove a value.
  bool exact() const override { return false; }
  bool HasSupports(int position, bool full) override;
  bool Enforce(Consistency consistency) override;

 private:
  // A point of the program that once was a minimum. It is only a hint: it can save a solve.
  struct Support {
    std::vector<std::pair<int, double>> weights;  // By indicator.
    double original_cost = 0;
  };

  Cost SolveRoot(bool with_unary_costs);
  Cost Minimize(Cost cutoff);
  Cost BranchAndBound(Cost cutoff);
  void Fix(int position, ValueIndex a);
  void Remember(Support support);
  void RememberOptimum();
  bool CostsAtMost(const Support* support, Cost cost, int unary_after_rank) const;
  Cost CurrentCost(Cost objective) const;
  Cost Cutoff() const { return std::min(state().gap() + projected(), kForbidden); }

  Conjunction conjunction_;
  Mode mode_;
  CertifiedLp lp_;
  TrailedBasis basis_;
  std::vector<Wide> own_costs_;                           // The indicators', before any move.
  std::vector<std::shared_ptr<const Support>> supports_;  // By indicator.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_LP_PROPAGATOR_H_
