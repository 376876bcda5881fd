#include "model/rewrite/usage.h"

#include <algorithm>

#include "model/expressions/globals.h"

namespace trailbound::internal::rewrite {
namespace {

// 1 if the node never falls when that operand rises, -1 if it never rises, and 0 if unknown.
int TrendOf(const Graph& graph, const Entry& entry, size_t position) {
  if (entry.kind == Kind::kSum) return entry.numbers[position] > 0 ? 1 : -1;
  if (entry.kind == Kind::kElement) return position > 0 ? 1 : 0;
  if (entry.kind == Kind::kWithin && entry.numbers.size() == 2) {
    const Entry& tested = graph[entry.operands[0]];
    return entry.numbers[1] == tested.high ? 1 : entry.numbers[0] == tested.low ? -1 : 0;
  }
  if (entry.kind != Kind::kOperation) return 0;
  if (entry.op() <= Operator::kMaximum) return 1;
  if (entry.op() == Operator::kProduct) return graph[entry.operands[1 - position]].low >= 0 ? 1 : 0;
  const bool is_dividend = entry.op() == Operator::kQuotient && position == 0;
  return is_dividend && graph[entry.operands[1]].low > 0 ? 1 : 0;
}

void AddPaths(int& count, int more) {
  constexpr int kMany = 1 << 29;
  count = std::min(count + more, kMany);
}

void PassDown(const Use& above, int trend, Use& below) {
  AddPaths(below.paths, above.paths);
  const int any_locks = std::max(above.down_locks, above.up_locks);
  AddPaths(below.down_locks, trend == 0 ? any_locks : above.locks(-trend));
  AddPaths(below.up_locks, trend == 0 ? any_locks : above.locks(trend));
  below.falling_may_cost |= trend == 0 ? above.is_in_objective() : above.may_cost(-trend);
  below.rising_may_cost |= trend == 0 ? above.is_in_objective() : above.may_cost(trend);
}

}  // namespace

std::vector<Use> FindUses(const Graph& graph, std::span<const Node> required,
                          std::span<const Term> objective) {
  std::vector<Use> uses(graph.size());
  for (const Node condition : required) {
    ++uses[IndexOf(condition)].paths;
    ++uses[IndexOf(condition)].down_locks;
  }
  for (const auto& [node, weight] : objective) {
    Use& use = uses[IndexOf(node)];
    use.is_priced = true;
    (weight > 0 ? use.rising_may_cost : use.falling_may_cost) = true;
  }
  for (int i = graph.size(); i-- > 0;) {
    const Use use = uses[i];
    if (!use.is_live()) continue;
    const Entry& entry = graph[Node{i}];
    for (size_t k = 0; k < entry.operands.size(); ++k) {
      Use& below = uses[IndexOf(entry.operands[k])];
      PassDown(use, TrendOf(graph, entry, k), below);
      below.is_priced |=
          use.is_priced && entry.kind == Kind::kWithin && graph[entry.operands[k]].is_condition();
      below.is_structural |= (IsGlobal(entry) && (!HasTasks(entry) || k % 4 == 1)) ||
                             (entry.is_affine() && use.is_structural);
    }
  }
  return uses;
}

}  // namespace trailbound::internal::rewrite
