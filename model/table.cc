#include "model/table.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace trailbound::internal {
namespace {

int64_t DenseIndex(std::span<const int> sizes, Tuple tuple) {
  int64_t index = 0;
  for (size_t i = 0; i < sizes.size(); ++i) index = index * sizes[i] + tuple[i];
  return index;
}

bool Before(Tuple a, Tuple b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

}  // namespace

int64_t NumTuples(std::span<const int> sizes) {
  int64_t product = 1;
  for (const int size : sizes) product = SaturatingMultiply(product, size);
  return product;
}

std::shared_ptr<const Table> Table::Dense(std::vector<int> sizes, std::vector<Cost> costs) {
  auto table = std::make_shared<Table>();
  table->sizes_ = std::move(sizes);
  table->costs_ = std::move(costs);
  return table;
}

std::shared_ptr<const Table> Table::Sparse(std::vector<int> sizes, Cost default_cost,
                                           std::vector<ValueIndex> tuples,
                                           std::vector<Cost> costs) {
  const auto rows = static_cast<int64_t>(costs.size());
  const auto tuple_at = [&](int64_t row) {
    return Tuple(tuples.data() + row * sizes.size(), sizes.size());
  };
  if (const int64_t all = NumTuples(sizes); IsBetterDense(all, rows)) {
    std::vector<Cost> dense(all, default_cost);
    for (int64_t row = 0; row < rows; ++row) dense[DenseIndex(sizes, tuple_at(row))] = costs[row];
    return Dense(std::move(sizes), std::move(dense));
  }
  std::vector<int64_t> order(rows);
  std::iota(order.begin(), order.end(), 0);
  const auto row_before = [&](int64_t a, int64_t b) { return Before(tuple_at(a), tuple_at(b)); };
  if (!std::is_sorted(order.begin(), order.end(), row_before)) {
    std::stable_sort(order.begin(), order.end(), row_before);
  }
  auto table = std::make_shared<Table>();
  table->dense_ = false;
  table->default_cost_ = default_cost;
  table->tuples_.reserve(tuples.size());
  table->costs_.reserve(rows);
  for (int64_t i = 0; i < rows; ++i) {
    if (i + 1 < rows && !row_before(order[i], order[i + 1])) continue;
    const Tuple tuple = tuple_at(order[i]);
    table->tuples_.insert(table->tuples_.end(), tuple.begin(), tuple.end());
    table->costs_.push_back(costs[order[i]]);
  }
  table->sizes_ = std::move(sizes);
  return table;
}

Cost Table::At(Tuple tuple) const {
  if (dense_) return costs_[DenseIndex(sizes_, tuple)];
  int64_t low = 0;
  int64_t high = num_listed();
  while (low < high) {
    const int64_t middle = (low + high) / 2;
    if (Before(listed_tuple(middle), tuple)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < num_listed() && !Before(tuple, listed_tuple(low)) ? costs_[low] : default_cost_;
}

std::vector<Cost> Table::DenseCosts() const {
  if (dense_) return costs_;
  std::vector<Cost> dense(NumTuples(sizes_), default_cost_);
  ForEachListed([&](Tuple tuple, Cost cost) { dense[DenseIndex(sizes_, tuple)] = cost; });
  return dense;
}

}  // namespace trailbound::internal
