// The builders of the forms that count or read symbols.
#include "model/builders.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "model/limits.h"
#include "model/validate.h"

namespace trailbound::internal::build {
namespace {

// Numbers the user's values with small symbols, which equal the indices whenever they can.
class Alphabet {
 public:
  explicit Alphabet(const Scope& scope) : scope_(scope) {
    if (scope.values.empty()) {
      for (const int size : scope.sizes) num_plain_ = std::max(num_plain_, size);
      return;
    }
    for (const std::vector<Value>& values : scope.values) {
      std::vector<Symbol>& symbols = symbols_.emplace_back();
      for (const Value value : values) symbols.push_back(SymbolOf(value));
    }
    const auto is_identity = [](const std::vector<Symbol>& symbols) {
      Symbol next = 0;
      return std::ranges::all_of(symbols, [&](Symbol symbol) { return symbol == next++; });
    };
    if (std::ranges::all_of(symbols_, is_identity)) symbols_.clear();
  }

  int size() const { return num_plain_ + static_cast<int>(others_.size()); }

  Symbol SymbolOf(Value value) {
    if (value >= 0 && value < num_plain_) return static_cast<Symbol>(value);
    return others_.try_emplace(value, size()).first->second;
  }

  std::vector<CountRange> Ranges(const std::vector<Occurrences>& occurrences) {
    std::vector<CountRange> ranges;
    ranges.reserve(occurrences.size());
    for (const Occurrences& o : occurrences) {
      ranges.push_back({SymbolOf(o.value), o.low, o.high, o.shortage, o.excess});
    }
    return ranges;
  }

  Result Finish(Form form) {
    Function function = {
        .scope = scope_.variables, .form = std::move(form), .symbols = std::move(symbols_)};
    if (absl::Status status = ValidateForm(function, scope_.sizes); !status.ok()) return status;
    return function;
  }

 private:
  const Scope& scope_;
  int num_plain_ = 0;  // The values below this are their own symbols.
  std::map<Value, Symbol> others_;
  std::vector<std::vector<Symbol>> symbols_;
};

Result Extreme(const Scope& scope, bool is_max, Cost default_cost, const std::vector<Item>& items) {
  if (std::accumulate(scope.sizes.begin(), scope.sizes.end(), int64_t{0}) > kMaxExpansion) {
    return absl::InvalidArgumentError(
        absl::StrCat("the scope has more values than the limit of ", kMaxExpansion));
  }
  Extremum form = {.is_max = is_max};
  for (const int size : scope.sizes) form.costs.emplace_back(size, default_cost);
  for (const Item& item : items) {
    if (item.position < 0 || item.position >= scope.arity()) {
      return absl::InvalidArgumentError("a position lies outside the scope");
    }
    if (const auto a = scope.IndexOf(item.position, item.value)) {
      form.costs[item.position][*a] = item.weight;
    }
  }
  return Alphabet(scope).Finish(std::move(form));
}

}  // namespace

std::optional<ValueIndex> Scope::IndexOf(int position, Value value) const {
  if (!values.empty())
    value = std::ranges::find(values[position], value) - values[position].begin();
  if (value < 0 || value >= sizes[position]) return std::nullopt;
  return static_cast<ValueIndex>(value);
}

std::vector<Numbering> Scope::Numbers() const {
  if (!numbers.empty()) return numbers;
  std::vector<Numbering> all;
  for (int i = 0; i < arity(); ++i) {
    Numbering& numbering = all.emplace_back(Numbering{sizes[i], ValueAt(i, 0)});
    for (ValueIndex a = 1; a < sizes[i] && !values.empty() && numbering.listed == nullptr; ++a) {
      if (values[i][a] == Wide{numbering.first} + a) continue;
      numbering.listed = std::make_shared<const std::vector<Value>>(values[i]);
    }
  }
  return all;
}

Scope ScopeOf(const Problem& problem, std::vector<VarId> variables) {
  std::vector<int> sizes = problem.SizesOf(variables);
  Scope scope = {.variables = std::move(variables), .sizes = std::move(sizes)};
  if (std::ranges::count(scope.sizes, INT32_MAX) == 0) return scope;
  for (const VarId x : scope.variables) scope.numbers.push_back({problem.variables[x].size});
  return scope;
}

Result AllDifferentVar(const Scope& scope, Cost weight) {
  Alphabet alphabet(scope);
  Cardinality form;
  form.ranges.reserve(alphabet.size());
  for (Symbol s = 0; s < alphabet.size(); ++s) {
    form.ranges.push_back({.symbol = s, .low = 0, .high = 1, .excess = weight});
  }
  return alphabet.Finish(std::move(form));
}

Result AllDifferentDec(const Scope& scope, Cost weight) {
  return Alphabet(scope).Finish(Cardinality{.pair_cost = weight});
}

Result CardinalityDec(const Scope& scope, const std::vector<Occurrences>& occurrences) {
  Alphabet alphabet(scope);
  return alphabet.Finish(Cardinality{.ranges = alphabet.Ranges(occurrences)});
}

Result CardinalityByVar(const Scope& scope, const std::vector<Occurrences>& occurrences,
                        Cost weight) {
  Alphabet alphabet(scope);
  return alphabet.Finish(CardinalityVar{.ranges = alphabet.Ranges(occurrences), .weight = weight});
}

Result SameVar(const Scope& scope, Cost weight) { return Alphabet(scope).Finish(Same{weight}); }

// Each change repairs one count that is too high and one that is too low.
Result SameVal(const Scope& scope, Cost weight) {
  return SameVar(scope, weight < 0 ? weight : SaturatingMultiply(weight, 2));
}

Result NValue(const Scope& scope, int low, int high, Cost weight) {
  return Alphabet(scope).Finish(DistinctCount{low, high, weight});
}

Result Regular(const Scope& scope, const Language& language, Cost substitution,
               Cost insertion_or_deletion) {
  if (language.num_states < 0 || language.num_states > kMaxStates) {
    return absl::InvalidArgumentError(
        absl::StrCat("the number of states must be from 0 to ", kMaxStates));
  }
  Automaton form = {.substitution = substitution, .insertion_or_deletion = insertion_or_deletion};
  for (auto [listed, costs] : {std::pair(&language.starts, &form.start_costs),
                               std::pair(&language.finals, &form.final_costs)}) {
    costs->assign(std::max(language.num_states, 1), kForbidden);
    for (const auto& [state, cost] : *listed) {
      if (state < 0 || state >= language.num_states) {
        return absl::InvalidArgumentError(absl::StrCat("the automaton has no state ", state));
      }
      (*costs)[state] = cost;
    }
  }
  Alphabet alphabet(scope);
  for (const Transition& arc : language.transitions) {
    form.arcs.push_back({arc.from, alphabet.SymbolOf(arc.value), arc.to, arc.cost});
  }
  return alphabet.Finish(std::move(form));
}

Result ContextFree(const Scope& scope, const Productions& productions, Cost substitution) {
  Grammar form = {.num_nonterminals = productions.num_nonterminals,
                  .start = productions.start,
                  .pair_rules = productions.pairs,
                  .substitution = substitution};
  Alphabet alphabet(scope);
  for (const Productions::Terminal& rule : productions.terminals) {
    form.terminal_rules.push_back({rule.head, alphabet.SymbolOf(rule.value), rule.cost});
  }
  return alphabet.Finish(std::move(form));
}

Result Maximum(const Scope& scope, Cost default_cost, const std::vector<Item>& costs) {
  return Extreme(scope, /*is_max=*/true, default_cost, costs);
}

Result Minimum(const Scope& scope, Cost default_cost, const std::vector<Item>& costs) {
  return Extreme(scope, /*is_max=*/false, default_cost, costs);
}

}  // namespace trailbound::internal::build
