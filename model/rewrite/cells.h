// Sorts sets of tests on variables into families. A cell is one such set: "the lectures that are in
// period 3". Within a family no value of a variable is in two cells, so each variable has a key,
// its cell, and statements about all the cells are statements about the keys.
#ifndef TRAILBOUND_MODEL_REWRITE_CELLS_H_
#define TRAILBOUND_MODEL_REWRITE_CELLS_H_

#include <map>
#include <optional>
#include <vector>

#include "model/rewrite/draft.h"

namespace trailbound::internal::rewrite {

// Tests on distinct variables, each of more than two values and few enough for a table.
using Cell = std::vector<Node>;
// Nothing unless the terms are such tests, each with a coefficient of 1.
std::optional<Cell> CellOf(const Graph& graph, const LinearRow& row);

struct Family {
  static constexpr int kNoCell = -1;

  // The share of the variables' values that are in some cell.
  double Coverage(const Graph& graph) const;
  // One for each variable. Two are equal just when the variables' values are in one cell.
  std::vector<Node> Keys(Graph& graph) const;

  std::vector<int> cells;
  std::vector<int> parts;                   // Other cells, each within one of those.
  std::map<Node, std::vector<int>> tables;  // For each variable and value, its place in `cells`.
};

// Greedily, from the largest cell. If `shares`, a cell may be in several families, or be a part.
std::vector<Family> FindFamilies(const Draft& draft, const std::vector<Cell>& cells, bool shares);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_CELLS_H_
