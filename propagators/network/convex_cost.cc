#include "propagators/network/convex_cost.h"

namespace trailbound::internal {

ConvexCost::ConvexCost(int first, const std::vector<Wide>& slopes, Cost cap) : first_(first) {
  if (slopes.empty() || slopes.front() > 0) {
    pieces_.emplace_back();
    --first_;
  }
  for (const Wide slope : slopes) {
    pieces_.push_back({.slope = static_cast<Cost>(std::clamp<Wide>(slope, -cap, cap))});
  }
  if (pieces_.back().slope < 0) pieces_.emplace_back();
  last_index_ = static_cast<int>(pieces_.size()) - 1;

  int lowest = 0;
  while (pieces_[lowest].slope < 0) ++lowest;
  for (int j = lowest; j < last_index_; ++j) {
    pieces_[j + 1].cost = pieces_[j].cost + pieces_[j].slope;
  }
  for (int j = lowest; j-- > 0;) pieces_[j].cost = pieces_[j + 1].cost - pieces_[j].slope;

  while (Slope(argmin_) < 0) ++argmin_;
  while (Slope(argmin_ - 1) > 0) --argmin_;
}

}  // namespace trailbound::internal
