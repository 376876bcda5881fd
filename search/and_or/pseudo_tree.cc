#include "search/and_or/pseudo_tree.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

PseudoTree::PseudoTree(const Problem& problem,
                       const std::vector<std::shared_ptr<const Table>>& tables,
                       const Ordering& ordering) {
  const int n = problem.num_variables();
  const VarId root = n;
  std::vector<int> rank(n + 1, n);
  for (int i = 0; i < n; ++i) rank[ordering.order[i]] = i;
  std::vector<VarId> parent(n, root);
  std::vector<std::vector<VarId>> children(n + 1);
  std::vector<double> weight(n + 1);  // The tuples in the subtree's clusters.
  for (const VarId x : ordering.order) {
    double tuples = problem.variables[x].size;
    for (const VarId y : ordering.contexts[x]) {
      if (rank[y] < rank[parent[x]]) parent[x] = y;
      tuples *= problem.variables[y].size;
    }
    weight[x] += tuples;
    weight[parent[x]] += weight[x];
    children[parent[x]].push_back(x);
  }

  std::vector<int> node_of(n + 1);
  nodes.reserve(n + 1);
  for (std::vector<VarId> pending = {root}; !pending.empty();) {
    const VarId x = pending.back();
    pending.pop_back();
    node_of[x] = num_nodes();
    Node& node = nodes.emplace_back();
    sizes.push_back(x == root ? 1 : problem.variables[x].size);
    std::sort(children[x].begin(), children[x].end(),
              [&](VarId a, VarId b) { return std::pair(weight[a], a) > std::pair(weight[b], b); });
    pending.insert(pending.end(), children[x].begin(), children[x].end());
    if (x == root) continue;
    node.variable = x;
    node.parent = node_of[parent[x]];
    nodes[node.parent].children.push_back(node_of[x]);
    for (const VarId y : ordering.contexts[x]) node.context.push_back(node_of[y]);
    std::sort(node.context.begin(), node.context.end());
  }

  for (size_t f = 0; f < tables.size(); ++f) {
    Factor factor = {problem.functions[f].scope, tables[f]};
    int deepest = 0;
    for (VarId& x : factor.scope) {
      x = node_of[x];
      deepest = std::max(deepest, x);
    }
    nodes[deepest].factors.push_back(std::move(factor));
  }
}

}  // namespace trailbound::internal
