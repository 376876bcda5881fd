// A table network laid out on the tree of an elimination order. The variables of each table lie on
// one path from the root, so once a node's context has values, its subtree is a problem by itself.
#ifndef TRAILBOUND_SEARCH_AND_OR_PSEUDO_TREE_H_
#define TRAILBOUND_SEARCH_AND_OR_PSEUDO_TREE_H_

#include <memory>
#include <vector>

#include "model/problem.h"
#include "search/and_or/ordering.h"
#include "search/presolve/dense.h"

namespace trailbound::internal {

// Nodes are numbered depth first, so ancestors come before descendants. Node 0 is an added root
// with one value, which joins the components and holds the constants.
struct PseudoTree {
  struct Node {
    VarId variable = -1;
    int parent = -1;
    std::vector<int> children;    // The largest subtree comes last.
    std::vector<int> context;     // The ancestors that share a table with the subtree, in order.
    std::vector<Factor> factors;  // On nodes. Those whose deepest node is this one.
  };

  // `tables` has a dense table for each function of the problem.
  PseudoTree(const Problem& problem, const std::vector<std::shared_ptr<const Table>>& tables,
             const Ordering& ordering);

  int num_nodes() const { return static_cast<int>(nodes.size()); }

  std::vector<Node> nodes;
  std::vector<int> sizes;  // Of each node's domain.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_PSEUDO_TREE_H_
