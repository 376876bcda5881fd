// The mini-buckets laid out for a search that goes down the pseudo-tree, giving values to nodes.
#ifndef TRAILBOUND_SEARCH_AND_OR_HEURISTIC_H_
#define TRAILBOUND_SEARCH_AND_OR_HEURISTIC_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/meter.h"
#include "search/and_or/mini_buckets.h"
#include "search/and_or/pseudo_tree.h"

namespace trailbound::internal {

class Heuristic {
 public:
  // The messages have been computed. The arguments outlive this.
  Heuristic(const PseudoTree& tree, const MiniBuckets& buckets, Meter& meter);

  // The children whose bounds are not exact, so that they need a search.
  std::span<const int> OpenChildren(int node) const { return nodes_[node].open_children; }

  // Reads the node's bucket at its ancestors' `values`. They have been expanded, with the same
  // values, and `bound` is what ChildBound() gave for this node, below kForbidden. The root's is 0.
  void Expand(int node, Cost bound, const Assignment& values);
  // After Expand(): what the node's factors and its other children's subtrees cost, exactly.
  Cost OwnCost(int node, ValueIndex a) const { return sums_[nodes_[node].first_sum + a]; }
  // After Expand(): a bound on the subtree of the i-th open child.
  Cost ChildBound(int node, int i, ValueIndex a) const {
    return sums_[nodes_[node].first_sum + (i + 1) * tree_.sizes[node] + a];
  }

  // Gives each node whose value is negative the best one for its bucket, from the root down. In an
  // exact subtree that is optimal.
  void Complete(Assignment& values);

 private:
  struct Stride {
    int node;
    int32_t stride;
  };
  // A table of a bucket.
  struct Entry {
    const Cost* costs;
    const Cost* row;  // Where the ancestors' values last led.
    int32_t first_stride;
    int32_t num_strides;
    int32_t own_stride;
    int32_t sum;  // 0 for the node's own cost, or one more than the index of an open child.
    int node;
  };
  struct NodeLayout {
    int first_entry = 0;
    int end_entry = 0;
    int64_t first_sum = 0;
    int64_t work = 0;
    std::vector<int> open_children;
    std::vector<int> sent;  // Entries.
    // For an open child but the last: the entries that leave its subtree for above its parent.
    std::vector<int> passing;
  };

  void AddFactors(int node);
  void AddEntry(int node, Term term, int sum);
  const Cost* Row(const Entry& entry, const Assignment& values) const;
  Cost SumOf(const std::vector<int>& entries, const Assignment& values) const;

  const PseudoTree& tree_;
  Meter& meter_;
  Combiner combiner_;
  int64_t room_;  // Tuples that sums of factors may still take.
  std::vector<std::vector<Cost>> factor_sums_;
  std::vector<NodeLayout> nodes_;
  std::vector<Entry> entries_;
  std::vector<Stride> strides_;
  std::vector<Cost> sums_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_HEURISTIC_H_
