#include "search/and_or/and_or_search.h"

#include <algorithm>
#include <functional>

#include "search/and_or/tuning.h"
#include "search/and_or/work_rates.h"

namespace trailbound::internal {

AndOrSearch::AndOrSearch(const Context& context, Rewriting rewriting, const PseudoTree& tree,
                         const MiniBuckets& buckets, Records& records)
    : context_(context),
      rewriting_(rewriting),
      tree_(tree),
      heuristic_(tree, buckets, context.meter),
      records_(records),
      pool_(records.solutions()),
      frames_(tree.num_nodes()),
      values_(tree.num_nodes()) {
  frames_[0].on_spine = true;
  int64_t next_key = 1;
  for (int node = 1; node < tree.num_nodes(); ++node) {
    const PseudoTree::Node& own = tree.nodes[node];
    const std::span<const int> open = heuristic_.OpenChildren(own.parent);
    frames_[node].on_spine = frames_[own.parent].on_spine && !open.empty() && open.back() == node;
    // A context that is the parent and its context comes up only when the parent's does.
    if (own.parent == 0 || own.context.size() > tree.nodes[own.parent].context.size()) continue;
    int64_t contexts = 1;
    for (const int y : own.context) contexts = SaturatingMultiply(contexts, tree.sizes[y]);
    if (next_key + contexts >= kForbidden) continue;
    frames_[node].first_key = next_key;
    next_key += contexts;
  }
  if (context.meter.Stopped()) return;  // The heuristic may be unfinished.
  Assignment greedy(tree.num_nodes(), -1);
  Offer(greedy);
  global_limit_ = GlobalLimit();
  Open(0, global_limit_);
  const Cost bound = frames_[0].candidates.empty() ? kForbidden : frames_[0].candidates[0].first;
  const Cost step = context.granularity * rewriting.scale;
  root_bound_ =
      bound >= global_limit_ ? kForbidden : (bound + step - 1) / step * context.granularity;
  context.incumbent.RaiseBound(root_bound_);
}

AndOrSearch::~AndOrSearch() {
  for (const Frame& frame : frames_) {
    for (const Handle handle : {frame.recorded, frame.best_solution, frame.solved}) {
      pool_.Release(handle);
    }
  }
}

Cost AndOrSearch::GlobalLimit() const {
  const Cost cost = context_.incumbent.cost();
  return cost == 0
             ? 0
             : (cost - 1) / context_.granularity * context_.granularity * rewriting_.scale + 1;
}

void AndOrSearch::Offer(Assignment& values) {
  heuristic_.Complete(values);
  Assignment solution(values.size() - 1);
  for (int node = 1; node < tree_.num_nodes(); ++node) {
    solution[tree_.nodes[node].variable] = values[node];
  }
  context_.incumbent.Offer(rewriting_.history == nullptr ? solution
                                                         : rewriting_.history->Restore(solution));
  context_.meter.Charge(rates::kOfferSolution(std::ssize(context_.problem.functions)));
}

void AndOrSearch::Open(int node, Cost limit) {
  Frame& frame = frames_[node];
  frame.limit = limit;
  frame.best = frame.least_failure = kForbidden;
  frame.first_work = context_.meter.work();
  heuristic_.Expand(node, frame.heuristic, values_);
  const int num_children = static_cast<int>(heuristic_.OpenChildren(node).size());
  frame.candidates.clear();
  for (int a = 0; a < tree_.sizes[node]; ++a) {
    Cost bound = heuristic_.OwnCost(node, a);
    for (int i = 0; i < num_children; ++i) {
      bound = SaturatingAdd(bound, heuristic_.ChildBound(node, i, a));
    }
    if (bound < limit) {
      frame.candidates.emplace_back(bound, a);
    } else {
      frame.least_failure = std::min(frame.least_failure, bound);
    }
  }
  if (std::ssize(frame.candidates) > 1) {
    std::sort(frame.candidates.begin(), frame.candidates.end(), std::greater<>());
  }
  context_.meter.Charge(rates::kOpenOrNode(tree_.sizes[node], std::ssize(frame.candidates)));
  node_ = node;
  has_value_ = false;
}

// Takes the next value, if one is worth trying, and looks up what is known of the children.
bool AndOrSearch::StartValue(int node) {
  Frame& frame = frames_[node];
  if (frame.candidates.empty()) return false;
  const auto [bound, a] = frame.candidates.back();
  if (frame.on_spine) frame.limit = std::min(frame.limit, global_limit_ - frame.outside);
  if (std::max(bound, frame.bound) >= frame.limit) {
    frame.least_failure = std::min(frame.least_failure, std::max(bound, frame.bound));
    return false;
  }
  frame.candidates.pop_back();
  values_[node] = a;
  frame.child = 0;
  frame.total = bound;
  int i = 0;
  for (const int c : heuristic_.OpenChildren(node)) {
    Frame& child = frames_[c];
    child.bound = child.heuristic = heuristic_.ChildBound(node, i++, a);
    if (child.first_key == 0 || frame.total >= frame.limit) continue;
    uint64_t index = 0;
    for (const int y : tree_.nodes[c].context) index = index * tree_.sizes[y] + values_[y];
    child.key = child.first_key + index;
    context_.meter.Charge(rates::kLookUpRecord(std::ssize(tree_.nodes[c].context)));
    const Records::Record* record = records_.Find(child.key);
    if (record == nullptr || record->bound < child.bound) continue;
    frame.total = SaturatingAdd(frame.total, record->bound - child.bound);
    child.bound = record->bound;
    child.recorded = pool_.Share(record->solution);
  }
  has_value_ = true;
  return true;
}

// Goes down into the next child that has no solution yet, or finishes the current value.
void AndOrSearch::Continue(int node) {
  Frame& frame = frames_[node];
  if (frame.total >= frame.limit) return FailValue(node);
  const std::span<const int> children = heuristic_.OpenChildren(node);
  for (; frame.child < children.size(); ++frame.child) {
    Frame& child = frames_[children[frame.child]];
    if (child.recorded == kEmpty) {
      const Cost others = frame.total - child.bound;
      if (child.on_spine) child.outside = frame.outside + others;
      return Open(children[frame.child], frame.limit - others);
    }
    frame.solved = pool_.Join(frame.solved, std::exchange(child.recorded, kEmpty));
  }
  Improve(node);
}

void AndOrSearch::FailValue(int node) {
  Frame& frame = frames_[node];
  frame.least_failure = std::min(frame.least_failure, frame.total);
  for (const int c : heuristic_.OpenChildren(node)) {
    pool_.Release(std::exchange(frames_[c].recorded, kEmpty));
  }
  pool_.Release(std::exchange(frame.solved, kEmpty));
  has_value_ = false;
}

void AndOrSearch::Improve(int node) {
  Frame& frame = frames_[node];
  frame.limit = frame.best = frame.total;
  pool_.Release(frame.best_solution);
  frame.best_solution = pool_.With(std::exchange(frame.solved, kEmpty), node, values_[node]);
  has_value_ = false;
  context_.meter.Charge(rates::kImproveOrNode());
  if (!frame.on_spine || frame.outside + frame.best >= global_limit_) return;
  Assignment values(values_.size(), -1);
  pool_.WriteTo(frame.best_solution, values);
  for (int y = tree_.nodes[node].parent; y >= 0; y = tree_.nodes[y].parent) {
    values[y] = values_[y];
    pool_.WriteTo(frames_[y].solved, values);
  }
  Offer(values);
  global_limit_ = GlobalLimit();
}

void AndOrSearch::Close(int node) {
  Frame& frame = frames_[node];
  // On the spine the limit may have fallen below the best solution, which is then not proved.
  if (frame.least_failure < frame.best) pool_.Release(std::exchange(frame.best_solution, kEmpty));
  const Cost bound = std::max(frame.bound, std::min(frame.best, frame.least_failure));
  const Handle solution = std::exchange(frame.best_solution, kEmpty);
  const int64_t effort = context_.meter.work() - frame.first_work;
  if (frame.first_key != 0 && effort >= Param<"and_or.min_recorded_work">(context_.meter)) {
    records_.Store({frame.key, bound, solution,
                    static_cast<int32_t>(std::min<int64_t>(effort / 64, INT32_MAX))});
    context_.meter.Charge(rates::kCloseOrNode());
  }
  node_ = tree_.nodes[node].parent;
  if (node_ < 0) {
    pool_.Release(solution);
    context_.incumbent.RaiseBound(kForbidden);
    return;
  }
  Frame& parent = frames_[node_];
  parent.total = SaturatingAdd(parent.total, bound - frame.bound);
  frame.recorded = solution;
  has_value_ = true;
  if (solution == kEmpty) FailValue(node_);
}

void AndOrSearch::Run(int64_t deadline) {
  global_limit_ = GlobalLimit();
  Meter& meter = context_.meter;
  while (node_ >= 0 && meter.work() < deadline && !meter.Stopped()) {
    if (has_value_ || StartValue(node_)) {
      Continue(node_);
    } else {
      Close(node_);
    }
  }
}

}  // namespace trailbound::internal
