#include "model/evaluate.h"

#include <algorithm>
#include <variant>
#include <vector>

#include "boost/container/small_vector.hpp"

namespace trailbound::internal {
namespace {

void Lower(Cost& cost, Cost candidate) { cost = std::min(cost, candidate); }

// One overload per form.
class Evaluator {
 public:
  Evaluator(const Function& function, Tuple tuple) : function_(function), tuple_(tuple) {}

  Cost operator()(const Extension& form) const { return form.table->At(tuple_); }
  Cost operator()(const Opaque& form) const { return form.oracle->Evaluate(tuple_); }

  Cost operator()(const Cardinality& form) const {
    const std::vector<int> counts = Counts(0, arity());
    Cost total = 0;
    for (const CountRange& range : form.ranges) {
      const int count = CountOf(counts, range.symbol);
      total = Saturate(total + Wide{range.shortage} * std::max(0, range.low - count) +
                       Wide{range.excess} * std::max(0, count - range.high));
    }
    int64_t pairs = 0;
    for (const int64_t count : counts) pairs += count * (count - 1) / 2;
    return SaturatingAdd(total, SaturatingMultiply(form.pair_cost, pairs));
  }

  Cost operator()(const CardinalityVar& form) const {
    const std::vector<int> counts = Counts(0, arity());
    int64_t shortage = 0;
    int64_t excess = 0;
    for (const CountRange& range : form.ranges) {
      shortage += std::max(0, range.low - CountOf(counts, range.symbol));
      excess += std::max(0, CountOf(counts, range.symbol) - range.high);
    }
    return SaturatingMultiply(form.weight, std::max(shortage, excess));
  }

  Cost operator()(const Same& form) const {
    const std::vector<int> left = Counts(0, arity() / 2);
    const std::vector<int> right = Counts(arity() / 2, arity());
    int changes = 0;
    for (Symbol s = 0; s < left.size(); ++s) changes += std::max(0, left[s] - CountOf(right, s));
    return SaturatingMultiply(form.weight, changes);
  }

  Cost operator()(const DistinctCount& form) const {
    int distinct = 0;
    for (const int count : Counts(0, arity())) distinct += count > 0 ? 1 : 0;
    return SaturatingMultiply(form.weight,
                              std::max({0, form.low - distinct, distinct - form.high}));
  }

  Cost operator()(const Automaton& form) const {
    std::vector<Cost> reached = form.start_costs;
    std::vector<Cost> next(reached.size());
    Insert(form, reached);
    for (int i = 0; i < arity(); ++i) {
      for (int q = 0; q < form.num_states(); ++q) {
        next[q] = SaturatingAdd(reached[q], form.insertion_or_deletion);
      }
      for (const Automaton::Arc& arc : form.arcs) {
        const Cost mismatch = arc.symbol == SymbolAt(i) ? 0 : form.substitution;
        Lower(next[arc.to], reached[arc.from] + arc.cost + mismatch);
      }
      reached.swap(next);
      Insert(form, reached);
    }
    Cost best = kForbidden;
    for (int q = 0; q < form.num_states(); ++q) Lower(best, reached[q] + form.final_costs[q]);
    return best;
  }

  Cost operator()(const Grammar& form) const {
    const size_t n = arity();
    std::vector<Cost> chart(n * (n + 1) * form.num_nonterminals, kForbidden);
    const auto cell = [&](size_t begin, size_t end) {
      return &chart[(begin * (n + 1) + end) * form.num_nonterminals];
    };
    for (int i = 0; i < n; ++i) {
      for (const Grammar::TerminalRule& rule : form.terminal_rules) {
        const Cost mismatch = rule.symbol == SymbolAt(i) ? 0 : form.substitution;
        Lower(cell(i, i + 1)[rule.head], rule.cost + mismatch);
      }
    }
    for (size_t length = 2; length <= n; ++length) {
      for (size_t begin = 0, end = length; end <= n; ++begin, ++end) {
        for (size_t split = begin + 1; split < end; ++split) {
          for (const Grammar::PairRule& rule : form.pair_rules) {
            Lower(cell(begin, end)[rule.head],
                  cell(begin, split)[rule.left] + cell(split, end)[rule.right] + rule.cost);
          }
        }
      }
    }
    return cell(0, n)[form.start];
  }

  Cost operator()(const Extremum& form) const {
    Cost best = form.costs[0][tuple_[0]];
    for (int i = 1; i < arity(); ++i) {
      const Cost cost = form.costs[i][tuple_[i]];
      best = form.is_max ? std::max(best, cost) : std::min(best, cost);
    }
    return best;
  }

  Cost operator()(const LinearRows& form) const {
    Cost total = 0;
    for (const Row& row : form.rows) {
      int64_t sum = 0;
      for (const Row::Term& term : row.terms) {
        sum += tuple_[term.position] == term.value ? term.coefficient : 0;
      }
      total = SaturatingAdd(total, row.Penalty(sum));
    }
    return total;
  }

 private:
  int arity() const { return function_.arity(); }
  Symbol SymbolAt(int i) const { return function_.SymbolAt(i, tuple_[i]); }

  std::vector<int> Counts(int begin, int end) const {
    Symbol largest = 0;
    for (int i = begin; i < end; ++i) largest = std::max(largest, SymbolAt(i));
    std::vector<int> counts(largest + 1);
    for (int i = begin; i < end; ++i) ++counts[SymbolAt(i)];
    return counts;
  }

  static int CountOf(const std::vector<int>& counts, Symbol symbol) {
    return symbol < counts.size() ? counts[symbol] : 0;
  }

  // Closes `reached` under arcs taken without reading.
  static void Insert(const Automaton& form, std::vector<Cost>& reached) {
    for (bool changed = form.insertion_or_deletion < kForbidden; changed;) {
      changed = false;
      for (const Automaton::Arc& arc : form.arcs) {
        const Cost cost = reached[arc.from] + arc.cost + form.insertion_or_deletion;
        changed |= cost < reached[arc.to];
        Lower(reached[arc.to], cost);
      }
    }
  }

  const Function& function_;
  Tuple tuple_;
};

}  // namespace

Cost Row::Penalty(int64_t sum) const {
  const auto side = [this](Cost weight, int64_t distance) -> Cost {
    if (distance <= 0) return 0;
    if (shape == Shape::kStep) return weight;
    return SaturatingMultiply(weight,
                              shape == Shape::kLinear ? distance : Wide{distance} * distance);
  };
  return std::max(side(shortage, low - sum), side(excess, sum - high));
}

Cost Evaluate(const Function& function, Tuple tuple) {
  return std::visit(Evaluator(function, tuple), function.form);
}

Cost EvaluateIn(const Function& function, Tuple assignment) {
  boost::container::small_vector<ValueIndex, 32> tuple(function.scope.size());
  for (int i = 0; i < function.arity(); ++i) tuple[i] = assignment[function.scope[i]];
  return Evaluate(function, Tuple(tuple.data(), tuple.size()));
}

Cost TotalCost(const Problem& problem, Tuple assignment) {
  Cost total = 0;
  for (const Function& function : problem.functions) {
    total = SaturatingAdd(total, EvaluateIn(function, assignment));
  }
  return total;
}

}  // namespace trailbound::internal
