// A small variable that is only ever read together with one other, as a skill is with a shift,
// joins it. The two become one variable, and each test of both a test of that.
//
// Pairs of values that nothing can tell apart, such as a day off under each skill, become one
// value. So a solution keeps its cost in either direction.
#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "model/expressions/values.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

constexpr int64_t kMostMainValues = 16;
constexpr int64_t kMostDetailValues = 8;

struct Pair {
  Node main = {};
  Node detail = {};
  // The nodes through which the rest of the model sees the detail.
  std::vector<Node> readings;
  bool is_counted = false;
  bool is_amount = false;  // It is read as one number, as `period * rooms + room` is.
};

bool HasSupport(const Entry& entry, size_t size) {
  return entry.tuples != kForbidden && entry.support.size() == size;
}

bool IsSmall(const Draft& draft, Node variable, int64_t values) {
  return draft.IsFree(variable) && !draft.UseOf(variable).is_structural &&
         draft[variable].low >= 0 && draft[variable].high < values;
}

// For each variable that meets just one other before any wider node reads it, that one.
std::map<Node, Pair> FindPartners(const Draft& draft) {
  constexpr Node kUnmet{-1};
  constexpr Node kMany{-2};
  std::vector<Node> partners(draft.graph().size(), kUnmet);
  for (const Node node : draft.live()) {
    const Entry& entry = draft[node];
    if (HasSupport(entry, 1)) continue;
    for (const Node operand : entry.operands) {
      if (!HasSupport(draft[operand], 1)) continue;
      const Node own = draft[operand].support[0];
      const Node met =
          HasSupport(entry, 2) ? entry.support[entry.support[0] == own ? 1 : 0] : kMany;
      Node& partner = partners[IndexOf(own)];
      partner = partner == kUnmet || partner == met ? met : kMany;
    }
  }
  std::map<Node, Pair> pairs;
  std::vector<bool> is_taken(partners.size());
  for (const Node detail : draft.live()) {
    const Node main = partners[IndexOf(detail)];
    // Two Booleans are better left to the clauses.
    if (main == kUnmet || main == kMany || is_taken[IndexOf(main)] || is_taken[IndexOf(detail)] ||
        !IsSmall(draft, main, kMostMainValues) || !IsSmall(draft, detail, kMostDetailValues) ||
        IsBoolean(draft[main]))
      continue;
    is_taken[IndexOf(main)] = is_taken[IndexOf(detail)] = true;
    pairs[detail] = {main, detail};
  }
  return pairs;
}

void FindReadings(const Draft& draft, std::map<Node, Pair>& pairs) {
  const auto note = [&](Node node, bool is_in_wide_node) {
    if (!HasSupport(draft[node], 1) && !HasSupport(draft[node], 2)) return;
    for (const Node variable : draft[node].support) {
      const auto found = pairs.find(variable);
      if (found == pairs.end()) continue;
      found->second.readings.push_back(node);
      found->second.is_counted |= is_in_wide_node;
    }
  };
  for (const Node node : draft.live()) {
    const Entry& entry = draft[node];
    for (const Node operand : entry.operands) {
      const auto found = pairs.find(operand);
      if (found != pairs.end() && entry.kind == Kind::kSum && !entry.is_affine() &&
          std::ranges::count(entry.operands, found->second.main) > 0)
        found->second.is_amount = true;
    }
    if (HasSupport(entry, 1) || HasSupport(entry, 2)) continue;
    for (const Node operand : draft[node].operands) note(operand, true);
  }
  for (const Requirement& condition : draft.required()) note(condition.node, false);
  for (const Term& term : draft.objective()) note(term.node, false);
}

// The number of a pair is main + radix * detail, with one radix for all, so that it means the same
// in each variable.
void Join(Draft& draft, Pair& pair, int64_t radix, std::vector<int64_t>& scratch) {
  constexpr int64_t kWorkPerReading = 300;
  Graph& graph = draft.Edit();
  std::ranges::sort(pair.readings);
  pair.readings.erase(std::unique(pair.readings.begin(), pair.readings.end()), pair.readings.end());
  std::vector<expr::Cone> cones;
  cones.reserve(pair.readings.size());
  for (const Node reading : pair.readings)
    cones.emplace_back(graph, reading, std::array{pair.main, pair.detail}, scratch);

  std::map<std::vector<int64_t>, int64_t> firsts;  // By all that the model sees of a pair.
  absl::flat_hash_map<int64_t, int64_t> stand_ins;
  std::vector<int64_t> kept;
  const Numbering mains = graph.NumbersOf(pair.main);
  const Numbering details = graph.NumbersOf(pair.detail);
  for (ValueIndex b = 0; b < details.size; ++b) {
    for (ValueIndex a = 0; a < mains.size; ++a) {
      std::vector<int64_t> seen = {mains[a]};
      for (expr::Cone& cone : cones) seen.push_back(cone.At(std::array{mains[a], details[b]}));
      draft.Charge(kWorkPerReading * std::ssize(seen));
      const int64_t number = mains[a] + radix * details[b];
      const auto [first, is_new] = firsts.emplace(std::move(seen), number);
      stand_ins[number] = first->second;
      if (is_new) kept.push_back(number);
    }
  }
  std::ranges::sort(kept);
  const Node both = draft.NewVariable(NumberingOf(kept), pair.main);
  for (const Node part : {pair.main, pair.detail}) {
    const int64_t low = graph[part].low;
    std::vector<int64_t> table(kept.back() - kept[0] + 1, low);
    for (const int64_t number : kept)
      table[number - kept[0]] = part == pair.main ? number % radix : number / radix;
    draft.Replace(part, NodeOfTable(graph, both, std::move(table)));
  }
  draft.AddProjection([main = graph.IdOf(pair.main), detail = graph.IdOf(pair.detail),
                       to = graph.IdOf(both), radix,
                       stand_ins = std::move(stand_ins)](KnownNumbers& known) {
    if (!known[main] || !known[detail]) return;
    const auto found = stand_ins.find(*known[main] + radix * *known[detail]);
    if (found != stand_ins.end()) known[to] = found->second;
  });
}

}  // namespace

int JoinPairs(Draft& draft) {
  std::map<Node, Pair> pairs = FindPartners(draft);
  if (pairs.empty()) return 0;
  FindReadings(draft, pairs);
  // A pair that is not counted is one table, which presolve eliminates. One that is a number, such
  // as a period and a room, has moves for each part.
  std::erase_if(
      pairs, [](const auto& entry) { return !entry.second.is_counted || entry.second.is_amount; });
  int64_t radix = 0;
  for (const auto& [detail, pair] : pairs) radix = std::max(radix, draft[pair.main].high + 1);
  std::vector<int64_t> scratch;
  for (auto& [detail, pair] : pairs) Join(draft, pair, radix, scratch);
  return static_cast<int>(pairs.size());
}

}  // namespace trailbound::internal::rewrite
