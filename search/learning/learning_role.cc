#include "search/learning/learning_role.h"

#include <algorithm>
#include <variant>

#include "model/evaluate.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace {

constexpr int64_t kWorkPerEncodedValue = 600;
constexpr int64_t kWorkPerEncodedTuple = 150;
constexpr int64_t kWorkPerOrderedPair = 3000;
constexpr ValueIndex kWideDomain = 100;

// A large encoding that plays a lesser part costs more memory than it is worth to all but a long
// run. So its delay is multiplied by this.
int64_t Bulk(int64_t setup_work) {
  constexpr int64_t kSmallSetup = 50'000'000;
  return std::max<int64_t>(setup_work / kSmallSetup, 1);
}

// One tuple has a cost, or there is one row.
bool IsClause(const Function& function) {
  if (const auto* form = std::get_if<LinearRows>(&function.form)) return form->rows.size() == 1;
  const Table* const table = function.table();
  return table != nullptr && (table->is_dense() || table->default_cost() == 0) &&
         std::ranges::count_if(table->costs(), [](Cost cost) { return cost > 0; }) == 1;
}

// Counts the functions of two or more variables, by kind.
struct FunctionCensus {
  int64_t all = 0;
  int64_t hard_globals = 0;
  int64_t hard_clauses = 0;
  int64_t soft_clauses = 0;
  int64_t hard_tables = 0;
  int64_t numeric = 0;  // Rules over integers, and sums and resources on wide domains.
  int64_t rules = 0;
  int64_t definitions = 0;  // Short equations on integers.
  bool has_cardinality = false;
  Wide setup_work = 0;
  int64_t task_pairs = 0;

  void Add(const Problem& problem, const Function& function) {
    ValueIndex widest = 0;
    Wide values = 0;
    for (const VarId x : function.scope) {
      widest = std::max(widest, problem.variables[x].size);
      values += function.numbers.empty() ? problem.variables[x].size : 1;
    }
    const Table* const table = function.table();
    setup_work +=
        table ? kWorkPerEncodedTuple * table->num_listed() : kWorkPerEncodedValue * values;
    if (const auto* form = std::get_if<Automaton>(&function.form)) {
      setup_work += 4 * kWorkPerEncodedValue * function.arity() * Wide{std::ssize(form->arcs)};
    }
    const bool is_rule = IsRule(function);
    if (function.arity() < 2 && !is_rule) return;
    ++all;
    rules += is_rule ? 1 : 0;
    const auto* linear = std::get_if<Linear>(&function.form);
    const bool is_equation = linear != nullptr && linear->IsHardEquation(problem.top);
    definitions += is_equation && function.arity() <= 3 && widest > 2 ? 1 : 0;
    has_cardinality |= std::holds_alternative<Cardinality>(function.form);
    const auto* tasks = std::get_if<Tasks>(&function.form);
    if (tasks != nullptr && tasks->limit != Tasks::Limit::kCapacity)
      task_pairs += std::ssize(tasks->tasks) * std::ssize(tasks->tasks) / 2;
    if (tasks != nullptr && !is_rule && tasks->enforcement.IsAlwaysHard(problem.top))
      numeric += function.arity() - 1;
    numeric += is_rule || (!function.numbers.empty() && widest > kWideDomain) ? 1 : 0;
    if (table != nullptr && widest > 2 && problem.top > 1) return;
    const Ceilings ceilings = {problem.top, function.arity(), function.numbers};
    if (!function.numbers.empty() && widest > kWideDomain) return;
    if (std::visit([&](const auto& form) { return form.Ceiling(ceilings); }, function.form) > 0) {
      soft_clauses += widest <= 2 && IsClause(function) ? 1 : 0;
      return;
    }
    ++(table == nullptr ? hard_globals : widest <= 2 ? hard_clauses : hard_tables);
  }
};

}  // namespace

LearningRole::LearningRole(const Problem& problem) {
  FunctionCensus census;
  for (const Function& function : problem.functions) census.Add(problem, function);
  setup_work = Saturate(census.setup_work);
  ordering_work = SaturatingMultiply(census.task_pairs, kWorkPerOrderedPair);
  asks_satisfiability = 2 * census.soft_clauses > census.all;
  const auto is_unlistable = [](const Variable& variable) {
    return variable.size > kMaxDomainSize;
  };
  // An all-different on sums or differences is no integer program.
  const bool is_constraint_model =
      (census.rules > 0 || (census.has_cardinality && 4 * census.definitions > census.all)) &&
      2 * (census.rules + census.hard_globals + census.hard_tables) > census.all;
  if (5 * census.numeric > census.all || is_constraint_model ||
      std::ranges::any_of(problem.variables, is_unlistable)) {
    kind = kLeading;
  } else if (2 * census.hard_clauses > census.all) {
    kind = kClausal;
  } else if (census.numeric + census.hard_globals > 0 || 2 * census.hard_tables > census.all) {
    kind = kPartner;
  }
}

double LearningRole::share() const {
  constexpr double kShares[] = {0.02, 0.3, 2, 4};
  return kShares[kind];
}

// Setting up cannot pause, so it waits until it is a small part of what has been done.
int64_t LearningRole::Delay(bool has_sideline) const {
  constexpr int64_t kLeastDelays[] = {500'000'000, 20'000'000, 0, 0};
  constexpr int64_t kTimesSetup[] = {100, 10, 0, 2};
  if (kind >= kClausal && has_sideline) return 0;  // That goes on seeking solutions meanwhile.
  const int64_t times = kind <= kPartner ? Bulk(setup_work) : 1;
  return SaturatingMultiply(
      SaturatingAdd(kLeastDelays[kind], SaturatingMultiply(setup_work, kTimesSetup[kind])), times);
}

int64_t LearningRole::NeighbourhoodDelay() const {
  const int64_t work = SaturatingAdd(setup_work, ordering_work);
  return SaturatingMultiply(work, Bulk(SaturatingMultiply(work, 2)));
}

}  // namespace trailbound::internal
