#include "model/expressions/raise.h"

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <utility>
#include <variant>

#include "model/evaluate.h"

namespace trailbound::internal::expr {
namespace {

class Raiser {
 public:
  Raiser(Cost top, bool by_distance, Expressions& into)
      : top_(top), by_distance_(by_distance), into_(into), graph_(into.graph) {
    for (int i = 0; i < graph_.size(); ++i) {
      if (graph_[Node{i}].kind == Kind::kVariable) variables_[graph_.IdOf(Node{i})] = Node{i};
    }
  }

  // False if the function has to stay.
  bool Raise(const Function& function) {
    if (function.numbers.empty()) return false;
    scope_.clear();
    for (int i = 0; i < function.arity(); ++i)
      scope_.push_back(NumberOf(function.scope[i], function.numbers[i]));
    const size_t num_required = into_.required.size();
    const size_t num_terms = into_.objective.size();
    const bool is_raised =
        std::visit([&](const auto& form) { return RaiseForm(form); }, function.form);
    graph_.TakePremises();
    if (graph_.TakeStatus().ok() && is_raised) return true;
    into_.required.resize(num_required);
    into_.objective.resize(num_terms);
    return false;
  }

  // For a table that charges a variable of the graph in proportion to its number.
  bool RaiseSlope(const Function& function) {
    const Table* const table = function.table();
    if (table == nullptr || function.arity() != 1 || !table->is_dense() ||
        table->num_listed() < 2 || !variables_.contains(function.scope[0]))
      return false;
    const Numbering& numbers = graph_.NumbersOf(function.scope[0]);
    const std::vector<Cost>& costs = table->costs();
    const Cost slope = costs[1];
    if (numbers.listed != nullptr || slope == 0 || costs.back() >= top_) return false;
    for (size_t a = 0; a < costs.size(); ++a) {
      if (costs[a] != Wide{slope} * a) return false;
    }
    into_.objective.push_back(
        {graph_.Sum({{variables_[function.scope[0]]}}, -numbers.first), slope});
    return true;
  }

 private:
  // The graph gives each variable one numbering, and a function may have another.
  Node NumberOf(VarId x, const Numbering& own) {
    if (!variables_.contains(x)) {
      const Node made = graph_.Variable(x, own);
      if (graph_[made].kind != Kind::kVariable) return made;  // The graph has a fault.
      variables_[x] = made;
    }
    const Node variable = variables_[x];
    const Numbering& known = graph_.NumbersOf(x);
    const Wide shift = Wide{own[0]} - known[0];
    ValueIndex a = own.listed == known.listed ? own.size : 0;
    while (a < own.size && own[a] == known[a] + shift) ++a;
    if (a == own.size) return graph_.Sum({{variable}}, shift);
    std::vector<Term> terms;
    for (a = 0; a < own.size; ++a)
      terms.push_back({graph_.Between(variable, known[a], known[a]), own[a]});
    return graph_.Sum(std::move(terms));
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
    const auto [weight, when] = enforcement;
    std::vector<Node> parts = graph_.TakePremises();
    parts.push_back(rule);
    const Node holds = graph_.Any({graph_.Not(NodeOf(when)), graph_.All(parts)});
    weight >= top_ ? into_.required.push_back(holds)
                   : into_.objective.push_back({graph_.Not(holds), weight});
    return true;
  }

  // For the sum's distance above `side`, or below it if `sign` is -1.
  bool ChargeSide(Node sum, int64_t sign, int64_t side, Cost weight, Row::Shape shape) {
    const Node past = graph_.Sum({{sum, sign}}, -sign * side);
    if (weight == 0 || graph_[past].high <= 0) return true;
    if (shape == Row::Shape::kLinear && graph_[past].low >= 0) {  // As for a makespan.
      into_.objective.push_back({past, weight});
      return true;
    }
    if (!by_distance_) return false;
    if (shape == Row::Shape::kStep) return Impose(graph_.Between(past, -kBeyond, 0), {weight});
    Node amount = graph_.Apply(Operator::kMaximum, {graph_.Constant(0), past});
    if (shape == Row::Shape::kQuadratic)
      amount = graph_.Apply(Operator::kProduct, {amount, amount});
    into_.objective.push_back({amount, weight});
    return graph_.CheckUsable(amount);
  }

  static bool RaiseForm(const auto& /*form*/) { return false; }
  bool RaiseForm(const ClauseOf& form) {
    std::vector<Node> ways;
    ways.reserve(form.conditions.size());
    for (const Condition& condition : form.conditions) ways.push_back(NodeOf(condition));
    return Impose(graph_.Any(ways), form.enforcement);
  }
  bool RaiseForm(const Linear& form) {
    const auto& [terms, low, high, shortage, excess, shape] = form.goal;
    const Node sum = SumOf(form.coefficients);
    if (form.is_rule) {
      return Impose(graph_.Equal(graph_.Between(sum, low, high), NodeOf(form.inside)),
                    form.AsEnforcement());
    }
    const bool has_low = shortage >= top_;
    const bool has_high = excess >= top_;
    if (has_low || has_high)
      Impose(graph_.Between(sum, has_low ? low : -kBeyond, has_high ? high : kBeyond), {});
    // An empty range charges the larger of its two sides, which only rows can say.
    return (low <= high || form.IsHard(top_)) &&
           (has_low || ChargeSide(sum, -1, low, shortage, shape)) &&
           (has_high || ChargeSide(sum, 1, high, excess, shape));
  }
  bool RaiseForm(const ElementOf& form) {
    return !form.entries.empty() &&
           Impose(graph_.Equal(graph_.Element(NodeOf(form.index), NodesOf(form.entries)),
                               NodeOf(form.result)),
                  form.enforcement);
  }
  bool RaiseForm(const IntegerOperation& form) {
    const Node value = graph_.Apply(form.op, NodesOf(form.operands));
    const Node result = NodeOf(form.result);
    // Where it must equal the result, it cannot overflow.
    if (graph_[value].reach() > kMaxNumber && form.enforcement.IsAlwaysHard(top_))
      graph_.Narrow(value, graph_[result].low, graph_[result].high);
    return Impose(graph_.Equal(value, result), form.enforcement);
  }
  bool RaiseForm(const Tour& form) {
    return Impose(graph_.Circuit(NodesOf(form.successors), form.optional_nodes), form.enforcement);
  }
  bool RaiseForm(const Tasks& form) {
    std::vector<Activity> tasks;
    tasks.reserve(form.tasks.size());
    for (const Tasks::Task& task : form.tasks) {
      tasks.push_back(
          {NodeOf(task.start), NodeOf(task.duration), NodeOf(task.demand), NodeOf(task.present)});
    }
    const Node capacity = NodeOf(form.capacity);
    if (!form.by_overload || form.enforcement.weight >= top_)
      return Impose(graph_.Tasks(form.limit, tasks, capacity), form.enforcement);
    if (by_distance_)
      into_.objective.push_back({graph_.Overload(tasks, capacity), form.enforcement.weight});
    return by_distance_;
  }

  Cost top_;
  bool by_distance_;
  Expressions& into_;
  Graph& graph_;
  std::unordered_map<VarId, Node> variables_;
  std::vector<Node> scope_;  // Of the function in hand.
};

}  // namespace

std::vector<Function> Raise(std::vector<Function> functions, Cost top, bool by_distance,
                            Expressions& into,
                            const std::function<void(const Function&)>& on_raised) {
  Raiser raiser(top, by_distance, into);
  std::erase_if(functions, [&](const Function& function) {
    const bool is_raised = raiser.Raise(function);
    if (is_raised && on_raised) on_raised(function);
    return is_raised;
  });
  return functions;
}

std::optional<Problem> RaiseRules(const Problem& problem) {
  const auto is_worth_raising = [&](const Function& function) {
    if (problem.expressions != nullptr) return !function.numbers.empty();
    return std::holds_alternative<Tour>(function.form) ||
           (std::holds_alternative<Tasks>(function.form) && IsRule(function));
  };
  if (std::ranges::none_of(problem.functions, is_worth_raising)) return std::nullopt;
  const auto expressions = std::make_shared<Expressions>(
      problem.expressions == nullptr ? Expressions() : *problem.expressions);
  Problem raised = problem;
  // Local search follows a cost by the distance in fewer steps as a function than as nodes.
  Raiser raiser(problem.top, /*by_distance=*/false, *expressions);
  std::erase_if(raised.functions, [&](const Function& function) { return raiser.Raise(function); });
  std::erase_if(raised.functions,
                [&](const Function& function) { return raiser.RaiseSlope(function); });
  raised.expressions = expressions;
  return raised;
}

}  // namespace trailbound::internal::expr
