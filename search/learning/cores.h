// Raises the lower bound by unsatisfiable cores: OLL (Morgado, Dodaro and Marques-Silva),
// stratified by weight, with hardening.
//
// The cost is always lower() plus what the soft terms add above their bases. A core moves its least
// weight from its terms to a new term for their sum, of which one unit is then certain. The sums
// are trees of three-variable inequalities, whose bounds are a totalizer's literals.
#ifndef TRAILBOUND_SEARCH_LEARNING_CORES_H_
#define TRAILBOUND_SEARCH_LEARNING_CORES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "search/learning/encoding/objective.h"
#include "search/saving/wire.h"

namespace trailbound::internal::learning {

class Cores {
 public:
  Cores(Solver& solver, Cdcl& cdcl, const Objective& objective);

  // No solution that the solver still has costs less.
  Cost lower() const { return lower_; }

  // Looks for one core, with totals of `upper` or more left out. kRefuted means that it found one.
  // After kSolution the solver holds a solution, and lighter terms join the next step.
  // After kPaused it goes on where it was, unless the search has been sent to the root since.
  Cdcl::Verdict Step(Cost upper, int64_t until_work);

  // Writes its terms and sums, or on a new one reads them. The solver has their variables by then.
  void Transfer(Wire& wire);

 private:
  // weight * (view - base). A slice counts only the first unit, and the next waits its turn.
  struct Soft {
    View view;
    int64_t base = 0;
    Cost weight = 0;
    bool is_slice = false;
    Cost next_weight = 0;  // Of the next slice, until that has been made.
    bool waits = false;    // New sums are assumed only once the other terms have no more cores.
  };
  // left + right <= total.
  struct Sum {
    Shifted left, right, total;
  };

  void Post(const Sum& sum);
  void Assume(Cost upper);
  void Settle(Cost upper);
  void OpenNextSlice(size_t soft);
  void MergeExclusiveTerms();
  void Widen();
  std::vector<Literal> Minimized(std::vector<Literal> core);
  void Relax(const std::vector<Literal>& core);
  Shifted SumOf(std::span<const Shifted> parts);

  Solver& solver_;
  Cdcl& cdcl_;
  const Objective& objective_;
  std::vector<Soft> softs_;
  std::vector<Sum> sums_;
  Cost lower_;
  Cost threshold_ = kForbidden;  // Lighter terms are not assumed yet.
  bool started_ = false;
  int64_t fruitless_conflicts_ = 0;  // Since the assumptions last changed.
  int64_t seeking_work_ = 0;         // Likewise.
  bool is_paused_ = false;
  std::vector<Literal> assumptions_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_CORES_H_
