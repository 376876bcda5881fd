// AND/OR branch and bound (Marinescu and Dechter). Below a node with a value, each child's subtree
// is solved by itself, and the result is recorded under the values of the child's context.
//
// It is apart from TreeSearch because its nodes are sums of subproblems, not lists of decisions.
// docs/benchmarks.md has what it gains on a narrow network.
#ifndef TRAILBOUND_SEARCH_AND_OR_AND_OR_SEARCH_H_
#define TRAILBOUND_SEARCH_AND_OR_AND_OR_SEARCH_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "search/and_or/heuristic.h"
#include "search/and_or/mini_buckets.h"
#include "search/and_or/pseudo_tree.h"
#include "search/and_or/records.h"
#include "search/method.h"
#include "search/presolve/history.h"

namespace trailbound::internal {

class AndOrSearch {
 public:
  // How the tree's problem stands to the context's, where they differ.
  struct Rewriting {
    Cost scale = 1;
    const History* history = nullptr;
  };

  // The arguments outlive this. Records hold for a tree, whatever the mini-buckets.
  AndOrSearch(const Context& context, Rewriting rewriting, const PseudoTree& tree,
              const MiniBuckets& buckets, Records& records);
  AndOrSearch(const AndOrSearch&) = delete;
  ~AndOrSearch();

  // Goes on until the meter reaches `deadline` or stops, or the incumbent is closed.
  void Run(int64_t deadline);

  Cost root_bound() const { return root_bound_; }  // In the context's costs.

 private:
  using Handle = SolutionPool::Handle;
  static constexpr Handle kEmpty = SolutionPool::kEmpty;

  // A node is at most once on the path, so each has its own frame.
  struct Frame {
    uint64_t first_key = 0;  // Zero if nothing is recorded for it.
    // On the path of last children from the root, where a solution completes one of the whole.
    bool on_spine = false;

    // Set by the parent for its current value.
    uint64_t key = 0;
    Cost heuristic = 0;
    Cost bound = 0;            // At least `heuristic`.
    Handle recorded = kEmpty;  // A solution that costs `bound`.
    Cost outside = 0;          // On the spine: the cost of all but this subtree.

    Cost limit = 0;  // Only cheaper solutions are sought.
    Cost best = 0;
    Handle best_solution = kEmpty;
    Cost least_failure = 0;  // A bound for all the values that gave no solution.
    int64_t first_work = 0;
    std::vector<std::pair<Cost, ValueIndex>> candidates;  // By falling bound.

    // For the current value.
    int child = 0;
    Cost total = 0;  // Exact for the children before `child`, and a bound for the others.
    Handle solved = kEmpty;
  };

  Cost GlobalLimit() const;
  void Open(int node, Cost limit);
  bool StartValue(int node);
  void Continue(int node);
  void FailValue(int node);
  void Improve(int node);
  void Close(int node);
  void Offer(Assignment& values);

  const Context& context_;
  Rewriting rewriting_;
  const PseudoTree& tree_;
  Heuristic heuristic_;
  Records& records_;
  SolutionPool& pool_;
  std::vector<Frame> frames_;
  Assignment values_;
  int node_ = 0;            // The deepest on the path; -1 at the end.
  bool has_value_ = false;  // Whether it has a current value.
  Cost global_limit_ = 0;
  Cost root_bound_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_AND_OR_SEARCH_H_
