// Linear inequalities, each in force while a literal holds.
//
// One keeps its slack on the trail, so a bound's rise costs it a subtraction. It looks at its terms
// only when the slack is less than one of them spans, and explains only when asked.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_LINEAR_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_LINEAR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/learning/constraint.h"
#include "engine/learning/solver.h"
#include "propagators/learning/integer/expression.h"
#include "trail/reversible.h"

namespace trailbound::internal::learning {

// If `condition`, then sum <= bound. Divides by the gcd and tightens the coefficients; what is then
// a clause, an at-most-one or a difference is added as that. bound - sum stays below 2^63.
void AddAtMost(Solver& solver, LinearSum sum, Wide bound, Literal condition = kTrue);
inline void AddAtLeast(Solver& solver, const LinearSum& sum, Wide bound,
                       Literal condition = kTrue) {
  AddAtMost(solver, -sum, -bound, condition);
}
inline void AddEqual(Solver& solver, const LinearSum& sum, Wide number, Literal condition = kTrue) {
  AddAtMost(solver, sum, number, condition);
  AddAtLeast(solver, sum, number, condition);
}
// If `condition`, then after >= before.
inline void AddOrder(Solver& solver, Shifted before, Shifted after, Literal condition = kTrue) {
  solver.AddDifference(before.view, before.offset - after.offset, after.view, condition);
}

// The reasons of sum <= bound, for any constraint that keeps or derives such an inequality.
class SumExplainer {
 public:
  static constexpr int kNoTerm = -1;

  // Appends why, at `time`, the sum would have passed the bound had `literal` been false. That
  // is an upper bound on the term at `pushed`. The last terms are the first to be left out.
  void Explain(Solver& solver, std::span<const LinearSum::Term> terms, Wide bound, int pushed,
               Literal literal, Time time, std::vector<Literal>& out);

 private:
  struct RaisedTerm {
    int64_t coefficient;
    Literal floor;
  };

  std::vector<RaisedTerm> raised_;  // The terms that were above their bounds at the root.
};

class LinearConstraint final : public Constraint {
 public:
  // The sum is simplified, and its constant is not read.
  LinearConstraint(const Bounds& bounds, const LinearSum& sum, Wide bound, Literal condition);

  LinearSum sum() const { return {terms_}; }
  Wide bound() const { return bound_; }
  Literal condition() const { return condition_; }

  const char* kind() const override { return "learning.linear"; }
  void Attach(Solver& solver) override;
  bool Notify(Solver& solver, int tag, int64_t rise) override;
  bool Propagate(Solver& solver) override;
  void Explain(Solver& solver, int32_t data, Literal literal, Time time,
               std::vector<Literal>& out) override;

 private:
  static constexpr int kCondition = SumExplainer::kNoTerm;

  int64_t SlackFromScratch(const Bounds& bounds) const;

  std::vector<LinearSum::Term> terms_;  // By falling span.
  std::vector<int64_t> spans_;          // The most that each can add to the sum, saturated.
  Wide bound_;
  Literal condition_;
  Reversible<int64_t> slack_;  // The bound less the least sum, or -1 if that is negative.
  Reversible<int32_t> first_open_;
  SumExplainer explainer_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_LINEAR_H_
