// The total cost as a weighted sum of the learning engine's variables, and the ways to add to it.
//
// Encodings are one-sided: in any solution of the solver the sum is at least the assignment's cost,
// and each assignment that costs less than the top has a solution in which the two are equal.
#ifndef TRAILBOUND_SEARCH_LEARNING_ENCODING_OBJECTIVE_H_
#define TRAILBOUND_SEARCH_LEARNING_ENCODING_OBJECTIVE_H_

#include <vector>

#include "engine/learning/solver.h"
#include "model/cost.h"
#include "model/forms/rows.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

class Objective {
 public:
  // weight * (view - base).
  struct Term {
    View view;
    int64_t base = 0;
    Cost weight = 0;
  };

  // Totals of `top` or more are forbidden.
  Objective(Solver& solver, Cost top) : solver_(solver), top_(top) {}

  Cost top() const { return top_; }

  void AddConstant(Wide cost) { constant_ = Saturate(constant_ + Wide{Saturate(cost)}); }
  // The amount is never negative.
  void Add(Shifted amount, Cost weight);
  void Add(Literal boolean, Cost weight) { Add(Shifted{boolean.view, 1 - boolean.bound}, weight); }
  // A new Boolean that costs `weight` where it is true, or a constant if that will do.
  Literal NewRelaxationLiteral(Cost weight);
  // A new variable from 0 to `most`, or to as many units as can be afforded at `weight` each.
  View NewAmount(Wide most, Cost weight);
  // Adds goal.Penalty(sum).
  void AddPenalty(LinearSum sum, const Row& goal);
  void Finish();

  // ---- After Finish: the total is constant() plus the terms ----

  Cost constant() const { return constant_; }
  const std::vector<Term>& terms() const { return terms_; }
  // The variable that bounds the terms' sum from above, in units of their gcd.
  View view() const { return total_.view; }
  // The total cost is at most constant() + unit() * total().
  Shifted total() const { return total_; }
  Cost unit() const { return unit_; }
  // That the total is less than `cost`.
  Literal Below(Cost cost) const;
  Cost CostAt(int64_t bound) const {
    return Saturate(constant_ + Wide{unit_} * (bound + total_.offset));
  }
  Cost Lower() const { return CostAt(solver_.bounds().Lower(view())); }
  // What the view is at least.
  LinearSum Sum() const;

 private:
  // An amount whose product with `weight` is at least the penalty for a sum above `bound`.
  Shifted NewPenalty(const LinearSum& sum, int64_t bound, Cost weight, Row::Shape shape);
  void AddSide(const LinearSum& sum, int64_t bound, Cost weight, Row::Shape shape);
  void MergeTerms();

  Solver& solver_;
  Cost top_;
  Cost constant_ = 0;
  std::vector<Term> terms_;
  Cost unit_ = 1;
  Shifted total_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_ENCODING_OBJECTIVE_H_
