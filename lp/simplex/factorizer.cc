#include <algorithm>
#include <cmath>

#include "lp/simplex/factor.h"

namespace trailbound::internal {
namespace {

constexpr double kPivotThreshold = 0.1;  // Of the column's largest entry.
constexpr double kSingular = 1e-9;
constexpr int kColumnsToSearch = 3;

template <typename T>
void ResetLists(std::vector<std::vector<T>>& lists, size_t count) {
  if (lists.size() < count) lists.resize(count);
  for (size_t i = 0; i < count; ++i) lists[i].clear();
}

}  // namespace

int64_t Factorizer::Factorize(const SparseLines& matrix, int num_rows, std::vector<int>& heads,
                              BasisFactor& factor) {
  factor_ = &factor;
  work_ = 20 * num_rows;
  factor.size_ = num_rows;
  factor.slot_of_row_.assign(num_rows, -1);
  for (SparseLines* lines : {&factor.lower_, &factor.upper_, &factor.etas_}) lines->Clear();
  factor.lower_slots_.clear();
  factor.inverse_pivots_.clear();
  factor.replaced_.clear();
  slot_heads_.clear();

  const int num_columns = matrix.size();
  for (const int head : heads) {
    if (head >= num_columns) GiveSlot(head - num_columns, head, -1);
  }
  factor.first_structural_ = factor.num_slots();
  std::erase_if(heads, [&](int head) { return head >= num_columns; });
  Load(matrix, heads);
  for (Pivot pivot = FindPivot(); pivot.row >= 0; pivot = FindPivot()) {
    Eliminate(pivot, heads[pivot.column]);
  }
  for (int row = 0; row < num_rows; ++row) {
    if (factor.slot_of_row_[row] < 0) GiveSlot(row, num_columns + row, -1);
  }

  for (int& index : factor.lower_.indices) index = factor.slot_of_row_[index];
  factor.upper_.TransposeTo(num_rows, factor.upper_rows_);
  heads = slot_heads_;
  factor.fresh_entries_ = factor.num_entries();
  work_ += 20 * factor.fresh_entries_;
  // The simplex works out its values afresh with each factorization.
  factor.rebuild_work_ = work_ + 2 * std::ssize(matrix.values);
  factor.wasted_ = 0;
  return work_;
}

void Factorizer::Load(const SparseLines& matrix, const std::vector<int>& heads) {
  const int num_rows = factor_->size_;
  ResetLists(active_, heads.size());
  ResetLists(finished_, heads.size());
  ResetLists(row_columns_, num_rows);
  ResetLists(by_count_, num_rows + 1);
  done_.assign(heads.size(), 0);
  place_of_row_.assign(num_rows, -1);
  least_count_ = 1;
  for (int column = 0; column < heads.size(); ++column) {
    for (int k = matrix.starts[heads[column]]; k < matrix.starts[heads[column] + 1]; ++k) {
      const int row = matrix.indices[k];
      if (const int slot = factor_->slot_of_row_[row]; slot >= 0) {
        finished_[column].push_back({slot, matrix.values[k]});
      } else {
        active_[column].push_back({row, matrix.values[k]});
        row_columns_[row].push_back(column);
      }
    }
    File(column);
  }
  row_counts_.resize(num_rows);
  row_singletons_.clear();
  for (int row = 0; row < num_rows; ++row) {
    row_counts_[row] = static_cast<int>(row_columns_[row].size());
    if (row_counts_[row] == 1) row_singletons_.push_back(row);
  }
}

void Factorizer::File(int column) {
  const int count = static_cast<int>(active_[column].size());
  if (count == 0) return;
  by_count_[count].push_back(column);
  least_count_ = std::min(least_count_, count);
}

Factorizer::Pivot Factorizer::FindRowSingleton() {
  while (!row_singletons_.empty()) {
    const int row = row_singletons_.back();
    row_singletons_.pop_back();
    if (row_counts_[row] != 1 || factor_->slot_of_row_[row] >= 0) continue;
    const int column = *std::ranges::find_if(row_columns_[row], [&](int c) { return !done_[c]; });
    double largest = 0;
    double own = 0;
    for (const Entry& entry : active_[column]) {
      largest = std::max(largest, std::abs(entry.value));
      if (entry.row == row) own = std::abs(entry.value);
    }
    // Nothing is subtracted from other columns, so a smaller pivot is safe.
    if (own > kSingular && own >= 1e-3 * largest) return {row, column};
  }
  return {};
}

Factorizer::Pivot Factorizer::FindPivot() {
  Pivot best;
  int64_t best_fill = INT64_MAX;
  int searched = 0;
  for (int count = least_count_; count <= factor_->size_; ++count) {
    if (count > 1 && searched == 0 && !row_singletons_.empty()) {
      if (const Pivot pivot = FindRowSingleton(); pivot.row >= 0) return pivot;
    }
    std::vector<int>& columns = by_count_[count];
    for (size_t k = columns.size(); k-- > 0;) {
      const int column = columns[k];
      double largest = 0;
      if (done_[column] == 0 && active_[column].size() == count) {
        for (const Entry& entry : active_[column])
          largest = std::max(largest, std::abs(entry.value));
      }
      if (largest <= kSingular) {
        columns[k] = columns.back();
        columns.pop_back();
        continue;
      }
      for (const Entry& entry : active_[column]) {
        const int64_t fill = int64_t{count - 1} * (row_counts_[entry.row] - 1);
        if (fill < best_fill && std::abs(entry.value) >= kPivotThreshold * largest) {
          best = {entry.row, column};
          best_fill = fill;
        }
      }
      if (++searched == kColumnsToSearch || best_fill <= count - 1) return best;
    }
    if (searched == 0) least_count_ = count + 1;
    if (searched > 0 && count > least_count_ + 2) break;
  }
  return best;
}

void Factorizer::GiveSlot(int row, int head, double pivot) {
  factor_->slot_of_row_[row] = factor_->num_slots();
  factor_->inverse_pivots_.push_back(1 / pivot);
  factor_->upper_.EndLine();
  slot_heads_.push_back(head);
}

void Factorizer::Eliminate(Pivot pivot, int head) {
  const std::vector<Entry>& entries = active_[pivot.column];
  const double value = std::ranges::find(entries, pivot.row, &Entry::row)->value;
  done_[pivot.column] = 1;
  multipliers_.clear();
  for (const Entry& entry : entries) {
    if (entry.row == pivot.row) continue;
    if (--row_counts_[entry.row] == 1) row_singletons_.push_back(entry.row);
    if (std::abs(entry.value) <= BasisFactor::kZero) continue;
    multipliers_.push_back({entry.row, entry.value / value});
    factor_->lower_.Add(entry.row, entry.value / value);
  }
  if (!multipliers_.empty()) {
    factor_->lower_.EndLine();
    factor_->lower_slots_.push_back(factor_->num_slots());
  }
  for (const Entry& entry : finished_[pivot.column]) factor_->upper_.Add(entry.row, entry.value);
  GiveSlot(pivot.row, head, value);
  work_ += 100;
  for (const int column : row_columns_[pivot.row]) {
    if (done_[column] == 0) UpdateColumn(column, pivot.row);
  }
}

void Factorizer::UpdateColumn(int column, int pivot_row) {
  std::vector<Entry>& entries = active_[column];
  const auto in_pivot_row = std::ranges::find(entries, pivot_row, &Entry::row);
  const double value = in_pivot_row->value;
  *in_pivot_row = entries.back();
  entries.pop_back();
  work_ += 20 + 3 * std::ssize(entries) + 3 * std::ssize(multipliers_);
  if (std::abs(value) > BasisFactor::kZero) {
    finished_[column].push_back({factor_->slot_of_row_[pivot_row], value});
    if (!multipliers_.empty()) {
      for (int k = 0; k < entries.size(); ++k) place_of_row_[entries[k].row] = k;
    }
    for (const Entry& multiplier : multipliers_) {
      // A place left over from another column fails this test.
      const size_t place = place_of_row_[multiplier.row];
      if (place < entries.size() && entries[place].row == multiplier.row) {
        entries[place].value -= value * multiplier.value;
      } else {
        entries.push_back({multiplier.row, -value * multiplier.value});
        row_columns_[multiplier.row].push_back(column);
        ++row_counts_[multiplier.row];
      }
    }
  }
  File(column);
}

}  // namespace trailbound::internal
