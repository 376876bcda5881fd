// "Some room is used" follows if each place of some lecture makes a room used. Such a clause keeps
// its Booleans from being seen as slacks, so it is dropped. The solutions stay the same.
#include <algorithm>
#include <map>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

bool IsPricedClause(const Draft& draft, const Requirement& condition) {
  const auto is_priced = [&](const Literal& literal) {
    return literal.is_positive && IsBoolean(draft[literal.node]) &&
           draft.UseOf(literal.node).rising_may_cost;
  };
  return !condition.disjuncts.empty() && std::ranges::all_of(condition.disjuncts, is_priced);
}

// A Boolean, and conditions each of which makes it true.
struct Forcing {
  Node boolean = {};
  Literals causes;
};

// From `k * boolean >= a sum of conditions`, or from `boolean or none of some conditions`.
std::optional<Forcing> ReadForcing(const Graph& graph, const Requirement& condition) {
  for (size_t i = 0; i < 2 && condition.disjuncts.size() == 2; ++i) {
    const Literal own = condition.disjuncts[i];
    if (!own.is_positive || !IsBoolean(graph[own.node])) continue;
    const Literal cause = condition.disjuncts[1 - i].Negated();
    const std::optional<LinearRow> row = ReadRow(graph, cause);
    const Literals causes =
        row && row->terms.size() > 1 ? DisjunctsOf(graph, *row) : Literals{cause};
    return Forcing{own.node, causes};
  }
  if (!condition.row || !condition.row->is_one_sided()) return std::nullopt;
  const LinearRow floor = Opened(graph, AsFloor(*condition.row));
  const auto helps = [](const Term& term) { return term.coefficient > 0; };
  if (floor.low < 0 || std::ranges::count_if(floor.terms, helps) != 1) return std::nullopt;
  Forcing forcing = {std::ranges::find_if(floor.terms, helps)->node};
  for (const auto& [node, coefficient] : floor.terms) {
    if (!graph[node].is_condition()) return std::nullopt;
    if (coefficient < 0) forcing.causes.push_back({node});
  }
  return forcing;
}

bool CoverSomeVariable(const Graph& graph, const Literals& causes) {
  constexpr int64_t kWidest = 4 * kSmallSpan;
  std::map<Node, std::vector<bool>> uncovered;
  for (const Literal& cause : causes) {
    const ValueTest test = ReadTest(graph, cause);
    const Entry& entry = graph[test.node];
    if (entry.kind != Kind::kVariable || SpanOf(entry) >= kWidest) continue;
    std::vector<bool>& values = uncovered[test.node];
    if (values.empty()) values = DomainOf(graph, test.node);
    for (size_t k = 0; k < test.ends.size(); k += 2) {
      for (int64_t v = test.ends[k]; v <= test.ends[k + 1]; ++v) values[v - entry.low] = false;
    }
  }
  return std::ranges::any_of(uncovered, [](const auto& entry) {
    return std::find(entry.second.begin(), entry.second.end(), true) == entry.second.end();
  });
}

}  // namespace

int DropCoveredClauses(Draft& draft) {
  // Each Boolean is looked at for one clause, which keeps the time linear.
  absl::flat_hash_map<Node, int> clause_of;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    if (!IsPricedClause(draft, draft.required()[r])) continue;
    for (const Literal& literal : draft.required()[r].disjuncts) clause_of.emplace(literal.node, r);
  }
  if (clause_of.empty()) return 0;

  std::map<int, Literals> causes_of;  // By clause.
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const std::optional<Forcing> forcing = ReadForcing(draft.graph(), draft.required()[r]);
    const auto clause = forcing ? clause_of.find(forcing->boolean) : clause_of.end();
    if (clause == clause_of.end() || IsPricedClause(draft, draft.required()[r])) continue;
    std::ranges::copy(forcing->causes, std::back_inserter(causes_of[clause->second]));
  }
  int count = 0;
  for (const auto& [r, causes] : causes_of) {
    if (!CoverSomeVariable(draft.graph(), causes)) continue;
    draft.Drop(r);
    ++count;
  }
  return count;
}

}  // namespace trailbound::internal::rewrite
