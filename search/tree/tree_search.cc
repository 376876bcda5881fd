#include "search/tree/tree_search.h"

#include <algorithm>
#include <utility>

#include "search/tree/work_rates.h"

namespace trailbound::internal {

TreeSearch::TreeSearch(Network& network, Brancher& brancher, Incumbent& incumbent, bool eliminate)
    : network_(network),
      brancher_(brancher),
      incumbent_(incumbent),
      meter_(network.state().meter()),
      eliminate_(eliminate),
      root_level_(network.level()) {}

Cost TreeSearch::RootBound() {
  if (const Cost cost = incumbent_.cost(); cost != root_cost_) {
    root_cost_ = cost;
    network_.SetUpperBound(cost);
    root_bound_ = network_.Propagate() ? network_.LowerBound() : kForbidden;
  }
  return root_bound_;
}

void TreeSearch::Start(const OpenNode& node) {
  TB_CHECK(idle() && network_.level() == root_level_);
  const Cost root_bound = RootBound();
  const int64_t work_before = meter_.work();
  active_ = true;
  start_ = node;
  backtracks_ = 0;
  bound_ = std::max(node.bound, root_bound);
  if (bound_ >= incumbent_.cost() || meter_.Stopped()) return;
  network_.Push();
  for (int i = 0; i < node.depth && bound_ < kForbidden; ++i) {
    if (!node[i].ApplyTo(network_.state())) bound_ = kForbidden;
  }
  meter_.Charge(rates::kReplayPath(node.depth));
  if (bound_ < kForbidden) Propagate();
  replay_work_ += meter_.work() - work_before;
}

void TreeSearch::Continue(Budget budget) {
  const int64_t work_before = meter_.work();
  // A propagation that the meter cut short proves no leaf, so the meter is asked first.
  while (active_ && !meter_.Stopped() && meter_.work() - work_before < budget.work) {
    if (bound_ >= incumbent_.cost()) {
      const auto has_sibling = [&](const Branch& branch) {
        return !branch.is_second && branch.parent_bound < incumbent_.cost();
      };
      if (std::none_of(path_.rbegin(), path_.rend(), has_sibling)) return GoIdle();
      if (backtracks_ >= budget.backtracks) return;
      Backtrack();
    } else if (network_.state().future().size() == 0) {
      ReportLeaf();
    } else {
      const Decision decision = brancher_.Choose(network_);
      TB_CHECK(network_.state().future().Contains(decision.variable));
      Take({decision, bound_, false});
    }
  }
}

void TreeSearch::Suspend(std::vector<OpenNode>& open) {
  if (!active_) return;
  std::vector<Decision> decisions;
  decisions.reserve(start_.depth + path_.size());
  for (int i = 0; i < start_.depth; ++i) decisions.push_back(start_[i]);
  for (const Branch& branch : path_) decisions.push_back(branch.decision);

  OpenNode node(std::move(decisions), bound_);
  if (bound_ < incumbent_.cost()) open.push_back(node);
  node.turns_off = true;
  for (int i = 0; i < path_.size(); ++i) {
    node.depth = start_.depth + i + 1;
    node.bound = path_[i].parent_bound;
    if (!path_[i].is_second && node.bound < incumbent_.cost()) open.push_back(node);
  }
  GoIdle();
}

void TreeSearch::Explore(const OpenNode& node, Budget budget, std::vector<OpenNode>& open) {
  Start(node);
  Continue(budget);
  Suspend(open);
}

// Bounds only rise along the path.
Cost TreeSearch::OpenBound() const {
  if (!active_) return kForbidden;
  for (const Branch& branch : path_) {
    if (!branch.is_second) return branch.parent_bound;
  }
  return bound_;
}

bool TreeSearch::Enumerate(const std::function<void(const Assignment&)>& visit) {
  visit_ = &visit;
  Start({});
  Continue({});
  const bool whole = idle();
  GoIdle();
  visit_ = nullptr;
  return whole;
}

void TreeSearch::Propagate() {
  network_.SetUpperBound(incumbent_.cost());
  const bool alive = eliminate_ ? network_.PropagateAndEliminate() : network_.Propagate();
  bound_ = alive ? std::max(bound_, network_.LowerBound()) : kForbidden;
}

void TreeSearch::Take(const Branch& branch) {
  path_.push_back(branch);
  network_.Push();
  TB_CHECK(network_.level() == root_level_ + std::ssize(path_) + 1);
  meter_.CountNode();
  meter_.Charge(rates::kBranch());
  bound_ = branch.decision.ApplyTo(network_.state()) ? branch.parent_bound : kForbidden;
  if (bound_ < kForbidden) Propagate();
  brancher_.Observe(branch.decision, branch.parent_bound, bound_);
}

// Goes to the sibling of the deepest first branch.
void TreeSearch::Backtrack() {
  while (path_.back().is_second) {
    path_.pop_back();
    network_.Pop();
  }
  const Branch first = path_.back();
  path_.pop_back();
  network_.Pop();
  ++backtracks_;
  meter_.CountBacktrack();
  Take({first.decision.Negated(), first.parent_bound, true});
}

void TreeSearch::ReportLeaf() {
  const Assignment assignment = network_.CurrentAssignment();
  meter_.Charge(rates::kReportLeaf(std::ssize(assignment)));
  bound_ = kForbidden;
  if (visit_ != nullptr) return (*visit_)(assignment);
  incumbent_.Offer(assignment);
}

void TreeSearch::GoIdle() {
  while (network_.level() > root_level_) network_.Pop();
  path_.clear();
  active_ = false;
}

}  // namespace trailbound::internal
