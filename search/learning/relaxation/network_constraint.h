// The flows, dynamic programs and tables of the tree search, as a bound that explains itself.
//
// Their network is never told of a removal. The value gets a large penalty instead, so that every
// cost move stays true of all assignments: cost + penalties ≥ c0 + unary costs. A value's unary
// cost less its penalty is then its reduced cost, and the bound rests only on the removals whose
// penalties the moves have drawn on.
#ifndef TRAILBOUND_SEARCH_LEARNING_RELAXATION_NETWORK_CONSTRAINT_H_
#define TRAILBOUND_SEARCH_LEARNING_RELAXATION_NETWORK_CONSTRAINT_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/network/network.h"
#include "search/learning/encoding/encoding.h"
#include "search/learning/relaxation/dual_constraint.h"

namespace trailbound::internal::learning {

class NetworkConstraint final : public DualConstraint {
 public:
  // At the root. Adds one to the encoding's solver, which owns it. Null if no function has a flow
  // or a dynamic program, the costs are too large, or the solver is refuted. What it derives holds
  // for the solutions that cost less than `top`.
  static NetworkConstraint* Add(Encoding& encoding, Cost top);

  // `problem` is normal, and begins with the encoding's variables.
  NetworkConstraint(Encoding& encoding, Problem problem, Cost penalty);

  std::optional<Literal> Advise(Branching& branching) override;
  const char* kind() const override { return "learning.network"; }
  bool Propagate(Solver& solver) override;

 private:
  struct Listed {
    VarId x;
    std::span<const Literal> values;
    std::vector<int32_t> is_penalized;  // By value, on the network's trail.
  };

  bool Penalize(Solver& solver);
  void Derive(Inequality& sum);

  const Objective& objective_;
  Problem problem_;
  Cost penalty_;
  std::unique_ptr<Network> network_;
  std::vector<Listed> listed_;
  Reversible<int32_t> depth_;  // The network's level, on the solver's trail.
  bool is_feasible_;           // The penalties cannot reach the network's top, so this is final.
  std::vector<int64_t> coefficients_;  // By variable; zeros between uses.
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_RELAXATION_NETWORK_CONSTRAINT_H_
