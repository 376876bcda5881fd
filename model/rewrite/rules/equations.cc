// A variable that an equation defines is replaced by its definition, which must then lie in its
// domain. The solutions stay one to one. Sums have no common factor, so an equation that the
// substitution leaves with no whole solution is seen to be false.
#include <algorithm>
#include <cstdlib>
#include <optional>
#include <tuple>

#include "model/rewrite/acyclic.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"

namespace trailbound::internal::rewrite {
namespace {

// Any term with a coefficient of 1 could be solved for, but `a + b + c == 2` defines none of them.
// A total is alone on its side, or spans more than any other term. An amount that nothing else
// reads goes before that, since it only makes the row an inequality. Starts, successors and the
// like stay, unless they only copy a variable.
std::optional<Term> TotalOf(const Draft& draft, const LinearRow& row,
                            const std::vector<bool>& is_defined) {
  constexpr int kFarWider = 4;
  const auto span_of = [&](const Term& term) {
    return Magnitude(term.coefficient) * SpanOf(draft[term.node]);
  };
  int64_t positives = 0;
  Wide widest = 0;
  Wide second = 0;
  for (const Term& term : row.terms) {
    positives += term.coefficient > 0 ? 1 : 0;
    second = std::max(second, std::min(widest, span_of(term)));
    widest = std::max(widest, span_of(term));
  }
  const bool is_pair = row.terms.size() == 2;
  const bool is_copy = is_pair && std::ranges::all_of(row.terms, [&](const Term& term) {
                         return draft[term.node].kind == Kind::kVariable;
                       });
  std::optional<Term> best;
  std::tuple<bool, bool, bool, Wide> best_merit;
  for (const Term& term : row.terms) {
    if (std::abs(term.coefficient) != 1 || !draft.IsFree(term.node) ||
        is_defined[IndexOf(term.node)])
      continue;
    const Use& use = draft.UseOf(term.node);
    const bool is_structural = use.is_structural;
    const bool is_filler = use.paths == 1 && !use.is_in_objective() &&
                           IsIntervalVariable(draft[term.node]) && !IsBoolean(draft[term.node]);
    const bool is_alone =
        (term.coefficient > 0 ? positives : std::ssize(row.terms) - positives) == 1;
    const Wide span = span_of(term);
    if (!(is_filler || is_pair || is_alone || span > second) || (is_structural && !is_copy))
      continue;
    const std::tuple merit(is_filler, !is_structural, is_alone && kFarWider * span >= widest, span);
    if (!best || merit >= best_merit) std::tie(best, best_merit) = std::pair(term, merit);
  }
  return best;
}

}  // namespace

int SolveEquations(Draft& draft) {
  std::vector<bool> is_defined(draft.graph().size());
  std::vector<Dependency> dependencies;
  std::vector<std::pair<int, int64_t>> sources;  // The row, and the variable's coefficient.
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const std::optional<LinearRow>& row = draft.required()[r].row;
    if (!row || !row->is_equation() || row->terms.size() < 2) continue;
    const std::optional<Term> total = TotalOf(draft, *row, is_defined);
    if (!total) continue;
    is_defined[IndexOf(total->node)] = true;
    sources.emplace_back(r, total->coefficient);
    dependencies.push_back({total->node});
    for (const Term& term : row->terms) {
      if (term.node != total->node) dependencies.back().inputs.push_back(term.node);
    }
  }
  const std::vector<int> kept = KeepAcyclic(draft, dependencies);
  for (const int i : kept) {
    Graph& graph = draft.Edit();
    const Node variable = dependencies[i].variable;
    const auto [r, sign] = sources[i];
    const LinearRow& row = *draft.required()[r].row;
    std::vector<Term> terms;
    for (const auto& [node, coefficient] : row.terms) {
      if (node != variable) terms.push_back({node, -sign * coefficient});
    }
    const Node definition = graph.Sum(std::move(terms), sign * row.low);
    draft.Replace(variable, definition);
    draft.Drop(r);
    draft.Require(InDomainOf(graph, variable, definition));
  }
  return static_cast<int>(kept.size());
}

}  // namespace trailbound::internal::rewrite
