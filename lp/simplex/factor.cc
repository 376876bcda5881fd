#include "lp/simplex/factor.h"

#include <cmath>

namespace trailbound::internal {
namespace {

bool Matters(double x) { return std::abs(x) > BasisFactor::kZero; }
bool Matters(Pair x) { return std::abs(x[0]) + std::abs(x[1]) > BasisFactor::kZero; }

// Makes `line` the entries of [first, last) that matter, without a branch on each.
template <typename ValueAt>
void Gather(int first, int last, ValueAt value_at, SparseLines& line) {
  if (line.indices.size() < last) {
    line.indices.resize(last + BasisFactor::kMaxUpdates);
    line.values.resize(last + BasisFactor::kMaxUpdates);
  }
  int* const indices = line.indices.data();
  double* const values = line.values.data();
  int count = 0;
  for (int k = first; k < last; ++k) {
    const double value = value_at(k);
    indices[count] = k;
    values[count] = value;
    count += Matters(value) ? 1 : 0;
  }
  line.starts = {0, count};
}

}  // namespace

template <typename Number>
void BasisFactor::SolveLower(Number* x) const {
  for (int k = 0; k < lower_.size(); ++k) {
    const Number value = x[lower_slots_[k]];
    if (Matters(value)) lower_.AddTo(k, -value, x);
  }
  for (int t = 0; t < num_updates(); ++t) {
    Number value = x[replaced_[t]];
    for (int k = etas_.starts[t]; k < etas_.starts[t + 1]; ++k) {
      value += etas_.values[k] * x[etas_.indices[k]];
    }
    x[replaced_[t]] = Number{};
    x[size_ + t] = value;
  }
}

template <typename Number>
void BasisFactor::SolveUpper(Number* x) const {
  for (int slot = num_slots(); slot-- > first_structural_;) {
    const Number value = x[slot] * inverse_pivots_[slot];
    x[slot] = value;
    if (Matters(value)) upper_.AddTo(slot, -value, x);
  }
  for (int slot = 0; slot < first_structural_; ++slot) x[slot] *= inverse_pivots_[slot];
}

void BasisFactor::Solve(double* x) const {
  SolveLower(x);
  SolveUpper(x);
}

void BasisFactor::Solve(Pair* x, SparseLines& spike) const {
  SolveLower(x);
  Gather(
      0, num_slots(), [x](int slot) { return x[slot][0]; }, spike);
  SolveUpper(x);
}

void BasisFactor::SolveUpperTransposed(int first, double* y) const {
  for (int slot = first; slot < size_; ++slot) {
    if (y[slot] == 0) continue;
    y[slot] *= inverse_pivots_[slot];
    if (Matters(y[slot])) upper_rows_.AddTo(slot, -y[slot], y);
  }
  for (int slot = std::max(first, size_); slot < num_slots(); ++slot) {
    if (inverse_pivots_[slot] != 0 && slot > first) y[slot] -= upper_.Dot(slot, y);
    y[slot] *= inverse_pivots_[slot];
  }
}

void BasisFactor::SolveLowerTransposed(double* y) const {
  for (int t = num_updates(); t-- > 0;) {
    const double value = y[size_ + t];
    y[replaced_[t]] = value;
    if (Matters(value)) etas_.AddTo(t, value, y);
  }
  for (int k = lower_.size(); k-- > 0;) y[lower_slots_[k]] -= lower_.Dot(k, y);
}

void BasisFactor::SolveTransposed(double* y) const {
  SolveUpperTransposed(0, y);
  SolveLowerTransposed(y);
}

void BasisFactor::SolveRow(int slot, double* y, SparseLines& eta) const {
  y[slot] = 1;
  SolveUpperTransposed(slot, y);
  const double pivot = 1 / inverse_pivots_[slot];
  Gather(
      slot + 1, num_slots(), [y, pivot](int k) { return y[k] * pivot; }, eta);
  SolveLowerTransposed(y);
}

void BasisFactor::Update(int slot, double pivot, const SparseLines& spike, const SparseLines& eta) {
  for (int k = 0; k < spike.length(0); ++k) {
    if (spike.indices[k] != slot) upper_.Add(spike.indices[k], spike.values[k]);
  }
  upper_.EndLine();
  for (int k = 0; k < eta.length(0); ++k) etas_.Add(eta.indices[k], eta.values[k]);
  etas_.EndLine();
  inverse_pivots_.push_back(inverse_pivots_[slot] / pivot);
  inverse_pivots_[slot] = 0;
  replaced_.push_back(slot);
  wasted_ += 2 * (num_entries() - fresh_entries_) + 20 * num_updates();
}

}  // namespace trailbound::internal
