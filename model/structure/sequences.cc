#include "model/structure/sequences.h"

#include <algorithm>
#include <span>
#include <variant>

#include "absl/container/flat_hash_set.h"
#include "base/disjoint_sets.h"

namespace trailbound::internal {
namespace {

// Links variables into paths. The first to ask for a link has it.
class Chains {
 public:
  explicit Chains(int n) : next_(n, -1), has_previous_(n), joined_(n) {}

  void Link(VarId x, VarId y) {
    if (next_[x] >= 0 || has_previous_[y] || !joined_.Join(x, y)) return;
    next_[x] = y;
    has_previous_[y] = true;
  }

  Sequences Finish() const {
    Sequences found = {.places = std::vector<Sequences::Place>(next_.size())};
    for (VarId first = 0; first < next_.size(); ++first) {
      if (has_previous_[first] || next_[first] < 0 || next_[next_[first]] < 0) continue;
      const int sequence = static_cast<int>(found.variables.size());
      std::vector<VarId>& row = found.variables.emplace_back();
      for (VarId x = first; x >= 0; x = next_[x]) {
        found.places[x] = {sequence, static_cast<int>(row.size())};
        row.push_back(x);
      }
    }
    return found;
  }

 private:
  std::vector<VarId> next_;
  std::vector<bool> has_previous_;
  DisjointSets joined_;
};

// Windows of one rule have one goal, and each shares all but one variable with the next.
uint64_t WindowKey(const Goal& goal, std::span<const LinearSystem::Part> parts) {
  uint64_t key = Scramble(Scramble(goal.low) ^ goal.high);
  for (const LinearSystem::Part& part : parts) key = Scramble(key ^ part.x);
  return key;
}

}  // namespace

Sequences FindSequences(const Problem& problem, const LinearSystem& linear, Meter& meter) {
  Chains chains(problem.num_variables());
  for (const Function& function : problem.functions) {
    if (!std::holds_alternative<Automaton>(function.form) &&
        !std::holds_alternative<Grammar>(function.form)) {
      continue;
    }
    for (int i = 1; i < function.arity(); ++i)
      chains.Link(function.scope[i - 1], function.scope[i]);
  }

  // Pairs overlap by chance too often, and a clause's variables come in no order.
  std::vector<int> windows;
  for (int t = 0; t < linear.size(); ++t) {
    const Function& function = problem.functions[linear[t].function];
    const bool has_siblings = function.arity() > linear[t].num_parts;
    if (function.table() == nullptr && linear[t].num_parts >= (has_siblings ? 2 : 3)) {
      windows.push_back(t);
    }
  }
  absl::flat_hash_set<uint64_t> heads;
  absl::flat_hash_set<uint64_t> tails;
  const auto head = [&](int t) {
    return WindowKey(linear[t].goal, linear.parts(t).first(linear[t].num_parts - 1));
  };
  const auto tail = [&](int t) { return WindowKey(linear[t].goal, linear.parts(t).subspan(1)); };
  for (const int t : windows) {
    heads.insert(head(t));
    tails.insert(tail(t));
    meter.Charge(60 + 20 * linear[t].num_parts);
  }
  std::ranges::stable_sort(windows, std::greater(), [&](int t) { return linear[t].num_parts; });
  for (const int t : windows) {
    if (!tails.contains(head(t)) && !heads.contains(tail(t))) continue;
    const std::span<const LinearSystem::Part> parts = linear.parts(t);
    for (size_t i = 1; i < parts.size(); ++i) chains.Link(parts[i - 1].x, parts[i].x);
  }
  return chains.Finish();
}

}  // namespace trailbound::internal
