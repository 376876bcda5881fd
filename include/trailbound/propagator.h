// A host's own propagator for a Custom function. It runs in the searches with soft arc consistency,
// in those that learn clauses, and in the Engine. TestCostFunction() checks it against brute force.
//
// Positions are places in the function's scope. Costs here are integers, times 10^decimals.
#ifndef TRAILBOUND_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATOR_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "trailbound/variable.h"

namespace trailbound {

// One run of a propagator: what it sees, and what it may conclude. It is valid during that run.
//
// A tuple takes one choice at each position, and its total is the function's cost plus the prices
// of those choices. Conclusions take effect after the run. Any true one is sound, and none is
// needed. Misuse throws, and so ends the call that was propagating with an error.
class Propagation {
 public:
  struct Choice {
    Value value = 0;
    int64_t price = 0;  // Of either sign. The prices of a tuple add up without overflow.
  };
  // Positions whose choices are enough for a conclusion, whatever values the others could take.
  // Clause learning, where all prices are 0, gains from a short one. By default it is all of them.
  using Reason = std::optional<std::span<const int>>;

  // The positions that may have had the event since the last run on this branch; at first, all.
  virtual std::span<const int> changed() const = 0;
  // The values left, in the model's order. There is at least one.
  virtual std::span<const Choice> choices(int position) = 0;
  // Only tuples with a total below this are sought.
  virtual int64_t limit() const = 0;

  // The cells start at 0. Backtracking restores them, together with what changed() refers to.
  virtual int64_t Get(int cell) const = 0;
  virtual void Set(int cell, int64_t content) = 0;

  // No tuple with that value has a total below limit().
  virtual void Remove(int position, Value value, Reason reason = std::nullopt) = 0;
  // The same, for each value outside those bounds.
  virtual void SetBounds(int position, Value low, Value high, Reason reason = std::nullopt) = 0;
  // No tuple has a total below this. From limit() up, that is failure.
  virtual void SetMinimum(int64_t minimum, Reason reason = std::nullopt) = 0;
  // A cost move: each tuple's total is at least this run's minimum plus its choices' shares. Give
  // one of 0 or more for each choice; reduced costs are such shares. They become the unary costs,
  // where other functions can use them, which takes time for the whole scope. A minimum without
  // shares raises the bound and rewrites nothing.
  virtual void Share(int position, std::span<const int64_t> shares) = 0;

 protected:
  ~Propagation() = default;
};

// What wakes a propagator. Each includes those before it.
enum class Event {
  kFixed,    // A position has one value left.
  kRemoval,  // A position has lost a value.
  kPrice,    // A price has changed. Without this event, every price is 0.
};

struct Propagator {
  // Several searches may call it at once, so all that it keeps between runs goes in the cells.
  std::function<void(Propagation&)> run;
  int num_cells = 0;
  Event event = Event::kPrice;
  // From 0 to 2. It waits for those with a lower number: ours are 0 for counts, and 2 for flows.
  int priority = 0;
};

}  // namespace trailbound

#endif  // TRAILBOUND_PROPAGATOR_H_
