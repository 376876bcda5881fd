#include "api/expressions/miss.h"

#include <span>
#include <utility>

namespace trailbound::api {
namespace {

bool IsConnective(Op op) { return op == Op::kAll || op == Op::kAny || op == Op::kImplies; }

bool HasUnits(Op op) {
  return op == Op::kEqual || op == Op::kLess || op == Op::kAtMost || op == Op::kBetween ||
         op == Op::kAllDifferent || op == Op::kAllDifferentExcept || op == Op::kNoOverlap ||
         op == Op::kCumulative;
}

expr::Node PositivePart(expr::Graph& graph, expr::Node node) {
  return graph.Apply(expr::Operator::kMaximum, {node, graph.Constant(0)});
}

// Named values have no distance, so two that differ are 1 apart.
expr::Node DistanceOf(int a, int b, MissParts& parts, expr::Graph& graph) {
  const expr::Node difference = parts.Excess(a, b, 0, /*is_equality=*/true);
  if (parts.HasNames(a) || parts.HasNames(b)) return graph.Not(graph.Between(difference, 0, 0));
  return graph.Apply(expr::Operator::kAbsolute, {difference});
}

expr::Node MissOfNegation(const Program& program, int s, MissParts& parts, expr::Graph& graph) {
  const std::span<const int32_t> of = program.OperandsOf(s);
  const Op op = program.steps[s].op;
  if (op == Op::kLess || op == Op::kAtMost)
    return PositivePart(graph, parts.Excess(of[1], of[0], op == Op::kLess ? 0 : 1, false));
  if (op != Op::kNotEqual || parts.HasNames(of[0]) || parts.HasNames(of[1]))
    return parts.ConditionAt(s);
  return DistanceOf(of[0], of[1], parts, graph);
}

}  // namespace

bool MissReadsItself(Op op) { return !IsConnective(op) && !HasUnits(op); }
bool MissReadsValue(Op op, size_t i) { return HasUnits(op) || (op == Op::kImplies && i == 0); }
bool MissReadsMiss(Op op, size_t i) { return IsConnective(op) && !MissReadsValue(op, i); }

expr::Node MissOf(const Program& program, int s, MissParts& parts, expr::Graph& graph) {
  using expr::Operator;
  const std::span<const int32_t> of = program.OperandsOf(s);
  switch (const Op op = program.steps[s].op) {
    case Op::kEqual:
      return DistanceOf(of[0], of[1], parts, graph);
    case Op::kLess:
    case Op::kAtMost:
      return PositivePart(graph, parts.Excess(of[0], of[1], op == Op::kLess ? 1 : 0, false));
    case Op::kBetween:
      return graph.Apply(Operator::kMaximum,
                         {parts.Excess(of[1], of[0], 0, false),
                          parts.Excess(of[0], of[2], 0, false), graph.Constant(0)});
    case Op::kAll: {
      std::vector<expr::Term> misses;
      for (const int part : of) misses.push_back({parts.MissAt(part)});
      return graph.Sum(std::move(misses));
    }
    case Op::kAny: {
      std::vector<expr::Node> ways;
      for (const int way : of) ways.push_back(parts.MissAt(way));
      return ways.empty() ? graph.Constant(1) : graph.Apply(Operator::kMinimum, ways);
    }
    case Op::kImplies:
      return graph.Apply(Operator::kProduct, {parts.ConditionAt(of[0]), parts.MissAt(of[1])});
    case Op::kAllDifferent:
    case Op::kAllDifferentExcept: {
      const std::vector<expr::Node> items = parts.ToDiffer(s);
      return graph.Sum({{graph.Distinct(items), -1}}, std::ssize(items));
    }
    case Op::kNoOverlap:
    case Op::kCumulative: {
      const expr::Node capacity = parts.At(of[0]);
      return graph.Overload(parts.TasksAt(s), capacity);
    }
    case Op::kNot:
      return MissOfNegation(program, of[0], parts, graph);
    default:
      return graph.Not(parts.ConditionAt(s));
  }
}

}  // namespace trailbound::api
