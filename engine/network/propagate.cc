// The propagation loop: events wake functions, and the cheapest work that waits runs first.
#include <algorithm>

#include "engine/network/network.h"
#include "engine/network/tuning.h"
#include "engine/network/work_rates.h"

namespace trailbound::internal {

bool Network::Propagate() { return Fixpoint(false); }
bool Network::PropagateAndEliminate() {
  return Fixpoint(level() > 0 && Param<"engine.elimination">(state_.meter()));
}

bool Network::Fixpoint(bool eliminate) {
  // Next to hard constraints, extensions can raise c0 by one small step after another, all the way
  // to `top`. Past this many, the fixpoint settles for GAC*.
  extensions_left_ = Param<"engine.extensions">(state_.meter()) +
                     Param<"engine.extensions_per_function">(state_.meter()) *
                         (state_.num_variables() + graph_.num_functions());
  graph_.set_culprit({});
  if (hidden_costs_.size() == 0 && graph_.num_functions() > 0) {
    hidden_costs_ = MaxTree(graph_.num_functions());
  }
  bool alive = !failed_at_root_ && state_.gap() > 0 && relaxed_bound_ < state_.upper_bound();
  for (bool idle = false; alive && !idle;) {
    if (state_.meter().Stopped()) return true;
    alive = Step(eliminate, idle);
  }
  TB_CHECK(!alive || (state_.gap() > 0 && !state_.HasEvents()));
  TB_CHECK_SLOW(state_.meter(), !alive || (state_.IsNodeConsistent() && graph_.IsCoherent(state_)));
  if (!alive) graph_.Blame();
  failed_at_root_ |= !alive && level() == 0;
  ClearQueues();
  return alive;
}

bool Network::Directional() const {
  return binary_consistency_ >= Consistency::kFullDirectional &&
         state_.gap() <= BinaryTables::kMaxExtension;
}

template <typename Call>
bool Network::Counted(PropagatorCounts& counts, Call call) {
  const int64_t removals = state_.num_removals();
  const bool alive = call();
  ++counts.calls;
  counts.removals += state_.num_removals() - removals;
  counts.failures += alive ? 0 : 1;
  return alive;
}

bool Network::Step(bool eliminate, bool& idle) {
  state_.PruneAll();
  if (state_.HasEvents()) return DispatchEvents();
  const SparseSet& future = state_.future();
  state_.meter().Charge(rates::kStep());

  if (!arc_queue_.empty()) {
    const VarId x = arc_queue_.Pop();
    // Full supports serve the earlier neighbours, unless a wide gap has ever ruled them out.
    const bool only_later = Directional() && state_.top() <= BinaryTables::kMaxExtension;
    return !future.Contains(x) ||
           Counted(binary_counts_, [&] { return binaries_->SupportNeighbours(x, only_later); });
  }
  if (!directional_queue_.empty()) {
    const VarId x = by_rank_[directional_queue_.Pop()];
    const bool existential = binary_consistency_ == Consistency::kExistential;
    return !future.Contains(x) || Counted(binary_counts_, [&] {
      return binaries_->FullySupportEarlier(x, existential ? &existential_queue_ : nullptr);
    });
  }
  if (!bound_watchers_.empty() && watched_gap_ != state_.gap()) {
    state_.trail().Set(watched_gap_, state_.gap());
    for (const int function : bound_watchers_) Wake(function);
  }
  for (Queue& queue : function_queues_) {
    if (queue.empty()) continue;
    const int function = queue.Pop();
    return Counted(*graph_.function(function).counts, [&] { return Run(function); }) &&
           DispatchEvents(function);
  }
  if (!existential_queue_.empty()) {
    const VarId x = existential_queue_.Pop();
    return !future.Contains(x) || extensions_left_ < 0 || !Directional() ||
           Counted(existential_counts_, [&] { return EnforceExistential(x); });
  }
  if (eliminate && !graph_.candidates().empty()) return EliminateCandidates();
  if (has_followers_ && !RaiseRelaxedBound(state_.c0() + gains_.Best())) return false;
  if (relaxation_ != nullptr && !Counted(*relaxation_counts_, [&] { return Relax(); }))
    return false;
  idle = !state_.HasEvents();
  return true;
}

// A sweep leaves its own function with full supports, so the costs that it moved do not wake it.
bool Network::DispatchEvents(int running) {
  while (state_.HasEvents()) {
    const auto [x, events] = state_.TakeEvents();
    WakeFunctions(x, events, running);
    if ((events & kVariableFixed) != 0) {
      if (graph_.arcs(x).empty()) continue;
      running = -1;
      if (!Counted(binary_counts_, [&, y = x] { return binaries_->Absorb(y); })) return false;
      continue;
    }
    if ((events & kValueRemoved) != 0) arc_queue_.Push(x);
    if (!Directional()) continue;
    if ((events & kZeroLost) != 0) directional_queue_.Push(state_.rank(x));
    if ((events & kSupportMoved) != 0 && binary_consistency_ == Consistency::kExistential) {
      existential_queue_.Push(x);
    }
  }
  return true;
}

void Network::WakeFunctions(VarId x, int events, int running) {
  const bool is_news = (events & (kValueRemoved | kZeroLost)) != 0 || !bound_watchers_.empty();
  if (!is_news && (events & kCostChanged) == 0) return;
  state_.meter().Charge(rates::kWakeFunctions(graph_.watchers(x).size()));
  for (const auto [function, position] : graph_.watchers(x)) {
    FunctionNode& node = graph_.function(function);
    if (!node.attached) continue;
    if ((events & kVariableFixed) != 0) state_.trail().Set(node.num_unfixed, node.num_unfixed - 1);
    if ((events & kValueRemoved) != 0 || node.account >= 0) {
      node.propagator->MarkChanged(position);
      Wake(function);
    } else if (is_news &&
               (node.consistency == Consistency::kStrongZeroInverse ||
                (node.consistency >= Consistency::kFullDirectional && function != running))) {
      Wake(function);
    }
  }
}

void Network::Wake(int function) {
  const FunctionNode& node = graph_.function(function);
  if (node.attached)
    function_queues_[static_cast<int>(node.propagator->cost_class())].Push(function);
}

void Network::WakeForUpperBound() {
  hidden_costs_.LowerFrom(state_.trail(), state_.gap(), [this](int function) {
    Wake(function);
    return Cost{0};
  });
}

void Network::WakeEdge(VarId x, VarId y) {
  if (state_.rank(x) > state_.rank(y)) std::swap(x, y);
  arc_queue_.Push(x);
  if (!Directional()) return arc_queue_.Push(y);
  directional_queue_.Push(state_.rank(y));
  if (binary_consistency_ != Consistency::kExistential) return;
  existential_queue_.Push(y);
  if (has_existential_functions_) existential_queue_.Push(x);
}

bool Network::Run(int function) {
  const FunctionNode& node = graph_.function(function);
  const Propagator& propagator = *node.propagator;
  // Blaming a wide function would visit its whole scope, and tell little of where to branch.
  const bool is_wide =
      node.account >= 0 && propagator.arity() >= Param<"engine.wide_arity">(state_.meter());
  graph_.set_culprit({.function = is_wide ? -1 : function});
  state_.meter().Charge(rates::kRunFunction(is_wide ? 0 : propagator.arity()));
  if (node.consistency == Consistency::kExistential) {
    for (const VarId x : propagator.scope()) {
      if (!state_.IsFixed(x)) existential_queue_.Push(x);
    }
  }
  if (node.num_unfixed <= 1) {
    if (node.account >= 0) gains_.Set(state_.trail(), node.account, 0);
    return Finish(function);
  }
  if (node.num_unfixed == 2 && ReduceToBinary(function)) return true;
  if (!Enforce(function)) return false;
  if (node.account >= 0) gains_.Set(state_.trail(), node.account, propagator.gain());
  // An LP stops at the gap, so it cannot tell what a smaller one would give.
  const bool is_lp = propagator.cost_class() == CostClass::kLp;
  hidden_costs_.Set(state_.trail(), function, is_lp ? kForbidden : propagator.hidden_cost());
  return true;
}

bool Network::Enforce(int function) {
  const FunctionNode& node = graph_.function(function);
  Propagator& propagator = *node.propagator;
  if (node.consistency < Consistency::kFullDirectional) return propagator.Enforce(node.consistency);

  const Cost c0 = state_.c0();
  if (!propagator.Enforce(extensions_left_ >= 0 ? node.consistency : Consistency::kArc))
    return false;
  if (state_.c0() > c0 || state_.HasEvents()) --extensions_left_;
  return true;
}

bool Network::RaiseRelaxedBound(Cost bound) {
  if (bound > relaxed_bound_) state_.trail().Set(relaxed_bound_, bound);
  return bound < state_.upper_bound();
}

bool Network::Relax() {
  graph_.set_culprit({});
  return RaiseRelaxedBound(relaxation_->Propagate(state_));
}

void Network::ClearQueues() {
  while (state_.HasEvents()) state_.TakeEvents();
  arc_queue_.Clear();
  directional_queue_.Clear();
  existential_queue_.Clear();
  graph_.candidates().Clear();
  for (Queue& queue : function_queues_) queue.Clear();
}

}  // namespace trailbound::internal
