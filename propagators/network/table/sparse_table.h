// A table of any arity that lists some tuples and gives the others one default cost.
//
// The listed tuples form a trie. Every other tuple leaves the trie at one node, after which each
// position takes its cheapest value. So one walk gives exact minima, and it skips whatever lies
// under a removed value.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_TABLE_SPARSE_TABLE_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_TABLE_SPARSE_TABLE_H_

#include <memory>
#include <vector>

#include "engine/network/propagator.h"
#include "model/table.h"

namespace trailbound::internal {

class SparseTable final : public Propagator {
 public:
  // The table is sparse.
  SparseTable(State& state, std::vector<VarId> scope, std::shared_ptr<const Table> table);

  Cost Evaluate(Tuple tuple) const override { return table_->At(tuple); }
  const char* kind() const override { return "sparse_table"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;

 private:
  // In preorder. The root stands for the empty prefix.
  struct Node {
    int length;        // Of its prefix.
    ValueIndex value;  // The prefix's last.
    int64_t end;       // The node after its subtree.
    Cost cost;         // At full length, the tuple's.
  };

  template <typename Visit>
  void ForEachExit(int64_t node, Visit visit);

  std::shared_ptr<const Table> table_;
  std::vector<Node> nodes_;
  std::vector<Cost> prefix_;  // [length]: minus the deltas on the way to the current node.
  std::vector<Cost> suffix_;  // [position]: the least that it and those after it can add.
  std::vector<int64_t> child_of_;
  int64_t visit_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_TABLE_SPARSE_TABLE_H_
