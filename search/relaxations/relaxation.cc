#include "search/relaxations/relaxation.h"

#include "model/evaluate.h"

namespace trailbound::internal::expr {

bool HasModestCosts(Structure& structure) {
  const auto is_modest = [&](std::span<const Term> terms, Wide total) {
    for (const auto& [node, weight] : terms) {
      const Entry& entry = structure.graph()[node];
      total += Magnitude(weight) * std::max(Magnitude(entry.low), Magnitude(entry.high));
      if (total > kModest) return false;
    }
    return total <= kModest;
  };
  const Expressions& stated = *structure.problem().expressions;
  return is_modest(stated.objective, Magnitude(stated.least)) &&
         is_modest(structure.objective().terms, Magnitude(structure.objective().constant));
}

std::span<const Node> DifferentOperands(const Graph& graph, Node condition) {
  const Entry& test = graph[condition];
  if (test.kind != Kind::kWithin) return {};
  const Entry& count = graph[test.operands[0]];
  if (count.kind != Kind::kDistinct || test.numbers[0] < std::ssize(count.operands)) return {};
  return OperandsOf(count);
}

UnarySurplus::UnarySurplus(Structure& structure, Tabulator& tabulator, Meter& meter)
    : graph_(structure.graph()), tabulator_(tabulator), meter_(meter) {
  constexpr int64_t kWorkPerRoot = 30;
  const auto parts_of = [&](Node node) -> Parts* {
    const Entry& entry = graph_[node];
    meter.Charge(kWorkPerRoot);
    if (entry.support.size() != 1 || !Tabulator::IsQuick(entry, Entry::kMaxTuples)) return nullptr;
    return &parts_[graph_.IdOf(entry.support[0])];
  };
  for (const Term& term : structure.objective().terms) {
    if (Parts* const parts = parts_of(term.node)) parts->terms.push_back(term);
  }
  for (const Node rule : structure.required()) {
    if (Parts* const parts = parts_of(rule)) parts->rules.push_back(rule);
  }
  for (const Function& function : structure.problem().functions) {
    if (function.arity() == 1) parts_[function.scope[0]].functions.push_back(&function);
  }
}

std::vector<Cost> UnarySurplus::Of(Node variable) {
  constexpr int64_t kWorkPerValue = 15;
  const Parts& parts = parts_[graph_.IdOf(variable)];
  std::vector<Cost> costs(graph_.NumbersOf(variable).size);
  const auto add = [&](ValueIndex a, Cost cost) { costs[a] = std::min(costs[a] + cost, kModest); };
  for (const Term& term : parts.terms) {
    const std::vector<int64_t> values = tabulator_.Compute(term.node);
    for (ValueIndex a = 0; a < std::ssize(costs); ++a) add(a, SurplusOf(graph_, term, values[a]));
  }
  for (const Node rule : parts.rules) {
    const std::vector<int64_t> holds = tabulator_.Compute(rule);
    for (ValueIndex a = 0; a < std::ssize(costs); ++a) add(a, holds[a] == 1 ? 0 : kModest);
  }
  for (const Function* function : parts.functions) {
    for (ValueIndex a = 0; a < std::ssize(costs); ++a) add(a, Evaluate(*function, {&a, 1}));
    meter_.Charge(kWorkPerValue * std::ssize(costs));
  }
  return costs;
}

StatedRelaxation::StatedRelaxation(const Context& context, Structure& structure)
    : graph_(structure.graph()),
      meter_(context.meter),
      tabulator_(graph_, meter_),
      incumbent_(context.incumbent),
      floor_(structure.objective().constant + LeastOf(graph_, structure.objective().terms)) {}

bool StatedRelaxation::Run(int64_t work) {
  constexpr int64_t kWorkPerStep = 1000;
  const int64_t before = meter_.work();
  while (meter_.work() - before < work && !incumbent_.closed() && !meter_.Stopped()) {
    meter_.Charge(kWorkPerStep);
    if (!Step()) return false;
  }
  return true;
}

}  // namespace trailbound::internal::expr
