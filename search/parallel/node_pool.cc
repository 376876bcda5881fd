#include "search/parallel/node_pool.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

NodePool::NodePool(std::vector<OpenNode> nodes) {
  for (OpenNode& node : nodes) frontier_.Push(std::move(node));
}

Cost NodePool::bound() const {
  return std::min({frontier_.bound(), stack_.empty() ? kForbidden : stack_.back().least_bound,
                   leased_bounds_.empty() ? kForbidden : *leased_bounds_.begin()});
}

std::vector<OpenNode> NodePool::Nodes(Cost cutoff) const {
  std::vector<OpenNode> nodes = frontier_.nodes();
  for (const Stacked& stacked : stack_) nodes.push_back(stacked.node);
  for (const auto& [id, leased] : leases_) nodes.insert(nodes.end(), leased.begin(), leased.end());
  std::erase_if(nodes, [&](const OpenNode& node) { return node.bound >= cutoff; });
  return nodes;
}

Lease NodePool::Exchange(Trade trade, Cost cutoff, int num_workers) {
  Lease lease = {.depth_first = frontier_.bytes() >= trade.memory_limit};
  if (leases_.contains(trade.ended)) TakeBack(trade, lease.depth_first);
  if (trade.restarts) Restart();

  const int64_t fair =
      lease.depth_first || !stack_.empty() ? 1 : 1 + num_free() / (2 * num_workers);
  lease.nodes = Choose(std::min<int64_t>(trade.wanted, fair), cutoff);
  if (lease.nodes.empty()) return lease;
  lease.id = ++last_id_;
  lease.is_brief = num_free() < num_workers - 1;
  leases_[lease.id] = lease.nodes;
  leased_bounds_.insert(lease.nodes.front().bound);
  return lease;
}

void NodePool::TakeBack(Trade& trade, bool full) {
  leased_bounds_.erase(leased_bounds_.find(leases_.at(trade.ended).front().bound));
  leases_.erase(trade.ended);
  if (full) std::ranges::stable_sort(trade.left, {}, &OpenNode::depth);
  for (OpenNode& node : trade.left) {
    if (full) {
      const Cost least =
          std::min(node.bound, stack_.empty() ? kForbidden : stack_.back().least_bound);
      stack_.push_back({std::move(node), least});
    } else {
      frontier_.Push(std::move(node));
    }
  }
}

// What later comes back of the leases is ignored.
void NodePool::Restart() {
  const OpenNode root({}, bound());
  frontier_ = {};
  stack_.clear();
  leases_.clear();
  leased_bounds_.clear();
  frontier_.Push(root);
}

std::vector<OpenNode> NodePool::Choose(int64_t count, Cost cutoff) {
  if (frontier_.bound() >= cutoff) frontier_ = {};
  std::vector<OpenNode> chosen;
  while (std::ssize(chosen) < count && !stack_.empty()) {
    if (stack_.back().node.bound < cutoff) chosen.push_back(std::move(stack_.back().node));
    stack_.pop_back();
  }
  while (std::ssize(chosen) < count && frontier_.bound() < cutoff)
    chosen.push_back(frontier_.Pop());
  return chosen;
}

}  // namespace trailbound::internal
