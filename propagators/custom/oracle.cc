#include "propagators/custom/oracle.h"

#include <algorithm>
#include <vector>

namespace trailbound::internal {
namespace {

class OraclePropagator final : public Propagator {
 public:
  OraclePropagator(State& state, const Function& function)
      : Propagator(state, function.scope, CostClass::kFlow),
        oracle_(std::get<Opaque>(function.form).oracle),
        choices_(arity()) {
    for (int i = 0; i < arity(); ++i) sizes_.push_back(domain(i).capacity());
    if (NumTuples(sizes_) <= kMaxRemembered) remembered_.assign(NumTuples(sizes_), kUnknown);
  }

  Cost Evaluate(Tuple tuple) const override {
    if (remembered_.empty()) return Ask(tuple);
    int index = 0;
    for (int i = 0; i < arity(); ++i) index = index * sizes_[i] + tuple[i];
    if (remembered_[index] == kUnknown) remembered_[index] = Ask(tuple);
    return remembered_[index];
  }

  bool exact() const override { return NumTuples(sizes_) <= kMaxScanned; }

  bool Enforce(Consistency consistency) override {
    return (!IsSmall() && !oracle_->has_minimum()) || Propagator::Enforce(consistency);
  }

  Cost Minimum() override {
    if (!IsSmall()) return ListChoices() ? AskMinimum() : 0;
    Cost least = kForbidden;
    Scan([&](Tuple, Cost cost) { least = std::min(least, cost); });
    return least;
  }

  void MinimumPerValue(int position, Cost* out) override {
    const bool small = IsSmall();
    for (const ValueIndex a : domain(position)) out[a] = small ? kForbidden : 0;
    if (small) {
      Scan([&](Tuple t, Cost cost) { out[t[position]] = std::min(out[t[position]], cost); });
    } else if (ListChoices()) {
      for (const ValueIndex a : domain(position)) {
        if (state().meter().Stopped()) return;
        choices_[position] = {{a, -delta(position)[a]}};
        out[a] = AskMinimum();
      }
    }
  }

 private:
  static constexpr int64_t kMaxScanned = 512;
  static constexpr int64_t kMaxRemembered = 1 << 14;
  static constexpr Cost kUnknown = -1;
  static constexpr int kWorkPerValue = 30;  // A guess at what the user's code takes.

  bool IsSmall() const {
    int64_t tuples = 1;
    for (int i = 0; i < arity() && tuples <= kMaxScanned; ++i) tuples *= domain(i).size();
    return tuples <= kMaxScanned;
  }

  Cost Ask(Tuple tuple) const {
    state().meter().Charge(kWorkPerValue * arity());
    return oracle_->Evaluate(tuple);
  }

  // Calls visit(tuple, current cost) on each tuple of the domains that is not forbidden.
  template <typename Visit>
  void Scan(Visit visit) {
    std::vector<int> left(arity());
    for (int i = 0; i < arity(); ++i) left[i] = domain(i).size();
    Assignment places(arity());
    Assignment tuple(arity());
    do {
      Cost moved = projected();
      for (int i = 0; i < arity(); ++i) {
        tuple[i] = domain(i)[places[i]];
        moved += delta(i)[tuple[i]];
      }
      if (const Cost cost = Evaluate(tuple); cost < state().top()) visit(tuple, cost - moved);
    } while (NextTuple(left, places));
    state().meter().Charge(3 * NumTuples(left) * arity());
  }

  // False when the oracle has no use for them.
  bool ListChoices() {
    if (!oracle_->has_minimum()) return false;
    for (int i = 0; i < arity(); ++i) {
      choices_[i].clear();
      for (const ValueIndex a : domain(i)) choices_[i].push_back({a, -delta(i)[a]});
      std::sort(choices_[i].begin(), choices_[i].end(),
                [](const Oracle::Choice& a, const Oracle::Choice& b) { return a.value < b.value; });
    }
    return true;
  }

  // No current cost is negative, so a weaker answer than 0 is of no use.
  Cost AskMinimum() {
    state().meter().Charge(kWorkPerValue * offset(arity()));
    return Saturate(std::max<Wide>(0, oracle_->Minimum(choices_) - projected()));
  }

  std::shared_ptr<const Oracle> oracle_;
  std::vector<int> sizes_;
  std::vector<std::vector<Oracle::Choice>> choices_;
  mutable std::vector<Cost> remembered_;  // In dense order, or empty.
};

}  // namespace

std::unique_ptr<Propagator> MakeOraclePropagator(State& state, const Function& function) {
  return std::make_unique<OraclePropagator>(state, function);
}

}  // namespace trailbound::internal
