#include "lp/simplex/boxed_simplex.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "lp/tuning.h"
#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

// Ties among reduced costs make the method stall. Costs are integers, so this much does not show.
constexpr double kPerturbation = 2e-6;
// A reduced cost with the wrong sign counts as 0 up to here.
constexpr double kForgivenCost = 2e-7;
constexpr int kMaxUnstablePivots = 20;

}  // namespace

BoxedSimplex::BoxedSimplex(const LinearProgram& program, Meter& meter)
    : scaled_(program),
      meter_(meter),
      num_columns_(program.num_columns()),
      lowers_(num_columns_),
      uppers_(scaled_.uppers),
      by_column_(num_columns_) {
  vertex_.standings.assign(num_columns_, Standing::kAtLower);
  FitRows();
  meter_.Charge(rates::kLoadBoxed(num_variables(), std::ssize(scaled_.rows.values)));
}

// Makes room for the rows of scaled_ that are new.
void BoxedSimplex::FitRows() {
  lowers_.insert(lowers_.end(), scaled_.row_lows.begin() + num_rows_, scaled_.row_lows.end());
  uppers_.insert(uppers_.end(), scaled_.row_highs.begin() + num_rows_, scaled_.row_highs.end());
  num_rows_ = scaled_.num_rows();
  for (auto* by_variable : {&costs_, &reduced_costs_, &moves_}) {
    by_variable->resize(num_variables());
  }
  for (auto* by_slot : {&values_, &slot_lowers_, &slot_uppers_, &by_slot_}) {
    by_slot->resize(num_rows_ + BasisFactor::kMaxUpdates + 1);
  }
  pairs_.resize(values_.size());
  by_row_.resize(num_rows_);
  nonzero_rows_.resize(num_rows_ + 1);
  row_variables_.resize(num_variables() + 1);
  row_alphas_.resize(num_variables() + 1);
  candidates_.resize(num_variables() + 1);
  FitVertex();
}

void BoxedSimplex::FitVertex() {
  if (vertex_.standings.size() == num_variables()) return;
  vertex_.standings.resize(num_variables(), Standing::kBasic);
  needs_factor_ = true;
}

void BoxedSimplex::AddRows(const LinearProgram& program) {
  scaled_.AddRows(program);
  FitRows();
  meter_.Charge(4 * std::ssize(scaled_.rows.values));
}

void BoxedSimplex::SetBounds(int column, int64_t lower, int64_t upper) {
  needs_reduced_costs_ |= uppers_[column] == lowers_[column];
  lowers_[column] = static_cast<double>(lower) / scaled_.column_units[column];
  uppers_[column] = static_cast<double>(upper) / scaled_.column_units[column];
}

void BoxedSimplex::SetCost(int column, Wide cost) {
  scaled_.SetCost(column, cost);
  costs_changed_ = true;
}

void BoxedSimplex::SetBasis(const Basis& basis) {
  vertex_.standings = basis;
  vertex_.heads.clear();
  needs_factor_ = true;
}

void BoxedSimplex::Save(int place) {
  if (needs_factor_) Refactor();
  if (place >= saved_.size()) saved_.resize(place + 1);
  saved_[place] = vertex_;
  meter_.Charge(rates::kSaveVertex(vertex_.factor.num_entries(), num_rows_));
}

void BoxedSimplex::Restore(int place) {
  vertex_ = saved_[place];
  needs_factor_ = false;
  needs_reduced_costs_ = true;
  FitVertex();
  meter_.Charge(rates::kRestoreVertex(vertex_.factor.num_entries(), num_rows_));
}

void BoxedSimplex::PerturbCosts() {
  cost_scale_ = scaled_.CostScale();
  for (int j = 0; j < num_columns_; ++j) {
    uint32_t hash = (j + 1) * 0x9E3779B1U;
    hash = (hash ^ hash >> 15) * 0x85EBCA6BU;
    costs_[j] = scaled_.costs[j] * cost_scale_ + kPerturbation * (1 + hash * 0x1p-32);
  }
  costs_changed_ = false;
  needs_reduced_costs_ = true;
}

void BoxedSimplex::Refactor() {
  std::vector<double>& weight_of = row_alphas_;
  std::vector<int>& heads = vertex_.heads;
  std::fill(weight_of.begin(), weight_of.end(), 1);
  for (size_t slot = 0; slot < heads.size(); ++slot) {
    if (heads[slot] != kNobody) weight_of[heads[slot]] = vertex_.weights[slot];
  }
  heads.clear();
  for (int j = 0; j < num_variables(); ++j) {
    if (vertex_.standings[j] != Standing::kBasic) continue;
    heads.push_back(j);
    vertex_.standings[j] = Standing::kAtLower;
  }
  meter_.Charge(factorizer_.Factorize(scaled_.columns, num_rows_, heads, vertex_.factor));
  vertex_.weights.resize(num_rows_);
  for (int slot = 0; slot < num_rows_; ++slot) {
    vertex_.standings[heads[slot]] = Standing::kBasic;
    vertex_.weights[slot] = weight_of[heads[slot]];
  }
  needs_factor_ = false;
  needs_reduced_costs_ = true;
}

// From by_slot_, as a transposed solve leaves it, to by_row_ and nonzero_rows_.
void BoxedSimplex::ToRowOrder() {
  const int* const slot_of_row = vertex_.factor.slot_of_row();
  int* const nonzero = nonzero_rows_.data();
  int count = 0;
  for (int i = 0, end = num_rows_; i < end; ++i) {
    const double value = by_slot_[slot_of_row[i]];
    by_row_[i] = value;
    nonzero[count] = i;
    count += std::abs(value) > BasisFactor::kZero ? 1 : 0;
  }
  num_nonzero_rows_ = count;
}

void BoxedSimplex::ComputeDuals(const std::vector<double>& costs, double scale) {
  for (int slot = 0; slot < num_slots(); ++slot) {
    const int head = vertex_.heads[slot];
    by_slot_[slot] = head != kNobody && head < num_columns_ ? costs[head] * scale : 0;
  }
  vertex_.factor.SolveTransposed(by_slot_.data());
  ToRowOrder();
  meter_.Charge(rates::kSolveDuals(vertex_.factor.num_entries(), num_rows_));
}

void BoxedSimplex::ComputeReducedCosts() {
  ComputeDuals(costs_, 1);
  for (int j = 0; j < num_variables(); ++j) {
    Standing& standing = vertex_.standings[j];
    if (lowers_[j] == uppers_[j] || standing == Standing::kBasic) continue;
    double cost = j < num_columns_ ? costs_[j] - scaled_.columns.Dot(j, by_row_.data())
                                   : by_row_[j - num_columns_];
    if (standing == Standing::kAtLower ? cost < 0 : cost > 0) {
      if (std::abs(cost) < kForgivenCost) {
        cost = 0;
      } else {
        standing = cost < 0 ? Standing::kAtUpper : Standing::kAtLower;
      }
    }
    reduced_costs_[j] = cost;
  }
  meter_.Charge(rates::kReducedCosts(num_variables(), free_entries_));
  needs_reduced_costs_ = false;
}

void BoxedSimplex::ComputeValues() {
  std::fill_n(values_.begin(), num_slots(), 0);
  free_columns_.clear();
  free_entries_ = 0;
  objective_ = 0;
  for (int j = 0; j < num_variables(); ++j) {
    const bool is_free = lowers_[j] < uppers_[j];
    moves_[j] = 0;
    if (j < num_columns_) {
      if (uppers_[j] == 0) continue;
      if (is_free) {
        free_columns_.push_back(j);
        free_entries_ += scaled_.columns.length(j) + 2;
      }
    }
    const Standing standing = vertex_.standings[j];
    if (standing == Standing::kBasic) continue;
    if (is_free) moves_[j] = standing == Standing::kAtLower ? 1 : -1;
    const double value = BoundOf(j);
    if (value == 0) continue;
    objective_ += costs_[j] * value;
    ForEachEntry(j, [&](int slot, double entry) { values_[slot] -= entry * value; });
  }
  vertex_.factor.Solve(values_.data());
  for (int slot = 0; slot < num_slots(); ++slot) {
    const int head = vertex_.heads[slot];
    slot_lowers_[slot] = head == kNobody ? 0 : lowers_[head];
    slot_uppers_[slot] = head == kNobody ? 0 : uppers_[head];
    if (head != kNobody) objective_ += costs_[head] * values_[slot];
  }
  meter_.Charge(rates::kBasicValues(num_variables(), vertex_.factor.num_entries(), num_rows_));
}

LpStatus BoxedSimplex::Solve(const LpLimits& limits) {
  if (costs_changed_) PerturbCosts();
  const int64_t start = meter_.work();
  // A bound on stalling, far above what a solve takes.
  const int64_t iterations = std::min<int64_t>(limits.iterations, 1000 + 50 * num_variables());
  bool needs_values = true;
  for (int64_t iteration = 0, unstable = 0;; ++iteration) {
    if (needs_factor_ || vertex_.factor.IsStale()) Refactor();
    needs_values |= needs_reduced_costs_;
    if (needs_reduced_costs_) ComputeReducedCosts();
    if (std::exchange(needs_values, false)) ComputeValues();

    if (objective() > limits.cutoff) return LpStatus::kCutOff;
    const int slot = ChooseLeaving();
    if (slot == kNobody) return LpStatus::kOptimal;
    if (iteration >= iterations || meter_.work() - start > limits.work || meter_.Stopped()) {
      return LpStatus::kUnfinished;
    }
    const Step step = Pivot(slot);
    if (step == Step::kInfeasible) return LpStatus::kInfeasible;
    if (step == Step::kUnstable) {
      if (++unstable > kMaxUnstablePivots) return LpStatus::kUnfinished;
      vertex_.weights[slot] *= 1000;
      needs_factor_ = true;
    }
  }
}

void BoxedSimplex::GetValues(std::vector<double>& values) const {
  values.resize(num_columns_);
  for (int j = 0; j < num_columns_; ++j) values[j] = lowers_[j] * scaled_.column_units[j];
  for (const int j : free_columns_) {
    if (moves_[j] < 0) values[j] = uppers_[j] * scaled_.column_units[j];
  }
  for (int slot = 0; slot < num_slots(); ++slot) {
    const int j = vertex_.heads[slot];
    if (j != kNobody && j < num_columns_) values[j] = values_[slot] * scaled_.column_units[j];
  }
}

void BoxedSimplex::Unscale(double factor, std::vector<double>& multipliers) const {
  multipliers.resize(num_rows_);
  for (int i = 0; i < num_rows_; ++i) multipliers[i] = by_row_[i] * scaled_.row_scales[i] * factor;
}

// For the true costs. A basis that is best for the perturbed ones nearly always is for these too.
void BoxedSimplex::GetDuals(std::vector<double>& duals) {
  ComputeDuals(scaled_.costs, cost_scale_);
  Unscale(1 / cost_scale_, duals);
}

bool BoxedSimplex::GetRay(std::vector<double>& ray) const {
  Unscale(1, ray);
  return true;
}

bool BoxedSimplex::GetTableauRow(int column, std::vector<double>& multipliers) {
  const auto found = std::ranges::find(vertex_.heads, column);
  if (found == vertex_.heads.end()) return false;
  std::fill_n(by_slot_.begin(), num_slots(), 0);
  vertex_.factor.SolveRow(static_cast<int>(found - vertex_.heads.begin()), by_slot_.data(), eta_);
  ToRowOrder();
  Unscale(scaled_.column_units[column], multipliers);
  meter_.Charge(rates::kTableauRow(vertex_.factor.num_entries(), num_rows_));
  return true;
}

std::unique_ptr<MatrixSimplex> MakeBoxedSimplex(const LinearProgram& program, Meter& meter) {
  return std::make_unique<BoxedSimplex>(program, meter);
}

std::unique_ptr<MatrixSimplex> MakeSimplex(const LinearProgram& program, Meter& meter) {
  // The matrix by rows and by columns, Clp's copies of it, and the factors and work areas.
  constexpr int64_t kBytesPerTerm = 50;
  constexpr int64_t kBytesPerColumn = 150;
  constexpr int64_t kBytesPerRow = 400;
  if (!meter.NeedMemory(kBytesPerTerm * program.CountTerms() +
                        kBytesPerColumn * program.num_columns() +
                        kBytesPerRow * program.num_rows())) {
    throw std::bad_alloc();
  }
  return (program.num_rows() <= Param<"lp.max_boxed_rows">(meter) ? MakeBoxedSimplex
                                                                  : MakeClpSimplex)(program, meter);
}

}  // namespace trailbound::internal
