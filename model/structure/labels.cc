#include "model/structure/labels.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <variant>

#include "base/disjoint_sets.h"

namespace trailbound::internal {
namespace {

bool ReadsSymbols(const Function& function) {
  const Form& form = function.form;
  return !function.symbols.empty() || std::holds_alternative<Cardinality>(form) ||
         std::holds_alternative<CardinalityVar>(form) || std::holds_alternative<Same>(form) ||
         std::holds_alternative<DistinctCount>(form) || std::holds_alternative<Automaton>(form) ||
         std::holds_alternative<Grammar>(form);
}

}  // namespace

Labels::Labels(const Problem& problem, Meter& meter)
    : problem_(problem), alphabet_of_(problem.variables.size(), -1) {
  const auto renames = [](const Function& function) { return !function.symbols.empty(); };
  if (std::ranges::none_of(problem.functions, renames)) return;

  // Each function's symbols are items, and a value joins all the symbols that it has.
  DisjointSets sets;
  std::vector<std::vector<int>> items(problem.variables.size());
  for (const Function& function : problem.functions) {
    if (!ReadsSymbols(function)) continue;
    const int first = sets.size();
    for (int i = 0; i < function.arity() && !meter.Stopped(); ++i) {
      std::vector<int>& own = items[function.scope[i]];
      for (ValueIndex a = 0; a < problem.variables[function.scope[i]].size; ++a) {
        const int item = first + function.SymbolAt(i, a);
        sets.Grow(item + 1);
        if (a == own.size()) own.push_back(item);
        sets.Join(own[a], item);
      }
      meter.Charge(10 * std::ssize(own));
    }
  }

  constexpr int kMostSpread = 64;  // Labels to a value; past that the table back is too sparse.
  std::map<std::vector<int>, int> known;
  for (VarId x = 0; x < items.size(); ++x) {
    if (items[x].empty()) continue;
    for (int& item : items[x]) item = sets.Find(item);
    const auto [least, most] = std::ranges::minmax(items[x]);
    if (most - least > kMostSpread * std::ssize(items[x])) continue;
    const auto [entry, is_new] = known.try_emplace(items[x], alphabets_.size());
    alphabet_of_[x] = entry->second;
    if (!is_new) continue;
    Alphabet alphabet = {items[x], std::vector<int>(most - least + 1, kNoValue), least};
    for (int a = 0; a < items[x].size(); ++a) alphabet.values[items[x][a] - least] = a;
    alphabets_.push_back(std::move(alphabet));
  }
}

ValueIndex Labels::Find(VarId x, ValueIndex label) const {
  if (alphabet_of_[x] < 0) return label < problem_.variables[x].size ? label : kNoValue;
  const Alphabet& alphabet = alphabets_[alphabet_of_[x]];
  const auto place = static_cast<size_t>(label - alphabet.least);
  return place < alphabet.values.size() ? alphabet.values[place] : kNoValue;
}

}  // namespace trailbound::internal
