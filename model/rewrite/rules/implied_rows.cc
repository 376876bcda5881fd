// Drops a row that follows from the required ranges of its terms. Replacing variables by sums
// leaves many, since each was required to keep to its domain. A row rests only on rows about deeper
// nodes, so they can all go at once, and the solutions stay the same.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {
namespace {

Interval Intersection(Interval a, Interval b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

}  // namespace

int DropImpliedRows(Draft& draft) {
  if (!draft.is_changed()) return 0;  // It is not worth a copy.
  absl::flat_hash_map<Node, Interval> stated;
  for (const Requirement& condition : draft.required()) {
    const Entry& entry = draft[condition.node];
    if (entry.kind != Kind::kWithin || draft[entry.operands[0]].kind != Kind::kSum) continue;
    Interval& range = stated[entry.operands[0]];
    range = Intersection(range, {entry.numbers.front(), entry.numbers.back()});
  }
  // For each sum, what its terms allow, and that within its own rows.
  std::vector<Interval> implied(draft.graph().size());
  std::vector<Interval> known(draft.graph().size());
  for (const Node node : draft.live()) {
    const Entry& entry = draft[node];
    known[IndexOf(node)] = {entry.low, entry.high};
    if (entry.kind != Kind::kSum) continue;
    Wide low = entry.numbers.back();
    Wide high = low;
    for (size_t i = 0; i < entry.operands.size(); ++i) {
      const Interval term = known[IndexOf(entry.operands[i])];
      low += Wide{entry.numbers[i]} * (entry.numbers[i] > 0 ? term.low : term.high);
      high += Wide{entry.numbers[i]} * (entry.numbers[i] > 0 ? term.high : term.low);
    }
    const Interval range = implied[IndexOf(node)] = {Clamped(low), Clamped(high)};
    const auto own = stated.find(node);
    known[IndexOf(node)] = own == stated.end() ? range : Intersection(range, own->second);
  }
  int count = 0;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const Entry& entry = draft[draft.required()[r].node];
    if (entry.kind != Kind::kWithin || entry.numbers.size() != 2) continue;
    const Interval range = implied[IndexOf(entry.operands[0])];
    if (range.low < entry.numbers[0] || range.high > entry.numbers[1]) continue;
    draft.Drop(r);
    ++count;
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
