// The LP of the whole network, as a bound on every node of a search.
//
// Its objective never changes and only bounds do, so a node starts from its parent's basis, which
// comes back with the trail.
#ifndef TRAILBOUND_LP_NETWORK_LP_H_
#define TRAILBOUND_LP_NETWORK_LP_H_

#include <cstdint>

#include "engine/relaxation.h"
#include "lp/certified_lp.h"
#include "lp/trailed_basis.h"
#include "model/problem.h"

namespace trailbound::internal {

// Charges the meter. Once that stops, the remaining functions are left out.
LinearProgram Linearize(const Problem& problem, Meter& meter);

class NetworkLp final : public Relaxation {
 public:
  // The program's variables are the state's.
  NetworkLp(LinearProgram program, Meter& meter, SimplexFactory factory = MakeSimplex)
      : lp_(std::move(program), meter, std::move(factory)) {}

  // Solves once, and removes values by reduced cost.
  Cost Propagate(State& state) override;

  // Brings the LP to the state's node, and solves it for at most `work`.
  Cost Solve(State& state, int64_t work = INT64_MAX);
  // After the caller's own use of lp(): goes back to the basis of the node last solved.
  void Rewind() { basis_.Reload(lp_); }
  // After a CertifiedLp::Rebuild(), which must be at the root.
  void ForgetBases() { basis_.Forget(); }

  CertifiedLp& lp() { return lp_; }

 private:
  CertifiedLp lp_;
  TrailedBasis basis_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_NETWORK_LP_H_
