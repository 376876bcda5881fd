// A no-overlap of two tasks is a disjunction. Where a model has one for each pair, they are written
// so, and separations.cc sees whether they make a machine. The solutions stay the same.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {
namespace {

constexpr size_t kFirstTask = 1;
constexpr size_t kSecondTask = 5;

bool IsPlainPair(const Graph& graph, const Entry& entry) {
  if (entry.kind != Kind::kTasks || entry.operands.size() != kSecondTask + 4 ||
      static_cast<Tasks::Limit>(entry.numbers[0]) == Tasks::Limit::kCapacity) {
    return false;
  }
  return std::ranges::all_of(std::array{kFirstTask, kSecondTask}, [&](size_t i) {
    const Entry& duration = graph[entry.operands[i + 1]];
    return duration.kind == Kind::kConstant && duration.low > 0 &&
           graph[entry.operands[i + 3]].low == 1;
  });
}

}  // namespace

int SplitTaskPairs(Draft& draft) {
  // A task may well be on a machine or two that happen to have one other.
  constexpr int kMostSmallMachines = 2;
  absl::flat_hash_map<Node, int> pairs_of;
  std::vector<int> rows;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const Entry& entry = draft[draft.required()[r].node];
    if (!IsPlainPair(draft.graph(), entry)) continue;
    rows.push_back(r);
    for (const size_t i : {kFirstTask, kSecondTask}) ++pairs_of[entry.operands[i]];
  }
  const auto is_in_many = [](const auto& entry) { return entry.second > kMostSmallMachines; };
  if (std::ranges::none_of(pairs_of, is_in_many)) return 0;
  Graph& graph = draft.Edit();
  for (const int r : rows) {
    const auto& operands = graph[draft.required()[r].node].operands;
    const auto precedes = [&](size_t i, size_t j) {
      return graph.AtMost(graph.Sum({{operands[i]}, {operands[i + 1]}}), operands[j]);
    };
    draft.Require(
        graph.Any({precedes(kFirstTask, kSecondTask), precedes(kSecondTask, kFirstTask)}));
    draft.Drop(r);
  }
  return static_cast<int>(rows.size());
}

}  // namespace trailbound::internal::rewrite
