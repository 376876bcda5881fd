// The LP as a bound that explains itself.
//
// The program is the solver's rows, all lazy, with a column for each variable that they hold. The
// certificate of each solve is one exact inequality, so the simplex need not be trusted. Bases go
// on the solver's trail, and a backjump returns to the one that its level had.
#ifndef TRAILBOUND_SEARCH_LEARNING_RELAXATION_LP_CONSTRAINT_H_
#define TRAILBOUND_SEARCH_LEARNING_RELAXATION_LP_CONSTRAINT_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "lp/certified_lp.h"
#include "lp/cuts/rounding.h"
#include "lp/trailed_basis.h"
#include "search/learning/encoding/encoding.h"
#include "search/learning/relaxation/dual_constraint.h"

namespace trailbound::internal::learning {

class LpConstraint final : public DualConstraint {
 public:
  // At the root. Adds one to the encoding's solver, which owns it. Null if there are no rows, or
  // the solver is refuted.
  static LpConstraint* Add(const Encoding& encoding);

  LpConstraint(const Encoding& encoding, std::vector<LpRow> rows);

  // At the root: takes in rows and cuts while they raise the bound, for about `work`.
  void Strengthen(int64_t work);
  // A decision that the LP's optimum breaks, on the most active variable that allows one. If there
  // is none, the optimum becomes the search's target.
  std::optional<Literal> Advise(Branching& branching) override;

  const char* kind() const override { return "learning.lp"; }
  bool Propagate(Solver& solver) override;

 private:
  struct Column {
    View view;
    int64_t base = 0;  // It counts from here, which was once the root's lower bound.
  };

  LinearProgram MakeProgram(std::vector<LpRow> rows);
  void TakeRootBounds(LinearProgram& program);
  void AddCuts(std::vector<Cut> cuts);
  void Solve(int64_t work);
  void Derive(Inequality& sum);

  Solver& solver_;
  const Objective& objective_;
  std::vector<Column> columns_;
  bool has_costs_ = false;  // Unless they are too large, in units of the objective's view.
  CertifiedLp lp_;
  TrailedBasis basis_;
  DualRow dual_row_;
  int64_t last_ceiling_ = 0;  // Of the objective's view, when the duals were last enforced.
  int64_t num_terms_ = 0;
  int64_t unscanned_work_ = 0;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_RELAXATION_LP_CONSTRAINT_H_
