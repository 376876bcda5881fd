// The bound that a multiplier on each link gives: every block's cheapest tuple at the prices that
// they make, less the most that the links could refund.
//
// A link's penalty is at least its multiplier times the sum's distance past the edge on that side,
// for a multiplier within the slopes. So after rounding and clamping, any multipliers give a true
// bound, and all of it is in integers.
#ifndef TRAILBOUND_SEARCH_COLUMNS_LAGRANGIAN_H_
#define TRAILBOUND_SEARCH_COLUMNS_LAGRANGIAN_H_

#include <span>
#include <vector>

#include "base/meter.h"
#include "search/columns/blocks/pricer.h"
#include "search/columns/split.h"

namespace trailbound::internal {

// For each cell, whether it may be used.
using Cells = std::vector<bool>;

class Lagrangian {
 public:
  // The arguments outlive this.
  Lagrangian(const BlockSplit& split, Meter& meter);

  // The duals are in the problem's costs, for links divided by their norms.
  void SetPrices(std::span<const double> duals, const Cells& allowed);
  // The first block that has the same program and the same prices. Only such a one is minimized,
  // and its answer serves its copies.
  int original(int block) const { return originals_[block]; }
  // A tuple of the block that is cheaper than `cutoff`, if one is found.
  const Pricer::Answer& Minimize(int block, Cost cutoff, Pricer::Effort effort);
  const Pricer::Answer& Widen(int block, int width) { return pricers_[block].Widen(width); }
  const Pricer::Answer& answer(int block) const { return pricers_[original(block)].answer(); }
  bool IsExact(int block) const { return pricers_[original(block)].IsExact(); }
  Cost price(int cell) const { return prices_[cell]; }

  // These are for after every original has been minimized at the prices.
  Cost Bound() const { return Unscaled(ScaledBound()); }
  // Forbids the cells with which the bound would be `cutoff` or more.
  void RemoveCostly(Cost cutoff, Cells& allowed);
  // What the links take off the blocks' prices, scaled.
  Wide refund() const { return refund_; }

 private:
  std::span<const Cost> PricesOf(int block) const;
  void FindOriginals();
  Wide ScaledBound() const;
  Cost Unscaled(Wide bound) const;

  const BlockSplit& split_;
  Meter& meter_;
  std::vector<Pricer> pricers_;
  std::vector<std::vector<int>> alike_;  // Each has several blocks of one program.
  std::vector<int> originals_;
  std::vector<Cost> multipliers_;
  std::vector<Cost> prices_;
  Wide refund_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_LAGRANGIAN_H_
