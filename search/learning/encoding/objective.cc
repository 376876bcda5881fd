#include "search/learning/encoding/objective.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "propagators/learning/integer/arithmetic.h"
#include "propagators/learning/integer/linear.h"

namespace trailbound::internal::learning {

void Objective::Add(Shifted amount, Cost weight) {
  const Bounds& bounds = solver_.bounds();
  if (weight == 0) return;
  AddConstant(Wide{weight} * amount.Lower(bounds));
  const int64_t base = bounds.Lower(amount.view);
  solver_.AddClause({AtMost(amount.view, base + std::max<Cost>(0, top_ - 1) / weight)});
  if (!bounds.IsFixed(amount.view)) terms_.push_back({amount.view, base, weight});
}

Literal Objective::NewRelaxationLiteral(Cost weight) {
  if (weight == 0) return kTrue;
  if (weight >= top_) return kFalse;
  const Literal relaxed = solver_.NewBoolean();
  terms_.push_back({relaxed.view, 0, weight});
  return relaxed;
}

View Objective::NewAmount(Wide most, Cost weight) {
  const Wide affordable = weight == 0 ? kMaxBound : (top_ - 1) / weight;
  const auto high = static_cast<int64_t>(std::min(most, affordable));
  return high <= 0 ? kZero : solver_.NewVariable(0, high);
}

Shifted Objective::NewPenalty(const LinearSum& sum, int64_t bound, Cost weight, Row::Shape shape) {
  const Wide most = sum.Upper(solver_.bounds()) - bound;
  if (weight == 0 || most <= 0) return {};
  if (shape == Row::Shape::kStep || most == 1) {
    const View broken = NewAmount(1, weight);
    AddAtMost(solver_, sum, bound, ~Raised(broken));
    return {broken};
  }
  const Shifted distance = {NewAmount(most, weight)};
  AddAtMost(solver_, LinearSum(sum).Add(distance, -1), bound);
  if (shape == Row::Shape::kLinear || distance.view == kZero) return distance;
  const Wide longest = distance.Upper(solver_.bounds());
  const Shifted square = {NewAmount(longest * longest, weight)};
  AddProduct(solver_, distance, distance, square, kTrue);
  return square;
}

// A sum that is never below the bound is its own distance, so its terms join the objective.
void Objective::AddSide(const LinearSum& sum, int64_t bound, Cost weight, Row::Shape shape) {
  const Bounds& bounds = solver_.bounds();
  const Wide least = sum.Lower(bounds) - bound;
  if (shape != Row::Shape::kLinear || least < 0 || weight >= top_) {
    return Add(NewPenalty(sum, bound, weight, shape), weight);
  }
  AddConstant(SaturatingMultiply(weight, least));
  for (const auto [view, coefficient] : sum.terms) {
    Add(Shifted{view, -bounds.Lower(view)}, SaturatingMultiply(weight, coefficient));
  }
}

void Objective::AddPenalty(LinearSum sum, const Row& goal) {
  sum.Simplify(solver_.bounds());
  if (goal.low <= goal.high) {
    AddSide(sum, goal.high, goal.excess, goal.shape);
    AddSide(-sum, -goal.low, goal.shortage, goal.shape);
    return;
  }
  const Shifted above = NewPenalty(sum, goal.high, goal.excess, goal.shape);
  const Shifted below = NewPenalty(-sum, -goal.low, goal.shortage, goal.shape);
  const Shifted larger = {NewAmount(kMaxBound, 1)};
  AddAtMost(solver_, LinearSum().Add(above, goal.excess).Add(larger, -1), 0);
  AddAtMost(solver_, LinearSum().Add(below, goal.shortage).Add(larger, -1), 0);
  Add(larger, 1);
}

// What both views of a variable weigh is a constant.
void Objective::MergeTerms() {
  const Bounds& bounds = solver_.bounds();
  std::vector<Term> terms = std::exchange(terms_, {});
  std::ranges::sort(terms, {}, &Term::view);
  for (size_t i = 0; i < terms.size();) {
    const View view = View::Of(terms[i].view.variable());
    Wide rising = 0;
    Wide falling = 0;
    for (; i < terms.size() && terms[i].view.variable() == view.variable(); ++i) {
      AddConstant(Wide{terms[i].weight} * (bounds.Lower(terms[i].view) - terms[i].base));
      (terms[i].view == view ? rising : falling) += terms[i].weight;
    }
    AddConstant(
        SaturatingMultiply(bounds.Upper(view) - bounds.Lower(view), std::min(rising, falling)));
    const View costlier = rising > falling ? view : -view;
    Add(Shifted{costlier, -bounds.Lower(costlier)}, Saturate(Magnitude(rising - falling)));
  }
}

void Objective::Finish() {
  solver_.Propagate();
  MergeTerms();
  Cost divisor = 0;
  Cost most = 0;
  for (const Term& term : terms_) {
    divisor = std::gcd(divisor, term.weight);
    most = Saturate(most + Wide{term.weight} * (solver_.bounds().Upper(term.view) - term.base));
  }
  unit_ = std::max<Cost>(1, divisor);
  if (terms_.size() == 1) {
    total_ = {terms_[0].view, -terms_[0].base};
  } else if (!terms_.empty()) {
    total_ = {solver_.NewVariable(0, most / unit_)};
    AddAtMost(solver_, Sum().Add(total_.view, -1), 0);
  }
  solver_.AddClause({Below(top_)});
}

LinearSum Objective::Sum() const {
  LinearSum sum = {.constant = -total_.offset};
  for (const Term& term : terms_) sum.Add(Shifted{term.view, -term.base}, term.weight / unit_);
  return sum;
}

Literal Objective::Below(Cost cost) const {
  return cost <= constant_ ? kFalse : AtMost(total_, (cost - 1 - constant_) / unit_);
}

}  // namespace trailbound::internal::learning
