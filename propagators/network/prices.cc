#include "propagators/network/prices.h"

#include <algorithm>
#include <utility>

#include "propagators/network/work_rates.h"

namespace trailbound::internal {

void Prices::Read() {
  const bool has_popped = std::ssize(log_) > log_size_;
  changed_.clear();
  function_.TakeChanges([&](int position) {
    if (Copy(position) || has_popped) changed_.push_back(position);
  });
  restored_.clear();
  for (; std::ssize(log_) > log_size_; log_.pop_back()) {
    if (Copy(log_.back())) restored_.push_back(log_.back());
  }
  Trail& trail = function_.trail();
  if (changed_.empty() || trail.level() == 0) return;
  log_.insert(log_.end(), changed_.begin(), changed_.end());
  trail.Set(log_size_, std::ssize(log_));
}

// Returns whether the copy differed. A price that is lowered to cap() still gives lower bounds.
bool Prices::Copy(int position) {
  const SparseSet& values = function_.domain(position);
  const Cost* const costs = function_.unary(position);
  const Cost* const deltas = function_.delta(position);
  Cost* const prices = &prices_[offset(position)];
  bool differs = false;
  for (int a = 0; a < values.capacity(); ++a) {
    const Cost price = values.Contains(a) ? std::min(costs[a] - deltas[a], function_.cap()) : kGone;
    differs |= std::exchange(prices[a], price) != price;
  }
  meter().Charge(rates::kPool(values.capacity()));
  return differs;
}

}  // namespace trailbound::internal
