// Weak EDGAC*: some value of each variable has cost 0 even when every neighbour's unary costs
// count.
//
// Each neighbour provides its costs to just one of the variable's functions (Shum's cost-providing
// partition). Else two functions could both count on them, and the moves would not raise c0.
#include <algorithm>

#include "engine/network/network.h"

namespace trailbound::internal {

// Edges have first claim. A function whose providers all come later has full supports already.
void Network::ChooseProviders(VarId x) {
  provisions_.clear();
  providers_.clear();
  if (!has_existential_functions_) return;
  provider_marks_[x] = ++provider_mark_;
  for (const Arc* arc : graph_.arcs(x)) provider_marks_[arc->other] = provider_mark_;
  for (const auto [index, position] : graph_.watchers(x)) {
    const FunctionNode& node = graph_.function(index);
    if (!node.attached || node.consistency != Consistency::kExistential) continue;
    const Propagator& function = *node.propagator;
    const int begin = static_cast<int>(providers_.size());
    bool has_earlier = false;
    for (int i = 0; i < function.arity(); ++i) {
      const VarId y = function.scope()[i];
      if (provider_marks_[y] == provider_mark_) continue;
      provider_marks_[y] = provider_mark_;
      if (state_.IsFixed(y) || state_.max_unary(y) == 0 || !function.CanExtend(i)) continue;
      providers_.push_back(i);
      has_earlier |= state_.rank(y) < state_.rank(x);
    }
    if (has_earlier) {
      provisions_.push_back({index, position, begin, static_cast<int>(providers_.size())});
    }
  }
}

bool Network::EnforceExistential(VarId x) {
  ChooseProviders(x);
  const SparseSet& values = state_.domain(x);
  const size_t width = values.capacity();
  const auto providers = [this](const Provision& provision) {
    return std::span(providers_).subspan(provision.begin, provision.end - provision.begin);
  };

  // Row 0 of costs_ shows which values have a cost; row k + 1 holds provision k's minima.
  const Cost* blocked = state_.unary(x);
  if (!provisions_.empty()) {
    costs_.resize(std::max(costs_.size(), width * (provisions_.size() + 1)));
    for (const ValueIndex a : values) costs_[a] = blocked[a];
    blocked = costs_.data();
  }
  for (size_t k = 0; k < provisions_.size(); ++k) {
    Propagator& function = *graph_.function(provisions_[k].function).propagator;
    Cost* const minima = &costs_[width * (k + 1)];
    for (const int i : providers(provisions_[k])) function.Lend(i);
    function.MinimumPerValue(provisions_[k].position, minima);
    for (const int i : providers(provisions_[k])) function.Repay(i);
    for (const ValueIndex a : values) costs_[a] |= minima[a] = std::max<Cost>(minima[a], 0);
  }

  const ValueIndex support = binaries_->FindExistentialSupport(x, blocked);
  if (support >= 0) {
    if (support != state_.support(x)) state_.SetSupport(x, support);
    return true;
  }

  --extensions_left_;
  for (size_t k = 0; k < provisions_.size(); ++k) {
    const Provision& provision = provisions_[k];
    Propagator& function = *graph_.function(provision.function).propagator;
    graph_.set_culprit({.function = provision.function});
    for (const int i : providers(provision)) {
      Cost* const amounts = function.scratch();
      for (const ValueIndex b : function.domain(i)) amounts[b] = -function.unary(i)[b];
      if (!function.Project(i, amounts)) return false;
    }
    if (!function.Project(provision.position, &costs_[width * (k + 1)])) return false;
    Wake(provision.function);
  }
  existential_queue_.Push(x);
  return binaries_->GatherFromEarlier(x);
}

}  // namespace trailbound::internal
