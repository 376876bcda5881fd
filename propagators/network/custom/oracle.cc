#include "propagators/network/custom/oracle.h"

#include <algorithm>
#include <vector>

#include "propagators/network/enumeration.h"

namespace trailbound::internal {
namespace {

// The user's code may be slow, so a function of few tuples is asked about each only once.
Definition Remembering(const State& state, const Function& function) {
  constexpr int64_t kMaxRemembered = 1 << 12;
  std::vector<int> sizes;
  sizes.reserve(function.scope.size());
  for (const VarId x : function.scope) sizes.push_back(state.domain(x).capacity());
  if (NumTuples(sizes) > kMaxRemembered) return DefinitionOf(function);
  return {function.scope,
          [&function, sizes, known = std::vector<Cost>(NumTuples(sizes), -1)](Tuple tuple) mutable {
            int index = 0;
            for (size_t i = 0; i < sizes.size(); ++i) index = index * sizes[i] + tuple[i];
            if (known[index] < 0) known[index] = Evaluate(function, tuple);
            return known[index];
          }};
}

class OraclePropagator final : public EnumerationPropagator {
 public:
  OraclePropagator(State& state, const Function& function)
      : EnumerationPropagator(state, Remembering(state, function)),
        oracle_(*std::get<Opaque>(function.form).oracle),
        choices_(arity()) {}

  const char* kind() const override { return "custom"; }
  Cost Minimum() override {
    if (FewTuples() || !oracle_.has_minimum()) return EnumerationPropagator::Minimum();
    ListChoices();
    return AskMinimum();
  }

  void MinimumPerValue(int position, Cost* out) override {
    if (FewTuples() || !oracle_.has_minimum()) {
      return EnumerationPropagator::MinimumPerValue(position, out);
    }
    ListChoices();
    for (const ValueIndex a : domain(position)) {
      choices_[position] = {{a, -credit(position)[a]}};
      out[a] = state().meter().Stopped() ? 0 : AskMinimum();
    }
  }

 private:
  bool Waits() const override { return !oracle_.has_minimum() && !FewTuples(); }

  // In the order of the values, whatever that of their removals.
  void ListChoices() {
    for (int i = 0; i < arity(); ++i) {
      choices_[i].clear();
      for (ValueIndex a = 0; a < domain(i).capacity(); ++a) {
        if (domain(i).Contains(a)) choices_[i].push_back({a, -credit(i)[a]});
      }
    }
  }

  // No current cost is negative, so a weaker answer than 0 is of no use.
  Cost AskMinimum() {
    constexpr int kWorkPerValue = 100;  // A guess at what the user's code takes.
    Charge(kWorkPerValue * int64_t{offset(arity())});
    return Saturate(std::max<Wide>(0, oracle_.Minimum(choices_) - projected()));
  }

  const Oracle& oracle_;
  std::vector<std::vector<Oracle::Choice>> choices_;
};

}  // namespace

std::unique_ptr<Propagator> MakeOraclePropagator(State& state, const Function& function) {
  return std::make_unique<OraclePropagator>(state, function);
}

}  // namespace trailbound::internal
