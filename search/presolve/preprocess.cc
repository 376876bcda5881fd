#include "search/presolve/preprocess.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "search/presolve/draft.h"
#include "search/presolve/reductions.h"
#include "search/presolve/tuning.h"

namespace trailbound::internal {
namespace {

using Rule = void (*)(Draft&, Draft::FactorId);

bool HasWideTable(const Problem& problem) {
  return std::any_of(
      problem.functions.begin(), problem.functions.end(), [](const Function& function) {
        return function.table() != nullptr && IsSmallAndWide(function.table()->sizes());
      });
}

class Preprocessor {
 public:
  Preprocessor(const Problem& problem, Cost upper_bound, Meter& meter)
      : meter_(meter), draft_(problem, upper_bound, meter) {
    allowance_ = 1'000'000 + Param<"presolve.work_per_tuple">(meter) * draft_.num_tuples() +
                 10'000 * (std::ssize(problem.functions) + problem.num_variables());
  }

  std::optional<Reduction> Run() {
    Simplify();
    if (Param<"presolve.absorption">(meter_)) ForEachFactor(AbsorbContained);
    std::optional<Problem> problem = draft_.Finish();
    if (!problem.has_value()) return std::nullopt;
    return Reduction{std::move(*problem), std::move(draft_.history())};
  }

  std::optional<Problem> MoveCosts(Rule rule) {
    ForEachFactor(rule);
    if (draft_.gap() <= 0) return std::nullopt;
    return draft_.Finish();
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
        if (Param<"presolve.elimination">(meter_) && EliminateIfCheap(draft_, x)) continue;
        if (Param<"presolve.functional">(meter_)) EliminateIfFunctional(draft_, x);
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
        if (std::exchange(checked_in_[f], round_) == round_) continue;
        if (Param<"presolve.unsupported">(meter_)) RemoveUnsupportedValues(draft_, f);
      }
      if (Done()) return;
      if (Param<"presolve.dominance">(meter_)) RemoveDominatedValues(draft_, x);
    }
  }

  void ForEachFactor(Rule rule) {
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

std::optional<Reduction> Preprocess(const Problem& problem, Cost upper_bound, Meter& meter) {
  return Preprocessor(problem, upper_bound, meter).Run();
}

std::optional<Problem> AbsorbIntoWideTables(const Problem& problem, Meter& meter) {
  if (!Param<"presolve.absorption">(meter) || !HasWideTable(problem)) return std::nullopt;
  return Preprocessor(problem, kForbidden, meter).MoveCosts(AbsorbContained);
}

std::optional<Problem> ProjectWideTables(const Problem& problem, Meter& meter) {
  if (!Param<"presolve.projection">(meter) || !HasWideTable(problem)) return std::nullopt;
  return Preprocessor(problem, kForbidden, meter).MoveCosts(ProjectOnPairs);
}

}  // namespace trailbound::internal
