// The hard global constraints that the library folder declares, but for automata.
#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "formats/flatzinc/predicates/predicates.h"
#include "formats/text/error.h"

namespace trailbound::internal::flatzinc {
namespace {

using Limit = Tasks::Limit;

template <typename Test>
Node CountWhere(expr::Graph& graph, const std::vector<Node>& operands, Test test) {
  std::vector<expr::Term> terms;
  terms.reserve(operands.size());
  for (const Node operand : operands) terms.push_back({test(operand), 1});
  return graph.Sum(std::move(terms));
}

Node CountEqual(const Call& call) {
  const auto test = [&](Node x) { return call.graph().Equal(x, call.Operand(1)); };
  return CountWhere(call.graph(), call.Operands(0), test);
}

Node CountAmong(const Call& call) {
  const auto test = [&](Node x) { return call.graph().Within(x, call.Set(2)); };
  return CountWhere(call.graph(), call.Operands(1), test);
}

Node CountsInRanges(const Call& call) {
  expr::Graph& graph = call.graph();
  const std::vector<Node> operands = call.Operands(0);
  std::vector<Node> conditions;
  for (size_t i = 0, n = call.Length({1, 2, 3}); i < n; ++i) {
    call.target->builder.Charge(std::ssize(operands));
    const int64_t value = call.Array(1)[i].number;
    const Node count =
        CountWhere(graph, operands, [&](Node x) { return graph.Between(x, value, value); });
    conditions.push_back(graph.Between(count, call.Array(2)[i].number, call.Array(3)[i].number));
  }
  return graph.All(conditions);
}

Node SlidingSums(const Call& call) {
  expr::Graph& graph = call.graph();
  const std::vector<Node> operands = call.Operands(3);
  const int64_t width = call.Number(2);
  if (width < 0) throw FormatError("a window's width is negative");
  std::vector<Node> conditions;
  for (int64_t first = 0; first + width <= std::ssize(operands); ++first) {
    call.target->builder.Charge(width);
    const std::vector<Node> window(operands.begin() + first, operands.begin() + first + width);
    const Node sum = CountWhere(graph, window, [](Node x) { return x; });
    conditions.push_back(graph.Between(sum, call.Number(0), call.Number(1)));
  }
  return graph.All(conditions);
}

Node AllDiffer(const Call& call) { return call.graph().AllDifferent(call.Operands(0)); }

Node DistinctValues(const Call& call) { return call.graph().Distinct(call.Operands(1)); }

template <bool kOptionalNodes>
Node Cycle(const Call& call) {
  std::vector<Node> successors = call.Operands(0);
  if (successors.empty()) return call.graph().Constant(1);
  // MiniZinc's circuit has no loops.
  if (successors.size() == 1 && !kOptionalNodes) return call.graph().Constant(0);
  for (Node& next : successors) next = call.graph().Sum({{next, 1}}, -call.Number(1));
  return call.graph().Circuit(successors, kOptionalNodes);
}

// The arguments are presences if tasks are optional, starts and durations; and with a capacity,
// demands and that.
template <Limit kLimit, bool kOptional>
Node Schedule(const Call& call) {
  constexpr int kStarts = kOptional ? 1 : 0;
  constexpr bool kHasDemands = kLimit == Limit::kCapacity;
  const Node one = call.graph().Constant(1);
  const auto at = [&](int array, size_t i) { return call.target->NodeOf(call.Array(array)[i]); };
  std::vector<expr::Activity> tasks(
      call.Length({0, kStarts, kStarts + 1, kStarts + 1 + kHasDemands}));
  if (tasks.empty()) return one;
  for (size_t i = 0; i < tasks.size(); ++i) {
    tasks[i] = {at(kStarts, i), at(kStarts + 1, i), kHasDemands ? at(kStarts + 2, i) : one,
                kOptional ? at(0, i) : one};
  }
  std::vector<Node> rules = {
      call.graph().Tasks(kLimit, tasks, kHasDemands ? call.Operand(kStarts + 3) : one)};
  // In MiniZinc not even an absent task of a disjunction may have a negative duration.
  for (size_t i = 0; i < tasks.size() && kOptional && !kHasDemands; ++i) {
    rules.push_back(call.graph().Between(tasks[i].duration, 0, expr::kBeyond));
  }
  return call.graph().All(rules);
}

// The last condition is the `else`.
Node FirstThatHolds(const Call& call) {
  size_t i = call.Length({0, 1});
  if (i == 0 || call.document.HullOf(call.Array(0).back()).low != 1) {
    throw FormatError("the last condition of an if-then-else must be true");
  }
  const std::vector<Node> conditions = call.Operands(0);
  const std::vector<Node> values = call.Operands(1);
  Node chosen = values[--i];
  while (i-- > 0) chosen = call.graph().Element(conditions[i], {chosen, values[i]});
  return chosen;
}

std::shared_ptr<const Table> AllowedRows(const build::Scope& scope, const Data& rows) {
  const int arity = scope.arity();
  std::vector<std::unordered_map<int64_t, ValueIndex>> indices(arity);
  for (int i = 0; i < arity; ++i) {
    for (ValueIndex a = 0; a < scope.sizes[i]; ++a) indices[i][scope.ValueAt(i, a)] = a;
  }
  std::vector<ValueIndex> tuples;
  for (size_t first = 0; first < rows.size(); first += arity) {
    for (int i = 0; i < arity; ++i) {
      const auto found = indices[i].find(rows[first + i].number);
      if (found == indices[i].end()) break;
      tuples.push_back(found->second);
    }
    tuples.resize(tuples.size() / arity * arity);
  }
  std::vector<Cost> costs(tuples.size() / arity);
  return Table::Sparse(scope.sizes, kForbidden, std::move(tuples), std::move(costs));
}

void PostTable(const Call& call) {
  if (call.Array(0).empty() || call.Array(1).size() % call.Array(0).size() != 0) {
    throw FormatError("a table's rows do not fit its variables");
  }
  const build::Scope scope = call.ScopeOf(call.Operands(0));
  std::shared_ptr<const Table>& table =
      call.target->tables[{call.Number(1), scope.sizes, scope.values}];
  if (table == nullptr) {
    call.target->builder.Charge(std::ssize(call.Array(1)));
    table = AllowedRows(scope, call.Array(1));
  }
  call.target->builder.Add(TableFunction(scope.variables, table));
}

constexpr auto kGlobals = std::to_array<Predicate>({
    {"fzn_all_different_int", "V", nullptr, AllDiffer},
    {"fzn_nvalue", "rV", nullptr, DistinctValues},
    {"fzn_among", "rVs", nullptr, CountAmong},
    {"fzn_count_eq", "Vvr", nullptr, CountEqual},
    {"fzn_global_cardinality_low_up", "VNNN", nullptr, CountsInRanges},
    {"fzn_sliding_sum", "nnnV", nullptr, SlidingSums},
    {"fzn_if_then_else_int", "BVr", nullptr, FirstThatHolds},
    {"fzn_if_then_else_var_int", "BVr", nullptr, FirstThatHolds},
    {"fzn_if_then_else_var_bool", "BBr", nullptr, FirstThatHolds},
    {"trailbound_circuit", "Vn", nullptr, Cycle<false>},
    {"trailbound_subcircuit", "Vn", nullptr, Cycle<true>},
    {"fzn_cumulative", "VVVv", nullptr, Schedule<Limit::kCapacity, false>},
    {"fzn_disjunctive", "VV", nullptr, Schedule<Limit::kNoOverlap, false>},
    {"fzn_disjunctive_strict", "VV", nullptr, Schedule<Limit::kStrictNoOverlap, false>},
    {"trailbound_cumulative_opt", "BVVVv", nullptr, Schedule<Limit::kCapacity, true>},
    {"trailbound_disjunctive_opt", "BVV", nullptr, Schedule<Limit::kNoOverlap, true>},
    {"trailbound_disjunctive_strict_opt", "BVV", nullptr, Schedule<Limit::kStrictNoOverlap, true>},
    {.name = "trailbound_table", .signature = "VN", .post = PostTable, .is_total = false},
});

}  // namespace

std::span<const Predicate> Globals() { return kGlobals; }

}  // namespace trailbound::internal::flatzinc
