// The catalogue of cost functions, each made out of the forms. What a builder returns is valid.
//
// Parameters speak of positions in the scope and of the user's integer values. A value that no
// domain holds is allowed, and never occurs. A weight of kForbidden makes a function hard.
#ifndef TRAILBOUND_MODEL_BUILDERS_H_
#define TRAILBOUND_MODEL_BUILDERS_H_

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal::build {

using Value = int64_t;
using Result = absl::StatusOr<Function>;

struct Scope {
  std::vector<VarId> variables;
  std::vector<int> sizes;
  // [position][index], distinct within a position. When empty, a value is its index.
  std::vector<std::vector<Value>> values;
  // In place of `values`, for Sum, Cumulative, Disjunctive and the rules over integers, which then
  // list nothing. `sizes` saturate, as in Problem::SizesOf.
  std::vector<Numbering> numbers;

  int arity() const { return static_cast<int>(variables.size()); }
  Value ValueAt(int position, ValueIndex a) const {
    return values.empty() ? a : values[position][a];
  }
  // For Function::numbers.
  std::vector<Numbering> Numbers() const;
  std::optional<ValueIndex> IndexOf(int position, Value value) const;
};

// The variables must exist. Each value is its index.
Scope ScopeOf(const Problem& problem, std::vector<VarId> variables);

// A side left at its default is open.
struct Range {
  int64_t low = -kMaxRowSum;
  int64_t high = kMaxRowSum;
};

struct Penalty {
  Cost weight = kForbidden;
  Row::Shape shape = Row::Shape::kLinear;
};

// A number that counts when the variable at `position` takes `value`.
struct Item {
  int position = 0;
  Value value = 0;
  int64_t weight = 0;
};

// ---- Counting values across variables ----

// weight * the variables to change so that all differ.
Result AllDifferentVar(const Scope& scope, Cost weight);
// weight * the equal pairs.
Result AllDifferentDec(const Scope& scope, Cost weight);

struct Occurrences {
  Value value = 0;
  int low = 0;
  int high = 0;
  Cost shortage = 0;
  Cost excess = 0;
};
// Each occurrence too few or too many, at its own cost.
Result CardinalityDec(const Scope& scope, const std::vector<Occurrences>& occurrences);
// weight * max(total shortage, total excess).
Result CardinalityByVar(const Scope& scope, const std::vector<Occurrences>& occurrences,
                        Cost weight);

// weight * the variables to change so that the scope's halves are permutations of each other.
Result SameVar(const Scope& scope, Cost weight);
// weight * the difference between the halves' counts, summed over values.
Result SameVal(const Scope& scope, Cost weight);

// weight * the distance of the number of distinct values from [low, high].
Result NValue(const Scope& scope, int low, int high, Cost weight);

// ---- Sequences ----

struct Transition {
  int from = 0;
  Value value = 0;
  int to = 0;
  Cost cost = 0;
};
struct Language {
  int num_states = 0;
  std::vector<std::pair<int, Cost>> starts;
  std::vector<std::pair<int, Cost>> finals;
  std::vector<Transition> transitions;
};
// The cheapest accepting path. A finite `substitution` gives the Hamming distance to the language,
// and both costs give the edit distance.
Result Regular(const Scope& scope, const Language& language, Cost substitution = kForbidden,
               Cost insertion_or_deletion = kForbidden);

struct Productions {
  struct Terminal {
    int head = 0;
    Value value = 0;
    Cost cost = 0;
  };
  int num_nonterminals = 0;
  int start = 0;
  std::vector<Terminal> terminals;
  std::vector<Grammar::PairRule> pairs;
};
// The cheapest parse. A finite `substitution` gives the Hamming distance to the language.
Result ContextFree(const Scope& scope, const Productions& productions,
                   Cost substitution = kForbidden);

// The largest or smallest cost among the chosen values. Of two items on one value the later counts.
Result Maximum(const Scope& scope, Cost default_cost, const std::vector<Item>& costs);
Result Minimum(const Scope& scope, Cost default_cost, const std::vector<Item>& costs);

// ---- Linear rows ----

// Keeps the total weight of the chosen items within `range`.
Result WeightedItems(const Scope& scope, const std::vector<Item>& items, Range range,
                     Penalty penalty);
// Forbids a total weight below `capacity`.
Result Knapsack(const Scope& scope, const std::vector<Item>& items, int64_t capacity);

// Keeps the sum of coefficient * value, with one coefficient a position, within `range`.
Result Sum(const Scope& scope, const std::vector<int64_t>& coefficients, Range range,
           Penalty penalty);

// Keeps the number of variables that take one of `values` within `range`.
Result Among(const Scope& scope, const std::vector<Value>& values, Range range, Penalty penalty);
// Among, on each window of `width` consecutive positions.
Result Sequence(const Scope& scope, int width, const std::vector<Value>& values, Range range,
                Cost weight);
// Makes the last variable equal the number of the others that take one of `values`.
Result AmongVar(const Scope& scope, const std::vector<Value>& values, Penalty penalty);

struct Window {
  Range range;
  std::vector<int> positions;
};
// Keeps each window's sum within its range. A value that `weights` does not list weighs itself.
Result SlidingSum(const Scope& scope, const std::vector<std::pair<Value, int64_t>>& weights,
                  const std::vector<Window>& windows, Cost weight);

struct Counter {
  Value value = 0;
  int position = 0;
};
// weight * |each counter's variable - the occurrences of its value at the `counted` positions|.
Result ExtendedCardinality(const Scope& scope, const std::vector<int>& counted,
                           const std::vector<Counter>& counters, Cost weight);

struct Task {
  int64_t duration = 0;
  int64_t demand = 1;
};
// weight * the overload, summed over time. Each position is the start of one task.
Result Cumulative(const Scope& scope, const std::vector<Task>& tasks, int64_t capacity,
                  Cost weight);
Result Disjunctive(const Scope& scope, const std::vector<int64_t>& durations, Cost weight);

// Any rows, over value indices. A bound that no sum can cross is brought in to the sums' range.
Result FromRows(const Scope& scope, std::vector<Row> rows);

// ---- Rules over integers: see forms/rule.h. A scope may repeat a variable. ----

// Gives the form that enforcement. Its operands are positions in `scope`.
Result Rule(const Scope& scope, Form form, Enforcement enforcement = {});

inline constexpr Condition kAlwaysHolds = {};
inline constexpr Condition kNeverHolds = {.relation = Condition::Relation::kNotEqual};
// The sum of coefficient * value lies in `range` just when `inside` holds. Positions past the last
// coefficient serve the conditions alone.
Result Compare(const Scope& scope, const std::vector<int64_t>& coefficients, Range range,
               Condition inside = kAlwaysHolds, Enforcement enforcement = {});

}  // namespace trailbound::internal::build

#endif  // TRAILBOUND_MODEL_BUILDERS_H_
