#include "model/expressions/raise.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <variant>

#include "model/expressions/expressions.h"

namespace trailbound::internal::expr {
namespace {

class Raiser {
 public:
  Raiser(const Problem& problem, Expressions& into)
      : problem_(problem), into_(into), graph_(into.graph), variables_(problem.variables.size()) {
    for (int i = 0; i < graph_.size(); ++i) {
      if (graph_[Node{i}].kind == Kind::kVariable) variables_[graph_.IdOf(Node{i})] = Node{i};
    }
  }

  // False if the function has to stay.
  bool Raise(const Function& function) {
    if (function.numbers.empty() || !ReadScope(function)) return false;
    const bool is_raised =
        std::visit([&](const auto& form) { return RaiseForm(form); }, function.form);
    graph_.TakePremises();
    return graph_.TakeStatus().ok() && is_raised;
  }

 private:
  // The graph gives each variable one numbering, so another must be that one shifted.
  bool ReadScope(const Function& function) {
    scope_.clear();
    for (int i = 0; i < function.arity(); ++i) {
      const Numbering& own = function.numbers[i];
      std::optional<Node>& variable = variables_[function.scope[i]];
      if (!variable) variable = graph_.Variable(function.scope[i], own);
      if (graph_[*variable].kind != Kind::kVariable) return false;
      const Numbering& known = graph_.NumbersOf(*variable);
      if (own.listed != known.listed &&
          (!own.listed || !known.listed || *own.listed != *known.listed))
        return false;
      scope_.push_back(graph_.Sum({{*variable}}, own[0] - known[0]));
    }
    return true;
  }

  Node NodeOf(const Operand& operand) {
    return operand.is_constant() ? graph_.Constant(operand.offset)
                                 : graph_.Sum({{scope_[operand.position]}}, operand.offset);
  }
  std::vector<Node> NodesOf(const std::vector<Operand>& operands) {
    std::vector<Node> nodes;
    nodes.reserve(operands.size());
    for (const Operand& operand : operands) nodes.push_back(NodeOf(operand));
    return nodes;
  }
  Node NodeOf(const Condition& condition) {
    using enum Condition::Relation;
    const Node test =
        graph_.Between(NodeOf(condition.operand),
                       condition.relation == kAtMost ? -kBeyond : Clamped(condition.number),
                       condition.relation == kAtLeast ? kBeyond : Clamped(condition.number));
    return condition.relation == kNotEqual ? graph_.Not(test) : test;
  }
  Node SumOf(const std::vector<int64_t>& coefficients) {
    std::vector<Term> terms;
    terms.reserve(scope_.size());
    for (size_t i = 0; i < scope_.size(); ++i) terms.push_back({scope_[i], coefficients[i]});
    return graph_.Sum(std::move(terms));
  }

  // A rule that is undefined is broken.
  bool Impose(Node rule, const Enforcement& enforcement) {
    std::vector<Node> parts = graph_.TakePremises();
    parts.push_back(rule);
    const Node holds = graph_.Any({graph_.Not(NodeOf(enforcement.when)), graph_.All(parts)});
    const Node fails = graph_.Not(holds);
    if (!graph_.TakeStatus().ok()) return false;
    enforcement.weight >= problem_.top ? into_.required.push_back(holds)
                                       : into_.objective.push_back({fails, enforcement.weight});
    return true;
  }

  static bool RaiseForm(const auto& /*form*/) { return false; }
  bool RaiseForm(const ClauseOf& form) {
    std::vector<Node> ways;
    ways.reserve(form.conditions.size());
    for (const Condition& condition : form.conditions) ways.push_back(NodeOf(condition));
    return Impose(graph_.Any(ways), form.enforcement);
  }
  bool RaiseForm(const ReifiedSum& form) {
    const Node within =
        graph_.Between(SumOf(form.coefficients), Clamped(form.low), Clamped(form.high));
    return Impose(graph_.Equal(within, NodeOf(form.inside)), form.enforcement);
  }
  bool RaiseForm(const WeightedSum& form) {
    const Row& goal = form.goal;
    const auto is_soft = [&](Cost weight) { return weight > 0 && weight < problem_.top; };
    if (is_soft(goal.shortage) || is_soft(goal.excess)) return false;
    return Impose(
        graph_.Between(SumOf(form.coefficients), goal.shortage > 0 ? Clamped(goal.low) : -kBeyond,
                       goal.excess > 0 ? Clamped(goal.high) : kBeyond),
        {});
  }
  bool RaiseForm(const ElementOf& form) {
    return !form.entries.empty() &&
           Impose(graph_.Equal(graph_.Element(NodeOf(form.index), NodesOf(form.entries)),
                               NodeOf(form.result)),
                  form.enforcement);
  }
  bool RaiseForm(const IntegerOperation& form) {
    return Impose(graph_.Equal(graph_.Apply(form.op, NodesOf(form.operands)), NodeOf(form.result)),
                  form.enforcement);
  }
  bool RaiseForm(const Tour& form) {
    return Impose(graph_.Circuit(NodesOf(form.successors), form.optional_nodes), form.enforcement);
  }
  bool RaiseForm(const TaskSet& form) {
    std::vector<Activity> tasks;
    tasks.reserve(form.tasks.size());
    for (const TaskSet::Task& task : form.tasks) {
      tasks.push_back(
          {NodeOf(task.start), NodeOf(task.duration), NodeOf(task.demand), NodeOf(task.present)});
    }
    return Impose(graph_.Tasks(form.limit, tasks, NodeOf(form.capacity)), form.enforcement);
  }
  bool RaiseForm(const Resource& form) {
    std::vector<Activity> tasks;
    tasks.reserve(scope_.size());
    for (size_t i = 0; i < scope_.size(); ++i) {
      tasks.push_back({scope_[i], graph_.Constant(form.tasks[i].duration),
                       graph_.Constant(form.tasks[i].demand), graph_.Constant(1)});
    }
    return form.weight >= problem_.top &&
           Impose(graph_.Tasks(TaskSet::Limit::kCapacity, tasks, graph_.Constant(form.capacity)),
                  {});
  }

  const Problem& problem_;
  Expressions& into_;
  Graph& graph_;
  std::vector<std::optional<Node>> variables_;
  std::vector<Node> scope_;  // Of the function in hand.
};

}  // namespace

std::optional<Problem> RaiseRules(const Problem& problem) {
  const auto is_worth_raising = [&](const Function& function) {
    return problem.expressions != nullptr ? !function.numbers.empty()
                                          : std::holds_alternative<Tour>(function.form) ||
                                                std::holds_alternative<TaskSet>(function.form);
  };
  if (std::ranges::none_of(problem.functions, is_worth_raising)) return std::nullopt;
  const auto expressions = std::make_shared<Expressions>(
      problem.expressions == nullptr ? Expressions() : *problem.expressions);
  Problem raised = problem;
  Raiser raiser(problem, *expressions);
  std::erase_if(raised.functions, [&](const Function& function) { return raiser.Raise(function); });
  raised.expressions = expressions;
  return raised;
}

}  // namespace trailbound::internal::expr
