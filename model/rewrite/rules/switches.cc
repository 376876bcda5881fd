// A Boolean that only chooses which of two rows must hold, such as the order of two tasks, gives
// way to their disjunction. Its value is then the first for which they hold, so no assignment of
// the other variables is lost.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/floors.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

// Among tests of single variables, resolving would only trade one clause for another.
bool HasArithmetic(const Draft& draft, const Requirement& condition) {
  return condition.row && std::ranges::any_of(condition.row->terms, [&](const Term& term) {
           return !draft[term.node].is_condition() || !VariableUnder(draft.graph(), term.node);
         });
}

struct Switch {
  Node boolean = {};
  int unless_on = -1;   // The row that turning it on relaxes,
  int unless_off = -1;  // and the one that turning it off does.
};

std::vector<Switch> FindSwitches(const Draft& draft) {
  std::vector<Switch> switches;
  absl::flat_hash_map<Node, size_t> places;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    if (!HasArithmetic(draft, draft.required()[r])) continue;
    bool is_claimed = false;
    ForEachLimited(draft, draft.required()[r], [&](Node node, int sign) {
      const Use& use = draft.UseOf(node);
      if (!IsBoolean(draft[node]) || use.paths != 2 || use.is_in_objective() ||
          use.down_locks != 1 || use.up_locks != 1 || std::exchange(is_claimed, true)) {
        return;
      }
      const auto [place, is_new] = places.try_emplace(node, switches.size());
      if (is_new) switches.push_back({node});
      (sign > 0 ? switches[place->second].unless_on : switches[place->second].unless_off) = r;
    });
  }
  std::erase_if(switches,
                [](const Switch& one) { return std::min(one.unless_on, one.unless_off) < 0; });
  return switches;
}

}  // namespace

// A switch is in no row but its own two, so none depends on another that is resolved.
int ResolveSwitches(Draft& draft) {
  const std::vector<Switch> switches = FindSwitches(draft);
  for (const auto& [boolean, unless_on, unless_off] : switches) {
    Graph& graph = draft.Edit();
    const Limit floor(graph, draft.required()[unless_on], boolean, 1);
    const Limit ceiling(graph, draft.required()[unless_off], boolean, -1);
    const Node may_be_off = floor.At(graph, 0);
    draft.Replace(boolean, graph.Not(may_be_off));
    draft.Drop(unless_on);
    draft.Drop(unless_off);
    draft.Require(SimpleAny(graph, {{may_be_off}, {ceiling.At(graph, -1)}}));
    draft.Require(floor.At(graph, 1));
    draft.Require(ceiling.At(graph, 0));
  }
  return static_cast<int>(switches.size());
}

}  // namespace trailbound::internal::rewrite
