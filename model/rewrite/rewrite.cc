#include "model/rewrite/rewrite.h"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "model/expressions/expressions.h"
#include "model/rewrite/draft.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {
namespace {

// After each change it starts again from the first rule, so a rule sees only what those before it
// have finished with. A limit on each one's turns keeps the time linear.
std::vector<Finding> ApplyRules(Draft& draft) {
  constexpr int kMostTurns = 6;
  constexpr int64_t kWorkPerRow = 20;
  std::array<int, std::size(kRules)> turns = {};
  std::array<int, std::size(kRules)> counts = {};
  for (size_t r = 0; r < std::size(kRules) && !draft.is_settled();) {
    draft.Charge(kWorkPerRow * std::ssize(draft.required()));
    const int count = turns[r] < kMostTurns ? kRules[r].apply(draft) : 0;
    if (count == 0) {
      ++r;
    } else if (draft.Commit()) {
      ++turns[r];
      counts[std::exchange(r, 0)] += count;
    } else {
      turns[r++] = kMostTurns;
    }
  }
  std::vector<Finding> findings;
  for (size_t r = 0; r < std::size(kRules); ++r) {
    if (counts[r] > 0) findings.push_back({kRules[r].name, kRules[r].finds, counts[r]});
  }
  return findings;
}

// What is in use of the draft's graph, over the variables that are left. Null if it overflows.
std::shared_ptr<expr::Expressions> Extract(const Draft& draft, const VariableMap& variables,
                                           const Poll& poll) {
  auto expressions = std::make_shared<expr::Expressions>();
  Graph& graph = expressions->graph;
  Substitution copy(draft.graph(), graph, poll);
  variables.SetImages(graph, copy);
  for (const Requirement& condition : draft.required())
    expressions->required.push_back(copy.ImageOf(condition.node));
  for (const auto& [node, weight] : draft.objective())
    expressions->objective.push_back({copy.ImageOf(node), weight});
  std::erase_if(expressions->required, [&](Node condition) { return graph[condition].low == 1; });
  std::ranges::copy(copy.narrowings(), std::back_inserter(expressions->required));
  expressions->least = expr::LeastOf(graph, expressions->objective);
  graph.TakePremises();
  return graph.TakeStatus().ok() ? expressions : nullptr;
}

}  // namespace

std::optional<Rewritten> Rewrite(const Problem& stated, const Poll& poll) {
  Draft draft(stated, poll);
  std::vector<Finding> findings = ApplyRules(draft);
  if (!draft.is_changed()) return std::nullopt;
  std::optional<VariableMap> variables = VariableMap::Of(stated, draft, poll);
  if (!variables) return std::nullopt;

  Problem problem = {.name = stated.name,
                     .variables = variables->VariablesOf(stated),
                     .functions = stated.functions,
                     .top = stated.top,
                     .units = stated.units,
                     .expressions = Extract(draft, *variables, poll)};
  if (problem.expressions == nullptr) return std::nullopt;
  for (Function& function : problem.functions) {
    for (VarId& x : function.scope) x = variables->PlaceOf(x);
  }
  const Wide shift =
      problem.expressions->least + draft.objective_constant() - stated.expressions->least;
  problem.units.offset += shift;
  if (problem.top < kMaxCost)
    problem.top = static_cast<Cost>(std::clamp<Wide>(problem.top - shift, 0, kMaxCost));
  return Rewritten{std::move(problem), shift, *std::move(variables), std::move(findings)};
}

}  // namespace trailbound::internal::rewrite
