#include "engine/learning/watches.h"

#include <utility>

namespace trailbound::internal::learning {

void BoundWatches::Spread() {
  constexpr int64_t kWatchesPerBucket = 2;
  constexpr int64_t kMissesPerWatch = 64;
  Bucket all = std::exchange(first_, {});
  for (const Bucket& more : rest_) all.insert(all.end(), more.begin(), more.end());
  rest_.clear();
  allowance_ = static_cast<int32_t>(
      std::min<int64_t>(INT32_MAX, kLeastAllowance + kMissesPerWatch * std::ssize(all)));
  if (all.empty()) return;
  const auto [least, most] = std::ranges::minmax(all, {}, &BoundWatch::trigger);
  base_ = least.trigger;
  const int64_t width = most.trigger - base_;
  for (shift_ = 0; width >> shift_ > std::ssize(all) / kWatchesPerBucket;) ++shift_;
  rest_.resize(width >> shift_);
  for (const BoundWatch& watch : all) push_back(watch);
}

}  // namespace trailbound::internal::learning
