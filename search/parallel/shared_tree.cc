#include "search/parallel/shared_tree.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace trailbound::internal {

SharedTree::SharedTree(const Context& context, std::unique_ptr<Method> method, PartLink& link,
                       int tree, int64_t memory_limit)
    : incumbent_(context.incumbent),
      meter_(context.meter),
      method_(std::move(method)),
      tree_method_(dynamic_cast<TreeMethod&>(*method_)),
      link_(link),
      tree_(tree),
      memory_limit_(memory_limit) {}

// A method that is left out for want of memory gives its lease back whole, since it may have been
// cut off anywhere. Else the others would wait for those nodes for ever.
SharedTree::~SharedTree() {
  if (lease_.id == 0 || link_.worker().stopping() || incumbent_.closed()) return;
  link_.worker().team().Guard([&] {
    link_.Exchange(Trade{.tree = tree_,
                         .ended = lease_.id,
                         .left = std::move(lease_.nodes),
                         .memory_limit = memory_limit_});
  });
}

bool SharedTree::Run(int64_t work) {
  // The more workers, the less often each may call on the coordinator.
  constexpr int64_t kLeastWorkPerWorker = 500'000;
  const int64_t start = meter_.work();
  const auto left = [&] {
    const int64_t least =
        lease_.id == 0 ? 0 : kLeastWorkPerWorker * link_.worker().team().num_workers();
    return std::max(work, least) - (meter_.work() - start);
  };
  // A dive may overrun the turn, since ending it early would cost a replay.
  while (!Over() && left() > (dive_ == nullptr ? 0 : -work)) {
    if (dive_ == nullptr && !StartDive(left())) break;
    ContinueDive();
  }
  if (dive_ != nullptr && Over()) EndDive();
  if (dive_ == nullptr && lease_.id != 0) Renew(0);
  return true;
}

bool SharedTree::StartDive(int64_t work) {
  const auto [search, restarts] = tree_method_.PrepareDive(work, all_work_);
  if (search == nullptr) {
    Renew(0);  // So that the tree gets the credit for its root's bound.
    return false;
  }
  // One worker speaks for all, and not before it has dived: the tree may come from a checkpoint.
  const bool afresh = restarts && link_.worker().index() == 0 && all_work_ > 0;
  // The pool may have run dry since the lease began.
  const bool is_old = all_work_ - work_before_lease_ > 2 * link_.worker().team().period();
  if (afresh || is_old || lease_.is_brief || frontier_.bound() >= incumbent_.cost())
    Renew(lease_size_, afresh);
  if (frontier_.empty()) {
    if (!Over()) link_.worker().Wait();
    return false;
  }
  const int64_t before = meter_.work();
  search->Start(frontier_.Pop());
  dive_ = search;
  ++num_dives_;
  dive_work_ = meter_.work() - before;
  replay_work_ += dive_work_;
  longest_dive_ = lease_.is_brief ? std::max<int64_t>(2'000'000, 4 * dive_work_)
                                  : std::max<int64_t>(20'000'000, 16 * dive_work_);
  return true;
}

void SharedTree::ContinueDive() {
  constexpr int64_t kWorkBetweenNews = 1'000'000;
  int64_t backtracks = lease_.depth_first ? INT64_MAX : budget_.backtracks();
  // A long dive ends at its next leaf, so that its nodes can be shared and saved.
  if (dive_work_ > longest_dive_) backtracks = 0;
  const int64_t before = meter_.work();
  dive_->Continue({backtracks, kWorkBetweenNews});
  const int64_t spent = meter_.work() - before;
  dive_work_ += spent;
  meter_.Charge(1);
  if (dive_->idle() || spent < kWorkBetweenNews) EndDive();
  link_.Sync();
}

void SharedTree::EndDive() {
  std::vector<OpenNode> left;
  std::exchange(dive_, nullptr)->Suspend(left);
  for (OpenNode& node : left) frontier_.Push(std::move(node));
  all_work_ += dive_work_;
  budget_.Adapt(replay_work_, all_work_, meter_);
  if (lease_.depth_first) Renew(0);
}

// With as many nodes as dives, each dive starts at one of the best nodes of the whole tree.
void SharedTree::Renew(int wanted, bool restarts) {
  constexpr int kMostNodes = 4096;
  if (num_dives_ > 0) lease_size_ = std::clamp(2 * num_dives_, lease_size_ / 2 + 1, kMostNodes);
  num_dives_ = 0;
  work_before_lease_ = all_work_;
  Trade trade = {.tree = tree_,
                 .ended = lease_.id,
                 .left = std::exchange(frontier_, {}).nodes(),
                 .wanted = wanted,
                 .memory_limit = meter_.MemoryIsTight() ? 0 : memory_limit_,
                 .restarts = restarts};
  std::erase_if(trade.left, [&](const OpenNode& node) { return node.bound >= incumbent_.cost(); });
  lease_ = link_.Exchange(std::move(trade));
  // At once, since the turn that raised the bound is charged by the merit that it ends with.
  if (lease_.leads.has_value()) tree_method_.SetLead(*lease_.leads);
  for (const OpenNode& node : lease_.nodes) frontier_.Push(node);
}

}  // namespace trailbound::internal
