#include "lp/certified_lp.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/work_rates.h"

namespace trailbound::internal {

CertifiedLp::CertifiedLp(LinearProgram program, Meter& meter, SimplexFactory factory)
    : program_(std::move(program)),
      meter_(meter),
      factory_(std::move(factory)),
      excluded_(program_.num_indicators()) {
  Load();
}

void CertifiedLp::Load() {
  simplex_.reset();
  simplex_ = factory_(program_, meter_);
  certificate_.emplace(program_);
  splits_.assign(program_.num_indicators(), {});
  for (int i = 0; i < program_.num_rows(); ++i) {
    if (program_.rows[i].splits >= 0) splits_[program_.rows[i].splits].push_back(i);
  }
  blocks_.assign(program_.num_columns(), 0);
  lowers_.assign(program_.num_columns(), 0);
  uppers_ = program_.uppers;
  values_.assign(program_.num_columns(), 0);
  is_optimal_ = false;
  for (int j = 0; j < program_.num_indicators(); ++j) {
    if (std::exchange(excluded_[j], 0) != 0) Toggle(j);
  }
}

void CertifiedLp::DropIdleRows() {
  Basis basis;
  simplex_->GetBasis(basis);
  simplex_->SetBasis(basis);
  meter_.Charge(rates::kCheckLazyRows(std::ssize(basis), 0));
  is_optimal_ = false;
}

// An optimum stands while the bounds only close in, and not past it.
void CertifiedLp::MoveBounds(int column, int64_t lower, int64_t upper) {
  constexpr double kTolerance = 1e-7;
  is_optimal_ = is_optimal_ && lower >= lowers_[column] && upper <= uppers_[column] &&
                values_[column] > static_cast<double>(lower) - kTolerance &&
                values_[column] < static_cast<double>(upper) + kTolerance;
  lowers_[column] = lower;
  uppers_[column] = upper;
  simplex_->SetBounds(column, lower, upper);
}

void CertifiedLp::Block(int column, int change) {
  blocks_[column] += change;
  SetBounds(column, 0, blocks_[column] == 0 ? program_.uppers[column] : 0);
}

// The rows would hold the split columns at 0 too, but the simplex skips only those that are fixed.
void CertifiedLp::Toggle(int indicator) {
  excluded_[indicator] ^= 1;
  const int change = excluded_[indicator] != 0 ? 1 : -1;
  Block(indicator, change);
  for (const int i : splits_[indicator]) {
    const std::vector<LpTerm>& terms = program_.rows[i].terms;
    for (size_t k = 1; k < terms.size(); ++k) Block(terms[k].column, change);
    meter_.Charge(rates::kBlockColumns(std::ssize(terms)));
  }
}

void CertifiedLp::SetDomain(VarId x, const SparseSet& domain) {
  for (ValueIndex a = 0; a < program_.size(x); ++a) {
    Allow(program_.Indicator(x, a), domain.Contains(a));
  }
  meter_.Charge(rates::kSetLpDomain(program_.size(x)));
}

void CertifiedLp::SetCost(int indicator, Wide cost) {
  if (std::exchange(program_.costs[indicator], cost) == cost) return;
  simplex_->SetCost(indicator, cost);
  is_optimal_ = false;
}

// Anything above cutoff - 1 rounds up to it. The margin covers the simplex's own errors.
double CertifiedLp::SimplexCutoff(Cost cutoff) const {
  if (cutoff >= kForbidden) return LpLimits().cutoff;
  const auto last = static_cast<double>(cutoff - 1 - program_.constant);
  return last + 0.005 + 1e-10 * std::abs(last);
}

bool CertifiedLp::IsRefuted() {
  if (!simplex_->GetRay(duals_)) return false;
  if (certificate_->Refutes(duals_, uppers_, lowers_)) return true;
  for (double& multiplier : duals_) multiplier = -multiplier;
  return certificate_->Refutes(duals_, uppers_, lowers_);
}

Cost CertifiedLp::Solve(Cost cutoff, int64_t work, bool admits_rows) {
  if (is_optimal_) return certificate_->bound();
  ++num_solves_;
  LpLimits limits = {.cutoff = SimplexCutoff(cutoff), .work = work, .admits_rows = admits_rows};
  while (true) {
    const LpStatus status = simplex_->Solve(limits);
    if (status == LpStatus::kInfeasible && IsRefuted()) return kForbidden;
    simplex_->GetDuals(duals_);
    meter_.Charge(certificate_->Compute(duals_, uppers_, lowers_));
    if (status == LpStatus::kCutOff) {
      if (certificate_->bound() >= cutoff) return certificate_->bound();
      if (std::exchange(limits.cutoff, LpLimits().cutoff) < LpLimits().cutoff) continue;
    }
    is_optimal_ = status == LpStatus::kOptimal;
    objective_ = simplex_->objective() + static_cast<double>(program_.constant);
    simplex_->GetValues(values_);
    return certificate_->bound();
  }
}

double CertifiedLp::Estimate(Cost cutoff, int64_t iterations) {
  is_optimal_ = false;
  const LpStatus status = simplex_->Solve(
      {.cutoff = SimplexCutoff(cutoff), .iterations = iterations, .admits_rows = false});
  const double objective = simplex_->objective() + static_cast<double>(program_.constant);
  const bool fails = status == LpStatus::kCutOff || status == LpStatus::kInfeasible;
  return fails ? std::max(objective, static_cast<double>(cutoff)) : objective;
}

}  // namespace trailbound::internal
