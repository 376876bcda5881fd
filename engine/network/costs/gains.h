// What functions could add to c0 together with their scopes' unary costs, but have not moved there,
// because the move would rewrite the whole scope.
//
// The gains of functions that share no variable draw on different unary costs, so they add up. The
// functions are therefore put in layers of disjoint scopes, and the best layer counts.
#ifndef TRAILBOUND_ENGINE_NETWORK_COSTS_GAINS_H_
#define TRAILBOUND_ENGINE_NETWORK_COSTS_GAINS_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "model/cost.h"
#include "trail/trail.h"

namespace trailbound::internal {

class Gains {
 public:
  explicit Gains(int num_variables) : num_variables_(num_variables) {}

  // At the root. Puts a function in the first layer that has room, and returns its account.
  int Open(std::span<const VarId> scope) {
    layers_in_use_.resize(num_variables_);
    uint64_t taken = 0;
    for (const VarId x : scope) taken |= layers_in_use_[x];
    int layer = std::countr_one(taken);
    if (layer < kSharedLayers) {
      for (const VarId x : scope) layers_in_use_[x] |= uint64_t{1} << layer;
    } else {
      layer = static_cast<int>(sums_.size());
    }
    if (layer == std::ssize(sums_)) sums_.push_back(0);
    accounts_.push_back({layer, 0});
    return static_cast<int>(accounts_.size()) - 1;
  }

  void Set(Trail& trail, int account, Cost gain) {
    auto& [layer, old] = accounts_[account];
    gain = std::min(gain, kMaxCost / num_variables_);  // So that no sum overflows.
    if (gain == old) return;
    trail.Set(sums_[layer], sums_[layer] + gain - old);
    trail.Set(old, gain);
  }

  // Adds to c0 only at a fixpoint, when every function has seen the present unary costs.
  Cost Best() const { return sums_.empty() ? 0 : std::ranges::max(sums_); }

 private:
  static constexpr int kSharedLayers = 64;  // Each later one holds a single function.

  struct Account {
    int layer;
    Cost gain;
  };

  int num_variables_;
  std::vector<uint64_t> layers_in_use_;  // By variable: a bit for each.
  std::vector<Account> accounts_;
  std::vector<Cost> sums_;  // By layer.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_COSTS_GAINS_H_
