// The contract between a cost function and the engine, and the cost moves that are built on it.
//
// A function is never rewritten. It keeps a delta for each position and value, and a tuple's
// current cost is its original cost less its values' deltas and projected(). The moves keep that at
// 0 or more on every tuple of the current domains that is not forbidden.
//
// A propagator answers two questions about current costs: the minimum, and the minimum for each
// value of one position. Any lower bound is a sound answer, a negative one too, and it may leave
// out the tuples whose original cost is `top` or more. The engine finishes the function by itself,
// from Evaluate(), once at most one variable is left.
#ifndef TRAILBOUND_ENGINE_NETWORK_PROPAGATOR_H_
#define TRAILBOUND_ENGINE_NETWORK_PROPAGATOR_H_

#include <bit>
#include <span>
#include <vector>

#include "engine/network/consistency.h"
#include "engine/network/state.h"
#include "model/cost.h"

namespace trailbound::internal {

// There is one queue for each, and the cheapest that is not empty runs first.
enum class CostClass { kTable, kCounting, kDag, kFlow, kLp };
inline constexpr int kNumCostClasses = 5;

class Propagator {
 public:
  // No variable is twice in `scope`.
  Propagator(State& state, std::vector<VarId> scope, CostClass cost_class);
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  // ---- The contract ----

  // The original cost, in [0, kForbidden].
  virtual Cost Evaluate(Tuple tuple) const = 0;
  // At most 2^62. With no tuple left, kForbidden.
  virtual Cost Minimum() = 0;
  // Writes out[a], likewise, for each value `a` in the position's domain. A sweep asks for each
  // position that is not fixed, in dac_positions() order, and projects on it before the next.
  virtual void MinimumPerValue(int position, Cost* out) = 0;

  // What the statistics call it.
  virtual const char* kind() const { return "custom"; }
  // Whether the answers are the minima themselves, at least while no weight exceeds cap().
  virtual bool exact() const { return true; }
  // An optional short cut: true only if cached supports show that the position's minima are all 0,
  // counting, if `full`, the unary costs of the scope's later variables. Leaves the changes marked.
  virtual bool HasSupports(int /*position*/, bool /*full*/) { return false; }
  // Runs when the function wakes. By default it enforces `consistency` through the two questions.
  // An override that extends costs must raise c0, or functions could trade them for ever.
  [[nodiscard]] virtual bool Enforce(Consistency consistency);
  // After Enforce(): about the largest gap under which it would have removed a value that node
  // consistency would not. It decides only whether a tighter upper bound wakes the function.
  virtual Cost hidden_cost() const { return 0; }

  // ---- For a function that counts its scope's unary costs without moving them ----

  // If so, any change of one marks its position and wakes the function.
  virtual bool follows_costs() const { return false; }
  // After Enforce(): a lower bound, from 0 up, on a tuple's current cost plus its unary costs.
  virtual Cost gain() const { return 0; }
  // At a fixpoint: the same, for the tuples with that value.
  virtual Cost GainWith(int /*position*/, ValueIndex /*a*/) { return 0; }

  // ---- What a propagator may read ----

  State& state() const { return state_; }
  Trail& trail() const { return state_.trail(); }
  const std::vector<VarId>& scope() const { return scope_; }
  int arity() const { return static_cast<int>(scope_.size()); }
  CostClass cost_class() const { return cost_class_; }
  // The positions by rising rank of their variables.
  const std::vector<int>& dac_positions() const { return dac_positions_; }
  const SparseSet& domain(int position) const { return state_.domain(scope_[position]); }
  const Cost* unary(int position) const { return state_.unary(scope_[position]); }
  // Indexed by value.
  const Cost* delta(int position) const { return &deltas_[offsets_[position]]; }
  // Numbers all the scope's values, position by position, from 0 to offset(arity()).
  int offset(int position) const { return offsets_[position]; }
  // What has gone straight to c0. Current costs are less this too; it is at most cap().
  Cost projected() const { return projected_; }
  // 2^58 / (arity + 1)^2. No delta is larger in magnitude. A propagator that lowers larger weights
  // to this still gives lower bounds, and can then use plain arithmetic.
  Cost cap() const { return cap_; }

  // Calls visit(position), in rising order, where the domain or the deltas may have changed since
  // the last call; at first, everywhere. The marks are on the trail, like the state that they
  // serve.
  template <typename Visit>
  void TakeChanges(Visit visit);

  // ---- Cost moves. None changes any assignment's total. False is failure. ----

  // Moves amounts[a] from the function to each value's unary cost. A negative amount is an
  // extension, which CanExtend() must allow. It moves less where a delta would pass cap().
  [[nodiscard]] bool Project(int position, const Cost* amounts);
  [[nodiscard]] bool ProjectToC0(Cost amount);
  // Whether all the position's unary costs fit in its deltas.
  bool CanExtend(int position) const;
  // Lend() counts the position's unary costs in the function as well, for the questions that
  // follow. Repay() takes them out again. In between, nothing else may change that variable.
  void Lend(int position);
  void Repay(int position);

  template <typename Predicate>
  [[nodiscard]] bool RemoveIf(int position, Predicate unwanted) {
    const int old_size = domain(position).size();
    const bool alive = state_.RemoveIf(scope_[position], unwanted);
    if (domain(position).size() != old_size) MarkChanged(position);
    return alive;
  }
  void MarkChanged(int position) {
    int64_t& word = changed_[position / 64];
    const auto bit = static_cast<int64_t>(uint64_t{1} << (position % 64));
    if ((word & bit) == 0) trail().Set(word, word | bit);
  }

  // Room for one cost per value of any position.
  Cost* scratch() { return scratch_.data(); }

 private:
  Cost* MutableDelta(int position);

  State& state_;
  std::vector<VarId> scope_;
  std::vector<int> dac_positions_;
  std::vector<int> offsets_;
  std::vector<Cost> deltas_;
  std::vector<Trail::Stamp> delta_stamps_;
  std::vector<int64_t> changed_;
  std::vector<Cost> scratch_;
  Cost projected_ = 0;
  Cost cap_;
  CostClass cost_class_;
};

template <typename Visit>
void Propagator::TakeChanges(Visit visit) {
  for (size_t w = 0; w < changed_.size(); ++w) {
    auto bits = static_cast<uint64_t>(changed_[w]);
    if (bits != 0) trail().Set(changed_[w], 0);
    for (; bits != 0; bits &= bits - 1) visit(static_cast<int>(64 * w) + std::countr_zero(bits));
  }
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_PROPAGATOR_H_
