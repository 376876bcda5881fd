#include "api/model/file_rules.h"

#include <algorithm>
#include <memory>
#include <set>
#include <string>
#include <utility>

#include "model/expressions/expressions.h"
#include "model/expressions/values.h"

namespace trailbound::api {

Model ModelOfFile(internal::IntegerProblem read) {
  namespace expr = internal::expr;
  // Nothing else holds them yet.
  const auto expressions = std::const_pointer_cast<expr::Expressions>(read.problem.expressions);
  std::vector<std::string> names = std::move(read.rule_names);
  std::vector<internal::TermLabel> labels = std::move(read.term_labels);
  Model model = Access::Wrap(std::move(read));
  if (expressions == nullptr) return model;

  ModelData& data = Access::Edit(model);
  // They share one step, for which their nodes stand in.
  data.statements.program.steps = {{.op = Op::kConstant, .number = 1}};
  const internal::Function no_cost = internal::TableFunction({}, internal::Table::Dense({}, {0}));
  const auto state = [&](expr::Node node, internal::Cost weight) -> internal::Function& {
    data.statements.list.push_back({.root = 0,
                                    .function = model.num_functions(),
                                    .weight = weight,
                                    .node = static_cast<int32_t>(node)});
    return data.problem.functions.emplace_back(no_cost);
  };
  std::vector<expr::Node>& required = expressions->required;
  for (size_t i = 0; i < names.size(); ++i) {
    state(required[i], internal::kForbidden).name = std::move(names[i]);
  }
  required.erase(required.begin(), required.begin() + std::ssize(names));
  // The premises stay in any case. One more function shows where an assignment breaks them.
  if (!required.empty()) {
    state(expressions->graph.Constant(1), internal::kForbidden).name = "declared domains";
  }
  const std::vector<expr::Term> terms = std::exchange(expressions->objective, {});
  labels.resize(terms.size());
  for (size_t i = 0; i < terms.size(); ++i) {
    internal::Function& function = state(terms[i].node, terms[i].coefficient);
    function.name = std::move(labels[i].name);
    function.offset = expr::LeastOf(expressions->graph, {terms[i]});
    data.statements.list.back().priority = labels[i].priority;
  }
  expressions->least = 0;
  return model;
}

std::vector<internal::VarId> VariablesUnder(const ModelData& data, const Statement& statement) {
  const internal::expr::Graph& graph = data.problem.expressions->graph;
  std::vector<internal::VarId> variables;
  for (std::set open = {internal::expr::Node{statement.node}}; !open.empty();) {
    const internal::expr::Node node = open.extract(std::prev(open.end())).value();
    if (graph[node].kind == internal::expr::Kind::kVariable) variables.push_back(graph.IdOf(node));
    open.insert(graph[node].operands.begin(), graph[node].operands.end());
  }
  std::ranges::sort(variables);
  return variables;
}

void SetFileCosts(const ModelData& data, const internal::Assignment& assignment,
                  std::vector<internal::Cost>& costs) {
  if (data.problem.expressions == nullptr) return;
  const internal::expr::Expressions& expressions = *data.problem.expressions;
  const internal::expr::Values values(expressions.graph, assignment);
  const bool has_premises = std::ranges::all_of(
      expressions.required, [&](internal::expr::Node premise) { return values[premise] == 1; });
  for (const Statement& statement : data.statements.list) {
    if (statement.node < 0) continue;
    const internal::expr::Node node{statement.node};
    const internal::expr::Entry& entry = expressions.graph[node];
    if (statement.is_required()) {
      const bool holds = entry.low == 1 ? has_premises : values[node] == 1;
      costs[statement.function] = holds ? 0 : internal::kForbidden;
      continue;
    }
    // Only a broken premise takes a term out of its bounds.
    const internal::Wide value = std::clamp(values[node], entry.low, entry.high);
    costs[statement.function] = internal::Saturate(
        statement.weight * value - data.problem.functions[statement.function].offset);
  }
}

}  // namespace trailbound::api
