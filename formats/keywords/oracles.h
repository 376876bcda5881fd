// The functions of the file formats that fit no other form.
#ifndef TRAILBOUND_FORMATS_KEYWORDS_ORACLES_H_
#define TRAILBOUND_FORMATS_KEYWORDS_ORACLES_H_

#include "model/problem.h"

namespace trailbound::internal {

// Costs `penalty` unless one task ends before the other starts. A task whose value is its `dropped`
// one conflicts with nothing, and has its own cost. Later values are forbidden.
struct Disjunction final : Oracle {
  static constexpr int64_t kNever = kMaxRowSum / 4;

  struct Task {
    int64_t duration = 0;
    int64_t dropped = kNever;
    Cost drop_cost = 0;
  };

  Cost Evaluate(Tuple tuple) const override {
    const ValueIndex a = tuple[0];
    const ValueIndex b = tuple[1];
    if (a > x.dropped || b > y.dropped) return kForbidden;
    if (a < x.dropped && b < y.dropped) {
      return a >= b + y.duration || b >= a + x.duration ? 0 : penalty;
    }
    return SaturatingAdd(a == x.dropped ? x.drop_cost : 0, b == y.dropped ? y.drop_cost : 0);
  }

  Cost MaxAllowedCost() const override {
    const auto allowed = [](Cost cost) { return cost < kForbidden ? cost : 0; };
    return Saturate(allowed(penalty) + allowed(x.drop_cost) + allowed(y.drop_cost));
  }

  Task x;
  Task y;
  Cost penalty = kForbidden;
};

// Each value is the position of its variable's parent, and the one root is its own parent.
class SpanningTree final : public Oracle {
 public:
  Cost Evaluate(Tuple parents) const override;
  Cost MaxAllowedCost() const override { return 0; }
};

// Another network, over the scope's variables, must allow the tuple at a cost in [low, high).
// These two include the network's offset.
struct NestedNetwork final : Oracle {
  Cost Evaluate(Tuple tuple) const override;
  Cost MaxAllowedCost() const override { return 0; }

  Problem network;
  int64_t low = 0;
  int64_t high = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_KEYWORDS_ORACLES_H_
