// Tightens wide domains by propagating bounds through the required rows. A domain that is at least
// halved gives a new variable. The solutions stay one to one.
#include <algorithm>
#include <map>

#include "model/rewrite/rules/rules.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

bool IsWide(const Entry& entry) { return IsIntervalVariable(entry) && SpanOf(entry) >= kSmallSpan; }

class BoundsPropagation {
 public:
  explicit BoundsPropagation(const Draft& draft) : draft_(draft) {}

  // A chain in the order of the rows, or against it, takes one sweep. Returns false on a conflict.
  bool Run(std::vector<LinearRow>& rows) {
    constexpr int kMostSweeps = 8;
    constexpr int64_t kWorkPerTerm = 60;
    for (int sweep = 0; sweep < kMostSweeps && std::exchange(has_moved_, false); ++sweep) {
      for (const LinearRow& row : rows) {
        draft_.Charge(kWorkPerTerm * std::ssize(row.terms));
        if (!Cap(row, 1, row.high) || !Cap(row, -1, -row.low)) return false;
      }
      std::ranges::reverse(rows);
    }
    return true;
  }

  const std::map<Node, Interval>& bounds() const { return bounds_; }

 private:
  Interval BoundsOf(Node node) const {
    const auto found = bounds_.find(node);
    return found == bounds_.end() ? Interval{draft_[node].low, draft_[node].high} : found->second;
  }

  // sign * the sum <= most.
  bool Cap(const LinearRow& row, int64_t sign, int64_t most) {
    Wide room = most;
    for (const auto& [node, coefficient] : row.terms) {
      const Interval bounds = BoundsOf(node);
      room -= Wide{sign * coefficient} * (sign * coefficient > 0 ? bounds.low : bounds.high);
    }
    if (room < 0) return false;
    for (const auto& [node, coefficient] : row.terms) {
      const Interval bounds = BoundsOf(node);
      const int64_t steps = Clamped(room / Magnitude(coefficient));
      if (!IsWide(draft_[node]) || steps >= bounds.high - bounds.low) continue;
      bounds_[node] = sign * coefficient > 0 ? Interval{bounds.low, bounds.low + steps}
                                             : Interval{bounds.high - steps, bounds.high};
      has_moved_ = true;
    }
    return true;
  }

  const Draft& draft_;
  std::map<Node, Interval> bounds_;  // Those that have moved.
  bool has_moved_ = true;
};

}  // namespace

int TightenDomains(Draft& draft) {
  const auto is_wide = [&](Node node) { return IsWide(draft[node]); };
  if (std::ranges::none_of(draft.live(), is_wide)) return 0;
  std::vector<LinearRow> rows;
  for (const Requirement& condition : draft.required()) {
    if (!condition.row || !condition.disjuncts.empty()) continue;
    LinearRow row = Opened(draft.graph(), *condition.row);
    if (std::ranges::any_of(row.terms, is_wide, &Term::node)) rows.push_back(std::move(row));
  }
  BoundsPropagation propagation(draft);
  if (!propagation.Run(rows)) {
    draft.Require(draft.Edit().Constant(0));
    return 1;
  }
  int count = 0;
  for (const auto& [variable, bounds] : propagation.bounds()) {
    const int64_t span = bounds.high - bounds.low;
    if (!draft.IsFree(variable) || 2 * span > SpanOf(draft[variable])) continue;
    Graph& graph = draft.Edit();
    const Node narrow = draft.NewVariable({span + 1, bounds.low}, variable);
    draft.Replace(variable, span == 0 ? graph.Constant(bounds.low) : narrow);
    draft.AddProjection(Copying(graph.IdOf(variable), graph.IdOf(narrow), 0));
    ++count;
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
