// How the network shrinks during search: functions become unary or binary, and variables with few
// neighbours are eliminated.
#include <algorithm>

#include "engine/network/network.h"
#include "engine/network/work_rates.h"

namespace trailbound::internal {
namespace {

// A function's current costs, with all but at most two of its variables fixed.
class Remainder {
 public:
  Remainder(const Propagator& function, Assignment& tuple)
      : function_(function), tuple_(tuple), moved_(function.projected()) {
    tuple.resize(function.arity());
    for (int i = 0; i < function.arity(); ++i) {
      tuple[i] = function.state().support(function.scope()[i]);
      if (function.domain(i).size() > 1) {
        (first_ < 0 ? first_ : second_) = i;
      } else {
        moved_ += function.delta(i)[tuple[i]];
      }
    }
  }

  // The positions that are not fixed, or -1.
  int first() const { return first_; }
  int second() const { return second_; }

  Cost At(ValueIndex a = 0, ValueIndex b = 0) const {
    Cost moved = moved_;
    if (first_ >= 0) moved += function_.delta(first_)[tuple_[first_] = a];
    if (second_ >= 0) moved += function_.delta(second_)[tuple_[second_] = b];
    const Cost original = function_.Evaluate(tuple_);
    return original >= function_.state().top() ? kForbidden : original - moved;
  }

 private:
  const Propagator& function_;
  Assignment& tuple_;
  Cost moved_;
  int first_ = -1;
  int second_ = -1;
};

}  // namespace

bool Network::Finish(int function) {
  const Propagator& propagator = *graph_.function(function).propagator;
  const Remainder remainder(propagator, tuple_);
  graph_.Detach(function);
  if (remainder.first() < 0) return state_.RaiseC0(remainder.At());
  const VarId x = propagator.scope()[remainder.first()];
  state_.meter().Charge(
      rates::kFinishFunction(int64_t{propagator.arity()} * state_.domain(x).size()));
  // A cost that rises from above 0 makes no event, but strong ∅IC must see it.
  if (!bound_watchers_.empty()) WakeFunctions(x, /*events=*/0, /*running=*/-1);
  return state_.AddUnary(x, [&](ValueIndex a) { return remainder.At(a); });
}

bool Network::ReduceToBinary(int function) {
  const FunctionNode& node = graph_.function(function);
  const Propagator& propagator = *node.propagator;
  if (propagator.cost_class() != CostClass::kTable || node.consistency < Consistency::kArc) {
    return false;
  }
  const Remainder remainder(propagator, tuple_);
  const VarId x = propagator.scope()[remainder.first()];
  const VarId y = propagator.scope()[remainder.second()];
  const int64_t width = state_.domain(y).capacity();
  if (state_.domain(x).capacity() * width > BinaryTables::kMaxNewTable) return false;

  costs_.resize(std::max<size_t>(costs_.size(), BinaryTables::kMaxNewTable));
  Cost any = 0;
  for (const ValueIndex a : state_.domain(x)) {
    for (const ValueIndex b : state_.domain(y)) any |= costs_[a * width + b] = remainder.At(a, b);
  }
  state_.meter().Charge(
      rates::kReduceToEdge(int64_t{state_.domain(x).size()} * state_.domain(y).size()));
  graph_.Detach(function);
  if (any == 0) return true;
  binaries_->Merge(x, y, costs_.data(), {.function = function});
  WakeEdge(x, y);
  return true;
}

// Returns at the first event, so that every neighbour met here is a future variable.
bool Network::EliminateCandidates() {
  Queue& candidates = graph_.candidates();
  while (!candidates.empty() && !state_.HasEvents()) {
    const VarId x = candidates.Pop();
    if (!state_.future().Contains(x) || !graph_.HasLowDegree(x)) continue;
    const std::span<Arc* const> arcs = graph_.arcs(x);
    if (arcs.size() == 2 && int64_t{state_.domain(arcs[0]->other).capacity()} *
                                    state_.domain(arcs[1]->other).capacity() >
                                BinaryTables::kMaxNewTable) {
      continue;
    }
    state_.Eliminate(x);
    eliminated_[num_eliminated_] = x;
    state_.trail().Set(num_eliminated_, num_eliminated_ + 1);
    if (!arcs.empty() && !binaries_->Eliminate(x)) return false;
    if (arcs.size() == 2) WakeEdge(arcs[0]->other, arcs[1]->other);
  }
  return true;
}

}  // namespace trailbound::internal
