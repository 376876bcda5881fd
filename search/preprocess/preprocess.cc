#include "search/preprocess/preprocess.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "search/preprocess/draft.h"
#include "search/preprocess/rules.h"

namespace trailbound::internal {
namespace {

class Preprocessor {
 public:
  Preprocessor(const Problem& problem, Cost upper_bound, Meter& meter)
      : meter_(meter), draft_(problem, upper_bound, meter) {
    allowance_ = 1'000'000 + 100 * draft_.num_tuples() +
                 10'000 * (std::ssize(problem.functions) + problem.num_variables());
  }

  Reduction Run(WideTables wide_tables) {
    Simplify();
    if (wide_tables != WideTables::kKeep) {
      ForEachFactor(wide_tables == WideTables::kAbsorb ? AbsorbContained : ProjectOnPairs);
    }
    Problem problem = draft_.Finish();
    return {std::move(problem), std::move(draft_.history())};
  }

 private:
  void StartPhase() { deadline_ = meter_.work() + allowance_; }
  bool Done() { return draft_.gap() <= 0 || meter_.work() > deadline_ || meter_.Stopped(); }

  // Each round looks only at what the last one changed, and values go before variables, because
  // smaller domains make eliminations cheaper.
  void Simplify() {
    StartPhase();
    draft_.Compact();
    while (!Done()) {
      const std::vector<VarId> touched = draft_.TakeTouched();
      if (touched.empty()) break;
      RemoveValues(touched);
      draft_.Compact();
      for (const VarId x : touched) {
        if (Done()) break;
        if (!EliminateIfCheap(draft_, x)) EliminateIfFunctional(draft_, x);
      }
      draft_.Compact();
    }
  }

  void RemoveValues(const std::vector<VarId>& touched) {
    ++round_;
    checked_in_.resize(draft_.num_factors());
    for (const VarId x : touched) {
      for (const Draft::FactorId f : draft_.FactorsOf(x)) {
        if (Done()) return;
        if (std::exchange(checked_in_[f], round_) != round_) RemoveUnsupportedValues(draft_, f);
      }
      RemoveDominatedValues(draft_, x);
    }
  }

  void ForEachFactor(void (*rule)(Draft&, Draft::FactorId)) {
    StartPhase();
    for (int f = 0, end = draft_.num_factors(); f < end && !Done(); ++f) rule(draft_, f);
  }

  Meter& meter_;
  Draft draft_;
  int64_t allowance_;
  int64_t deadline_ = 0;
  int round_ = 0;
  std::vector<int> checked_in_;  // For each factor, the round of its last check.
};

}  // namespace

Reduction Preprocess(const Problem& problem, Cost upper_bound, Meter& meter,
                     WideTables wide_tables) {
  return Preprocessor(problem, upper_bound, meter).Run(wide_tables);
}

}  // namespace trailbound::internal
