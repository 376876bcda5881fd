// The sum, over the cells of a family (cells.h), of whether some variable is in the cell, is the
// number of distinct keys: the bins that are used, or the days on which a course is taught. Each
// value must be in some cell. The solutions and their costs stay the same.
#include <algorithm>
#include <map>
#include <span>

#include "model/rewrite/cells.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {
namespace {

// The cell, if the node says that some variable is in it.
std::optional<Cell> OccupiedCell(const Graph& graph, Node node) {
  const Entry& entry = graph[node];
  if (entry.kind != Kind::kWithin) return std::nullopt;
  const Entry& tested = graph[entry.operands[0]];
  if (tested.kind == Kind::kVariable) return CellOf(graph, {.terms = {{node}}});
  if (tested.kind != Kind::kSum || entry.numbers[0] != 1 || entry.numbers[1] != tested.high)
    return std::nullopt;
  const std::optional<LinearRow> row = ReadRow(graph, {node});
  return row && row->low == 1 ? CellOf(graph, Opened(graph, *row)) : std::nullopt;
}

// Terms that add up to 0, and that turn the families among `terms` into counts when added to them.
std::vector<Term> CountingTerms(Draft& draft, std::span<const Term> terms, int& count) {
  constexpr size_t kFewestCells = 3;
  std::map<int64_t, std::pair<std::vector<Cell>, std::vector<Node>>> by_weight;
  for (const auto& [node, weight] : terms) {
    if (std::optional<Cell> cell = OccupiedCell(draft.graph(), node)) {
      by_weight[weight].first.push_back(*std::move(cell));
      by_weight[weight].second.push_back(node);
    }
  }
  std::vector<Term> changes;
  for (const auto& [weight, found] : by_weight) {
    const auto& [cells, nodes] = found;
    if (cells.size() < kFewestCells) continue;
    for (const Family& family : FindFamilies(draft, cells, /*shares=*/false)) {
      if (family.cells.size() < kFewestCells || family.Coverage(draft.graph()) < 1) continue;
      Graph& graph = draft.Edit();
      changes.push_back({graph.Distinct(family.Keys(graph)), weight});
      for (const int c : family.cells) changes.push_back({nodes[c], -weight});
      ++count;
    }
  }
  return changes;
}

bool HasDisjunction(const Graph& graph, const Entry& sum) {
  return std::ranges::any_of(sum.operands, [&](Node node) {
    return graph[node].kind == Kind::kWithin && graph[graph[node].operands[0]].kind == Kind::kSum;
  });
}

}  // namespace

int CountDistinctValues(Draft& draft) {
  int count = 0;
  for (const auto& [node, weight] : CountingTerms(draft, draft.objective(), count))
    draft.Minimize(node, weight);
  for (const Node node : draft.live()) {
    const Entry& sum = draft[node];
    if (sum.kind != Kind::kSum || sum.operands.size() < 3 || !HasDisjunction(draft.graph(), sum))
      continue;
    std::vector<Term> terms;
    terms.reserve(sum.operands.size());
    for (size_t i = 0; i < sum.operands.size(); ++i)
      terms.push_back({sum.operands[i], sum.numbers[i]});
    const std::vector<Term> changes = CountingTerms(draft, terms, count);
    if (changes.empty()) continue;
    terms.insert(terms.end(), changes.begin(), changes.end());
    draft.Replace(node, draft.Edit().Sum(std::move(terms)));
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
