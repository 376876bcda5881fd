// The cost functions that a model can hold, as plain structs for Model::Add.
//
// A table's entries are terms of the objective, of either sign. Every other cost here is a penalty:
// it is never negative, and it makes the objective worse, whichever its direction. A weight left at
// its default makes the function a hard constraint. A variable may occur twice in a scope. A
// function of no variables is a constant.
//
// A function that compares the values of different variables goes by name where both have names. A
// value that is given as Named("night") is found by name in each variable, and a number by number.
//
// A variable of more than a million values serves only in Sum without a window, Cumulative, a hard
// AllDifferent and the rules of rules.h. The other functions list their variables' values.
#ifndef TRAILBOUND_FUNCTIONS_H_
#define TRAILBOUND_FUNCTIONS_H_

#include <cstdint>
#include <functional>
#include <span>
#include <variant>
#include <vector>

#include "trailbound/cost.h"
#include "trailbound/propagator.h"
#include "trailbound/rules.h"
#include "trailbound/variable.h"

namespace trailbound {

// What a weight multiplies when a count or a sum misses its range.
enum class Shape {
  kLinear,     // The distance from the range.
  kQuadratic,  // Its square.
  kStep,       // 1.
};

// One cost for each tuple. The last variable runs fastest, each through its values in the order in
// which they were given. With an empty scope, it is a constant.
struct Table {
  std::vector<Var> scope;
  std::vector<Cost> costs;
};

// A table that lists only the tuples whose cost is not `default_cost`.
struct SparseTable {
  // A value for each variable of the scope. Of two entries for one tuple, the later counts.
  struct Entry {
    std::vector<Value> values;
    Cost cost;
  };
  std::vector<Var> scope;
  std::vector<Entry> entries;
  Cost default_cost;
};

// The variables should take different values.
struct AllDifferent {
  std::vector<Var> scope;
  Cost weight = Cost::Forbidden();
  bool per_pair = false;  // The weight is paid for each equal pair, not each variable to change.
};

// Each listed value should be taken by `low` to `high` variables. Other values are free.
struct Cardinality {
  // No value has two of these.
  struct Count {
    Value value = 0;
    int64_t low = 0;
    int64_t high = kNoHigh;
    int64_t shortage_factor = 1;  // Each occurrence too few counts this many times.
    int64_t excess_factor = 1;    // Each occurrence too many counts this many times.
  };
  std::vector<Var> scope;
  std::vector<Count> counts;
  Cost weight = Cost::Forbidden();  // Times the total shortage plus the total excess.
  bool per_variable = false;        // Times the larger of the two instead. Factors must be 1.
};

// Each count variable should equal the number of variables of the scope that take its value.
struct VariableCardinality {
  // One count variable. With several values, their occurrences add up.
  struct Count {
    std::vector<Value> values;
    Var variable;
  };
  std::vector<Var> scope;
  std::vector<Count> counts;
  Cost weight = Cost::Forbidden();  // Times the sum of the differences.
};

// Two lists of one length should be permutations of each other.
struct Same {
  std::vector<Var> left;
  std::vector<Var> right;
  Cost weight = Cost::Forbidden();  // Times the variables to change.
};

// `low` to `high` of the variables should take one of `values`.
struct Among {
  std::vector<Var> scope;
  std::vector<Value> values;
  int64_t low = 0;
  int64_t high = kNoHigh;
  Cost weight = Cost::Forbidden();
  Shape shape = Shape::kLinear;
  int window = 0;  // When positive, the rule is for each run of this many variables: a sequence.
};

// The number of distinct values should lie in [low, high].
struct DistinctValues {
  std::vector<Var> scope;
  int64_t low = 0;
  int64_t high = kNoHigh;
  Cost weight = Cost::Forbidden();  // Times the distance from the range.
};

// The sum of coefficient * value over the scope should lie in [low, high].
struct Sum {
  std::vector<Var> scope;
  std::vector<int64_t> coefficients;  // One for each variable; or empty, for all ones.
  int64_t low = kNoLow;
  int64_t high = kNoHigh;
  Cost weight = Cost::Forbidden();
  Shape shape = Shape::kLinear;
  int window = 0;  // When positive, the rule is for each run of this many variables: a sliding sum.
};

// The coefficients of the terms that hold should add up to [low, high]: a knapsack, a clause, or
// any other linear row over value indicators.
struct Linear {
  // Counts `coefficient` when `variable` takes `value`.
  struct Term {
    Var variable;
    Value value = 0;
    int64_t coefficient = 1;
  };
  std::vector<Term> terms;
  int64_t low = kNoLow;
  int64_t high = kNoHigh;
  Cost weight = Cost::Forbidden();
  Shape shape = Shape::kLinear;
};

// Tasks share a resource. The defaults for demand and capacity make it disjunctive.
struct Cumulative {
  // Runs over [start, start + duration).
  struct Task {
    Var start;
    int64_t duration = 1;
    int64_t demand = 1;
  };
  std::vector<Task> tasks;
  int64_t capacity = 1;
  Cost weight = Cost::Forbidden();  // Times the overload, summed over all times.
};

// The values, in order, should be a word of an automaton, which may be non-deterministic. The cost
// is that of the cheapest accepting path, with the edits that it needs. States count from 0.
struct Regular {
  // A state in which a path may start or end, and the penalty for doing so.
  struct State {
    int state = 0;
    Cost cost;
  };
  // A move that reads `value`, and its penalty.
  struct Transition {
    int from = 0;
    Value value = 0;
    int to = 0;
    Cost cost;
  };
  std::vector<Var> scope;
  std::vector<State> starts;
  std::vector<State> finals;
  std::vector<Transition> transitions;
  Cost weight = Cost::Forbidden();  // For each value changed.
  bool edit = false;                // Values may be inserted and deleted too, at that weight.
};

// The values, in order, should be a word of a grammar in Chomsky normal form. The cost is that of
// the cheapest parse, with the changes that it needs. Non-terminals count from 0.
struct Grammar {
  // head -> value, and its penalty.
  struct Terminal {
    int head = 0;
    Value value = 0;
    Cost cost;
  };
  // head -> left right, and its penalty.
  struct Pair {
    int head = 0;
    int left = 0;
    int right = 0;
    Cost cost;
  };
  std::vector<Var> scope;
  std::vector<Terminal> terminals;
  std::vector<Pair> pairs;
  int start = 0;
  Cost weight = Cost::Forbidden();  // For each value changed.
};

// The largest, or the smallest, of the penalties of the values taken.
struct Extremum {
  std::vector<Var> scope;
  std::vector<std::vector<Cost>> costs;  // For each variable, one for each value, in their order.
  bool smallest = false;
};

// A value that a variable can still take, and an amount that taking it adds. See Custom::minimum.
struct PricedValue {
  Value value = 0;
  Cost price;
};

// The user's own function. Its code may be called from several threads at once, and must give the
// same answer each time. If it throws or returns a bad cost, the call that used it returns an
// error.
struct Custom {
  std::vector<Var> scope;
  // The penalty of one value for each variable of the scope. This alone is enough.
  std::function<Cost(std::span<const Value>)> cost;
  // Optional, and what makes a long scope fast. Given the choices left to each variable, the least
  // of `cost` plus the prices of the values chosen. Any lower bound on that will do.
  std::function<Cost(std::span<const std::vector<PricedValue>>)> minimum;
  // The same for all values at once, and far faster: for each choice of each variable, that least
  // total among the tuples that take it, or a lower bound. It is used in place of `minimum`.
  std::function<std::vector<std::vector<Cost>>(std::span<const std::vector<PricedValue>>)> minima =
      {};
  // Or, in place of both, a propagator that keeps its own state.
  Propagator propagator = {};
};

// Any of the above, or of rules.h.
using CostFunction =
    std::variant<Table, SparseTable, AllDifferent, Cardinality, VariableCardinality, Same, Among,
                 DistinctValues, Sum, Linear, Cumulative, Regular, Grammar, Extremum, Custom,
                 Clause, Comparison, Element, Arithmetic, Circuit, NoOverlap, Capacity>;

}  // namespace trailbound

#endif  // TRAILBOUND_FUNCTIONS_H_
