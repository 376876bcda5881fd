#include "search/learning/relaxation/lp_constraint.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "lp/cuts/separate.h"
#include "lp/simplex/reduced_simplex.h"
#include "search/learning/relaxation/rows.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerColumn = 4;
constexpr int kWorkPerRebuiltTerm = 20;

SimplexFactory LazyRows(int64_t most) {
  return [most](const LinearProgram& program, Meter& meter) {
    return MakeLazySimplex(program, meter, most);
  };
}

// By variable, in units of the objective's view. Empty if they are too large.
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
      lp_(MakeProgram(std::move(rows)), solver_.meter(),
          LazyRows(Param<"learning.lp_rows">(solver_.meter()))) {}

LinearProgram LpConstraint::MakeProgram(std::vector<LpRow> rows) {
  const std::vector<LpTerm> costs = CostsOf(objective_, solver_.bounds());
  has_costs_ = !costs.empty();
  LinearProgram program({});
  std::vector<int> column_of(solver_.bounds().num_variables(), -1);
  const auto column = [&](int variable) {
    if (column_of[variable] < 0) {
      column_of[variable] = program.AddColumn(0, 0);
      columns_.push_back({View::Of(variable)});
    }
    return column_of[variable];
  };
  if (has_costs_) program.constant = objective_.Sum().constant;
  for (const auto [variable, cost] : costs) {
    const int j = column(variable);
    program.costs[j] = cost;
  }
  for (LpRow& row : rows) {
    for (LpTerm& term : row.terms) term.column = column(term.column);
    program.AddRow(std::move(row.terms), row.range);
  }
  TakeRootBounds(program);
  return program;
}

// Has each column run from 0 over what the root leaves its variable, which makes roundings deeper.
void LpConstraint::TakeRootBounds(LinearProgram& program) {
  const Bounds& bounds = solver_.bounds();
  std::vector<int64_t> rises(columns_.size());
  for (int j = 0; j < program.num_columns(); ++j) {
    auto& [view, base] = columns_[j];
    rises[j] = bounds.RootLower(view) - base;
    base += rises[j];
    program.uppers[j] = bounds.RootUpper(view) - base;
    program.constant += program.costs[j] * rises[j];
  }
  for (LpRow& row : program.rows) {
    int64_t shift = 0;
    for (const auto [j, coefficient] : row.terms) shift += coefficient * rises[j];
    if (row.range.low > -kOpenSide) row.range.low -= shift;
    if (row.range.high < kOpenSide) row.range.high -= shift;
  }
  num_terms_ = program.CountTerms();
  solver_.meter().Charge(kWorkPerRebuiltTerm * (num_terms_ + program.num_columns()));
}

void LpConstraint::AddCuts(std::vector<Cut> cuts) {
  lp_.Rebuild([&](LinearProgram& program, Basis& basis) {
    for (Cut& cut : cuts) {
      Wide magnitude = Magnitude(cut.high);
      for (const auto [j, a] : cut.terms) magnitude += Magnitude(a) * program.uppers[j];
      if (magnitude > kMaxRowMagnitude) continue;
      program.AddRow(std::move(cut.terms), {.high = cut.high}).is_cut = true;
      basis.push_back(Standing::kBasic);
    }
    TakeRootBounds(program);
  });
  basis_.Forget();
}

// Below the top of the tree, the lazy rows are checked in a small part of the simplex's time.
void LpConstraint::Solve(int64_t work) {
  constexpr int64_t kWorkPerLazyTerm = 100;
  const Bounds& bounds = solver_.bounds();
  Meter& meter = solver_.meter();
  basis_.Sync(lp_);
  if (lp_.simplex().IsBloated()) {
    lp_.DropIdleRows();
    basis_.Forget();
  }
  meter.Charge(kWorkPerColumn * std::ssize(columns_));
  for (int j = 0; j < std::ssize(columns_); ++j) {
    const auto [view, base] = columns_[j];
    lp_.SetBounds(j, bounds.Lower(view) - base, bounds.Upper(view) - base);
  }
  if (lp_.is_optimal()) return;
  CountRun();
  const Cost cutoff = has_costs_ ? bounds.Upper(objective_.view()) + 1 : kForbidden;
  const bool scans = solver_.level() <= idle_level() + 1 || lp_.num_solves() == 0 ||
                     unscanned_work_ > kWorkPerLazyTerm * num_terms_;
  const int64_t before = meter.work();
  if (lp_.Solve(cutoff, work, scans) < cutoff) {
    basis_.Save(solver_.trail(), lp_);
  } else {
    basis_.Spoil();
  }
  unscanned_work_ = scans ? 0 : unscanned_work_ + meter.work() - before;
}

void LpConstraint::Strengthen(int64_t work) {
  constexpr int kIdleRounds = 3;
  Meter& meter = solver_.meter();
  const int64_t until_work = meter.work() + work;
  double best = -LpLimits().cutoff;
  for (int idle = 0; idle < kIdleRounds && meter.work() < until_work && solver_.Propagate();) {
    if (solver_.interrupted()) break;
    Solve(until_work - meter.work());
    if (!lp_.is_optimal() || !Param<"learning.lp_cuts">(meter)) break;
    const double gap =
        static_cast<double>(solver_.bounds().Upper(objective_.view())) - lp_.objective();
    idle += lp_.objective() > best + 0.002 * std::min(gap, std::abs(best)) + 1e-3 ? 0 : 1;
    best = lp_.objective();
    std::vector<Cut> cuts = Separate(lp_, meter);
    if (cuts.empty()) break;
    AddCuts(std::move(cuts));
  }
  last_ceiling_ = INT64_MAX;
}

bool LpConstraint::Propagate(Solver& solver) {
  if (solver.level() <= idle_level()) return true;
  const int64_t ceiling = solver.bounds().Upper(objective_.view());
  const bool is_tighter = std::exchange(last_ceiling_, ceiling) > ceiling;
  const int64_t solves = lp_.num_solves();
  Solve(Param<"learning.lp_work">(solver.meter()));
  if (lp_.num_solves() == solves && !is_tighter) return true;
  const bool is_refuted = lp_.certificate().bound() >= kForbidden;
  if (!is_refuted && !has_costs_) return true;
  Derive(NewInequality());
  return Enforce(solver, /*prunes=*/!is_refuted);
}

// The objective's view is at least the costs, so it takes their place in the certificate's row.
void LpConstraint::Derive(Inequality& sum) {
  solver_.meter().Charge(kWorkPerColumn * std::ssize(columns_));
  lp_.certificate().GetRow(dual_row_);
  const View total = objective_.view();
  const int64_t unit = has_costs_ ? dual_row_.unit : 0;
  int64_t of_total = total.negated() ? unit : -unit;
  sum.bound = -dual_row_.constant;
  for (const auto [j, coefficient] : dual_row_.terms) {
    const auto [view, base] = columns_[j];
    sum.bound += Wide{coefficient} * base;
    if (view.variable() == total.variable()) {
      of_total += coefficient;
    } else {
      sum.Add(view.variable(), coefficient);
    }
  }
  sum.Add(total.variable(), of_total);
}

std::optional<Literal> LpConstraint::Advise(Branching& branching) {
  if (!lp_.is_optimal()) return std::nullopt;
  const Bounds& bounds = solver_.bounds();
  solver_.meter().Charge(kWorkPerColumn * std::ssize(columns_));
  std::optional<Literal> decision;
  double best = -1;
  for (int j = 0; j < std::ssize(columns_); ++j) {
    const auto [view, base] = columns_[j];
    if (bounds.IsFixed(view)) continue;
    const double value = lp_.values()[j] + static_cast<double>(base);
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
