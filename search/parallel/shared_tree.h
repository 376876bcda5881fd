// One worker's share of a hybrid best-first search whose open nodes are the coordinator's.
//
// In each turn it leases a few of the best nodes, searches best-first below them, and hands back
// what is left. So a worker that is busy with other methods keeps no nodes from the rest. It has
// BestFirst's frontier and dive budget, but not its loop: a dive here ends when others need nodes,
// and only the coordinator knows the bound.
#ifndef TRAILBOUND_SEARCH_PARALLEL_SHARED_TREE_H_
#define TRAILBOUND_SEARCH_PARALLEL_SHARED_TREE_H_

#include <cstdint>
#include <memory>

#include "search/parallel/part_link.h"
#include "search/tree/best_first.h"

namespace trailbound::internal {

class SharedTree final : public Method {
 public:
  // `method` is a TreeMethod. `tree` tells the part's trees apart. Once the pool fills
  // `memory_limit` bytes, dives run to their end. The link outlives this.
  SharedTree(const Context& context, std::unique_ptr<Method> method, PartLink& link, int tree,
             int64_t memory_limit);

  ~SharedTree() override;

  bool Run(int64_t work) override;
  double Merit() const override { return method_->Merit(); }

 private:
  bool Over() const { return incumbent_.closed() || meter_.Stopped(); }
  bool StartDive(int64_t work);
  void ContinueDive();
  void EndDive();
  void Renew(int wanted, bool restarts = false);

  Incumbent& incumbent_;
  Meter& meter_;
  std::unique_ptr<Method> method_;
  TreeMethod& tree_method_;
  PartLink& link_;
  int tree_;
  int64_t memory_limit_;

  Lease lease_;         // As it came.
  Frontier frontier_;   // With the dive, it covers what is left of the lease.
  int num_dives_ = 0;   // Under this lease.
  int lease_size_ = 1;  // The nodes to ask for.

  Diver* dive_ = nullptr;  // Set while one is under way.
  DiveBudget budget_;
  int64_t dive_work_ = 0;
  int64_t longest_dive_ = 0;
  int64_t replay_work_ = 0;
  int64_t all_work_ = 0;
  int64_t work_before_lease_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_SHARED_TREE_H_
