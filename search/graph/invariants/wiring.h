// A problem compiled for local search: cells that each hold a number, how each follows from others,
// and what the numbers cost and break. It has no state: invariants.h has.
//
// Variable x is cell x, and a cell's inputs come before it.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_WIRING_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_WIRING_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "model/expressions/graph.h"
#include "search/graph/invariants/domain.h"
#include "search/graph/invariants/image.h"

namespace trailbound::internal::graph {

class Global;

using CellId = int32_t;
inline constexpr CellId kNoCell = -1;

enum class CellKind : uint8_t {
  kVariable,
  kSum,        // Of no inputs, it is a constant.
  kWithin,     // numbers: the ends of intervals.
  kLookup,     // numbers: the array.
  kIndex,      // The index of its input among the values of the variable `detail`.
  kElement,    // inputs: the index, then the entries.
  kOperation,  // `detail` is the Operator.
  kGlobal,     // `detail` is the number of its maker.
};

// A maximum or minimum of more is a global.
inline constexpr size_t kMostOperands = 6;

// In a sum, it adds coefficient * image(value), or with no image coefficient * value.
struct Input {
  CellId cell = 0;
  int64_t coefficient = 1;
  const Image* image = nullptr;
};

struct CellSpec {
  CellKind kind = CellKind::kSum;
  int32_t detail = 0;
  expr::Interval bounds;
  int64_t constant = 0;
  std::span<const int64_t> numbers;
  uint32_t first_input = 0;
  uint32_t num_inputs = 0;

  // What it adds to the cost: `weight` times its value, and a price for each value if it has any.
  double weight = 0;
  int64_t first_price = -1;

  int64_t num_values() const { return bounds.high - bounds.low + 1; }
};

// A number for each two values of two cells, counted from their least.
struct Matrix {
  int width = 0;
  std::vector<double> entries;
  const Matrix* transposed = nullptr;

  double At(int64_t row, int64_t column) const { return entries[row * width + column]; }
};

struct PairCost {
  CellId first = 0;
  CellId second = 0;
  const Matrix* matrix = nullptr;
  double weight = 0;
};

// Its degree of violation is the cell's distance from the range, or else the matrix's entry. With
// no cell, a structure that keeps itself true reports the degree.
struct Constraint {
  CellId cell = kNoCell;
  CellId second = kNoCell;
  expr::Interval range;
  const Matrix* matrix = nullptr;
  int family = 0;  // Those of one family are of one shape, and likely state one rule.
};

// A maximum that is the whole cost, or a minimum that is the whole gain. Each of its inputs has a
// constraint, which allows everything until a search demands a better extreme.
struct Bottleneck {
  CellId cell = kNoCell;
  bool is_maximum = true;
  int first_constraint = 0;
  int end_constraint = 0;
};

class Wiring {
 public:
  int num_cells() const { return static_cast<int>(cells.size()); }
  int num_variables() const { return static_cast<int>(domains.size()); }
  std::span<const Input> InputsOf(CellId cell) const {
    return std::span(inputs).subspan(cells[cell].first_input, cells[cell].num_inputs);
  }
  // For a node that the compiler was asked to watch, or a variable.
  CellId CellOf(expr::Node node) const { return cell_of_node[static_cast<int>(node)]; }

  CellId AddCell(CellSpec spec, std::span<const Input> own);
  // It finds its own bounds.
  CellId AddSum(std::span<const Input> terms, int64_t constant);
  CellId AddGlobal(std::span<const Input> own, expr::Interval bounds,
                   std::function<std::unique_ptr<Global>()> make);
  // The 0/1 cell that says whether the value lies in the intervals with those ends.
  CellId AddWithin(CellId cell, std::vector<int64_t> ends);
  void Require(CellId cell, expr::Interval range);
  // The prices of the cell's values, from its least. Only for one with few values.
  std::span<double> PricesOf(CellId cell);

  // Equal ones are kept once.
  const Image* Share(Image image);
  const Matrix* Share(int width, std::vector<double> entries);
  int64_t num_matrix_entries() const { return num_matrix_entries_; }

  std::vector<Domain> domains;
  // The cell that gives each variable its value: itself, unless an equality defines it.
  std::vector<CellId> definitions;
  std::vector<CellSpec> cells;
  std::vector<Input> inputs;
  std::vector<double> prices;
  double constant_cost = 0;
  std::vector<PairCost> pair_costs;
  std::vector<Constraint> constraints;
  Bottleneck bottleneck;
  int num_families = 0;
  std::vector<std::function<std::unique_ptr<Global>()>> global_makers;
  std::vector<double> global_units;  // What one input typically adds to each.
  std::vector<CellId> cell_of_node;

 private:
  Matrix* FindOrAdd(int width, std::vector<double> entries);

  std::deque<Image> images_;
  std::unordered_multimap<uint64_t, const Image*> images_by_hash_;
  std::deque<Matrix> matrices_;
  std::unordered_multimap<uint64_t, Matrix*> matrices_by_hash_;
  int64_t num_matrix_entries_ = 0;
  std::deque<std::vector<int64_t>> ends_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_WIRING_H_
