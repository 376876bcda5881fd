// The one file that talks to Clp.
#include <algorithm>
#include <coin/ClpEventHandler.hpp>
#include <coin/ClpSimplex.hpp>
#include <exception>
#include <utility>

#include "lp/simplex/scaled_program.h"
#include "lp/simplex/simplex.h"
#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

// Charges each pivot, and stops Clp when the meter or the limit says so.
struct PivotAccount {
  Meter& meter;
  int64_t work_per_pivot = 0;
  int64_t deadline = 0;
  std::exception_ptr thrown;  // By the meter's callback. It must not unwind through Clp.
};

class PivotHandler final : public ClpEventHandler {
 public:
  explicit PivotHandler(PivotAccount& account) : account_(&account) {}
  ClpEventHandler* clone() const override { return new PivotHandler(*this); }

  int event(Event which) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    if (which != endOfIteration) return kGoOn;
    Meter& meter = account_->meter;
    meter.Charge(account_->work_per_pivot);
    try {
      return meter.Stopped() || meter.work() >= account_->deadline ? kStop : kGoOn;
    } catch (...) {
      account_->thrown = std::current_exception();
      return kStop;
    }
  }

 private:
  PivotAccount* account_;
};

class ClpAdapter final : public MatrixSimplex {
 public:
  ClpAdapter(const LinearProgram& program, Meter& meter)
      : scaled_(program), account_{meter, 0, 0, nullptr} {
    const SparseLines& matrix = scaled_.columns;
    clp_.setLogLevel(0);
    clp_.loadProblem(scaled_.num_columns(), scaled_.num_rows(), matrix.starts.data(),
                     matrix.indices.data(), matrix.values.data(), nullptr, scaled_.uppers.data(),
                     nullptr, scaled_.row_lows.data(), scaled_.row_highs.data());
    clp_.scaling(0);
    clp_.setPerturbation(50);
    clp_.setSpecialOptions(clp_.specialOptions() | kAlwaysGiveRay);
    clp_.createStatus();
    const PivotHandler handler(account_);
    clp_.passInEventHandler(&handler);
    ChargeLoad();
  }

  void SetBounds(int column, int64_t lower, int64_t upper) override {
    const double unit = scaled_.column_units[column];
    clp_.setColumnBounds(column, static_cast<double>(lower) / unit,
                         static_cast<double>(upper) / unit);
  }
  void AddRows(const LinearProgram& program) override {
    Basis basis;
    GetBasis(basis);
    const int first = scaled_.num_rows();
    scaled_.AddRows(program);
    // The work areas that the last solve kept are of the old size.
    if (has_work_areas_) clp_.finish();
    clp_.setWhatsChanged(0);
    const SparseLines& rows = scaled_.rows;
    const int offset = rows.starts[first];
    std::vector<int> starts(rows.starts.begin() + first, rows.starts.end());
    for (int& start : starts) start -= offset;
    clp_.addRows(rows.size() - first, &scaled_.row_lows[first], &scaled_.row_highs[first],
                 starts.data(), rows.indices.data() + offset, rows.values.data() + offset);
    SetBasis(basis);
    has_work_areas_ = false;
    ChargeLoad();
  }
  void SetCost(int column, Wide cost) override {
    scaled_.SetCost(column, cost);
    costs_changed_ = true;
  }

  LpStatus Solve(const LpLimits& limits) override {
    if (std::exchange(costs_changed_, false)) {
      cost_scale_ = scaled_.CostScale();
      for (int j = 0; j < scaled_.num_columns(); ++j) {
        clp_.setObjectiveCoefficient(j, scaled_.costs[j] * cost_scale_);
      }
    }
    Meter& meter = account_.meter;
    meter.Charge(rates::kStartClp(size_));
    if (meter.Stopped()) return LpStatus::kUnfinished;  // Clp starts with work that has no pause.
    account_.deadline = meter.work() + std::min(limits.work, INT64_MAX / 2);
    clp_.setDualObjectiveLimit(limits.cutoff < 1e100 ? limits.cutoff * cost_scale_ : COIN_DBL_MAX);
    clp_.setMaximumIterations(static_cast<int>(std::min<int64_t>(limits.iterations, INT32_MAX)));
    const int reuse = std::exchange(basis_changed_, false) ? 0 : kReuseFactorization;
    const int skip = std::exchange(has_work_areas_, true) ? kSkipSetUp : 0;
    clp_.dual(0, kKeepWorkAreas | skip | reuse);
    if (account_.thrown) std::rethrow_exception(std::exchange(account_.thrown, nullptr));
    if (clp_.status() == 0) return LpStatus::kOptimal;
    if (clp_.status() != 1) return LpStatus::kUnfinished;
    return objective() > limits.cutoff ? LpStatus::kCutOff : LpStatus::kInfeasible;
  }

  double objective() const override { return clp_.objectiveValue() / cost_scale_; }

  void GetValues(std::vector<double>& values) const override {
    values.assign(clp_.getColSolution(), clp_.getColSolution() + scaled_.num_columns());
    for (size_t j = 0; j < values.size(); ++j) values[j] *= scaled_.column_units[j];
  }
  void GetDuals(std::vector<double>& duals) override {
    Unscale(clp_.getRowPrice(), 1 / cost_scale_, duals);
  }
  bool GetRay(std::vector<double>& ray) const override {
    const std::unique_ptr<double[]> scaled(clp_.infeasibilityRay());
    if (scaled != nullptr) Unscale(scaled.get(), 1, ray);
    return scaled != nullptr;
  }
  // On programs large enough for Clp, the rows are too dense to be worth cutting with.
  bool GetTableauRow(int, std::vector<double>&) override { return false; }

  void GetBasis(Basis& basis) const override {
    basis.resize(scaled_.num_columns() + scaled_.num_rows());
    for (int j = 0; j < basis.size(); ++j) {
      const ClpSimplex::Status status = clp_.getStatus(j);
      basis[j] = status == ClpSimplex::basic          ? Standing::kBasic
                 : status == ClpSimplex::atUpperBound ? Standing::kAtUpper
                                                      : Standing::kAtLower;
    }
  }
  void SetBasis(const Basis& basis) override {
    for (int j = 0; j < scaled_.num_columns() + scaled_.num_rows(); ++j) {
      const Standing standing = j < basis.size() ? basis[j] : Standing::kBasic;
      clp_.setStatus(j, standing == Standing::kBasic     ? ClpSimplex::basic
                        : standing == Standing::kAtUpper ? ClpSimplex::atUpperBound
                                                         : ClpSimplex::atLowerBound);
    }
    basis_changed_ = true;
  }
  void Save(int place) override {
    if (place >= saved_.size()) saved_.resize(place + 1);
    GetBasis(saved_[place]);
  }
  void Restore(int place) override { SetBasis(saved_[place]); }

 private:
  static constexpr int kKeepWorkAreas = 1;
  static constexpr int kReuseFactorization = 2;
  static constexpr int kSkipSetUp = 4;
  static constexpr int kAlwaysGiveRay = 32;

  void ChargeLoad() {
    size_ = scaled_.num_rows() + scaled_.num_columns() + std::ssize(scaled_.rows.values) / 4;
    account_.work_per_pivot = 10'000 + 20 * scaled_.num_rows() + size_;
    account_.meter.Charge(rates::kLoadClp(size_));
  }

  void Unscale(const double* scaled, double factor, std::vector<double>& multipliers) const {
    multipliers.resize(scaled_.num_rows());
    for (int i = 0; i < scaled_.num_rows(); ++i) {
      multipliers[i] = scaled[i] * scaled_.row_scales[i] * factor;
    }
  }

  ScaledProgram scaled_;
  PivotAccount account_;
  ClpSimplex clp_;
  std::vector<Basis> saved_;
  int64_t size_ = 0;
  double cost_scale_ = 1;
  bool costs_changed_ = true;
  bool basis_changed_ = true;
  bool has_work_areas_ = false;
};

}  // namespace

std::unique_ptr<MatrixSimplex> MakeClpSimplex(const LinearProgram& program, Meter& meter) {
  return std::make_unique<ClpAdapter>(program, meter);
}

}  // namespace trailbound::internal
