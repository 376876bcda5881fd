#include "search/learning/relaxation/lp_constraint.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "search/learning/relaxation/rows.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

// In units of the objective's view.
std::vector<LpTerm> CostsOf(const Objective& objective, const Bounds& bounds) {
  std::vector<LpTerm> costs;
  const LinearSum sum = objective.Sum();
  Wide magnitude = Magnitude(sum.constant);
  for (const auto [view, weight] : sum.terms) {
    magnitude += Wide{weight} * std::max<int64_t>({1, -bounds.Lower(view), bounds.Upper(view)});
    if (magnitude > kMaxRowMagnitude) return {};
    costs.push_back({view.variable(), view.negated() ? -weight : weight});
  }
  return costs;
}

}  // namespace

LpConstraint* LpConstraint::Add(const Encoding& encoding) {
  Solver& solver = encoding.solver;
  if (!solver.Propagate()) return nullptr;
  std::vector<LpRow> rows = GatherRows(encoding);
  if (rows.empty() || solver.refuted() || solver.interrupted()) return nullptr;
  auto owned = std::make_unique<LpConstraint>(encoding, std::move(rows));
  LpConstraint* const constraint = owned.get();
  solver.Add(std::move(owned));
  return constraint;
}

LpConstraint::LpConstraint(const Encoding& encoding, std::vector<LpRow> rows)
    : solver_(encoding.solver),
      objective_(encoding.objective),
      costs_(CostsOf(objective_, solver_.bounds())),
      constant_(objective_.Sum().constant),
      lp_(solver_, std::move(rows), costs_),
      coefficients_(encoding.num_variables) {}

// The pool is searched for broken rows in a small part of the time that the simplex has taken.
LpStatus LpConstraint::Solve(int64_t work) {
  constexpr int64_t kWorkPerPooledTerm = 100;
  Meter& meter = solver_.meter();
  const int64_t until_work = meter.work() + work;
  const auto ceiling = static_cast<double>(solver_.bounds().Upper(objective_.view()) - constant_);
  const double cutoff =
      costs_.empty() ? LpLimits().cutoff : ceiling + 0.1 + 1e-9 * std::abs(ceiling);
  CountRun();
  while (true) {
    const int64_t before = meter.work();
    const LpStatus status = lp_.Solve(cutoff, until_work - before);
    unscanned_work_ += meter.work() - before;
    const bool is_due = solver_.level() == idle_level() + 1 || solver_.level() == 0 ||
                        unscanned_work_ > kWorkPerPooledTerm * lp_.pool_terms();
    if (status != LpStatus::kOptimal || !is_due || meter.work() >= until_work) return status;
    unscanned_work_ = 0;
    if (!lp_.AddBrokenRows()) return status;
  }
}

void LpConstraint::Strengthen(int64_t work) {
  constexpr int kIdleRounds = 3;
  Meter& meter = solver_.meter();
  const int64_t until_work = meter.work() + work;
  double best = -LpLimits().cutoff;
  for (int idle = 0; idle < kIdleRounds && meter.work() < until_work && solver_.Propagate();) {
    lp_.Update();
    if (solver_.interrupted() || Solve(until_work - meter.work()) != LpStatus::kOptimal) break;
    const auto gap = static_cast<double>(solver_.bounds().Upper(objective_.view()) - constant_) -
                     lp_.objective();
    idle += lp_.objective() > best + 0.002 * std::min(gap, std::abs(best)) + 1e-3 ? 0 : 1;
    best = lp_.objective();
    if (!Param<"learning.lp_cuts">(meter) || !lp_.AddCuts()) break;
  }
  last_ceiling_ = INT64_MAX;
}

bool LpConstraint::Propagate(Solver& solver) {
  if (solver.level() <= idle_level()) return true;
  const int64_t ceiling = solver.bounds().Upper(objective_.view());
  const bool is_tighter = std::exchange(last_ceiling_, ceiling) > ceiling;
  if (lp_.Update() && !is_tighter) return true;
  const LpStatus status = Solve(Param<"learning.lp_work">(solver.meter()));
  is_optimal_ = status == LpStatus::kOptimal;
  const bool is_ray = status == LpStatus::kInfeasible;
  if (!is_ray && costs_.empty()) return true;
  const std::vector<double>& multipliers = lp_.Multipliers();
  return EnforceSum(multipliers, 1, !is_ray) && (!is_ray || EnforceSum(multipliers, -1, false));
}

// The scale is the largest at which no coefficient can overflow.
void LpConstraint::Combine(std::span<const double> multipliers, double sign, bool with_costs,
                           Inequality& sum) {
  double weight = 1e-6;
  int64_t work = 2 * lp_.num_rows() + 5 * std::ssize(lp_.variables());
  for (int i = 0; i < lp_.num_rows(); ++i) {
    if (multipliers[i] == 0) continue;
    int64_t largest = 0;
    for (const LpTerm& term : lp_.row(i).terms)
      largest = std::max(largest, std::abs(term.coefficient));
    weight += std::abs(multipliers[i]) * static_cast<double>(largest);
    work += 3 * std::ssize(lp_.row(i).terms);
  }
  solver_.meter().Charge(work);
  int64_t dearest = 0;
  for (const LpTerm& term : costs_) dearest = std::max(dearest, std::abs(term.coefficient));
  const double scale =
      std::floor(0x1p52 / (weight + static_cast<double>(with_costs ? dearest : 0)));
  if (!(scale >= 1)) return;
  const View total = objective_.view();
  if (with_costs) {
    const auto times = static_cast<int64_t>(scale);
    for (const auto [variable, cost] : costs_) coefficients_[variable] = times * cost;
    coefficients_[total.variable()] += total.negated() ? times : -times;
    sum.bound = -times * constant_;
  }
  for (int i = 0; i < lp_.num_rows(); ++i) {
    const auto times = static_cast<int64_t>(-sign * scale * multipliers[i]);
    const int64_t side = times > 0 ? lp_.row(i).range.high : lp_.row(i).range.low;
    if (times == 0 || std::abs(side) == kOpenSide) continue;
    sum.bound += Wide{times} * side;
    for (const auto [variable, a] : lp_.row(i).terms) coefficients_[variable] += times * a;
  }
  const auto take = [&](int variable) {
    sum.Add(variable, std::exchange(coefficients_[variable], 0));
  };
  take(total.variable());
  for (const int variable : lp_.variables()) take(variable);
}

bool LpConstraint::EnforceSum(std::span<const double> multipliers, double sign, bool with_costs) {
  Combine(multipliers, sign, with_costs, NewInequality());
  return Enforce(solver_, /*prunes=*/with_costs);
}

std::optional<Literal> LpConstraint::Advise(Branching& branching) {
  if (!is_optimal_) return std::nullopt;
  const Bounds& bounds = solver_.bounds();
  solver_.meter().Charge(4 * std::ssize(lp_.variables()));
  std::optional<Literal> decision;
  double best = -1;
  for (const int variable : lp_.variables()) {
    const View view = View::Of(variable);
    if (bounds.IsFixed(view)) continue;
    const double value = lp_.value(variable);
    const int64_t nearest =
        std::clamp<int64_t>(std::llrint(value), bounds.Lower(view), bounds.Upper(view));
    const double error = value - static_cast<double>(nearest);
    branching.Suggest(view, nearest);
    if (std::abs(error) < 1e-3 || branching.activity(view) <= best) continue;
    const Literal side = error > 0 ? AtMost(view, nearest) : AtLeast(view, nearest);
    if (bounds.IsTrue(side)) continue;
    best = branching.activity(view);
    decision = side;
  }
  return decision;
}

}  // namespace trailbound::internal::learning
