// The LU factors of a basis, with Forrest and Tomlin's update. A plain value: copy it to save it.
//
// Each basic column has a slot, in pivot order. An update kills the leaving column's slot and gives
// the entering one a new slot at the end, so the factors only ever grow at their ends.
#ifndef TRAILBOUND_LP_SIMPLEX_FACTOR_H_
#define TRAILBOUND_LP_SIMPLEX_FACTOR_H_

#include <cstdint>
#include <vector>

#include "lp/simplex/scaled_program.h"

namespace trailbound::internal {

// Two right-hand sides, solved in one pass.
using Pair = double __attribute__((vector_size(16)));

class BasisFactor {
 public:
  static constexpr int kMaxUpdates = 100;
  static constexpr double kZero = 1e-12;

  int num_slots() const { return static_cast<int>(inverse_pivots_.size()); }
  int num_updates() const { return static_cast<int>(replaced_.size()); }
  int64_t num_entries() const {
    return std::ssize(lower_.values) + std::ssize(upper_.values) + std::ssize(etas_.values);
  }
  // Whether the updates have cost more than factoring afresh would.
  bool IsStale() const { return num_updates() >= kMaxUpdates || wasted_ > rebuild_work_; }
  // Where a right-hand side's entry for each row goes, and where a transposed solve leaves it.
  const int* slot_of_row() const { return slot_of_row_.data(); }

  // In place, on num_slots() entries. With a Pair, the first lane is the column that may enter.
  void Solve(double* x) const;
  void Solve(Pair* x, SparseLines& spike) const;
  void SolveTransposed(double* y) const;
  // The same for the unit vector of one slot, in `y`, which starts as zeros.
  void SolveRow(int slot, double* y, SparseLines& eta) const;

  // Takes what the two solves left. `pivot` is the entering column's solution at `slot`.
  void Update(int slot, double pivot, const SparseLines& spike, const SparseLines& eta);

 private:
  friend class Factorizer;

  template <typename Number>
  void SolveLower(Number* x) const;
  template <typename Number>
  void SolveUpper(Number* x) const;
  void SolveUpperTransposed(int first, double* y) const;
  void SolveLowerTransposed(double* y) const;

  int size_ = 0;
  int first_structural_ = 0;  // The slots before it have empty columns in U.
  std::vector<int> slot_of_row_;
  SparseLines lower_;  // The columns of L that are not empty.
  std::vector<int> lower_slots_;
  SparseLines upper_;                   // By column, a line a slot, without the pivots.
  SparseLines upper_rows_;              // The same by row, as first factored.
  std::vector<double> inverse_pivots_;  // 0 in a dead slot.
  SparseLines etas_;                    // A line an update: the rows that clear the replaced one.
  std::vector<int> replaced_;
  int64_t fresh_entries_ = 0;
  int64_t rebuild_work_ = 0;
  int64_t wasted_ = 0;
};

// Gaussian elimination with Markowitz's rule and threshold pivoting. Holds only scratch space.
class Factorizer {
 public:
  // `heads` lists basic variables: a column of `matrix`, or past those a row's negated unit vector.
  // It comes back in slot order, with rows' variables in place of any that made it singular.
  // Returns the work done.
  int64_t Factorize(const SparseLines& matrix, int num_rows, std::vector<int>& heads,
                    BasisFactor& factor);

 private:
  struct Entry {
    int row;
    double value;
  };
  struct Pivot {
    int row = -1;
    int column = -1;
  };

  void Load(const SparseLines& matrix, const std::vector<int>& heads);
  Pivot FindPivot();
  Pivot FindRowSingleton();
  void Eliminate(Pivot pivot, int head);
  void UpdateColumn(int column, int pivot_row);
  void GiveSlot(int row, int head, double pivot);
  void File(int column);

  BasisFactor* factor_ = nullptr;
  std::vector<int> slot_heads_;
  std::vector<std::vector<Entry>> active_;    // By column: what is not yet eliminated.
  std::vector<std::vector<Entry>> finished_;  // By column: its part of U, by slot.
  std::vector<std::vector<int>> row_columns_;
  std::vector<int> row_counts_;
  std::vector<uint8_t> done_;
  std::vector<std::vector<int>> by_count_;  // Columns. An entry may be out of date.
  int least_count_ = 0;
  std::vector<int> row_singletons_;
  std::vector<Entry> multipliers_;
  std::vector<int> place_of_row_;
  int64_t work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_SIMPLEX_FACTOR_H_
