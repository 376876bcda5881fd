// Mini-bucket elimination with moment matching (Dechter and Rish; Ihler, Flerova, Dechter and
// Otten): lower bounds on the cost of every subtree, as tables of bounded size over its ancestors.
//
// A node's bucket has its factors, and the messages whose deepest node it is. The bucket is split
// into parts that fit the size limit, and each part sends up its minimum over the node. The
// messages that leave a subtree add up to a bound on it, which is exact if none of its buckets was
// split.
#ifndef TRAILBOUND_SEARCH_AND_OR_MINI_BUCKETS_H_
#define TRAILBOUND_SEARCH_AND_OR_MINI_BUCKETS_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "search/and_or/pseudo_tree.h"
#include "search/presolve/dense.h"

namespace trailbound::internal {

class MiniBuckets {
 public:
  struct Message {
    int source = 0;
    std::vector<int> scope;     // In order, so the last is its target. If empty, the root is.
    std::vector<int> factors;   // Those of the source that it sums up,
    std::vector<int> messages;  // and the messages.
    std::vector<Cost> costs;

    int target() const { return scope.empty() ? 0 : scope.back(); }
  };

  // Only plans. A part has at most `max_tuples`, unless it is one table. The tree and the meter
  // outlive this.
  MiniBuckets(const PseudoTree& tree, int64_t max_tuples, Meter& meter);

  // What computing the messages will take.
  double bytes() const { return bytes_; }
  double work() const { return work_; }

  // Goes on until the meter reaches `deadline` or stops. Returns true once all messages are there.
  bool Compute(int64_t deadline);

  const std::vector<Message>& messages() const { return messages_; }
  const std::vector<int>& received_by(int node) const { return received_[node]; }
  bool is_exact(int node) const { return exact_[node] != 0; }

 private:
  void Split(int node, int64_t max_tuples);
  void Send(int node);

  const PseudoTree& tree_;
  Meter& meter_;
  Combiner combiner_;
  std::vector<Message> messages_;
  std::vector<std::vector<int>> sent_;
  std::vector<std::vector<int>> received_;
  std::vector<char> exact_;
  double bytes_ = 0;
  double work_ = 0;
  int next_;  // The node to send next.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_MINI_BUCKETS_H_
