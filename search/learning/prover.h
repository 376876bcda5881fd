// Says which of some assumptions leave a problem no solution.
//
// What it learns holds without them, so each question is helped by the earlier ones.
#ifndef TRAILBOUND_SEARCH_LEARNING_PROVER_H_
#define TRAILBOUND_SEARCH_LEARNING_PROVER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "model/assumption.h"
#include "model/problem.h"
#include "search/learning/encoding/encoding.h"

namespace trailbound::internal::learning {

// It may add to the solver, so it is for the root.
Literal LiteralOf(Encoding& encoding, const Assumption& assumption);

class Prover {
 public:
  // Both outlive this. The problem need not be normal.
  Prover(const Problem& problem, Meter& meter)
      : solver_(meter), cdcl_(solver_), encoding_(problem, solver_, problem.top) {}

  // The places, in order, of assumptions under which no total is below `upper_bound`. It is minimal
  // if the work allows. Nothing if there is such a total, or none was ruled out within `work`.
  std::optional<std::vector<int>> Core(std::span<const Assumption> assumptions, Cost upper_bound,
                                       int64_t work);

 private:
  bool Refute(std::span<const Literal> literals, std::vector<int>& places, int64_t until_work);

  Solver solver_;
  Cdcl cdcl_;
  Encoding encoding_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_PROVER_H_
