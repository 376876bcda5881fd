// The closed set of forms that a cost function takes. Every keyword of every format maps onto one.
//
// A form speaks of positions in its function's scope. Those that compare values across variables do
// so by Symbol (see Function::SymbolAt); the others give a number for each position and ValueIndex.
// Every cost in a form lies in [0, kForbidden].
#ifndef TRAILBOUND_MODEL_FORMS_H_
#define TRAILBOUND_MODEL_FORMS_H_

#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "model/cost.h"
#include "model/table.h"

namespace trailbound::internal {

struct Extension {
  std::shared_ptr<const Table> table;
};

// How often a symbol should occur, and the cost of each occurrence too few or too many.
struct CountRange {
  Symbol symbol = 0;
  int low = 0;
  int high = 0;
  Cost shortage = 0;
  Cost excess = 0;
};

// A convex cost of each symbol's count: its ranges, plus `pair_cost` for each equal pair.
struct Cardinality {
  std::vector<CountRange> ranges;
  Cost pair_cost = 0;
};

// weight * max(total shortage, total excess). The ranges' own costs are unused, and no symbol has
// two ranges.
struct CardinalityVar {
  std::vector<CountRange> ranges;
  Cost weight = 0;
};

// weight * the variables to change so that the scope's two halves are permutations of each other.
struct Same {
  Cost weight = 0;
};

// weight * the distance of the number of distinct symbols from [low, high].
struct DistinctCount {
  int low = 0;
  int high = 0;
  Cost weight = 0;
};

// The cheapest accepting path of a weighted, non-deterministic automaton. An arc may also read
// another symbol than its own (substitution), an arc may be taken without reading (insertion), and
// a symbol may be skipped (deletion), each at its cost.
struct Automaton {
  struct Arc {
    int from = 0;
    Symbol symbol = 0;
    int to = 0;
    Cost cost = 0;
  };
  std::vector<Cost> start_costs;  // One per state; kForbidden where no path may start.
  std::vector<Cost> final_costs;
  std::vector<Arc> arcs;
  Cost substitution = kForbidden;
  Cost insertion_or_deletion = kForbidden;

  int num_states() const { return static_cast<int>(start_costs.size()); }
};

// The cheapest parse in a weighted grammar in Chomsky normal form. A terminal rule may also match
// another symbol than its own, for `substitution` more.
struct Grammar {
  struct TerminalRule {
    int head = 0;
    Symbol symbol = 0;
    Cost cost = 0;
  };
  struct PairRule {
    int head = 0;
    int left = 0;
    int right = 0;
    Cost cost = 0;
  };
  int num_nonterminals = 0;
  int start = 0;
  std::vector<TerminalRule> terminal_rules;
  std::vector<PairRule> pair_rules;
  Cost substitution = kForbidden;
};

// The largest or the smallest of the chosen values' costs.
struct Extremum {
  bool is_max = true;
  std::vector<std::vector<Cost>> costs;  // [position][value]
};

// The sum of the absolute coefficients of a row, and its bounds, stay within this.
inline constexpr int64_t kMaxRowSum = int64_t{1} << 60;

// A sum over value indicators that should lie in [low, high].
struct Row {
  struct Term {
    int position = 0;
    ValueIndex value = 0;
    int64_t coefficient = 0;
  };
  // What multiplies `shortage` or `excess`: the distance, its square, or 1.
  enum class Shape { kLinear, kQuadratic, kStep };

  std::vector<Term> terms;  // In any order; terms on one indicator add up.
  int64_t low = 0;
  int64_t high = 0;
  Cost shortage = 0;
  Cost excess = 0;
  Shape shape = Shape::kLinear;

  // The larger of the two penalties, so a row with low > high has a meaning too.
  Cost Penalty(int64_t sum) const;
};

// The total penalty of its rows: among, sequence, sums, egcc, scheduling, knapsacks, clauses.
struct LinearRows {
  std::vector<Row> rows;
};

// A function known only by its code. It must be safe to call from several threads.
class Oracle {
 public:
  struct Choice {
    ValueIndex value = 0;
    Cost price = 0;  // Of either sign.
  };
  // Above every sum of prices.
  static constexpr Wide kNoTuple = Wide{1} << 100;

  virtual ~Oracle() = default;
  // In [0, kForbidden].
  virtual Cost Evaluate(Tuple tuple) const = 0;
  // At least every cost below kForbidden that Evaluate() returns.
  virtual Cost MaxAllowedCost() const { return kForbidden; }

  // Optional: a lower bound on a tuple's cost plus its prices, over the choices of each position.
  // It may be kNoTuple when all of them are forbidden.
  virtual bool has_minimum() const { return false; }
  virtual Wide Minimum(std::span<const std::vector<Choice>>) const { return -kNoTuple; }
};

struct Opaque {
  std::shared_ptr<const Oracle> oracle;
};

using Form = std::variant<Extension, Cardinality, CardinalityVar, Same, DistinctCount, Automaton,
                          Grammar, Extremum, LinearRows, Opaque>;

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_H_
