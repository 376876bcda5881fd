// One iteration of the dual simplex method.
#include <algorithm>
#include <cmath>

#include "lp/simplex/boxed_simplex.h"
#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr double kPrimalTolerance = 1e-7;
constexpr double kDualTolerance = 2e-8;
constexpr double kSmallestPivot = 1e-7;
constexpr double kSmallestWeight = 1e-4;

}  // namespace

int BoxedSimplex::ChooseLeaving() const {
  const double* const weights = vertex_.weights.data();
  int best = kNobody;
  double best_merit = 0;
  for (int slot = 0, end = num_slots(); slot < end; ++slot) {
    const double violation =
        std::max(slot_lowers_[slot] - values_[slot], values_[slot] - slot_uppers_[slot]);
    // Keeping the sign leaves one branch, which is seldom taken.
    const double square = (violation - kPrimalTolerance) * std::abs(violation);
    if (square > best_merit * weights[slot]) [[unlikely]] {
      best = slot;
      best_merit = square / weights[slot];
    }
  }
  return best;
}

void BoxedSimplex::ComputePivotRow() {
  int* const variables = row_variables_.data();
  double* const alphas = row_alphas_.data();
  const double* const moves = moves_.data();
  int length = 0;
  const auto keep = [&](int variable, double alpha) {
    variables[length] = variable;
    alphas[length] = alpha;
    length += std::abs(alpha * moves[variable]) > BasisFactor::kZero ? 1 : 0;
  };
  const std::span<const int> rows(nonzero_rows_.data(), num_nonzero_rows_);
  int64_t entries = 0;
  for (const int i : rows) {
    entries += scaled_.rows.length(i);
    keep(num_columns_ + i, -by_row_[i]);
  }
  if (entries > 2 * free_entries_) {
    for (const int j : free_columns_) keep(j, scaled_.columns.Dot(j, by_row_.data()));
    meter_.Charge(rates::kPivotRowByColumns(free_entries_));
  } else {
    double* const dense = by_column_.data();
    for (const int i : rows) scaled_.rows.AddTo(i, by_row_[i], dense);
    if (entries < std::ssize(free_columns_)) {
      for (const int i : rows) {
        for (int k = scaled_.rows.starts[i], end = scaled_.rows.starts[i + 1]; k < end; ++k) {
          const int j = scaled_.rows.indices[k];
          keep(j, dense[j]);
          dense[j] = 0;
        }
      }
    } else {
      for (const int j : free_columns_) keep(j, dense[j]);
      std::fill_n(dense, num_columns_, 0);
    }
    meter_.Charge(rates::kPivotRowByRows(entries, std::min(entries, std::ssize(free_columns_))));
  }
  row_length_ = length;
}

// Passes breakpoints in groups, by Harris's tolerance, for as long as flipping their variables
// leaves some of the violation. Fills flips_, and returns the largest pivot of the last group.
int BoxedSimplex::ChooseEntering(double direction, double violation) {
  Candidate* const first = candidates_.data();
  Candidate* last = first;
  for (int k = 0, end = row_length_; k < end; ++k) {
    const int j = row_variables_[k];
    const double alpha = row_alphas_[k] * moves_[j] * direction;
    *last = {j, alpha, reduced_costs_[j] * moves_[j]};
    last += alpha > kSmallestPivot ? 1 : 0;
  }
  flips_.clear();
  while (last != first) {
    meter_.Charge(rates::kRatioTest(last - first));
    double reach = 1e300;
    for (const Candidate* c = first; c != last; ++c) {
      const double room = std::max(c->slack, 0.0) + kDualTolerance;
      if (room < reach * c->alpha) reach = room / c->alpha;
    }
    const size_t flipped = flips_.size();
    Candidate best = {kNobody, 0, 0};
    for (Candidate* c = first; c != last;) {
      if (c->slack > reach * c->alpha * (1 + 1e-12)) {
        ++c;
        continue;
      }
      violation -= c->alpha * (uppers_[c->variable] - lowers_[c->variable]);
      if (c->alpha > best.alpha) best = *c;
      flips_.push_back(c->variable);
      *c = *--last;
    }
    if (violation <= kPrimalTolerance) {
      flips_.resize(flipped);
      return best.variable;
    }
  }
  return kNobody;
}

void BoxedSimplex::FlipBounds() {
  std::fill_n(by_slot_.begin(), num_slots(), 0);
  for (const int j : flips_) {
    const double change = moves_[j] * (uppers_[j] - lowers_[j]);
    objective_ += reduced_costs_[j] * change;
    vertex_.standings[j] = moves_[j] > 0 ? Standing::kAtUpper : Standing::kAtLower;
    moves_[j] = -moves_[j];
    ForEachEntry(j, [&](int slot, double entry) { by_slot_[slot] += entry * change; });
  }
  vertex_.factor.Solve(by_slot_.data());
  for (int slot = 0, end = num_slots(); slot < end; ++slot) values_[slot] -= by_slot_[slot];
  meter_.Charge(rates::kFlipBounds(vertex_.factor.num_entries(), num_rows_));
}

// pairs_ holds the entering column and the leaving row of the inverse, both solved.
void BoxedSimplex::UpdateBasics(int slot, int entering, double target) {
  const double inverse_pivot = 1 / pairs_[slot][0];
  const double step = (values_[slot] - target) * inverse_pivot;
  const double weight = vertex_.weights[slot] * inverse_pivot * inverse_pivot;
  double* const __restrict weights = vertex_.weights.data();
  double* const __restrict values = values_.data();
  const int fresh = num_slots();
  for (int k = 0; k < fresh; ++k) {
    const double alpha = pairs_[k][0];
    values[k] -= step * alpha;
    const double updated = weights[k] + alpha * (alpha * weight - 2 * inverse_pivot * pairs_[k][1]);
    weights[k] = updated > kSmallestWeight ? updated : kSmallestWeight;
  }
  objective_ += reduced_costs_[entering] * step;
  values[slot] = slot_lowers_[slot] = slot_uppers_[slot] = 0;
  values[fresh] = BoundOf(entering) + step;
  slot_lowers_[fresh] = lowers_[entering];
  slot_uppers_[fresh] = uppers_[entering];
  vertex_.heads[slot] = kNobody;
  vertex_.heads.push_back(entering);
  vertex_.weights.push_back(std::max(weight, kSmallestWeight));
  vertex_.standings[entering] = Standing::kBasic;
  moves_[entering] = 0;
}

BoxedSimplex::Step BoxedSimplex::Pivot(int slot) {
  BasisFactor& factor = vertex_.factor;
  const int leaving = vertex_.heads[slot];
  const bool is_above = values_[slot] > slot_uppers_[slot];
  const double target = is_above ? slot_uppers_[slot] : slot_lowers_[slot];
  meter_.Charge(rates::kPivot(num_slots(), factor.num_entries()));

  std::fill_n(by_slot_.begin(), num_slots(), 0);
  factor.SolveRow(slot, by_slot_.data(), eta_);
  ToRowOrder();
  ComputePivotRow();
  const int entering = ChooseEntering(is_above ? 1 : -1, std::abs(values_[slot] - target));
  if (entering == kNobody) return Step::kInfeasible;

  double weight = 0;
  for (int k = 0; k < num_nonzero_rows_; ++k) {
    weight += by_row_[nonzero_rows_[k]] * by_row_[nonzero_rows_[k]];
  }
  vertex_.weights[slot] = std::max(weight, kSmallestWeight);
  for (int k = 0, end = num_rows_; k < end; ++k) pairs_[k] = Pair{0, by_slot_[k]};
  double alpha = 0;
  ForEachEntry(entering, [&](int k, double entry) {
    pairs_[k][0] = entry;
    alpha += entry * by_slot_[k];
  });
  factor.Solve(pairs_.data(), spike_);
  const double pivot = pairs_[slot][0];
  if (!(std::abs(pivot - alpha) <= 1e-6 * std::abs(alpha))) return Step::kUnstable;

  if (!flips_.empty()) FlipBounds();
  if (reduced_costs_[entering] * moves_[entering] < 0) reduced_costs_[entering] = 0;
  const double dual_step = reduced_costs_[entering] / alpha;
  UpdateBasics(slot, entering, target);
  for (int k = 0, end = row_length_; k < end; ++k) {
    reduced_costs_[row_variables_[k]] -= dual_step * row_alphas_[k];
  }
  meter_.Charge(rates::kUpdateDuals(row_length_));
  reduced_costs_[leaving] = -dual_step;
  vertex_.standings[leaving] = is_above ? Standing::kAtUpper : Standing::kAtLower;
  if (lowers_[leaving] < uppers_[leaving]) moves_[leaving] = is_above ? -1 : 1;
  factor.Update(slot, pivot, spike_, eta_);
  return Step::kPivoted;
}

}  // namespace trailbound::internal
