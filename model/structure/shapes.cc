#include "model/structure/shapes.h"

#include <algorithm>

namespace trailbound::internal::expr {
namespace {

// Opens each condition that says that so many of some conditions hold as `needed` gives.
template <typename Needed>
std::vector<Node> OpenConnectives(const Graph& graph, Node condition, Needed needed) {
  constexpr size_t kMostNesting = 100'000;  // Sharing could otherwise make the list exponential.
  std::vector<Node> parts;
  for (std::vector<Node> open = {condition}; !open.empty();) {
    const Node node = open.back();
    open.pop_back();
    const std::optional<RangeTest> test = AsRangeTest(graph, node);
    const Entry& sum = graph[test ? test->sum : node];
    bool opens = test && sum.kind == Kind::kSum && test->high == kBeyond &&
                 test->low == needed(std::ssize(sum.operands)) && parts.size() < kMostNesting;
    for (size_t i = 0; opens && i < sum.operands.size(); ++i) {
      opens = sum.numbers[i] == 1 && graph[sum.operands[i]].is_condition();
    }
    if (opens) {
      open.insert(open.end(), sum.operands.rbegin(), sum.operands.rend());
    } else {
      parts.push_back(node);
    }
  }
  return parts;
}

}  // namespace

std::optional<LinearSum> Linearized(const Graph& graph, std::vector<Term> terms,
                                    int64_t most_steps) {
  const auto by_node = [](const Term& a, const Term& b) { return a.node < b.node; };
  std::ranges::make_heap(terms, by_node);
  LinearSum sum;
  // Users come before operands, so each node is met once, with its whole coefficient.
  while (!terms.empty()) {
    const Node node = terms.front().node;
    Wide coefficient = 0;
    for (; !terms.empty() && terms.front().node == node; terms.pop_back()) {
      coefficient += terms.front().coefficient;
      std::ranges::pop_heap(terms, by_node);
    }
    const Entry& entry = graph[node];
    if (coefficient == 0) continue;
    if (entry.kind == Kind::kConstant) {
      sum.constant = Clamped(sum.constant + coefficient * entry.low);
    } else if (entry.kind != Kind::kSum) {
      sum.terms.push_back({node, Clamped(coefficient)});
    } else {
      if ((most_steps -= std::ssize(entry.operands)) < 0) return std::nullopt;
      sum.constant = Clamped(sum.constant + coefficient * entry.numbers.back());
      for (size_t i = 0; i < entry.operands.size(); ++i) {
        terms.push_back({entry.operands[i], Clamped(coefficient * entry.numbers[i])});
        std::ranges::push_heap(terms, by_node);
      }
    }
  }
  std::ranges::reverse(sum.terms);
  return sum;
}

std::optional<RangeTest> AsRangeTest(const Graph& graph, Node condition) {
  const Entry& entry = graph[condition];
  if (entry.kind != Kind::kWithin || entry.numbers.size() != 2) return std::nullopt;
  const Entry& sum = graph[entry.operands[0]];
  return RangeTest{entry.operands[0], entry.numbers[0] > sum.low ? entry.numbers[0] : -kBeyond,
                   entry.numbers[1] < sum.high ? entry.numbers[1] : kBeyond};
}

std::vector<Node> DisjunctsOf(const Graph& graph, Node condition) {
  return OpenConnectives(graph, condition, [](int64_t) { return 1; });
}

std::vector<Node> ConjunctsOf(const Graph& graph, Node condition) {
  return OpenConnectives(graph, condition, [](int64_t all) { return all; });
}

std::optional<ShiftedVariable> AsShiftedVariable(const Graph& graph, Node node) {
  const Entry& entry = graph[node];
  if (entry.kind == Kind::kConstant) return ShiftedVariable{std::nullopt, entry.low};
  if (entry.kind == Kind::kVariable) return ShiftedVariable{node};
  if (!entry.is_affine() || entry.numbers[0] != 1 ||
      graph[entry.operands[0]].kind != Kind::kVariable) {
    return std::nullopt;
  }
  return ShiftedVariable{entry.operands[0], entry.numbers[1]};
}

std::vector<VarId> FewVariablesOf(const Graph& graph, Node node, int most) {
  constexpr int kStepsPerVariable = 8;
  std::vector<VarId> variables;
  boost::container::small_vector<Node, 32> open = {node};
  for (int64_t steps = int64_t{kStepsPerVariable} * most; !open.empty();) {
    const Entry& entry = graph[open.back()];
    open.pop_back();
    for (const Node variable : entry.support) variables.push_back(graph.IdOf(variable));
    if (entry.kind == Kind::kVariable && entry.support.empty()) {
      variables.push_back(static_cast<VarId>(entry.numbers[0]));
    }
    if (!entry.support.empty()) continue;
    if ((steps -= std::ssize(entry.operands)) < 0) return {};
    open.insert(open.end(), entry.operands.begin(), entry.operands.end());
  }
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  if (std::ssize(variables) > most) variables.clear();
  return variables;
}

}  // namespace trailbound::internal::expr
