// A block's cheapest tuple under prices on its values, and a lower bound on it.
//
// The budgets are first relaxed with Lagrangian multipliers, which leaves a plain shortest path and
// gives every node a bound on the rest of the way. Labels then go forward with their true totals,
// under that bound. A budget counts only once a path has broken it. All of it is in integers, so
// the bound holds whatever the multipliers are, and however many labels are dropped.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BLOCKS_PRICER_H_
#define TRAILBOUND_SEARCH_COLUMNS_BLOCKS_PRICER_H_

#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "base/meter.h"
#include "search/columns/blocks/bundle.h"
#include "search/columns/blocks/program.h"

namespace trailbound::internal {

class Pricer {
 public:
  // The price of a value that may not be used, and the cost of no tuple.
  static constexpr Cost kNever = Cost{1} << 59;
  // The caller keeps a path's absolute prices and scaled costs within this in all.
  static constexpr Cost kLargest = Cost{1} << 52;

  struct Effort {
    int steps = 0;  // On the multipliers.
    int width = 1;  // The most labels in a layer.
  };
  struct Answer {
    Cost bound = -kNever;  // No tuple is cheaper. It is at most the cutoff.
    Cost cost = kNever;    // Of the tuple, prices included.
    Assignment tuple;      // Empty if none was found below the cutoff.
  };

  // A tuple costs `scale` times its functions' costs, plus its prices. The arguments outlive this.
  Pricer(const BlockProgram& program, Cost scale, Meter& meter);

  const BlockProgram& program() const { return *program_; }
  // `prices` has one for each cell. The answer lasts until the next call.
  const Answer& Minimize(std::span<const Cost> prices, Cost cutoff, Effort effort);
  // Goes on from the last answer, with the same prices and more labels.
  const Answer& Widen(int width);
  const Answer& answer() const { return answer_; }
  // Whether the bound has met the tuple's cost or the cutoff.
  bool IsExact() const { return answer_.bound >= limit_; }
  // For each cell, a bound on the tuples with it, at the prices of the last answer.
  void BoundCells(std::vector<Cost>& bounds);

 private:
  struct Label {
    Cost estimate;
    Cost cost;
    uint64_t totals;
    int node;
    int trace;  // Of its parent.
    int value;
  };

  Cost Scaled(Cost cost) const { return cost >= kForbidden ? kNever : cost * scale_; }
  bool IsHopeless() const;
  Cost Relax();
  Cost Conjugate(int r) const;
  void FollowShortest();
  bool Consider(const Assignment& tuple, Cost cost);
  double MoveMultipliers();
  bool Sweep(int width);
  void Extend(const Label& label, int trace, int layer);
  void Insert(const Label& label);

  const BlockProgram* program_;
  Cost scale_;
  Meter* meter_;
  std::vector<Cost> multipliers_;  // For each budget.
  std::vector<int> active_;
  std::unique_ptr<Bundle> bundle_;
  std::vector<double> proposal_;
  // Of the call in hand.
  std::span<const Cost> prices_;
  Cost limit_ = 0;  // The cutoff, or the cost of the best tuple.
  Answer answer_;
  std::vector<Cost> rests_;  // For each node.
  Cost conjugates_ = 0;
  std::vector<Cost> adjusted_;
  std::vector<int> totals_;  // Of the last tuple considered.
  Assignment path_;
  std::vector<Label> labels_;
  std::vector<Label> next_;
  std::vector<int> table_;                   // Open addressing into next_.
  std::vector<std::pair<int, int>> traces_;  // A parent and a value.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BLOCKS_PRICER_H_
