#include "lp/simplex/reduced_simplex.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/tuning.h"
#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr double kLeastViolation = 1e-6;
constexpr int kLeastRowsPerRound = 200;
constexpr int64_t kIdleSolves = 50;  // A row that has had no multiplier for this long is idle.

enum class LazyRows { kNone, kInequalities, kAll };

bool IsInequality(const LpRow& row) { return row.range.low < row.range.high; }

class ReducedSimplex final : public Simplex {
 public:
  ReducedSimplex(const LinearProgram& program, Meter& meter, LazyRows lazy_rows, int64_t most_rows)
      : whole_(program),
        meter_(meter),
        lazy_rows_(lazy_rows),
        most_rows_(most_rows),
        lowers_(program.num_columns()),
        uppers_(program.uppers),
        last_used_(program.num_rows()) {}

  void SetBounds(int column, int64_t lower, int64_t upper) override {
    lowers_[column] = lower;
    uppers_[column] = upper;
    if (inner_ != nullptr) PassBounds(IsComplement(column) ? column + 1 : column);
  }
  void SetCost(int, Wide) override { costs_changed_ = true; }
  LpStatus Solve(const LpLimits& limits) override;

  double objective() const override { return inner_->objective() + offset_; }
  void GetValues(std::vector<double>& values) const override;
  void GetDuals(std::vector<double>& duals) override {
    inner_->GetDuals(scratch_);
    for (size_t k = 0; k < rows_.size(); ++k) {
      if (std::abs(scratch_[k]) > 1e-9) last_used_[rows_[k]] = solves_;
    }
    Spread(duals);
  }
  bool GetRay(std::vector<double>& ray) const override {
    return inner_->GetRay(scratch_) && Spread(ray);
  }
  bool GetTableauRow(int column, std::vector<double>& multipliers) override {
    return places_[column] >= 0 && inner_->GetTableauRow(places_[column], scratch_) &&
           Spread(multipliers);
  }

  void GetBasis(Basis& basis) const override;
  void SetBasis(const Basis& basis) override;
  void Save(int place) override {
    has_saved_ = true;
    inner_->Save(place);
  }
  void Restore(int place) override { inner_->Restore(place); }
  bool IsBloated() const override { return std::ssize(rows_) > 3 * first_rows_ / 2 + 100; }

 private:
  // A Boolean's first indicator, which is 1 less the second.
  bool IsComplement(int column) const {
    return column >= 0 && column < whole_.num_indicators() && is_complement_[column] != 0;
  }
  int64_t LowerOf(int column, std::span<const int64_t> uppers) const {
    return IsComplement(column - 1) && uppers[column - 1] == 0 ? uppers[column] : 0;
  }
  bool MayWait(int row) const {
    const bool is_lazy = lazy_rows_ == LazyRows::kAll ||
                         (lazy_rows_ == LazyRows::kInequalities && IsInequality(whole_.rows[row]));
    return is_lazy && last_used_[row] + kIdleSolves <= solves_;
  }
  Basis SlackBasis() const;
  void PassBounds(int column);
  void PassCosts();
  void Start(const Basis& basis);
  void Admit(int row);
  bool AdmitViolatedRows();
  bool Spread(std::vector<double>& multipliers) const;

  const LinearProgram& whole_;
  Meter& meter_;
  LazyRows lazy_rows_;
  int64_t most_rows_;
  std::vector<int64_t> lowers_;
  std::vector<int64_t> uppers_;
  std::vector<uint8_t> is_complement_;
  std::vector<int64_t> last_used_;  // By row, in solves.
  int64_t solves_ = kIdleSolves;

  LinearProgram part_ = LinearProgram({});
  std::unique_ptr<MatrixSimplex> inner_;  // Made at the first solve, or from the first basis.
  std::vector<int> places_;               // By column: its number in part_, or -1.
  std::vector<int> rows_;                 // Those in part_.
  std::vector<int> waiting_;              // The others that may yet be needed.
  int64_t first_rows_ = 0;                // In part_, after the first solve.
  double offset_ = 0;
  bool costs_changed_ = false;
  bool has_saved_ = false;
  std::vector<double> values_;
  mutable std::vector<double> scratch_;
};

Basis ReducedSimplex::SlackBasis() const {
  Basis basis(whole_.num_columns(), Standing::kAtLower);
  basis.resize(basis.size() + whole_.num_rows(), Standing::kBasic);
  return basis;
}

void ReducedSimplex::PassBounds(int column) {
  if (places_[column] < 0) return;
  inner_->SetBounds(places_[column], std::max(lowers_[column], LowerOf(column, uppers_)),
                    uppers_[column]);
}

void ReducedSimplex::PassCosts() {
  Wide offset = 0;
  for (int j = 0; j < whole_.num_columns(); ++j) {
    const Wide cost = whole_.costs[j] - (IsComplement(j - 1) ? whole_.costs[j - 1] : 0);
    if (places_[j] >= 0) {
      inner_->SetCost(places_[j], cost);
    } else if (IsComplement(j) || LowerOf(j, whole_.uppers) > 0) {
      offset += cost;
    }
  }
  offset_ = std::ldexp(static_cast<double>(offset), -whole_.fraction_bits);
  costs_changed_ = false;
}

void ReducedSimplex::Start(const Basis& basis) {
  inner_ = MakeSimplex(part_, meter_);
  inner_->SetBasis(basis);
  PassCosts();
  for (int j = 0; j < whole_.num_columns(); ++j) PassBounds(j);
}

void ReducedSimplex::Admit(int row) {
  std::vector<LpTerm> terms;
  terms.reserve(whole_.rows[row].terms.size());
  LpRange range = whole_.rows[row].range;
  Wide fixed = 0;
  for (auto [column, coefficient] : whole_.rows[row].terms) {
    if (IsComplement(column)) {
      fixed += coefficient;
      ++column;
      coefficient = -coefficient;
    }
    if (places_[column] >= 0) {
      terms.push_back({places_[column], coefficient});
    } else {
      fixed += coefficient * LowerOf(column, whole_.uppers);
    }
  }
  for (int64_t* side : {&range.low, &range.high}) {
    if (std::abs(*side) == kOpenSide) continue;
    *side = static_cast<int64_t>(std::clamp<Wide>(*side - fixed, 1 - kOpenSide, kOpenSide - 1));
  }
  meter_.Charge(rates::kTranslateRow(terms.size()));
  part_.AddRow(std::move(terms), range);
  rows_.push_back(row);
}

// The basis decides what is left out: only what it does not need.
void ReducedSimplex::SetBasis(const Basis& basis) {
  is_complement_.assign(whole_.num_indicators(), 0);
  for (VarId x = 0; x < whole_.num_variables(); ++x) {
    if (whole_.size(x) == 2) is_complement_[whole_.Indicator(x, 0)] = 1;
  }
  inner_.reset();
  part_ = LinearProgram({});
  part_.fraction_bits = whole_.fraction_bits;
  places_.assign(whole_.num_columns(), -1);
  Basis kept;
  for (int j = 0; j < whole_.num_columns(); ++j) {
    if (IsComplement(j)) continue;
    Standing standing = basis[j];
    if (standing == Standing::kBasic && IsComplement(j - 1) && basis[j - 1] != Standing::kBasic) {
      standing = Standing::kAtUpper;
    }
    if (standing != Standing::kBasic && LowerOf(j, whole_.uppers) == whole_.uppers[j]) continue;
    places_[j] = part_.AddColumn(0, whole_.uppers[j]);
    kept.push_back(standing);
  }
  rows_.clear();
  waiting_.clear();
  for (int i = 0; i < whole_.num_rows(); ++i) {
    if (i < whole_.num_variables() && whole_.size(i) == 2) continue;
    const Standing standing = basis[whole_.num_columns() + i];
    if (standing == Standing::kBasic && MayWait(i)) {
      waiting_.push_back(i);
    } else {
      Admit(i);
      kept.push_back(standing);
    }
  }
  has_saved_ = false;
  Start(kept);
}

void ReducedSimplex::GetBasis(Basis& basis) const {
  basis = SlackBasis();
  if (inner_ == nullptr) return;
  Basis kept;
  inner_->GetBasis(kept);
  for (int j = 0; j < whole_.num_columns(); ++j) {
    if (places_[j] >= 0) basis[j] = kept[places_[j]];
    if (!IsComplement(j - 1)) continue;
    const bool is_one = basis[j] != Standing::kBasic && uppers_[j] > 0 &&
                        (basis[j] == Standing::kAtUpper || uppers_[j - 1] == 0);
    basis[is_one ? j : j - 1] = Standing::kBasic;
    basis[whole_.num_columns() + whole_.VariableOf(j)] = Standing::kAtLower;
  }
  for (size_t k = 0; k < rows_.size(); ++k) {
    basis[whole_.num_columns() + rows_[k]] = kept[part_.num_columns() + k];
  }
}

void ReducedSimplex::GetValues(std::vector<double>& values) const {
  inner_->GetValues(scratch_);
  values.resize(whole_.num_columns());
  for (int j = whole_.num_columns(); j-- > 0;) {
    values[j] = places_[j] >= 0   ? scratch_[places_[j]]
                : IsComplement(j) ? 1 - values[j + 1]
                                  : static_cast<double>(LowerOf(j, whole_.uppers));
  }
}

bool ReducedSimplex::Spread(std::vector<double>& multipliers) const {
  multipliers.assign(whole_.num_rows(), 0);
  for (size_t k = 0; k < rows_.size(); ++k) multipliers[rows_[k]] = scratch_[k];
  return true;
}

// The deepest first. Most of the others are no longer violated once those hold.
bool ReducedSimplex::AdmitViolatedRows() {
  const int64_t room = most_rows_ - part_.num_rows();
  if (waiting_.empty() || room <= 0) return false;
  GetValues(values_);
  std::vector<std::pair<double, int>> violated;
  int64_t terms = 0;
  for (int k = 0; k < waiting_.size(); ++k) {
    const LpRow& row = whole_.rows[waiting_[k]];
    double activity = 0;
    for (const LpTerm& term : row.terms) {
      activity += static_cast<double>(term.coefficient) * values_[term.column];
    }
    terms += std::ssize(row.terms);
    const double violation = std::max(activity - static_cast<double>(row.range.high),
                                      static_cast<double>(row.range.low) - activity);
    if (violation <= kLeastViolation) continue;
    double squares = 1e-9;
    for (const LpTerm& term : row.terms) squares += std::pow(term.coefficient, 2);
    const double depth = violation / std::sqrt(squares);
    if (depth > kLeastViolation) violated.emplace_back(-depth, k);
  }
  meter_.Charge(rates::kCheckLazyRows(waiting_.size() + values_.size(), terms));
  if (violated.empty()) return false;
  std::ranges::sort(violated);
  const size_t most =
      std::min<int64_t>(room, std::max(kLeastRowsPerRound, part_.num_columns() / 2));
  for (size_t k = 0; k < std::min(most, violated.size()); ++k) {
    Admit(std::exchange(waiting_[violated[k].second], -1));
    last_used_[rows_.back()] = solves_;
  }
  std::erase(waiting_, -1);
  return true;
}

LpStatus ReducedSimplex::Solve(const LpLimits& limits) {
  if (inner_ == nullptr) SetBasis(SlackBasis());
  if (costs_changed_) PassCosts();
  ++solves_;
  const int64_t start = meter_.work();
  const int64_t boxed_rows = Param<"lp.max_boxed_rows">(meter_);
  for (;;) {
    const LpStatus status =
        inner_->Solve({.cutoff = limits.cutoff - offset_,
                       .iterations = limits.iterations,
                       .work = std::max<int64_t>(limits.work - (meter_.work() - start), 0)});
    if (!has_saved_) first_rows_ = std::ssize(rows_);
    if (status != LpStatus::kOptimal || !limits.admits_rows) return status;
    const int before = part_.num_rows();
    if (!AdmitViolatedRows()) return status;
    if (has_saved_ || before > boxed_rows || part_.num_rows() <= boxed_rows) {
      inner_->AddRows(part_);
    } else {
      Basis basis;
      inner_->GetBasis(basis);
      basis.resize(part_.num_columns() + part_.num_rows(), Standing::kBasic);
      Start(basis);
    }
  }
}

}  // namespace

std::unique_ptr<Simplex> MakeReducedSimplex(const LinearProgram& program, Meter& meter) {
  int booleans = 0;
  for (VarId x = 0; x < program.num_variables(); ++x) booleans += program.size(x) == 2 ? 1 : 0;
  const bool is_lazy =
      std::ranges::count_if(program.rows, IsInequality) >= Param<"lp.min_lazy_rows">(meter);
  if (!is_lazy && 10 * booleans < program.num_rows()) return MakeSimplex(program, meter);
  return std::make_unique<ReducedSimplex>(
      program, meter, is_lazy ? LazyRows::kInequalities : LazyRows::kNone, INT64_MAX);
}

std::unique_ptr<Simplex> MakeLazySimplex(const LinearProgram& program, Meter& meter,
                                         int64_t most_rows) {
  return std::make_unique<ReducedSimplex>(program, meter, LazyRows::kAll, most_rows);
}

}  // namespace trailbound::internal
