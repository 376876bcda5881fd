#include "api/expressions/reader.h"

#include <algorithm>
#include <forward_list>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/model/names.h"

namespace trailbound::api {
namespace {

class ProgramReader {
 public:
  using Node = expr::Node;
  using Nodes = std::vector<Node>;
  using Steps = std::span<const int32_t>;
  using Operator = expr::Operator;

  // A sum that is used once gets no node, but is spelt out in its user. So a + b + c is one sum.
  ProgramReader(const ModelData& data, const Program& program, expr::Graph& graph,
                const VariableNodes& variables, bool split)
      : data_(data), program_(program), graph_(graph), slots_(program.steps.size()) {
    Mark(split);
    for (int s = 0; s <= last(); ++s) {
      Slot& slot = slots_[s];
      if (OpAt(s) == Op::kVariable) {
        const auto x = static_cast<internal::VarId>(program.steps[s].number);
        slot.node = variables(x);
        slot.names = data.NamesOf(x);
      } else if (slot.uses > (IsLinear(s) ? 1 : 0) && OpAt(s) != Op::kConstant) {
        slot.node = Make(s);
      }
      if (slot.is_measured) slot.miss = Miss(s);
    }
  }

  int last() const { return static_cast<int>(slots_.size()) - 1; }

  Node At(int s) {
    if (!slots_[s].node) slots_[s].node = Linear({{s, 1}});
    return *slots_[s].node;
  }

  Nodes Parts() {
    Nodes parts;
    for (int s = 0; s <= last(); ++s) {
      if (slots_[s].is_required && OpAt(s) != Op::kAll) parts.push_back(ConditionAt(s));
    }
    return parts;
  }

 private:
  struct Slot {
    std::optional<Node> node;
    Node miss = {};
    int uses = 0;  // Of its value.
    bool is_measured = false;
    bool is_required = false;
    const ValueList* names = nullptr;  // Of its values.
  };

  Op OpAt(int s) const { return program_.steps[s].op; }
  bool IsName(int s) const {
    return OpAt(s) == Op::kConstant && IsStandIn(program_.steps[s].number);
  }
  bool IsLinear(int s) const {
    const Steps of = program_.OperandsOf(s);
    return OpAt(s) == Op::kSum || OpAt(s) == Op::kDifference ||
           (OpAt(s) == Op::kProduct &&
            (OpAt(of[0]) == Op::kConstant || OpAt(of[1]) == Op::kConstant));
  }

  // Says what is wanted of each step: its value, its miss, or that it holds.
  void Mark(bool split) {
    slots_.back().is_required = split;
    slots_.back().uses = split ? 0 : 1;
    for (int s = last(); s >= 0; --s) {
      Slot& slot = slots_[s];
      const Op op = OpAt(s);
      const Steps of = program_.OperandsOf(s);
      const bool is_connective = op == Op::kAll || op == Op::kAny || op == Op::kImplies;
      if (slot.is_required && op != Op::kAll) ++slot.uses;
      if (slot.is_measured && !is_connective && !HasUnits(op)) ++slot.uses;
      for (size_t i = 0; i < of.size(); ++i) {
        Slot& operand = slots_[of[i]];
        const bool is_premise = op == Op::kImplies && i == 0;
        operand.is_required |= slot.is_required && op == Op::kAll;
        operand.is_measured |=
            op == Op::kMiss || (slot.is_measured && is_connective && !is_premise);
        if ((slot.uses > 0 && op != Op::kMiss) ||
            (slot.is_measured && (is_premise || HasUnits(op)))) {
          ++operand.uses;
        }
      }
    }
  }

  static bool HasUnits(Op op) {
    return op == Op::kEqual || op == Op::kLess || op == Op::kAtMost || op == Op::kBetween ||
           op == Op::kAllDifferent || op == Op::kNoOverlap || op == Op::kCumulative;
  }

  int64_t NumberAt(int s) const {
    if (IsName(s)) {
      Refuse(absl::StrCat("the value ", data_.DescribeValue(program_.steps[s].number),
                          " is used as a number; compare it with a variable that has it"));
    }
    return program_.steps[s].number;
  }

  // The sum of steps times factors.
  Node Linear(std::vector<std::pair<int, internal::Wide>> open, internal::Wide constant = 0) {
    std::vector<expr::Term> terms;
    while (!open.empty()) {
      const auto [s, factor] = open.back();
      open.pop_back();
      if (std::max(internal::Magnitude(factor), internal::Magnitude(constant)) >= expr::kBeyond) {
        Refuse("a sum may overflow: its terms can add up to more than 2^60");
      }
      const Steps of = program_.OperandsOf(s);
      if (OpAt(s) == Op::kConstant) {
        constant += factor * NumberAt(s);
      } else if (slots_[s].node) {
        terms.push_back({*slots_[s].node, static_cast<int64_t>(factor)});
      } else if (OpAt(s) == Op::kProduct) {
        const int fixed = OpAt(of[0]) == Op::kConstant ? 0 : 1;
        open.emplace_back(of[1 - fixed], factor * NumberAt(of[fixed]));
      } else {
        for (size_t i = 0; i < of.size(); ++i) {
          open.emplace_back(of[i], OpAt(s) == Op::kDifference && i == 1 ? -factor : factor);
        }
      }
    }
    return graph_.Sum(std::move(terms), constant);
  }

  Node ConditionAt(int s) {
    const Node node = At(s);
    Check(graph_.TakeStatus());
    if (!graph_[node].is_condition()) {
      Refuse(absl::StrCat("a condition is needed, and this expression goes from ", graph_[node].low,
                          " to ", graph_[node].high, "; compare it with something"));
    }
    return node;
  }

  Nodes Each(Steps steps, Node (ProgramReader::*read)(int) = &ProgramReader::At) {
    Nodes nodes;
    nodes.reserve(steps.size());
    for (const int s : steps) nodes.push_back((this->*read)(s));
    return nodes;
  }

  // The steps' values, numbered so that equal names are equal numbers. `result` gets those names.
  Nodes ByName(Steps steps, const ValueList** result = nullptr) {
    const auto named = std::ranges::find_if(steps, [&](int s) { return slots_[s].names; });
    const bool only_names = std::ranges::all_of(steps, [&](int s) { return IsName(s); });
    if (named == steps.end() && !(only_names && result != nullptr)) return Each(steps);
    const ValueList& first = named == steps.end() ? merged_.emplace_front() : *slots_[*named].names;
    std::vector<Value> others;
    const auto number = [&](Value name) -> int64_t {
      if (const std::optional<internal::ValueIndex> a = first.Find(name)) return *a;
      if (!data_.value_names.contains(name)) {
        Refuse("no variable of the model has a value of the name given");
      }
      const int64_t place = std::ranges::find(others, name) - others.begin();
      if (place == std::ssize(others)) others.push_back(name);
      return std::ssize(first.values) + place;
    };
    Nodes nodes;
    bool has_numbers = false;
    bool is_renumbered = false;
    for (const int s : steps) {
      const ValueList* const names = slots_[s].names;
      nodes.push_back(IsName(s) ? graph_.Constant(number(program_.steps[s].number)) : At(s));
      has_numbers |= names == nullptr && !IsName(s);
      if (names == nullptr || names == &first) continue;
      Nodes numbers;
      bool agree = true;
      for (const Value name : names->values) {
        agree = number(name) == std::ssize(numbers) && agree;
        numbers.push_back(graph_.Constant(number(name)));
      }
      if (!agree) nodes.back() = graph_.Element(nodes.back(), numbers);
      is_renumbered |= !agree;
    }
    if (has_numbers && is_renumbered) {
      Refuse("variables whose names have different numbers are mixed with plain numbers");
    }
    if (result != nullptr && !has_numbers) {
      others.insert(others.begin(), first.values.begin(), first.values.end());
      *result = &merged_.emplace_front(ValueList::Of(std::move(others)));
    }
    return nodes;
  }

  // a - b + constant. An equality goes by name, and an order by the numbers of the variable's
  // names.
  Node Excess(int a, int b, int64_t constant, bool is_equality) {
    const bool by_name =
        IsName(a) || IsName(b) || (is_equality && slots_[a].names != slots_[b].names);
    if (!by_name) return Linear({{a, 1}, {b, -1}}, constant);
    const int32_t both[] = {a, b};
    const Nodes sides = ByName(both);
    const ValueList* const names = slots_[IsName(a) ? b : a].names;
    const Value name = program_.steps[IsName(a) ? a : b].number;
    if (!is_equality && !names->Find(name)) {
      Refuse(absl::StrCat("the value ", data_.DescribeValue(name),
                          " has no place in the order of what it is compared with"));
    }
    return graph_.Sum({{sides[0], 1}, {sides[1], -1}}, constant);
  }

  Node AtMost(int a, int b, int64_t constant = 0) {
    return graph_.Between(Excess(a, b, constant, false), -expr::kBeyond, 0);
  }
  Node PositivePart(Node node) {
    return graph_.Apply(Operator::kMaximum, {node, graph_.Constant(0)});
  }

  Node Between(Steps of) {
    const auto is_number = [&](int s) { return OpAt(s) == Op::kConstant && !IsName(s); };
    if (!is_number(of[1]) || !is_number(of[2])) {
      return graph_.All({AtMost(of[1], of[0]), AtMost(of[0], of[2])});
    }
    return graph_.Between(At(of[0]), expr::Clamped(NumberAt(of[1])),
                          expr::Clamped(NumberAt(of[2])));
  }

  Node In(Steps of) {
    const Nodes nodes = ByName(of);
    expr::IntervalSet set;
    Nodes ways;
    for (const Node node : std::span(nodes).subspan(1)) {
      const expr::Entry& value = graph_[node];
      value.low == value.high ? set.push_back({value.low, value.low})
                              : ways.push_back(graph_.Equal(nodes[0], node));
    }
    ways.push_back(graph_.Within(nodes[0], std::move(set)));
    return graph_.Any(ways);
  }

  // Python's // and %. They differ from C++'s where the remainder and the divisor differ in sign.
  Node Floored(Node a, Node b, bool is_quotient) {
    const Node towards_zero =
        graph_.Apply(is_quotient ? Operator::kQuotient : Operator::kRemainder, {a, b});
    if (graph_[a].low >= 0 && graph_[b].low >= 0) return towards_zero;
    const Node rest = graph_.Apply(Operator::kRemainder, {a, b});
    const auto below = [&](Node node) { return graph_.Between(node, -expr::kBeyond, -1); };
    const auto above = [&](Node node) { return graph_.Between(node, 1, expr::kBeyond); };
    const Node differ =
        graph_.Any({graph_.All({below(rest), above(b)}), graph_.All({above(rest), below(b)})});
    if (is_quotient) return graph_.Difference(towards_zero, differ);
    return graph_.Sum({{rest}, {graph_.Apply(Operator::kProduct, {differ, b})}});
  }

  std::vector<expr::Activity> TasksAt(int s) {
    const Steps of = program_.OperandsOf(s);
    std::vector<expr::Activity> tasks;
    for (size_t i = 1; i < of.size(); i += 4) {
      const Node demand = OpAt(s) == Op::kCumulative ? At(of[i + 2]) : graph_.Constant(1);
      tasks.push_back({At(of[i]), At(of[i + 1]), demand, ConditionAt(of[i + 3])});
    }
    return tasks;
  }

  Node Make(int s) {
    using Limit = internal::TaskSet::Limit;
    const Steps of = program_.OperandsOf(s);
    if (IsLinear(s)) return Linear({{s, 1}});
    switch (const Op op = OpAt(s)) {
      case Op::kProduct:
        return graph_.Apply(Operator::kProduct, Each(of));
      case Op::kQuotient:
        return graph_.Apply(Operator::kQuotient, Each(of));
      case Op::kRemainder:
        return graph_.Apply(Operator::kRemainder, Each(of));
      case Op::kFloorQuotient:
      case Op::kModulo: {
        const Nodes both = Each(of);
        return Floored(both[0], both[1], op == Op::kFloorQuotient);
      }
      case Op::kPower:
        return graph_.Apply(Operator::kPower, Each(of));
      case Op::kAbsolute:
        return graph_.Apply(Operator::kAbsolute, Each(of));
      case Op::kMinimum:
      case Op::kMaximum:
        if (of.empty()) Refuse("a minimum or maximum needs at least one item");
        return graph_.Apply(op == Op::kMinimum ? Operator::kMinimum : Operator::kMaximum, Each(of));
      case Op::kElement: {
        if (of.size() == 1) Refuse("an empty list is indexed");
        const Node index = At(of[0]);
        return graph_.Element(index, ByName(of.subspan(1), &slots_[s].names));
      }
      case Op::kIfElse: {
        const Node index = ConditionAt(of[0]);
        const Nodes ways = ByName(of.subspan(1), &slots_[s].names);
        const expr::Entry& then = graph_[ways[0]];
        const expr::Entry& otherwise = graph_[ways[1]];
        if (then.low < then.high || otherwise.low < otherwise.high) {
          return graph_.Element(index, {ways[1], ways[0]});
        }
        return graph_.Sum({{index, then.low - otherwise.low}}, otherwise.low);
      }
      case Op::kDistinct:
        return graph_.Distinct(ByName(of));
      case Op::kMiss:
        return slots_[of[0]].miss;
      case Op::kEqual:
        return graph_.Between(Excess(of[0], of[1], 0, true), 0, 0);
      case Op::kNotEqual:
        return graph_.Within(Excess(of[0], of[1], 0, true), expr::Complement({{0, 0}}));
      case Op::kLess:
      case Op::kAtMost:
        return AtMost(of[0], of[1], op == Op::kLess ? 1 : 0);
      case Op::kBetween:
        return Between(of);
      case Op::kIn:
        return In(of);
      case Op::kNot:
        return graph_.Not(ConditionAt(of[0]));
      case Op::kAll:
        return graph_.All(Each(of, &ProgramReader::ConditionAt));
      case Op::kAny:
        return graph_.Any(Each(of, &ProgramReader::ConditionAt));
      case Op::kImplies:
        return graph_.Any({graph_.Not(ConditionAt(of[0])), ConditionAt(of[1])});
      case Op::kAllDifferent:
        return graph_.AllDifferent(ByName(of));
      case Op::kCircuit:
      case Op::kSubcircuit:
        return graph_.Circuit(Each(of), op == Op::kSubcircuit);
      default: {
        const Node capacity = At(of[0]);
        return graph_.Tasks(op == Op::kCumulative ? Limit::kCapacity : Limit::kNoOverlap,
                            TasksAt(s), capacity);
      }
    }
  }

  // It is 0 just where the condition holds.
  Node Miss(int s) {
    const Steps of = program_.OperandsOf(s);
    std::vector<expr::Term> parts;
    Nodes ways;
    switch (const Op op = OpAt(s)) {
      case Op::kEqual:
        if (slots_[of[0]].names || slots_[of[1]].names) return graph_.Not(Make(s));
        return graph_.Apply(Operator::kAbsolute, {Excess(of[0], of[1], 0, true)});
      case Op::kLess:
      case Op::kAtMost:
        return PositivePart(Excess(of[0], of[1], op == Op::kLess ? 1 : 0, false));
      case Op::kBetween:
        return graph_.Apply(
            Operator::kMaximum,
            {Excess(of[1], of[0], 0, false), Excess(of[0], of[2], 0, false), graph_.Constant(0)});
      case Op::kAll:
        for (const int part : of) parts.push_back({slots_[part].miss});
        return graph_.Sum(std::move(parts));
      case Op::kAny:
        for (const int way : of) ways.push_back(slots_[way].miss);
        return ways.empty() ? graph_.Constant(1) : graph_.Apply(Operator::kMinimum, ways);
      case Op::kImplies:
        return graph_.Apply(Operator::kProduct, {ConditionAt(of[0]), slots_[of[1]].miss});
      case Op::kAllDifferent:
        return graph_.Sum({{graph_.Distinct(ByName(of)), -1}}, std::ssize(of));
      case Op::kNoOverlap:
      case Op::kCumulative: {
        const Node capacity = At(of[0]);
        return graph_.Overload(TasksAt(s), capacity);
      }
      default:
        return op == Op::kNot ? MissOfNegation(of[0]) : graph_.Not(ConditionAt(s));
    }
  }

  Node MissOfNegation(int s) {
    const Steps of = program_.OperandsOf(s);
    if (OpAt(s) == Op::kLess || OpAt(s) == Op::kAtMost) {
      return PositivePart(Excess(of[1], of[0], OpAt(s) == Op::kLess ? 0 : 1, false));
    }
    if (OpAt(s) != Op::kNotEqual || slots_[of[0]].names || slots_[of[1]].names) {
      return ConditionAt(s);
    }
    return graph_.Apply(Operator::kAbsolute, {Excess(of[0], of[1], 0, true)});
  }

  const ModelData& data_;
  const Program& program_;
  expr::Graph& graph_;
  std::vector<Slot> slots_;
  std::forward_list<ValueList> merged_;
};

}  // namespace

expr::Node ReadValue(const ModelData& data, const Program& program, expr::Graph& graph,
                     const VariableNodes& variables) {
  ProgramReader reader(data, program, graph, variables, /*split=*/false);
  const expr::Node whole = reader.At(reader.last());
  graph.CheckUsable(whole);
  Check(graph.TakeStatus());
  return whole;
}

std::vector<expr::Node> ReadConditions(const ModelData& data, const Program& program,
                                       expr::Graph& graph, const VariableNodes& variables) {
  return ProgramReader(data, program, graph, variables, /*split=*/true).Parts();
}

}  // namespace trailbound::api
