// Decisions, and the interface of whatever chooses them.
#ifndef TRAILBOUND_SEARCH_TREE_BRANCHER_H_
#define TRAILBOUND_SEARCH_TREE_BRANCHER_H_

#include <cstdint>

#include "engine/network/network.h"

namespace trailbound::internal {

struct Decision {
  // Each is next to its negation. The order is that of value indices.
  enum Kind : int32_t { kAssign, kRemove, kAtMost, kAbove };

  VarId variable = 0;
  ValueIndex value = 0;
  Kind kind = kAssign;

  auto operator<=>(const Decision&) const = default;
  bool Allows(ValueIndex a) const {
    return kind <= kRemove ? (a == value) == (kind == kAssign) : (a <= value) == (kind == kAtMost);
  }
  Decision Negated() const { return {variable, value, static_cast<Kind>(kind ^ 1)}; }

  [[nodiscard]] bool ApplyTo(State& state) const {
    if (kind == kAssign) return state.Assign(variable, value);
    if (kind == kRemove) return state.Remove(variable, value);
    return state.RemoveIf(variable, [&](ValueIndex a) { return !Allows(a); });
  }
};

class Brancher {
 public:
  virtual ~Brancher() = default;

  // The network is at a fixpoint, has a future variable, and is left as it was. The decision is
  // tried first and its negation second; each must remove a value of a future variable.
  virtual Decision Choose(Network& network) = 0;

  // Tells what came of a branch: the bound before it, and after it, which is kForbidden on failure.
  virtual void Observe(const Decision& /*decision*/, Cost /*before*/, Cost /*after*/) {}
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_BRANCHER_H_
