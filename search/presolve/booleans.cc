#include "search/presolve/booleans.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "model/expressions/expressions.h"
#include "search/presolve/tuning.h"

namespace trailbound::internal {
namespace {

constexpr int kFewestChoices = 3;

// Whether a sum of one value of each of the function's variables must be exactly 1, or at least 1.
bool AsksForOne(const Function& function, Cost top, bool exactly) {
  const auto* const form = std::get_if<LinearRows>(&function.form);
  if (form == nullptr || form->rows.size() != 1) return false;
  const Row& row = form->rows[0];
  const auto counts = [&](const Row::Term& term) { return term.coefficient == 1; };
  return row.low == 1 && row.shortage >= top && std::ssize(row.terms) == function.arity() &&
         exactly == (row.high == 1 && row.excess >= top) && std::ranges::all_of(row.terms, counts);
}

bool IsHardClause(const Function& function, Cost top) {
  const Table* const table = function.table();
  if (table == nullptr) return AsksForOne(function, top, /*exactly=*/false);
  return table->default_cost() == 0 &&
         std::ranges::count_if(table->costs(), [&](Cost cost) { return cost >= top; }) == 1;
}

// Whether disjoint groups, taken greedily, hold enough of the variables.
bool CoverMost(const std::vector<const Function*>& groups, const Context& context) {
  std::vector<bool> is_taken(context.problem.variables.size());
  double taken = 0;
  for (const Function* group : groups) {
    if (std::ranges::any_of(group->scope, [&](VarId x) { return is_taken[x]; })) continue;
    for (const VarId x : group->scope) is_taken[x] = true;
    taken += group->arity();
  }
  return taken > Param<"presolve.choice_cover">(context.meter) * context.problem.num_variables();
}

// A group is an equation, or a clause with another on each pair of its variables. The signs are
// left to the rewrites: a wrong guess here costs time and nothing else.
bool IsMostlyChoices(const Context& context) {
  constexpr int64_t kWorkPerFunction = 60;
  const Problem& problem = context.problem;
  std::vector<const Function*> groups;
  for (const Function& function : problem.functions) {
    if (function.arity() < kFewestChoices) continue;
    if (AsksForOne(function, problem.top, /*exactly=*/true) || IsHardClause(function, problem.top))
      groups.push_back(&function);
  }
  if (groups.empty()) return false;
  context.meter.Charge(kWorkPerFunction * std::ssize(problem.functions));
  absl::flat_hash_set<std::pair<VarId, VarId>> pairs;
  for (const Function& function : problem.functions) {
    if (function.arity() == 2 && IsHardClause(function, problem.top))
      pairs.insert(std::minmax(function.scope[0], function.scope[1]));
  }
  std::erase_if(groups, [&](const Function* group) {
    if (AsksForOne(*group, problem.top, /*exactly=*/true)) return false;
    for (int i = 0; i < group->arity(); ++i) {
      for (int j = 0; j < i; ++j) {
        const std::pair<VarId, VarId> pair = std::minmax(group->scope[i], group->scope[j]);
        if (!pairs.contains(pair)) return true;
      }
    }
    return false;
  });
  return CoverMost(groups, context);
}

class BooleanRaiser {
 public:
  BooleanRaiser(const Problem& problem, expr::Expressions& into)
      : top_(problem.top), into_(into), graph_(into.graph) {
    for (VarId x = 0; x < problem.num_variables(); ++x)
      variables_.push_back(graph_.Variable(x, {problem.variables[x].size}));
  }

  // False if the function has to stay.
  bool Raise(const Function& function) {
    constexpr int64_t kMostTuples = 64;  // Each may take a node.
    if (function.table() != nullptr) {
      if (function.arity() == 0 || function.table()->num_listed() > kMostTuples) return false;
      AddTable(function.scope, *function.table());
      return true;
    }
    const auto* const form = std::get_if<LinearRows>(&function.form);
    const auto is_condition = [&](const Row& row) { return IsCondition(row); };
    if (form == nullptr || !std::ranges::all_of(form->rows, is_condition)) return false;
    for (const Row& row : form->rows) AddRow(function, row);
    return true;
  }

 private:
  expr::Node Takes(VarId x, ValueIndex a) { return graph_.Between(variables_[x], a, a); }
  expr::Node Takes(const std::vector<VarId>& scope, Tuple tuple) {
    std::vector<expr::Node> tests;
    tests.reserve(scope.size());
    for (size_t i = 0; i < scope.size(); ++i) tests.push_back(Takes(scope[i], tuple[i]));
    return graph_.All(tests);
  }

  void Charge(expr::Node condition, Cost cost) {
    if (cost == 0 || graph_[condition].high == 0) return;
    cost >= top_ ? into_.required.push_back(graph_.Not(condition))
                 : into_.objective.push_back({condition, cost});
  }

  void AddTable(const std::vector<VarId>& scope, const Table& table) {
    const Cost usual = table.default_cost();
    std::vector<expr::Node> listed;
    table.ForEachListed([&](Tuple tuple, Cost cost) {
      if (cost > 0 || usual > 0) Charge(listed.emplace_back(Takes(scope, tuple)), cost);
    });
    if (usual > 0) Charge(graph_.Not(graph_.Any(listed)), usual);
  }

  // Whether each side costs the same however far it is missed. A clause is missed by 1 at most.
  bool IsCondition(const Row& row) const {
    int64_t least = 0;
    int64_t most = 0;
    for (const Row::Term& term : row.terms)
      (term.coefficient < 0 ? least : most) += term.coefficient;
    const auto is_flat = [&](Cost weight, int64_t furthest) {
      return weight == 0 || weight >= top_ || row.shape == Row::Shape::kStep || furthest <= 1;
    };
    return row.low <= row.high && is_flat(row.shortage, row.low - least) &&
           is_flat(row.excess, most - row.high);
  }

  void AddRow(const Function& function, const Row& row) {
    std::vector<expr::Term> terms;
    terms.reserve(row.terms.size());
    for (const auto& [position, value, coefficient] : row.terms)
      terms.push_back({Takes(function.scope[position], value), coefficient});
    const expr::Node sum = graph_.Sum(std::move(terms));
    if (row.shortage == row.excess)
      return Charge(graph_.Not(graph_.Between(sum, row.low, row.high)), row.excess);
    Charge(graph_.Between(sum, -expr::kBeyond, row.low - 1), row.shortage);
    Charge(graph_.Between(sum, row.high + 1, expr::kBeyond), row.excess);
  }

  Cost top_;
  expr::Expressions& into_;
  expr::Graph& graph_;
  std::vector<expr::Node> variables_;
};

}  // namespace

std::optional<Problem> ChoicesAsExpressions(const Context& context, const Options& options) {
  constexpr int64_t kWorkPerNode = 250;
  const Problem& stated = context.problem;
  const auto is_boolean = [](const Variable& variable) { return variable.size == 2; };
  if (stated.expressions != nullptr || !options.is_automatic() || options.keeps_variables() ||
      !Param<"presolve.rewriting">(context.meter) ||
      !std::ranges::all_of(stated.variables, is_boolean) || !IsMostlyChoices(context)) {
    return std::nullopt;
  }
  const auto expressions = std::make_shared<expr::Expressions>();
  Problem problem = {stated.name, stated.variables, {}, stated.top, stated.units, expressions};
  BooleanRaiser raiser(stated, *expressions);
  for (const Function& function : stated.functions) {
    const int before = expressions->graph.size();
    if (!raiser.Raise(function)) problem.functions.push_back(function);
    context.meter.Charge(kWorkPerNode * (function.arity() + expressions->graph.size() - before));
    if (context.meter.Stopped()) return std::nullopt;
  }
  if (!expressions->graph.TakeStatus().ok()) return std::nullopt;
  return problem;
}

}  // namespace trailbound::internal
