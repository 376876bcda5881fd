#include "propagators/learning/integer/linear.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>

#include "base/check.h"
#include "engine/learning/tuning.h"
#include "propagators/learning/integer/at_most_one.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerLinearTerm = 3;

int64_t WidthOf(const Bounds& bounds, View view) { return bounds.Upper(view) - bounds.Lower(view); }

// Returns the divisor.
int64_t DivideByGcd(LinearSum& sum) {
  int64_t divisor = 0;
  for (const LinearSum::Term& term : sum.terms) divisor = std::gcd(divisor, term.coefficient);
  for (LinearSum::Term& term : sum.terms) term.coefficient /= divisor;
  return divisor;
}

}  // namespace

void AddAtMost(Solver& solver, LinearSum sum, Wide bound, Literal condition) {
  const Bounds& bounds = solver.bounds();
  if (solver.refuted() || solver.interrupted() || bounds.IsFalse(condition)) return;
  solver.meter().Charge(30 * kWorkPerLinearTerm * std::ssize(sum.terms));
  sum.Simplify(bounds);
  const Wide excess = sum.Upper(bounds) - bound;
  if (excess <= 0) return;
  if (sum.Lower(bounds) > bound) return solver.AddClause({~condition});

  // Measured down from the upper bounds, the terms must give up `excess` between them. None needs
  // a coefficient above that, and if they have a common factor, it can be rounded up.
  for (LinearSum::Term& term : sum.terms) {
    term.coefficient = static_cast<int64_t>(std::min<Wide>(term.coefficient, excess));
  }
  const int64_t divisor = DivideByGcd(sum);
  const Wide needed = (excess + divisor - 1) / divisor;
  sum.constant = 0;
  bound = sum.Upper(bounds) - needed;

  const std::vector<LinearSum::Term>& terms = sum.terms;
  const bool unit = std::ranges::all_of(terms, [](auto term) { return term.coefficient == 1; });
  const bool boolean = std::ranges::all_of(terms, [&](auto t) { return bounds.IsBoolean(t.view); });
  // Bounds could creep round a cycle of wide variables, and differences find such cycles.
  const auto is_wide = [&](auto term) {
    return WidthOf(bounds, term.view) >= Param<"learning.wide_domain">(solver.meter());
  };
  std::vector<Literal> literals;
  if (terms.size() == 1) {
    solver.AddClause({~condition, AtMost(terms[0].view, static_cast<int64_t>(bound))});
  } else if (needed == 1 && (boolean || terms.size() > 2)) {
    for (const auto& term : terms) literals.push_back(~AtLeast(term.view, bounds.Upper(term.view)));
    literals.push_back(~condition);
    solver.AddClause(literals);
  } else if (unit && boolean && needed + 1 == terms.size() && bounds.IsTrue(condition)) {
    for (const auto& term : terms) literals.push_back(Raised(term.view));
    AddAtMostOne(solver, std::move(literals));
  } else if (unit && terms.size() == 2) {
    solver.AddDifference(terms[0].view, static_cast<int64_t>(-bound), -terms[1].view, condition);
  } else if (unit && terms.size() == 3 && std::ranges::count_if(terms, is_wide) >= 2) {
    solver.AddDifference(terms[0].view, static_cast<int64_t>(-bound), -terms[1].view, condition,
                         terms[2].view);
  } else {
    solver.Add(std::make_unique<LinearConstraint>(bounds, sum, bound, solver.AsBoolean(condition)));
  }
}

LinearConstraint::LinearConstraint(const Bounds& bounds, const LinearSum& sum, Wide bound,
                                   Literal condition)
    : terms_(sum.terms), bound_(bound), condition_(condition) {
  const auto span_of = [&](const LinearSum::Term& term) {
    const Wide span = Wide{term.coefficient} * WidthOf(bounds, term.view);
    return static_cast<int64_t>(std::min<Wide>(span, INT64_MAX));
  };
  std::ranges::stable_sort(terms_, std::greater(), span_of);
  for (const LinearSum::Term& term : terms_) spans_.push_back(span_of(term));
}

int64_t LinearConstraint::SlackFromScratch(const Bounds& bounds) const {
  const Wide slack = bound_ - sum().Lower(bounds);
  TB_CHECK(slack < INT64_MAX);
  return static_cast<int64_t>(std::max<Wide>(slack, -1));
}

void LinearConstraint::Attach(Solver& solver) {
  slack_.Set(solver.trail(), SlackFromScratch(solver.bounds()));
  for (int i = 0; i < std::ssize(terms_); ++i) solver.Watch(terms_[i].view, *this, i);
  solver.Watch(condition_.view, *this, kCondition);
}

bool LinearConstraint::Notify(Solver& solver, int tag, int64_t rise) {
  int64_t slack = slack_.get();
  if (tag != kCondition) {
    slack = static_cast<int64_t>(std::max<Wide>(slack - Wide{terms_[tag].coefficient} * rise, -1));
    slack_.Set(solver.trail(), slack);
  }
  const int in_force = solver.bounds().Truth(condition_.view);
  return in_force > 0 ? slack < spans_[first_open_.get()] : in_force == 0 && slack < 0;
}

bool LinearConstraint::Propagate(Solver& solver) {
  Bounds& bounds = solver.bounds();
  const int64_t slack = slack_.get();
  TB_CHECK_SLOW(solver.meter(), slack == SlackFromScratch(bounds));
  if (slack < 0) return bounds.Set(~condition_, Lazy(kCondition));
  if (!bounds.IsTrue(condition_)) return true;
  const auto size = static_cast<int32_t>(terms_.size());
  int32_t first = first_open_.get();
  int32_t i = first;
  for (; i < size && spans_[i] > slack; ++i) {
    const LinearSum::Term& term = terms_[i];
    const int64_t width = WidthOf(bounds, term.view);
    const bool fixes = width == 0 || term.coefficient > slack;
    if (Wide{term.coefficient} * width > slack) {
      const int64_t room = fixes ? 0 : slack / term.coefficient;
      bounds.Set(AtMost(term.view, bounds.Lower(term.view) + room), Lazy(i));
    }
    if (fixes && i == first && first + 1 < size) ++first;
  }
  solver.meter().Charge(kWorkPerLinearTerm * (i - first_open_.get()));
  if (first != first_open_.get()) first_open_.Set(solver.trail(), first);
  return true;
}

void LinearConstraint::Explain(Solver& solver, int32_t data, Literal literal, Time time,
                               std::vector<Literal>& out) {
  if (data != kCondition && condition_ != kTrue) out.push_back(condition_);
  explainer_.Explain(solver, terms_, bound_, data, literal, time, out);
}

// The reason's sum passes the bound by more than it has to. That surplus pays for leaving out the
// smallest terms, and then for weakening another.
void SumExplainer::Explain(Solver& solver, std::span<const LinearSum::Term> terms, Wide bound,
                           int pushed, Literal literal, Time time, std::vector<Literal>& out) {
  const Bounds& bounds = solver.bounds();
  solver.meter().Charge(2 * kWorkPerLinearTerm * std::ssize(terms));
  Wide surplus = -bound - 1;
  raised_.clear();
  for (int i = 0; i < std::ssize(terms); ++i) {
    const auto [view, coefficient] = terms[i];
    const int64_t lower = i == pushed ? (~literal).bound : bounds.LowerAt(view, time);
    surplus += Wide{coefficient} * lower;
    if (i != pushed && lower > bounds.RootLower(view))
      raised_.push_back({coefficient, {view, lower}});
  }
  TB_CHECK_HOT(surplus >= 0);
  size_t kept = raised_.size();
  for (size_t i = raised_.size(); i-- > 0;) {
    const auto [coefficient, floor] = raised_[i];
    const Wide share = Wide{coefficient} * (floor.bound - bounds.RootLower(floor.view));
    if (share <= surplus) {
      surplus -= share;
    } else {
      raised_[--kept] = raised_[i];
    }
  }
  for (const auto& [coefficient, floor] : std::span(raised_).subspan(kept)) {
    const auto less = static_cast<int64_t>(surplus >= coefficient ? surplus / coefficient : 0);
    surplus -= Wide{less} * coefficient;
    out.push_back({floor.view, floor.bound - less});
  }
}

}  // namespace trailbound::internal::learning
