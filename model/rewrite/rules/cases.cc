// Rows `x == a implies y + E_a >= 0`, for many values a, become `y + element(x, E) >= 0`; and
// equations likewise, if every value has one. So `next[i] == j implies t[j] >= t[i] + d` becomes
// `t[next[i]] >= t[i] + d`. The solutions stay one to one.
#include <algorithm>
#include <cstdlib>
#include <map>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/selection.h"
#include "model/rewrite/simplify.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

struct Implication {
  int row = 0;
  Node selector = {};
  int64_t value = 0;
  LinearRow linear;  // An equation or a floor.
};

// subject + cases[selector] is 0, or at least 0.
struct CaseFamily {
  Node selector = {};
  Term subject;
  bool is_equation = false;
  std::vector<Case> cases;
  std::vector<int> rows;
};

std::vector<Implication> FindImplications(const Draft& draft) {
  std::vector<Implication> implications;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    const Literals& literals = draft.required()[r].disjuncts;
    for (size_t i = 0; i < 2 && literals.size() == 2; ++i) {
      if (draft[literals[1 - i].node].kind != Kind::kWithin) continue;
      const ValueTest guard = ReadTest(draft.graph(), literals[i].Negated());
      if (draft[guard.node].kind != Kind::kVariable || !guard.is_point()) continue;
      const std::optional<LinearRow> row = ReadRow(draft.graph(), literals[1 - i]);
      if (!row || !(row->is_equation() || row->is_one_sided())) continue;
      // A limit on one small variable is a row of a table.
      const bool is_small =
          row->terms.size() == 1 && SpanOf(draft[row->terms[0].node]) < kSmallSpan;
      if (!row->is_equation() && is_small && !draft.UseOf(row->terms[0].node).is_priced) continue;
      LinearRow opened = Opened(draft.graph(), *row);
      if (!opened.is_equation()) opened = AsFloor(std::move(opened));
      implications.push_back({r, guard.node, guard.ends[0], std::move(opened)});
    }
  }
  return implications;
}

Case CaseOf(const Implication& implication, Node subject) {
  const LinearRow& row = implication.linear;
  const bool turns =
      row.is_equation() && std::ranges::find(row.terms, subject, &Term::node)->coefficient < 0;
  const int64_t sign = turns ? -1 : 1;
  Case own = {.value = implication.value, .constant = -sign * row.low};
  for (const auto& [node, coefficient] : row.terms) {
    if (node != subject) own.terms.push_back({node, sign * coefficient});
  }
  return own;
}

// An element costs as much as the selector has values, so a few rows do not pay for one.
bool IsWorthJoining(const Graph& graph, const CaseFamily& family) {
  constexpr size_t kFewestFloors = 3;
  constexpr int64_t kMostValuesPerCase = 8;
  const Entry& selector = graph[family.selector];
  const int64_t count = std::ssize(family.cases);
  if (SpanOf(selector) >= kMostValuesPerCase * count) return false;
  if (!family.is_equation) return family.cases.size() >= kFewestFloors;
  const std::vector<bool> domain = DomainOf(graph, family.selector);
  return selector.tuples == std::ranges::count_if(family.cases, [&](const Case& one) {
           return domain[one.value - selector.low];
         });
}

// Each row goes to the variable that most rows on its selector have, and each value has one row.
std::vector<CaseFamily> FindCaseFamilies(const Draft& draft) {
  const std::vector<Implication> implications = FindImplications(draft);
  using Key =
      std::tuple<Node, Node, int64_t>;  // Selector, subject, and its sign or 0 for equations.
  absl::flat_hash_map<Key, std::vector<int>> members;
  for (int i = 0; i < std::ssize(implications); ++i) {
    const Implication& one = implications[i];
    for (const auto& [node, coefficient] : one.linear.terms) {
      if (draft[node].kind != Kind::kVariable || std::abs(coefficient) != 1 || node == one.selector)
        continue;
      members[{one.selector, node, one.linear.is_equation() ? 0 : coefficient}].push_back(i);
    }
  }
  std::vector<std::pair<int64_t, Key>> order;
  for (const auto& [key, own] : members) {
    if (own.size() > 1) order.emplace_back(-std::ssize(own), key);
  }
  std::ranges::sort(order);

  std::vector<CaseFamily> families;
  std::vector<bool> is_used(draft.required().size());
  for (const auto& [size, key] : order) {
    const auto [selector, subject, sign] = key;
    std::map<int64_t, int> by_value;
    for (const int i : members[key]) {
      if (!is_used[implications[i].row]) by_value.emplace(implications[i].value, i);
    }
    CaseFamily family = {selector, {subject, sign == 0 ? 1 : sign}, sign == 0};
    for (const auto& [value, i] : by_value) {
      family.cases.push_back(CaseOf(implications[i], subject));
      family.rows.push_back(implications[i].row);
    }
    if (!IsWorthJoining(draft.graph(), family)) continue;
    for (const int row : family.rows) is_used[row] = true;
    families.push_back(std::move(family));
  }
  return families;
}

// `load[j] >= load[i] + d[j]` counts the load on leaving a node. Counted on arrival, the step
// depends only on where an arc starts, and needs no lookup. Returns how many variables it shifts
// so.
int ShiftEntries(Draft& draft, const std::vector<CaseFamily>& families) {
  const auto is_plain = [&](const Case& one) {
    return one.terms.size() == 1 && one.terms[0].coefficient == 1 &&
           draft.IsFree(one.terms[0].node) && IsIntervalVariable(draft[one.terms[0].node]);
  };
  absl::flat_hash_map<Node, std::optional<int64_t>> constants;  // Empty where they differ.
  for (const CaseFamily& family : families) {
    for (const Case& one : family.cases) {
      if (!is_plain(one)) continue;
      auto& constant = constants.try_emplace(one.terms[0].node, one.constant).first->second;
      if (constant != one.constant) constant.reset();
    }
  }
  std::map<Node, int64_t> shifts;
  for (const CaseFamily& family : families) {
    const auto shifts_well = [&](const Case& one) {
      return is_plain(one) && constants[one.terms[0].node] &&
             !draft.UseOf(one.terms[0].node).is_structural;
    };
    const bool is_even = std::ranges::adjacent_find(family.cases, std::not_equal_to(),
                                                    &Case::constant) == family.cases.end();
    if (is_even || !constants.contains(family.subject.node) ||
        !std::ranges::all_of(family.cases, shifts_well)) {
      continue;
    }
    for (const Case& one : family.cases) shifts.emplace(one.terms[0].node, one.constant);
  }
  for (const auto& [variable, shift] : shifts) {
    Graph& graph = draft.Edit();
    const Node shifted =
        draft.NewVariable({graph[variable].tuples, graph[variable].low + shift}, variable);
    draft.Replace(variable, graph.Sum({{shifted}}, -shift));
    draft.AddProjection(Copying(graph.IdOf(variable), graph.IdOf(shifted), shift));
  }
  return static_cast<int>(shifts.size());
}

}  // namespace

int JoinCases(Draft& draft) {
  const std::vector<CaseFamily> families = FindCaseFamilies(draft);
  if (families.empty()) return 0;
  if (const int shifted = ShiftEntries(draft, families)) return shifted;
  Graph& graph = draft.Edit();
  Selector selector(graph);
  for (const CaseFamily& family : families) {
    constexpr int64_t kWorkPerTerm = 100;
    draft.Charge(kWorkPerTerm * std::ssize(family.cases) * std::ssize(family.cases[0].terms));
    const Node total = selector.Add(family.subject, family.selector, family.cases);
    draft.Require(graph.Between(total, 0, family.is_equation ? 0 : kBeyond));
    for (const int row : family.rows) draft.Drop(row);
  }
  return static_cast<int>(families.size());
}

}  // namespace trailbound::internal::rewrite
