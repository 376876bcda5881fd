#include "model/rewrite/floors.h"

#include <algorithm>
#include <utility>

#include "model/rewrite/simplify.h"

namespace trailbound::internal::rewrite {
namespace {

std::optional<Floor> FloorOf(const std::optional<LinearRow>& read, Node variable, int sign) {
  if (!read || !read->is_one_sided()) return std::nullopt;
  const LinearRow row = AsFloor(*read);
  Floor floor = {.factor = 0, .low = row.low};
  for (const Term& term : row.terms) {
    if (term.node == variable) {
      floor.factor = sign * term.coefficient;
    } else {
      floor.rest.push_back(term);
    }
  }
  return floor.factor > 0 ? std::optional(std::move(floor)) : std::nullopt;
}

}  // namespace

Limit::Limit(const Graph& graph, const Requirement& condition, Node variable, int sign) {
  if (condition.disjuncts.empty()) floors.push_back(FloorOf(condition.row, variable, sign).value());
  for (const Literal& literal : condition.disjuncts) {
    if (std::optional<Floor> floor = FloorOf(ReadRow(graph, literal), variable, sign)) {
      floors.push_back(*std::move(floor));
    } else {
      guards.push_back(literal);
    }
  }
}

void Limit::AppendInputs(absl::InlinedVector<Node, 3>& inputs) const {
  for (const Literal& guard : guards) inputs.push_back(guard.node);
  for (const Floor& floor : floors) {
    for (const Term& term : floor.rest) inputs.push_back(term.node);
  }
}

Node Limit::At(Graph& graph, int64_t number) const {
  Literals ways = guards;
  for (const auto& [factor, rest, low] : floors) {
    const int64_t needed = Clamped(low - Wide{factor} * number);
    if (rest.empty() && needed <= 0) return graph.Constant(1);
    if (!rest.empty()) ways.push_back({SimpleWithin(graph, graph.Sum(rest), {{needed, kBeyond}})});
  }
  return SimpleAny(graph, ways);
}

Node Limit::Least(Graph& graph, int64_t lowest) const {
  std::vector<Node> options;
  for (const auto& [factor, rest, low] : floors) {
    std::vector<Term> negated = rest;
    for (Term& term : negated) term.coefficient = -term.coefficient;
    Node least = graph.Sum(std::move(negated), low);
    if (factor > 1) {
      // Rounds up. What is to be divided is counted from `lowest`, so it matters only if positive.
      const Node above = graph.Sum({{least}}, factor - 1 - Wide{factor} * lowest);
      least =
          graph.Sum({{graph.Apply(Operator::kQuotient, {above, graph.Constant(factor)})}}, lowest);
    }
    options.push_back(least);
  }
  const Node least = graph.Apply(Operator::kMinimum, std::move(options));
  if (guards.empty()) return least;
  const Node applies = graph.Not(SimpleAny(graph, guards));
  const Node above = graph.Sum({{least}}, -lowest);
  return graph.Sum({{graph.Apply(Operator::kProduct, {applies, above})}}, lowest);
}

}  // namespace trailbound::internal::rewrite
