#include "search/learning/guided_search.h"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>
#include <vector>

#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "search/learning/encoding/encoding.h"

namespace trailbound::internal::learning {
namespace {

class GuidedSearch {
 public:
  GuidedSearch(const Context& context, const Guidance& guidance)
      : guidance_(guidance),
        solver_(context.meter),
        bounds_(solver_.bounds()),
        cdcl_(solver_, context.seed),
        encoding_(context.problem, solver_, context.incumbent.cost()),
        choices_(context.problem.num_variables()),
        random_(context.seed) {
    if (solver_.interrupted()) return;
    for (const Function& function : context.problem.functions) {
      for (const VarId x : function.scope) ++choices_[x].functions;
    }
    for (const auto& [x, a] : guidance.start) Watch(x);
    for (const SearchPhase& phase : guidance.phases) {
      const bool names_inner_values =
          phase.value_order >= ValueOrder::kMedian && phase.value_order <= ValueOrder::kRandom;
      for (const VarId x : phase.variables) {
        const bool is_listed =
            names_inner_values && context.problem.variables[x].size <= kMostListed;
        if (is_listed || encoding_.variables.HasValues(x)) {
          choices_[x].values = encoding_.variables.Values(x);
        }
        Watch(x);
      }
    }
    for (const auto& term : encoding_.objective.terms()) cdcl_.branching().PreferLow(term.view);
    cdcl_.set_guide([this] { return Next(); });
  }

  bool is_refuted() const { return solver_.refuted(); }

  // Before the first search.
  void Watch(VarId x) {
    if (!solver_.interrupted()) choices_[x].index = encoding_.variables.Index(x);
  }

  std::optional<Assignment> Find(int64_t until_work) {
    if (solver_.interrupted() || cdcl_.Run(until_work) != Cdcl::Verdict::kSolution) return {};
    has_solution_ = true;
    Assignment solution = encoding_.variables.Solution();
    solver_.meter().Charge(kWorkPerLook * bounds_.num_variables());
    cdcl_.Restart();
    return solution;
  }

  void RequireBelow(Cost cost) { solver_.AddClause({encoding_.objective.Below(cost)}); }

  // The variables are watched.
  void Exclude(std::span<const VarId> variables, const Assignment& solution) {
    std::vector<Literal> clause;
    for (const VarId x : variables) {
      clause.push_back(AtMost(choices_[x].index, solution[x] - 1));
      clause.push_back(AtLeast(choices_[x].index, solution[x] + 1));
    }
    solver_.AddClause(clause);
  }

 private:
  static constexpr ValueIndex kMostListed = 1 << 12;
  static constexpr int kWorkPerLook = 3;

  struct Choice {
    View index = kZero;
    std::vector<Literal> values;  // None if only its bounds are known.
    int64_t functions = 0;
    int64_t failures = 0;
  };

  bool Has(const Choice& choice, ValueIndex a) const {
    return choice.values.empty() || !bounds_.IsFalse(choice.values[a]);
  }

  ValueIndex SizeOf(const Choice& choice) {
    const ValueIndex low = bounds_.Lower(choice.index);
    const ValueIndex high = bounds_.Upper(choice.index);
    if (choice.values.empty()) return high - low + 1;
    solver_.meter().Charge(kWorkPerLook * (high - low));
    ValueIndex size = 0;
    for (ValueIndex a = low; a <= high; ++a) size += Has(choice, a) ? 1 : 0;
    return size;
  }

  // The value that has `rank` others before it.
  ValueIndex ValueAt(const Choice& choice, ValueIndex rank) const {
    ValueIndex a = bounds_.Lower(choice.index);
    if (choice.values.empty()) return a + rank;
    while (!Has(choice, a) || rank-- > 0) ++a;
    return a;
  }

  // The least goes first.
  std::pair<double, double> KeyOf(VariableOrder order, const Choice& choice,
                                  const Numbering& numbers) {
    const auto key = [](int64_t first, int64_t second = 0) {
      return std::pair(static_cast<double>(first), static_cast<double>(second));
    };
    const int64_t least = numbers[bounds_.Lower(choice.index)];
    switch (order) {
      case VariableOrder::kFewestValues:
        return key(SizeOf(choice));
      case VariableOrder::kMostValues:
        return key(-SizeOf(choice));
      case VariableOrder::kLeastNumber:
        return key(least);
      case VariableOrder::kGreatestNumber:
        return key(-numbers[bounds_.Upper(choice.index)]);
      case VariableOrder::kGreatestRegret:
        return key(least - numbers[ValueAt(choice, 1)]);
      case VariableOrder::kMostFunctions:
        return key(-choice.functions);
      case VariableOrder::kMostConstrained:
        return key(SizeOf(choice), -choice.functions);
      default:
        const auto [size, weight] = key(SizeOf(choice), 1 + choice.functions + choice.failures);
        return {size / weight, 0};
    }
  }

  ValueIndex InnerValue(ValueOrder order, const Choice& choice, const Numbering& numbers) {
    const ValueIndex size = SizeOf(choice);
    if (order == ValueOrder::kRandom) {
      return ValueAt(choice, static_cast<ValueIndex>(Scramble(++random_) % size));
    }
    if (order == ValueOrder::kMedian || choice.values.empty())
      return ValueAt(choice, (size - 1) / 2);
    ValueIndex best = bounds_.Lower(choice.index);
    const ValueIndex high = bounds_.Upper(choice.index);
    const auto distance = [&, ends = numbers[best] + numbers[high]](ValueIndex a) {
      return std::abs(2 * numbers[a] - ends);
    };
    for (ValueIndex a = best; a <= high; ++a) {
      if (Has(choice, a) && distance(a) < distance(best)) best = a;
    }
    return best;
  }

  Literal Split(const SearchPhase& phase, const Choice& choice, const Numbering& numbers) {
    const ValueIndex low = bounds_.Lower(choice.index);
    const ValueIndex high = bounds_.Upper(choice.index);
    switch (phase.value_order) {
      case ValueOrder::kLeast:
        return AtMost(choice.index, low);
      case ValueOrder::kGreatest:
        return AtLeast(choice.index, high);
      case ValueOrder::kLowerHalf:
        return AtMost(choice.index, low + (high - low) / 2);
      case ValueOrder::kUpperHalf:
        return AtLeast(choice.index, low + (high - low) / 2 + 1);
      default:
        const ValueIndex a = InnerValue(phase.value_order, choice, numbers);
        return choice.values.empty() ? AtMost(choice.index, std::min(a, high - 1))
                                     : choice.values[a];
    }
  }

  std::optional<Literal> NextOfStart() const {
    for (const auto& [x, a] : guidance_.start) {
      const View index = choices_[x].index;
      if (bounds_.IsFixed(index) || a < bounds_.Lower(index) || a > bounds_.Upper(index)) continue;
      return a > bounds_.Lower(index) ? AtLeast(index, a) : AtMost(index, a);
    }
    return std::nullopt;
  }

  std::optional<Literal> Next() {
    if (last_ != nullptr) last_->failures += cdcl_.conflicts() - conflicts_;
    conflicts_ = cdcl_.conflicts();
    last_ = nullptr;
    if (const auto wish = has_solution_ ? std::nullopt : NextOfStart()) return wish;
    for (const SearchPhase& phase : guidance_.phases) {
      solver_.meter().Charge(kWorkPerLook * std::ssize(phase.variables));
      std::optional<size_t> best;
      std::pair<double, double> best_key;
      for (size_t i = 0; i < phase.variables.size(); ++i) {
        const Choice& choice = choices_[phase.variables[i]];
        if (bounds_.IsFixed(choice.index)) continue;
        if (phase.variable_order == VariableOrder::kInput) {
          best = i;
          break;
        }
        const auto key = KeyOf(phase.variable_order, choice, phase.numbers[i]);
        if (best && key >= best_key) continue;
        best = i;
        best_key = key;
      }
      if (!best) continue;
      last_ = &choices_[phase.variables[*best]];
      const Literal decision = Split(phase, *last_, phase.numbers[*best]);
      return phase.excludes ? ~decision : decision;
    }
    return std::nullopt;
  }

  const Guidance& guidance_;
  Solver solver_;
  const Bounds& bounds_;
  Cdcl cdcl_;
  Encoding encoding_;
  std::vector<Choice> choices_;  // By variable.
  uint64_t random_;
  bool has_solution_ = false;
  Choice* last_ = nullptr;  // Of the last decision, which is blamed for the conflicts since.
  int64_t conflicts_ = 0;
};

}  // namespace
}  // namespace trailbound::internal::learning

namespace trailbound::internal {

void OptimizeAsGuided(const Context& context, const Guidance& guidance, int64_t work) {
  learning::GuidedSearch search(context, guidance);
  const int64_t until_work =
      context.meter.work() + std::min(work, INT64_MAX - context.meter.work());
  while (const std::optional<Assignment> solution = search.Find(until_work)) {
    context.meter.Charge(60 * std::ssize(context.problem.functions));
    context.incumbent.Offer(*solution);
    if (context.incumbent.closed()) return;
    search.RequireBelow(context.incumbent.cost());
  }
  if (search.is_refuted()) context.incumbent.RaiseBound(context.incumbent.cost());
}

bool ListAsGuided(const Context& context, const Guidance& guidance,
                  std::span<const VarId> variables,
                  const std::function<bool(const Assignment&)>& found) {
  learning::GuidedSearch search(context, guidance);
  for (const VarId x : variables) search.Watch(x);
  while (const std::optional<Assignment> solution = search.Find(INT64_MAX)) {
    if (!found(*solution)) return false;
    search.Exclude(variables, *solution);
  }
  return search.is_refuted();
}

}  // namespace trailbound::internal
