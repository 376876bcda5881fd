#include "formats/flatzinc/rules_as_nodes.h"

#include <utility>
#include <variant>
#include <vector>

namespace trailbound::internal::flatzinc {
namespace {

class RuleAsNodes {
 public:
  using Node = expr::Node;

  RuleAsNodes(const Function& function, std::span<const Node> variables,
              expr::Expressions& expressions)
      : function_(function),
        variables_(variables),
        expressions_(expressions),
        graph_(expressions.graph) {}

  bool operator()(const WeightedSum& form) {
    const Row& goal = form.goal;
    const Node sum = SumOf(form.coefficients);
    const auto charge = [&](Cost weight, int64_t sign, int64_t side) {
      const Node is_past = sign > 0 ? graph_.Between(sum, side + 1, expr::kBeyond)
                                    : graph_.Between(sum, -expr::kBeyond, side - 1);
      if (weight == 0 || graph_[is_past].high == 0) return;
      if (weight >= kMaxCost || goal.shape == Row::Shape::kStep) return Charge(is_past, weight);
      const Node distance = graph_.Apply(
          expr::Operator::kMaximum, {graph_.Constant(0), graph_.Sum({{sum, sign}}, -sign * side)});
      Charge(goal.shape == Row::Shape::kLinear
                 ? distance
                 : graph_.Apply(expr::Operator::kProduct, {distance, distance}),
             weight);
    };
    // An empty range charges the larger of its two sides, which only rows can say.
    if (goal.low > goal.high) return false;
    charge(goal.shortage, -1, goal.low);
    charge(goal.excess, 1, goal.high);
    return true;
  }

  bool operator()(const Resource& form) {
    std::vector<expr::Activity> tasks;
    tasks.reserve(form.tasks.size());
    for (int i = 0; i < std::ssize(form.tasks); ++i) {
      tasks.push_back({At(i), graph_.Constant(form.tasks[i].duration),
                       graph_.Constant(form.tasks[i].demand), graph_.Constant(1)});
    }
    const Node capacity = graph_.Constant(form.capacity);
    Charge(form.weight >= kMaxCost
               ? graph_.Not(graph_.Tasks(TaskSet::Limit::kCapacity, tasks, capacity))
               : graph_.Overload(tasks, capacity),
           form.weight);
    return true;
  }

  template <typename Kind>
  bool operator()(const Kind& form) {
    if constexpr (requires { form.enforcement; }) {
      const Node is_broken = graph_.All({NodeOf(form.enforcement.when), graph_.Not(Holds(form))});
      Charge(is_broken, form.enforcement.weight);
    }
    return requires { form.enforcement; };
  }

 private:
  void Charge(Node amount, Cost weight) {
    if (weight < kMaxCost) return expressions_.objective.push_back({amount, weight});
    expressions_.required.push_back(graph_.Between(amount, 0, 0));
  }

  // The function may number a variable's values in its own way.
  Node At(int position) {
    const Node variable = variables_[function_.scope[position]];
    const Numbering own = graph_.NumbersOf(variable);
    const Numbering& numbers = function_.numbers[position];
    const int64_t shift = numbers[0] - own[0];
    bool is_shift = true;
    for (ValueIndex a = 0; (own.listed || numbers.listed) && a < own.size; ++a) {
      is_shift = is_shift && numbers[a] - own[a] == shift;
    }
    if (is_shift) return graph_.Sum({{variable}}, shift);
    std::vector<expr::Term> terms;
    terms.reserve(own.size);
    for (ValueIndex a = 0; a < own.size; ++a) {
      terms.push_back({graph_.Between(variable, own[a], own[a]), numbers[a]});
    }
    return graph_.Sum(std::move(terms));
  }

  Node SumOf(const std::vector<int64_t>& coefficients) {
    std::vector<expr::Term> terms;
    terms.reserve(coefficients.size());
    for (int i = 0; i < std::ssize(coefficients); ++i) terms.push_back({At(i), coefficients[i]});
    return graph_.Sum(std::move(terms));
  }

  Node NodeOf(const Operand& operand) {
    return operand.is_constant() ? graph_.Constant(operand.offset)
                                 : graph_.Sum({{At(operand.position)}}, operand.offset);
  }
  Node NodeOf(const Condition& condition) {
    using Relation = Condition::Relation;
    const auto& [operand, relation, number] = condition;
    const Node within =
        graph_.Between(NodeOf(operand), relation == Relation::kAtMost ? -expr::kBeyond : number,
                       relation == Relation::kAtLeast ? expr::kBeyond : number);
    return relation == Relation::kNotEqual ? graph_.Not(within) : within;
  }
  template <typename Item>
  std::vector<Node> NodesOf(const std::vector<Item>& items) {
    std::vector<Node> nodes;
    nodes.reserve(items.size());
    for (const Item& item : items) nodes.push_back(NodeOf(item));
    return nodes;
  }

  // What make() gives is defined, and equals the result.
  template <typename Make>
  Node Yields(Make make, const Operand& result) {
    graph_.TakePremises();
    const Node value = make();
    std::vector<Node> conditions = graph_.TakePremises();
    conditions.push_back(graph_.Equal(value, NodeOf(result)));
    return graph_.All(conditions);
  }

  Node Holds(const ClauseOf& form) { return graph_.Any(NodesOf(form.conditions)); }
  Node Holds(const ReifiedSum& form) {
    const Node within = graph_.Between(SumOf(form.coefficients), form.low, form.high);
    return graph_.Equal(within, NodeOf(form.inside));
  }
  Node Holds(const ElementOf& form) {
    return Yields([&] { return graph_.Element(NodeOf(form.index), NodesOf(form.entries)); },
                  form.result);
  }
  Node Holds(const IntegerOperation& form) {
    const auto apply = [&] {
      const Node value = graph_.Apply(form.op, NodesOf(form.operands));
      // Where it must equal the result, it cannot overflow.
      if (const expr::Entry& result = graph_[NodeOf(form.result)];
          form.enforcement.IsAlwaysHard(kMaxCost)) {
        graph_.Narrow(value, result.low, result.high);
      }
      return value;
    };
    return Yields(apply, form.result);
  }
  Node Holds(const Tour& form) {
    return graph_.Circuit(NodesOf(form.successors), form.optional_nodes);
  }
  Node Holds(const TaskSet& form) {
    std::vector<expr::Activity> tasks;
    tasks.reserve(form.tasks.size());
    for (const auto& [start, duration, demand, present] : form.tasks) {
      tasks.push_back({NodeOf(start), NodeOf(duration), NodeOf(demand), NodeOf(present)});
    }
    return graph_.Tasks(form.limit, tasks, NodeOf(form.capacity));
  }

  const Function& function_;
  std::span<const Node> variables_;
  expr::Expressions& expressions_;
  expr::Graph& graph_;
};

}  // namespace

bool AddAsNodes(const Function& function, std::span<const expr::Node> variables,
                expr::Expressions& expressions) {
  return std::visit(RuleAsNodes(function, variables, expressions), function.form);
}

}  // namespace trailbound::internal::flatzinc
