#include "model/structure/rows.h"

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_map.h"
#include "base/disjoint_sets.h"
#include "model/structure/shapes.h"

namespace trailbound::internal::expr {
namespace {

constexpr int kLongestRule = 10;
// A variable with more neighbours is in a web of rules, not along a row.
constexpr int kMostNeighbours = 4 * kLongestRule;
constexpr size_t kShortestRow = 4;

struct Bond {
  double strength;
  VarId x;
  VarId y;
};

// Neighbours in a row share more of the sliding rules than any other two do. Strongest first.
std::vector<Bond> FindBonds(const Problem& problem, std::span<const Node> roots) {
  absl::flat_hash_map<std::pair<VarId, VarId>, double> strengths;
  std::vector<int> degrees(problem.variables.size());
  const auto add = [&](VarId x, VarId y, double strength) {
    if (x == y || std::max(degrees[x], degrees[y]) > kMostNeighbours) return;
    const auto [bond, is_new] = strengths.try_emplace(std::minmax(x, y));
    bond->second += strength;
    for (const VarId end : {x, y}) degrees[end] += is_new ? 1 : 0;
  };
  const auto add_all = [&](const std::vector<VarId>& scope) {
    for (size_t i = 0; i < scope.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        add(scope[j], scope[i], 1.0 / static_cast<double>(scope.size() - 1));
    }
  };
  for (const Node root : roots)
    add_all(FewVariablesOf(problem.expressions->graph, root, kLongestRule));
  for (const Function& function : problem.functions) {
    if (std::holds_alternative<Automaton>(function.form)) {
      for (int i = 1; i < function.arity(); ++i)
        add(function.scope[i - 1], function.scope[i], kLongestRule);
    } else if (function.arity() <= kLongestRule) {
      add_all(function.scope);
    }
  }
  std::vector<Bond> bonds;
  for (const auto& [pair, strength] : strengths) {
    const auto [x, y] = pair;
    if (std::max(degrees[x], degrees[y]) <= kMostNeighbours) bonds.push_back({strength, x, y});
  }
  std::ranges::sort(bonds, {}, [](const Bond& bond) {
    return std::tuple(-bond.strength, bond.y - bond.x, bond.x);
  });
  return bonds;
}

std::vector<VarId> FindCompanions(const Problem& problem) {
  constexpr VarId kNone = -1;
  constexpr VarId kSeveral = -2;
  const Graph& graph = problem.expressions->graph;
  std::vector<VarId> partners(problem.variables.size(), kNone);
  for (int i = 0; i < graph.size(); ++i) {
    const auto& support = graph[Node{i}].support;
    for (size_t k = 0; support.size() == 2 && k < 2; ++k) {
      VarId& partner = partners[graph.IdOf(support[k])];
      const VarId other = graph.IdOf(support[1 - k]);
      partner = partner == kNone || partner == other ? other : kSeveral;
    }
  }
  std::vector<VarId> companions(partners.size(), kNone);
  for (VarId y = 0; y < problem.num_variables(); ++y) {
    const VarId x = partners[y];
    if (x >= 0 && companions[y] != x) companions[x] = y;
  }
  return companions;
}

}  // namespace

Rows FindRows(const Problem& problem, std::span<const Node> roots) {
  Rows rows = {.companions = FindCompanions(problem)};
  const int n = problem.num_variables();
  std::vector<boost::container::small_vector<VarId, 2>> beside(n);
  std::vector<double> strongest(n);
  DisjointSets joined(n);
  const std::vector<Bond> bonds = FindBonds(problem, roots);
  // The end of a row is paired with one variable too, but with one of its own kind.
  for (const auto [strength, x, y] : bonds) {
    if (problem.variables[x].size != problem.variables[y].size) continue;
    if (rows.companions[x] == y) rows.companions[x] = -1;
    if (rows.companions[y] == x) rows.companions[y] = -1;
  }
  for (const auto [strength, x, y] : bonds) {
    // The ends of two rows may share a stray rule.
    constexpr double kLeastPart = 0.15;
    if (rows.companions[x] == y || rows.companions[y] == x || beside[x].size() == 2 ||
        beside[y].size() == 2 || joined.Find(x) == joined.Find(y) ||
        strength < kLeastPart * std::max(strongest[x], strongest[y])) {
      continue;
    }
    joined.Join(x, y);
    beside[x].push_back(y);
    beside[y].push_back(x);
    for (const VarId end : {x, y}) strongest[end] = std::max(strongest[end], strength);
  }
  std::vector<bool> is_taken(n);
  for (VarId first = 0; first < n; ++first) {
    if (beside[first].size() != 1 || is_taken[first]) continue;
    std::vector<VarId> row;
    for (VarId x = first; !is_taken[x];
         x = is_taken[beside[x].front()] ? beside[x].back() : beside[x].front()) {
      is_taken[x] = true;
      row.push_back(x);
    }
    if (row.size() >= kShortestRow) rows.variables.push_back(std::move(row));
  }
  return rows;
}

}  // namespace trailbound::internal::expr
