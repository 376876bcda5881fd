// A variable that some rows hold up, and that all else would have lower, becomes the least that
// those rows allow: a maximum, or for a Boolean a condition. Likewise the other way up.
//
// In any solution such a variable can be moved onto that limit. Nothing breaks, the objective does
// not worsen, and the limits of other slacks only loosen, since no row is two slacks'. Repeating
// that ends with each on its limit, so the optimum is kept.
#include <algorithm>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "model/rewrite/acyclic.h"
#include "model/rewrite/floors.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

// It is sign * variable that the rows hold up.
struct Slack {
  Node variable = {};
  int sign = 1;
  absl::InlinedVector<int, 2> rows;
  int floors = 0;
};

// Those that nothing else keeps from falling.
std::vector<Slack> FindCandidates(const Draft& draft) {
  std::vector<Slack> slacks;
  std::vector<int> places(2 * draft.graph().size(), -1);
  const auto place_of = [&](Node node, int sign) -> int& {
    return places[2 * IndexOf(node) + (sign > 0 ? 1 : 0)];
  };
  for (const Node node : draft.live()) {
    if (!draft.IsFree(node)) continue;
    const Use& use = draft.UseOf(node);
    for (const int sign : {1, -1}) {
      if (use.may_cost(-sign) || (use.locks(-sign) > 0 && !IsIntervalVariable(draft[node])))
        continue;
      place_of(node, sign) = static_cast<int>(slacks.size());
      slacks.push_back({node, sign});
    }
  }
  for (int r = 0; r < std::ssize(draft.required()) && !slacks.empty(); ++r) {
    ForEachLimited(draft, draft.required()[r], [&](Node node, int sign) {
      if (place_of(node, sign) < 0) return;
      Slack& slack = slacks[place_of(node, sign)];
      ++slack.floors;
      if (slack.rows.empty() || slack.rows.back() != r) slack.rows.push_back(r);
    });
  }
  std::erase_if(slacks, [&](const Slack& slack) {
    return slack.floors != draft.UseOf(slack.variable).locks(-slack.sign);
  });
  return slacks;
}

// Of the candidates in one row, the slack is the one that is paid for, or else the amount, or else
// the Boolean that is in no other row. With a tie, as in a covering problem, all are decisions.
auto ClaimOf(const Draft& draft, const Slack& slack) {
  const Use& use = draft.UseOf(slack.variable);
  const bool is_amount = !IsBoolean(draft[slack.variable]) && use.is_in_objective();
  return std::tuple(use.is_priced, is_amount,
                    use.is_priced && !is_amount && slack.rows.size() == 1);
}

void KeepSoleClaims(const Draft& draft, std::vector<Slack>& slacks) {
  struct Claim {
    int best = -1;
    bool is_tied = false;
  };
  std::vector<Claim> claims(draft.required().size());
  for (int s = 0; s < std::ssize(slacks); ++s) {
    const auto own = ClaimOf(draft, slacks[s]);
    for (const int r : slacks[s].rows) {
      Claim& claim = claims[r];
      if (claim.best < 0 || own > ClaimOf(draft, slacks[claim.best])) {
        claim = {s};
      } else if (own == ClaimOf(draft, slacks[claim.best])) {
        claim.is_tied = true;
      }
    }
  }
  std::vector<Slack> kept;
  for (int s = 0; s < std::ssize(slacks); ++s) {
    const auto is_own = [&](int r) { return claims[r].best == s && !claims[r].is_tied; };
    if (std::ranges::all_of(slacks[s].rows, is_own)) kept.push_back(std::move(slacks[s]));
  }
  slacks = std::move(kept);
}

// A Boolean that is paid for, and that many variables each force, such as to open a depot, has a
// stronger relaxation as it is.
bool IsFixedCharge(const Draft& draft, const Slack& slack) {
  constexpr size_t kFewRows = 4;
  constexpr size_t kFewVariables = 17;
  if (!draft.UseOf(slack.variable).is_priced || slack.rows.size() <= kFewRows) return false;
  absl::flat_hash_set<Node> variables;
  for (const int r : slack.rows) {
    for (const Term& term : Opened(draft.graph(), *draft.required()[r].row).terms)
      variables.insert(VariableUnder(draft.graph(), term.node).value_or(term.node));
    if (variables.size() > kFewVariables) return true;
  }
  return false;
}

// A time that has floors of its own and sets those of others is a decision of a schedule.
bool IsWorthDefining(const Draft& draft, const Slack& slack) {
  if (slack.rows.empty()) return true;
  if (IsBoolean(draft[slack.variable])) return !IsFixedCharge(draft, slack);
  const Use& use = draft.UseOf(slack.variable);
  const auto is_unguarded = [&](int r) { return draft.required()[r].disjuncts.empty(); };
  if (use.locks(slack.sign) == 0) return true;
  return use.is_priced && std::ranges::all_of(slack.rows, is_unguarded);
}

void DefineSlack(Draft& draft, const Slack& slack, const std::vector<Limit>& limits) {
  Graph& graph = draft.Edit();
  const Entry& entry = graph[slack.variable];
  const int64_t lowest = slack.sign > 0 ? entry.low : -entry.high;
  const int64_t highest = lowest + SpanOf(entry);
  for (const int r : slack.rows) draft.Drop(r);
  for (const Limit& limit : limits) draft.Require(limit.At(graph, highest));
  if (IsBoolean(entry) && !limits.empty()) {
    Literals needs;
    for (const Limit& limit : limits) needs.push_back({limit.At(graph, lowest), false});
    return draft.Replace(slack.variable, NodeOf(graph, {SimpleAny(graph, needs), slack.sign > 0}));
  }
  std::vector<Node> floors = {graph.Constant(lowest)};
  for (const Limit& limit : limits) floors.push_back(limit.Least(graph, lowest));
  if (slack.sign < 0) {
    for (Node& floor : floors) floor = graph.Sum({{floor, -1}});
  }
  const Operator extreme = slack.sign > 0 ? Operator::kMaximum : Operator::kMinimum;
  draft.Replace(slack.variable, SimpleOperation(graph, extreme, std::move(floors)));
}

}  // namespace

int DefineSlacks(Draft& draft) {
  std::vector<Slack> slacks = FindCandidates(draft);
  if (slacks.empty()) return 0;
  KeepSoleClaims(draft, slacks);
  std::erase_if(slacks, [&](const Slack& slack) { return !IsWorthDefining(draft, slack); });
  // A variable that may go either way takes the way with fewer rows.
  std::ranges::stable_sort(
      slacks, {}, [](const Slack& slack) { return std::pair(slack.variable, slack.rows.size()); });
  const auto repeats = std::ranges::unique(slacks, {}, &Slack::variable);
  slacks.erase(repeats.begin(), repeats.end());

  std::vector<std::vector<Limit>> limits(slacks.size());
  std::vector<Dependency> dependencies;
  for (size_t s = 0; s < slacks.size(); ++s) {
    const auto& [variable, sign, rows, floors] = slacks[s];
    dependencies.push_back({variable});
    for (const int r : rows) {
      limits[s].emplace_back(draft.graph(), draft.required()[r], variable, sign);
      limits[s].back().AppendInputs(dependencies.back().inputs);
    }
  }
  const std::vector<int> kept = KeepAcyclic(draft, dependencies);
  for (const int s : kept) DefineSlack(draft, slacks[s], limits[s]);
  return static_cast<int>(kept.size());
}

}  // namespace trailbound::internal::rewrite
