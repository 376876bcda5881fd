#include "search/local/trackers.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "model/evaluate.h"

namespace trailbound::internal {
namespace {

class RowsTracker : public Tracker {
 public:
  RowsTracker(const Problem& problem, const Function& function, const LinearRows& form,
              Meter& meter)
      : function_(function), rows_(form.rows), meter_(meter) {
    int64_t num_values = 0;
    for (const VarId x : function.scope) {
      first_value_.push_back(num_values);
      num_values += problem.variables[x].size;
    }
    first_use_.resize(num_values + 1);
    for (const Row& row : rows_) {
      for (const Row::Term& term : row.terms)
        ++first_use_[first_value_[term.position] + term.value];
    }
    std::partial_sum(first_use_.begin(), first_use_.end(), first_use_.begin());
    uses_.resize(first_use_.back());
    for (int r = 0; r < rows_.size(); ++r) {
      for (const Row::Term& term : rows_[r].terms) {
        uses_[--first_use_[first_value_[term.position] + term.value]] = {r, term.coefficient};
      }
    }
    meter.Charge(3 * num_values + 10 * std::ssize(uses_));
  }

  double Reset(const Assignment& assignment, Softening softening) override {
    softening_ = softening;
    sums_.assign(rows_.size(), 0);
    costs_.assign(rows_.size(), 0);
    for (int i = 0; i < function_.arity(); ++i) Count(i, assignment[function_.scope[i]], 1);
    double total = 0;
    for (int r = 0; r < rows_.size(); ++r) total += Recost(r);
    return total;
  }

  double Change(int position, ValueIndex from, ValueIndex to) override {
    Count(position, from, -1);
    Count(position, to, 1);
    double change = 0;
    for (const ValueIndex a : {from, to}) {
      for (const Use& use : Uses(position, a)) change += Recost(use.row);
    }
    return change;
  }

 private:
  struct Use {
    int row;
    int64_t coefficient;
  };

  std::span<const Use> Uses(int position, ValueIndex a) const {
    const int64_t* first = &first_use_[first_value_[position] + a];
    return {uses_.data() + first[0], uses_.data() + first[1]};
  }

  void Count(int position, ValueIndex a, int sign) {
    for (const Use& use : Uses(position, a)) sums_[use.row] += sign * use.coefficient;
    meter_.Charge(6 + 12 * std::ssize(Uses(position, a)));
  }

  double Recost(int r) {
    const Row& row = rows_[r];
    const int64_t distance = std::max(row.low - sums_[r], sums_[r] - row.high);
    const Cost exact = distance <= 0 ? 0 : row.Penalty(sums_[r]);
    double cost = softening_(exact);
    if (exact >= softening_.top) cost *= 2 - 1 / static_cast<double>(distance);
    return cost - std::exchange(costs_[r], cost);
  }

  const Function& function_;
  const std::vector<Row>& rows_;
  Meter& meter_;
  Softening softening_;
  std::vector<int64_t> first_value_;
  std::vector<int64_t> first_use_;
  std::vector<Use> uses_;
  std::vector<int64_t> sums_;
  std::vector<double> costs_;
};

class CountTracker : public Tracker {
 public:
  CountTracker(const Problem& problem, const Function& function, const Cardinality& form,
               Meter& meter)
      : function_(function), form_(form), meter_(meter) {
    Symbol largest = 0;
    for (int i = 0; i < function.arity(); ++i) {
      const int size = problem.variables[function.scope[i]].size;
      for (int a = 0; a < size; ++a) largest = std::max(largest, function.SymbolAt(i, a));
      meter.Charge(size);
    }
    for (const CountRange& range : form.ranges) largest = std::max(largest, range.symbol);
    ranges_.resize(largest + 1);
    for (const CountRange& range : form.ranges) ranges_[range.symbol].push_back(&range);
  }

  double Reset(const Assignment& assignment, Softening softening) override {
    softening_ = softening;
    counts_.assign(ranges_.size(), 0);
    meter_.Charge(std::ssize(counts_));
    double total = 0;
    for (const CountRange& range : form_.ranges) {
      total += softening(range.shortage) * std::max(0, range.low) +
               softening(range.excess) * std::max(0, -range.high);
    }
    for (int i = 0; i < function_.arity(); ++i) {
      const Symbol symbol = function_.SymbolAt(i, assignment[function_.scope[i]]);
      total += Step(symbol, counts_[symbol]++);
    }
    return total;
  }

  double Change(int position, ValueIndex from, ValueIndex to) override {
    const Symbol left = function_.SymbolAt(position, from);
    const Symbol joined = function_.SymbolAt(position, to);
    const double saved = Step(left, --counts_[left]);
    return Step(joined, counts_[joined]++) - saved;
  }

 private:
  // What one more occurrence costs.
  double Step(Symbol symbol, int count) const {
    double step = softening_(form_.pair_cost) * count;
    for (const CountRange* range : ranges_[symbol]) {
      if (count < range->low) step -= softening_(range->shortage);
      if (count >= range->high) step += softening_(range->excess);
    }
    meter_.Charge(10);
    return step;
  }

  const Function& function_;
  const Cardinality& form_;
  Meter& meter_;
  Softening softening_;
  std::vector<std::vector<const CountRange*>> ranges_;  // For each symbol.
  std::vector<int> counts_;
};

// Costs any function afresh from its definition.
class DefinitionTracker : public Tracker {
 public:
  DefinitionTracker(const Function& function, Meter& meter)
      : function_(function), meter_(meter), tuple_(function.arity()) {
    const int64_t n = function.arity();
    work_ = 80 + 6 * n;
    if (const auto* automaton = std::get_if<Automaton>(&function.form)) {
      work_ += 3 * n * (automaton->num_states() + std::ssize(automaton->arcs));
    } else if (const auto* grammar = std::get_if<Grammar>(&function.form)) {
      work_ += n * n * (grammar->num_nonterminals + n * std::ssize(grammar->pair_rules) / 2);
    } else if (std::holds_alternative<Opaque>(function.form)) {
      work_ *= 10;
    }
  }

  double Reset(const Assignment& assignment, Softening softening) override {
    softening_ = softening;
    for (int i = 0; i < function_.arity(); ++i) tuple_[i] = assignment[function_.scope[i]];
    return cost_ = Compute();
  }

  double Change(int position, ValueIndex, ValueIndex to) override {
    tuple_[position] = to;
    older_ = std::exchange(old_, cost_);
    cost_ = Compute();
    return cost_ - old_;
  }

  void Undo(int position, ValueIndex from, ValueIndex) override {
    tuple_[position] = from;
    cost_ = std::exchange(old_, older_);
  }

 private:
  double Compute() {
    meter_.Charge(work_);
    return softening_(Evaluate(function_, tuple_));
  }

  const Function& function_;
  Meter& meter_;
  Softening softening_;
  Assignment tuple_;
  int64_t work_;
  double cost_ = 0;
  double old_ = 0;
  double older_ = 0;
};

}  // namespace

std::unique_ptr<Tracker> MakeTracker(const Problem& problem, const Function& function,
                                     Meter& meter) {
  if (const auto* rows = std::get_if<LinearRows>(&function.form)) {
    return std::make_unique<RowsTracker>(problem, function, *rows, meter);
  }
  if (const auto* counts = std::get_if<Cardinality>(&function.form)) {
    return std::make_unique<CountTracker>(problem, function, *counts, meter);
  }
  return std::make_unique<DefinitionTracker>(function, meter);
}

}  // namespace trailbound::internal
