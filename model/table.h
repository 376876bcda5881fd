// A cost function in extension, dense or sparse. Immutable, so functions and solvers share it.
#ifndef TRAILBOUND_MODEL_TABLE_H_
#define TRAILBOUND_MODEL_TABLE_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/cost.h"

namespace trailbound::internal {

class Table {
 public:
  // One cost per tuple, the last variable running fastest.
  static std::shared_ptr<const Table> Dense(std::vector<int> sizes, std::vector<Cost> costs);

  // `tuples` holds one tuple per entry of `costs`, end to end; of two equal tuples the later
  // counts. The result is dense when that takes little more room than the list.
  static std::shared_ptr<const Table> Sparse(std::vector<int> sizes, Cost default_cost,
                                             std::vector<ValueIndex> tuples,
                                             std::vector<Cost> costs);

  static bool IsBetterDense(int64_t num_tuples, int64_t num_listed) {
    return num_tuples <= 4 * num_listed + 16;
  }

  int arity() const { return static_cast<int>(sizes_.size()); }
  const std::vector<int>& sizes() const { return sizes_; }
  bool is_dense() const { return dense_; }

  // The listed tuples, in lexicographic order. A dense table lists every tuple.
  int64_t num_listed() const { return static_cast<int64_t>(costs_.size()); }
  const std::vector<Cost>& costs() const { return costs_; }
  // Only sparse tables have these two.
  Tuple listed_tuple(int64_t row) const { return {tuples_.data() + row * arity(), sizes_.size()}; }
  Cost default_cost() const { return default_cost_; }

  Cost At(Tuple tuple) const;

  // Every tuple's cost in dense order. The caller checks that NumTuples(sizes()) is affordable.
  std::vector<Cost> DenseCosts() const;

  // Calls visit(tuple, cost) on each listed tuple.
  template <typename Visit>
  void ForEachListed(Visit visit) const;

 private:
  std::vector<int> sizes_;
  bool dense_ = true;
  Cost default_cost_ = 0;
  std::vector<ValueIndex> tuples_;
  std::vector<Cost> costs_;
};

// The product of `sizes`, saturating at kForbidden.
int64_t NumTuples(std::span<const int> sizes);

// Steps `tuple` in lexicographic order. After the last one, wraps to zeros and returns false.
inline bool NextTuple(std::span<const int> sizes, std::span<ValueIndex> tuple) {
  for (size_t i = tuple.size(); i-- > 0;) {
    if (++tuple[i] < sizes[i]) return true;
    tuple[i] = 0;
  }
  return false;
}

template <typename Visit>
void Table::ForEachListed(Visit visit) const {
  if (!dense_) {
    for (int64_t row = 0; row < num_listed(); ++row) visit(listed_tuple(row), costs_[row]);
    return;
  }
  Assignment tuple(sizes_.size());
  for (const Cost cost : costs_) {
    visit(Tuple(tuple), cost);
    NextTuple(sizes_, tuple);
  }
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_TABLE_H_
