// The soft globals of trailbound.mzn that the lowering would not recover from an expression. Each
// is stated twice: as the cost function, for the objective, and as an expression, for any other
// use.
#include <algorithm>
#include <array>
#include <set>
#include <utility>
#include <vector>

#include "formats/flatzinc/predicates/predicates.h"
#include "formats/text/error.h"
#include "model/limits.h"

namespace trailbound::internal::flatzinc {
namespace {

using Terms = std::vector<expr::Term>;

Node PositivePart(expr::Graph& graph, Terms terms, Wide constant) {
  return graph.Apply(expr::Operator::kMaximum,
                     {graph.Constant(0), graph.Sum(std::move(terms), constant)});
}

Node Occurrences(const Call& call, const std::vector<Node>& operands, int64_t value) {
  call.target->builder.Charge(std::ssize(operands));
  Terms terms;
  for (const Node x : operands) terms.push_back({call.graph().Between(x, value, value), 1});
  return call.graph().Sum(std::move(terms));
}

// The sum, cut to what the library declares as the result's domain, so that the domain is implied.
Node CappedSum(expr::Graph& graph, Terms terms, Wide most) {
  return graph.Apply(expr::Operator::kMinimum,
                     {graph.Sum(std::move(terms)), graph.Constant(expr::Clamped(most))});
}

Node Repeats(const Call& call) {
  expr::Graph& graph = call.graph();
  return graph.Sum({{graph.Distinct(call.Operands(0)), -1}}, std::ssize(call.Array(0)));
}

Node EqualPairs(const Call& call) {
  const std::vector<Node> x = call.Operands(0);
  Terms terms;
  for (size_t i = 0; i < x.size(); ++i) {
    call.target->builder.Charge(static_cast<int64_t>(i));
    for (size_t j = 0; j < i; ++j) terms.push_back({call.graph().Equal(x[i], x[j]), 1});
  }
  return call.graph().Sum(std::move(terms));
}

template <build::Result (*kBuild)(const build::Scope&, Cost)>
void PriceLists(const Call& call, Cost weight) {
  std::vector<Node> operands = call.Operands(0);
  if (weight == 0 || operands.empty()) return;
  if (call[1].kind == Datum::Kind::kArray) {
    for (const Node y : call.Operands(1)) operands.push_back(y);
  }
  call.target->builder.Add(kBuild(call.ScopeOf(operands), weight));
}

// Each x that has more equals up to its place than y has in all must change.
Node Unmatched(const Call& call) {
  expr::Graph& graph = call.graph();
  const std::vector<Node> x = call.Operands(0);
  const std::vector<Node> y = call.Operands(1);
  Terms changes;
  for (size_t i = 0, n = call.Length({0, 1}); i < n; ++i) {
    call.target->builder.Charge(static_cast<int64_t>(2 * n));
    Terms lack;
    for (size_t j = 0; j < i; ++j) lack.push_back({graph.Equal(x[i], x[j]), 1});
    for (const Node other : y) lack.push_back({graph.Equal(x[i], other), -1});
    changes.push_back({graph.Between(graph.Sum(std::move(lack)), 0, expr::kBeyond), 1});
  }
  return graph.Sum(std::move(changes));
}

std::vector<build::Occurrences> CountRanges(const Call& call) {
  std::vector<build::Occurrences> ranges;
  std::set<int64_t> values;
  for (size_t i = 0, n = call.Length({1, 2, 3}); i < n; ++i) {
    const int64_t value = call.Array(1)[i].number;
    const int64_t low = call.Array(2)[i].number;
    const int64_t high = std::min<int64_t>(call.Array(3)[i].number, kMaxCount);
    if (low < 0 || low > high || !values.insert(value).second) {
      throw FormatError("each value needs one range of counts, with 0 <= low <= high");
    }
    ranges.push_back({value, static_cast<int>(low), static_cast<int>(high)});
  }
  return ranges;
}

Node LargerMiss(const Call& call) {
  expr::Graph& graph = call.graph();
  const std::vector<Node> operands = call.Operands(0);
  Terms shortage;
  Terms excess;
  for (const build::Occurrences& range : CountRanges(call)) {
    const Node count = Occurrences(call, operands, range.value);
    shortage.push_back({PositivePart(graph, {{count, -1}}, range.low), 1});
    excess.push_back({PositivePart(graph, {{count, 1}}, -range.high), 1});
  }
  return graph.Apply(expr::Operator::kMaximum, {graph.Sum(shortage), graph.Sum(excess)});
}

void PriceLargerMiss(const Call& call, Cost weight) {
  if (weight == 0) return;
  if (call.Array(0).empty()) return call.target->builder.Minimize(LargerMiss(call), weight);
  call.target->builder.Add(
      build::CardinalityByVar(call.ScopeOf(call.Operands(0)), CountRanges(call), weight));
}

std::vector<build::Task> FixedTasks(const Call& call) {
  std::vector<build::Task> tasks;
  for (size_t i = 0, n = call.Length({0, 1, 2}); i < n; ++i) {
    const int64_t duration = call.Array(1)[i].number;
    const int64_t demand = call.Array(2)[i].number;
    if (std::min({duration, demand, call.Number(3)}) < 0 ||
        std::max(duration, demand) > kMaxCount) {
      throw FormatError("durations and demands must be from 0 to 10^9, and a capacity at least 0");
    }
    tasks.push_back({duration, demand});
  }
  return tasks;
}

Node Overload(const Call& call) {
  expr::Graph& graph = call.graph();
  const std::vector<Node> starts = call.Operands(0);
  const std::vector<build::Task> tasks = FixedTasks(call);
  Interval times = {expr::kBeyond, -expr::kBeyond};
  Wide energy = 0;
  for (size_t i = 0; i < tasks.size(); ++i) {
    times = {std::min(times.low, graph[starts[i]].low),
             std::max(times.high, graph[starts[i]].high + tasks[i].duration)};
    energy += Wide{tasks[i].duration} * tasks[i].demand;
  }
  call.target->builder.Charge(Saturate(Wide{times.high - times.low} * std::ssize(tasks)));
  Terms overloads;
  for (int64_t t = times.low; t < times.high; ++t) {
    Terms load;
    for (size_t i = 0; i < tasks.size(); ++i) {
      load.push_back({graph.Between(starts[i], t - tasks[i].duration + 1, t), tasks[i].demand});
    }
    overloads.push_back({PositivePart(graph, std::move(load), -call.Number(3)), 1});
  }
  return CappedSum(graph, std::move(overloads), energy);
}

void PriceOverload(const Call& call, Cost weight) {
  if (weight == 0 || call.Array(0).empty()) return;
  const build::Scope scope = call.target->builder.ScopeOf(call.Operands(0), /*listed=*/false);
  call.target->builder.Add(build::Cumulative(scope, FixedTasks(call), call.Number(3), weight));
}

constexpr Predicate Priced(std::string_view name, std::string_view signature,
                           Node (*node)(const Call&), void (*price)(const Call&, Cost)) {
  return {.name = name, .signature = signature, .node = node, .price = price, .is_total = false};
}

constexpr auto kSoftGlobals = std::to_array<Predicate>({
    Priced("trailbound_soft_all_different", "Vr", Repeats, PriceLists<build::AllDifferentVar>),
    Priced("trailbound_soft_all_different_pairs", "Vr", EqualPairs,
           PriceLists<build::AllDifferentDec>),
    Priced("trailbound_soft_same", "VVr", Unmatched, PriceLists<build::SameVar>),
    Priced("trailbound_soft_cardinality_var", "VNNNr", LargerMiss, PriceLargerMiss),
    Priced("trailbound_soft_cumulative", "VNNnr", Overload, PriceOverload),
});

}  // namespace

std::span<const Predicate> SoftGlobals() { return kSoftGlobals; }

}  // namespace trailbound::internal::flatzinc
