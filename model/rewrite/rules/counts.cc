// "At most one in each cell", over the cells of a family (cells.h), says that the keys are all
// different. So does "exactly one", where the cells are as many as the variables and hold all their
// values. The solutions stay the same.
#include <algorithm>

#include "model/rewrite/cells.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {

int JoinCounts(Draft& draft) {
  constexpr size_t kFewestCells = 3;
  constexpr double kLeastCoverage = 0.75;
  std::vector<Cell> cells;
  std::vector<int> rows;
  std::vector<bool> is_exact;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const std::optional<LinearRow>& stated = draft.required()[r].row;
    if (!stated || stated->terms.size() < 2 || stated->high - stated->low > 1) continue;
    LinearRow row = Opened(draft.graph(), *stated);
    if (!row.terms.empty() && row.terms[0].coefficient < 0) row.Negate();
    std::optional<Cell> cell = row.high == 1 ? CellOf(draft.graph(), row) : std::nullopt;
    if (!cell) continue;
    cells.push_back(*std::move(cell));
    rows.push_back(r);
    is_exact.push_back(row.low == 1);
  }
  int count = 0;
  for (const Family& family : FindFamilies(draft, cells, /*shares=*/true)) {
    if (family.cells.size() < kFewestCells) continue;
    const double coverage = family.Coverage(draft.graph());
    const bool fills_all = coverage == 1 && family.cells.size() == family.tables.size();
    const bool has_exact = std::ranges::any_of(family.cells, [&](int c) { return is_exact[c]; });
    if (coverage < kLeastCoverage || (has_exact && !fills_all)) continue;
    Graph& graph = draft.Edit();
    draft.Require(graph.AllDifferent(family.Keys(graph)));
    for (const int c : family.cells) draft.Drop(rows[c]);
    for (const int c : family.parts) {
      if (!is_exact[c]) draft.Drop(rows[c]);
    }
    ++count;
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
