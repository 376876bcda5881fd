// A binary tree in which each node sums up the leaves under it. A leaf that has changed is only
// marked, and reading the root then works out just the nodes above such leaves.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_SUMMARY_TREE_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_SUMMARY_TREE_H_

#include <bit>
#include <cstdint>
#include <vector>

namespace trailbound::internal {

// Summary::Merge(left, right) overwrites a node from its children.
template <typename Summary>
class SummaryTree {
 public:
  // `empty` sums up no leaf, and each is that until it is marked.
  SummaryTree(int num_leaves, const Summary& empty)
      : first_leaf_(static_cast<int>(std::bit_ceil<unsigned>(num_leaves))),
        nodes_(2 * first_leaf_, empty),
        is_stale_(2 * first_leaf_) {}

  void Mark(int leaf) {
    for (int node = first_leaf_ + leaf; node > 0 && is_stale_[node] == 0; node /= 2) {
      is_stale_[node] = 1;
    }
  }

  // Calls fill(leaf, its summary) on each marked leaf.
  template <typename Fill>
  const Summary& Root(Fill fill) {
    Refresh(1, fill);
    return nodes_[1];
  }

  // After Root(): calls visit(leaf) on each leaf of which `holds`, as it must of all above it.
  template <typename Predicate, typename Visit>
  void Find(const Predicate& holds, const Visit& visit, int node = 1) const {
    if (!holds(nodes_[node])) return;
    if (node >= first_leaf_) return visit(node - first_leaf_);
    Find(holds, visit, 2 * node);
    Find(holds, visit, 2 * node + 1);
  }

 private:
  template <typename Fill>
  void Refresh(int node, Fill& fill) {
    if (is_stale_[node] == 0) return;
    is_stale_[node] = 0;
    if (node >= first_leaf_) return fill(node - first_leaf_, nodes_[node]);
    Refresh(2 * node, fill);
    Refresh(2 * node + 1, fill);
    nodes_[node].Merge(nodes_[2 * node], nodes_[2 * node + 1]);
  }

  int first_leaf_;
  std::vector<Summary> nodes_;  // The root is 1.
  std::vector<uint8_t> is_stale_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_SUMMARY_TREE_H_
