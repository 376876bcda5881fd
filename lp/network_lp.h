// The LP of the whole network, as a bound on every node of a search.
//
// Its objective never changes and only bounds do, so a node starts from its parent's basis, which
// comes back with the trail.
#ifndef TRAILBOUND_LP_NETWORK_LP_H_
#define TRAILBOUND_LP_NETWORK_LP_H_

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "engine/network/relaxation.h"
#include "lp/certified_lp.h"
#include "lp/row_propagation.h"
#include "lp/trailed_basis.h"
#include "model/problem.h"

namespace trailbound::internal {

// Charges the meter. Once that stops, the remaining functions are left out.
LinearProgram Linearize(const Problem& problem, Meter& meter);
LinearProgram Linearize(const Problem& problem, std::span<const Function* const> functions,
                        bool compact, Meter& meter);

class NetworkLp final : public Relaxation {
 public:
  // The program's variables are the state's.
  NetworkLp(LinearProgram program, Meter& meter, SimplexFactory factory = MakeSimplex)
      : lp_(std::move(program), meter, std::move(factory)) {}

  // At the root: from now on, the rows are propagated before each solve.
  void PropagateRows(Meter& meter) { rows_.emplace(lp_.program(), meter); }
  // See RowPropagation. 0 without it.
  double Pressure(int indicator) const { return rows_ ? rows_->Pressure(indicator) : 0; }

  // Solves once, and removes values by reduced cost.
  Cost Propagate(State& state) override;

  // Brings the LP to the state's node, and solves it for at most `work`.
  Cost Solve(State& state, int64_t work = INT64_MAX);
  // After the caller's own use of lp(): goes back to the basis of the node last solved.
  void Rewind() { basis_.Reload(lp_); }
  // After a CertifiedLp::Rebuild().
  void ForgetBases() { basis_.Forget(); }

  CertifiedLp& lp() { return lp_; }

 private:
  CertifiedLp lp_;
  TrailedBasis basis_;
  std::optional<RowPropagation> rows_;
  // When the LP last had the state's domains, and nothing left to remove. The first is on the
  // trail.
  int64_t settled_removals_ = -1;
  int64_t settled_solves_ = 0;
  Cost settled_cutoff_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_NETWORK_LP_H_
