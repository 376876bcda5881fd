#include "search/learning/relaxation/active_lp.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/cuts/separate.h"
#include "search/learning/relaxation/rows.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

constexpr double kLpTolerance = 1e-5;
constexpr int64_t kIdleSolves = 50;  // A slack row that has had no dual for this long is dropped.

}  // namespace

ActiveLp::ActiveLp(Solver& solver, std::vector<LpRow> pool, std::span<const LpTerm> costs)
    : meter_(solver.meter()),
      bounds_(solver.bounds()),
      column_of_(bounds_.num_variables(), -1),
      values_(column_of_.size()) {
  for (LpRow& row : pool) {
    pool_terms_ += std::ssize(row.terms);
    pool_.push_back({std::move(row)});
  }
  for (const auto [variable, cost] : costs) {
    const int column = ColumnOf(variable);
    columns_[column].cost = cost;
  }
  Reload({});
}

int ActiveLp::ColumnOf(int variable) {
  if (column_of_[variable] < 0) {
    column_of_[variable] = static_cast<int>(variables_.size());
    variables_.push_back(variable);
    columns_.emplace_back();
  }
  return column_of_[variable];
}

void ActiveLp::Reload(std::span<const int> added) {
  Basis old;
  if (simplex_ != nullptr) simplex_->GetBasis(old);
  Basis basis(old.begin(), old.end() - std::ssize(active_));
  const std::span<const Standing> old_rows = std::span(old).last(active_.size());
  for (const int place : added) {
    for (const LpTerm& term : pool_[place].row.terms) ColumnOf(term.column);
  }
  basis.resize(columns_.size(), Standing::kAtLower);
  size_t kept = 0;
  for (size_t i = 0; i < old_rows.size(); ++i) {
    Pooled& pooled = pool_[active_[i]];
    pooled.is_active = old_rows[i] != Standing::kBasic || solves_ < pooled.last_used + kIdleSolves;
    if (!pooled.is_active) continue;
    active_[kept++] = active_[i];
    basis.push_back(old_rows[i]);
  }
  active_.resize(kept);
  for (const int place : added) {
    pool_[place].is_active = true;
    pool_[place].last_used = solves_;
    active_.push_back(place);
    basis.push_back(Standing::kBasic);
  }

  LinearProgram program({});
  offset_ = 0;
  for (size_t j = 0; j < columns_.size(); ++j) {
    const View view = View::Of(variables_[j]);
    Column& column = columns_[j];
    column.base = column.lower = bounds_.RootLower(view);
    column.upper = bounds_.RootUpper(view);
    program.AddColumn(column.cost, column.upper - column.base);
    offset_ += static_cast<double>(column.cost) * static_cast<double>(column.base);
  }
  for (const int place : active_) {
    LpRow row = pool_[place].row;
    for (LpTerm& term : row.terms) {
      term.column = column_of_[term.column];
      const int64_t shift = term.coefficient * columns_[term.column].base;
      if (row.range.low > -kOpenSide) row.range.low -= shift;
      if (row.range.high < kOpenSide) row.range.high -= shift;
    }
    meter_.Charge(100 + 15 * std::ssize(row.terms));
    program.AddRow(std::move(row.terms), row.range).is_cut = row.is_cut;
  }
  lp_.emplace(std::move(program), meter_, MakeBoxedSimplex);
  simplex_ = static_cast<BoxedSimplex*>(&lp_->simplex());
  simplex_->SetBasis(basis);
  status_ = LpStatus::kUnfinished;
  Update();
}

bool ActiveLp::Update() {
  meter_.Charge(3 * std::ssize(columns_));
  bool stands = status_ == LpStatus::kOptimal;
  for (int j = 0; j < std::ssize(columns_); ++j) {
    Column& column = columns_[j];
    const int64_t lower = bounds_.Lower(View::Of(variables_[j]));
    const int64_t upper = bounds_.Upper(View::Of(variables_[j]));
    if (lower == column.lower && upper == column.upper) continue;
    const double value = values_[variables_[j]];
    stands &= lower >= column.lower && upper <= column.upper &&
              value > static_cast<double>(lower) - kLpTolerance &&
              value < static_cast<double>(upper) + kLpTolerance;
    column.lower = lower;
    column.upper = upper;
    simplex_->SetBounds(j, lower - column.base, upper - column.base);
  }
  if (!stands) status_ = LpStatus::kUnfinished;
  return stands;
}

LpStatus ActiveLp::Solve(double cutoff, int64_t work) {
  ++solves_;
  status_ = simplex_->Solve({.cutoff = cutoff - offset_, .work = work});
  if (status_ != LpStatus::kOptimal) return status_;
  simplex_->GetValues(scratch_);
  for (size_t j = 0; j < columns_.size(); ++j) {
    values_[variables_[j]] = scratch_[j] + static_cast<double>(columns_[j].base);
  }
  return status_;
}

const std::vector<double>& ActiveLp::Multipliers() {
  if (status_ == LpStatus::kInfeasible) {
    simplex_->GetRay(scratch_);
  } else {
    simplex_->GetDuals(scratch_);
  }
  for (size_t i = 0; i < active_.size(); ++i) {
    if (std::abs(scratch_[i]) > 1e-9) pool_[active_[i]].last_used = solves_;
  }
  return scratch_;
}

// A variable that is in no row yet counts at its lower bound.
bool ActiveLp::AddBrokenRows() {
  constexpr int64_t kLeastBatch = 200;
  meter_.Charge(2 * pool_terms_ + 5 * std::ssize(pool_) + 2 * std::ssize(values_));
  for (int x = 0; x < std::ssize(values_); ++x) {
    if (column_of_[x] < 0) values_[x] = static_cast<double>(bounds_.Lower(View::Of(x)));
  }
  std::vector<std::pair<double, int>> broken;
  for (int place = 0; place < std::ssize(pool_); ++place) {
    if (pool_[place].is_active) continue;
    const LpRow& row = pool_[place].row;
    double activity = 0;
    double squares = 0;
    for (const LpTerm& term : row.terms) {
      const auto coefficient = static_cast<double>(term.coefficient);
      activity += coefficient * values_[term.column];
      squares += coefficient * coefficient;
    }
    const double by = std::max(static_cast<double>(row.range.low) - activity,
                               activity - static_cast<double>(row.range.high));
    if (by > 100 * kLpTolerance) broken.emplace_back(-by / std::sqrt(squares), place);
  }
  const int64_t room = Param<"learning.lp_rows">(meter_) - num_rows();
  const int64_t count =
      std::min({std::ssize(broken), std::max<int64_t>(kLeastBatch, num_rows() / 2), room});
  if (count <= 0) return false;
  std::ranges::partial_sort(broken, broken.begin() + count);
  std::vector<int> added(count);
  for (int64_t k = 0; k < count; ++k) added[k] = broken[k].second;
  Reload(added);
  return true;
}

bool ActiveLp::AddCuts() {
  constexpr int64_t kWork = 10'000'000;
  if (num_rows() >= Param<"learning.lp_rows">(meter_)) return false;
  Reload({});
  lp_->Solve(kForbidden, kWork);
  if (!lp_->is_optimal()) return false;
  std::vector<int> added;
  for (Cut& cut : Separate(*lp_, meter_)) {
    Wide high = cut.high;
    Wide magnitude = Magnitude(high);
    for (LpTerm& term : cut.terms) {
      const Column& column = columns_[term.column];
      high += Wide{term.coefficient} * column.base;
      magnitude += Magnitude(term.coefficient) * std::max(-column.base, column.upper);
      term.column = variables_[term.column];
    }
    if (magnitude > kMaxRowMagnitude) continue;
    pool_terms_ += std::ssize(cut.terms);
    added.push_back(static_cast<int>(pool_.size()));
    pool_.push_back({{std::move(cut.terms), {.high = static_cast<int64_t>(high)}, -1, true}});
  }
  if (!added.empty()) Reload(added);
  return !added.empty();
}

}  // namespace trailbound::internal::learning
