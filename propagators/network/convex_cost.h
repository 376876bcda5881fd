// A convex function of an integer, whose minimum is 0.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_CONVEX_COST_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_CONVEX_COST_H_

#include <algorithm>
#include <vector>

#include "model/cost.h"

namespace trailbound::internal {

class ConvexCost {
 public:
  // slopes[j] leads from first + j to the next integer; none is below the one before. The outer
  // slopes go on for ever, or turn flat where they would fall. Steeper ones are lowered to `cap`.
  ConvexCost(int first, const std::vector<Wide>& slopes, Cost cap);

  // The cost at k + 1 less that at k.
  Cost Slope(int k) const { return pieces_[IndexOf(k)].slope; }
  Wide At(int k) const {
    const int index = IndexOf(k);
    return pieces_[index].cost + Wide{pieces_[index].slope} * (k - first_ - index);
  }
  // The point of cost 0 that is nearest to 0.
  int argmin() const { return argmin_; }

 private:
  struct Piece {
    Cost slope = 0;
    Cost cost = 0;
  };

  int IndexOf(int k) const { return std::min(std::max(k - first_, 0), last_index_); }

  std::vector<Piece> pieces_;
  int first_;
  int last_index_;
  int argmin_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_CONVEX_COST_H_
