// Drops what a required all-different or circuit already says: that some of its operands differ, or
// that at most one of them has some value. The solutions stay the same.
#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "model/expressions/globals.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

class Differences {
 public:
  explicit Differences(const Draft& draft) : draft_(draft), graph_(draft.graph()) {
    constexpr size_t kMostSetsOfVariable = 64;
    for (const Requirement& condition : draft.required()) {
      const std::optional<Node> set = DifferingIn(graph_, condition.node);
      if (!set) continue;
      for (const Node operand : graph_[*set].operands) {
        const std::optional<Node> variable = VariableUnder(graph_, operand);
        if (!variable || sets_of_[*variable].size() == kMostSetsOfVariable) continue;
        sets_of_[*variable].push_back(*set);
        keys_[{*set, *variable}] = operand;
      }
    }
  }

  bool empty() const { return keys_.empty(); }

  bool IsWithinLarger(const Entry& distinct) {
    const auto is_larger = [&](Node set) {
      return graph_[set].operands.size() > distinct.operands.size() &&
             std::ranges::all_of(distinct.operands,
                                 [&](Node operand) { return KeyOf(set, operand) == operand; });
    };
    return std::ranges::any_of(SetsOf(distinct.operands[0]), is_larger);
  }

  // Whether all the tests imply one value of their variables' operands in some set.
  bool AreExclusive(const std::vector<Node>& tests) {
    constexpr int64_t kWorkPerTest = 50;
    return std::ranges::any_of(SetsOf(tests[0]), [&](Node set) {
      draft_.Charge(kWorkPerTest * std::ssize(tests));
      std::optional<int64_t> value;
      return std::ranges::all_of(tests, [&](Node test) {
        const std::optional<Node> key = KeyOf(set, test);
        return key && ImpliesValue(graph_[test], *key, value);
      });
    });
  }

 private:
  const std::vector<Node>& SetsOf(Node node) {
    return sets_of_[VariableUnder(graph_, node).value_or(node)];
  }
  std::optional<Node> KeyOf(Node set, Node node) const {
    const auto found = keys_.find({set, VariableUnder(graph_, node).value_or(node)});
    return found == keys_.end() ? std::nullopt : std::optional(found->second);
  }

  bool ImpliesValue(const Entry& test, Node key, std::optional<int64_t>& value) const {
    const Entry& entry = graph_[key];
    if (entry.kind == Kind::kWithin) return false;
    const bool is_lookup = entry.kind == Kind::kLookup;
    const int64_t shift =
        is_lookup ? graph_[entry.operands[0]].low - graph_[test.operands[0]].low : 0;
    const std::span<const int64_t> array =
        is_lookup ? graph_.ArrayOf(entry) : std::span<const int64_t>();
    for (size_t k = 0; k < test.numbers.size(); k += 2) {
      if (test.numbers[k + 1] - test.numbers[k] >= kSmallSpan) return false;
      for (int64_t v = test.numbers[k]; v <= test.numbers[k + 1]; ++v) {
        const int64_t own =
            is_lookup ? array[std::clamp<int64_t>(v + shift, 0, std::ssize(array) - 1)] : v;
        if (value.value_or(own) != own) return false;
        value = own;
      }
    }
    return true;
  }

  const Draft& draft_;
  const Graph& graph_;
  absl::flat_hash_map<Node, std::vector<Node>> sets_of_;   // By variable.
  absl::flat_hash_map<std::pair<Node, Node>, Node> keys_;  // By set and variable.
};

// The tests, on distinct variables, of which two must hold if the row is to fail.
std::vector<Node> ExcessiveTests(const Graph& graph, const LinearRow& row) {
  const LinearRow floor = Opened(graph, AsFloor(row));
  std::vector<Node> tests;
  std::vector<Node> variables;
  if (floor.low >= 0) return tests;
  for (const auto& [node, coefficient] : floor.terms) {
    if (coefficient > 0 && graph[node].low >= 0) continue;
    const std::optional<Node> variable = VariableUnder(graph, node);
    if (coefficient != -1 || graph[node].kind != Kind::kWithin || !variable) return {};
    tests.push_back(node);
    variables.push_back(*variable);
  }
  std::ranges::sort(variables);
  return std::ranges::adjacent_find(variables) == variables.end() ? tests : std::vector<Node>();
}

}  // namespace

int DropImpliedCounts(Draft& draft) {
  if (!draft.is_changed()) return 0;  // It is not worth a copy.
  Differences differences(draft);
  int count = 0;
  for (int r = 0; r < std::ssize(draft.required()) && !differences.empty(); ++r) {
    const Requirement& condition = draft.required()[r];
    bool is_implied = false;
    if (const std::optional<Node> set = DifferingIn(draft.graph(), condition.node)) {
      is_implied = draft[*set].kind == Kind::kDistinct && differences.IsWithinLarger(draft[*set]);
    } else if (condition.row && condition.row->is_one_sided()) {
      const std::vector<Node> tests = ExcessiveTests(draft.graph(), *condition.row);
      is_implied = !tests.empty() && differences.AreExclusive(tests);
    }
    if (is_implied) draft.Drop(r);
    count += is_implied ? 1 : 0;
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
