// `x + short - extra == wanted` gives short = max(0, wanted - x) and extra = max(0, x - wanted).
//
// If nothing else keeps the two up, lowering both by 1 keeps the equation and costs no more. So
// some optimal solution has one of them at its least.
#include <cstdlib>
#include <optional>

#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"

namespace trailbound::internal::rewrite {
namespace {

// The widest variable with that coefficient which only this row keeps up.
std::optional<Node> DeviationIn(const Draft& draft, const LinearRow& row, int64_t coefficient) {
  std::optional<Node> widest;
  for (const Term& term : row.terms) {
    const Use& use = draft.UseOf(term.node);
    if (term.coefficient != coefficient || use.down_locks != 1 || use.falling_may_cost) continue;
    if (!draft.IsFree(term.node) || !IsIntervalVariable(draft[term.node])) continue;
    if (!use.is_priced && use.paths > 1) continue;
    if (!widest || SpanOf(draft[term.node]) > SpanOf(draft[*widest])) widest = term.node;
  }
  return widest;
}

void DefineDeviations(Draft& draft, const LinearRow& row, Node plus, Node minus) {
  Graph& graph = draft.Edit();
  std::vector<Term> others;
  for (const auto& [node, coefficient] : row.terms) {
    if (node != plus && node != minus) others.push_back({node, -coefficient});
  }
  const Node difference = graph.Sum(std::move(others), row.low);  // It equals plus - minus.
  const Entry& p = graph[plus];
  const Entry& m = graph[minus];
  draft.Require(graph.Between(difference, p.low - m.high, p.high - m.low));
  draft.Replace(plus, SimpleOperation(graph, Operator::kMaximum,
                                      {graph.Constant(p.low), graph.Sum({{difference}}, m.low)}));
  draft.Replace(minus,
                SimpleOperation(graph, Operator::kMaximum,
                                {graph.Constant(m.low), graph.Sum({{difference, -1}}, p.low)}));
}

}  // namespace

int SplitDeviations(Draft& draft) {
  int count = 0;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const std::optional<LinearRow>& row = draft.required()[r].row;
    if (!row || !row->is_equation() || !row->has_low || !row->has_high || row->terms.size() < 3)
      continue;
    const std::optional<Node> plus = DeviationIn(draft, *row, 1);
    const std::optional<Node> minus = DeviationIn(draft, *row, -1);
    if (!plus || !minus || !(draft.UseOf(*plus).is_priced || draft.UseOf(*minus).is_priced))
      continue;
    // Two Booleans among others are two choices.
    const auto is_boolean = [&](const Term& term) { return IsBoolean(draft[term.node]); };
    if (IsBoolean(draft[*plus]) && IsBoolean(draft[*minus]) &&
        std::ranges::count_if(row->terms, is_boolean) > 2) {
      continue;
    }
    DefineDeviations(draft, *row, *plus, *minus);
    draft.Drop(r);
    ++count;
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
