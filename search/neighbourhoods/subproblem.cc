#include "search/neighbourhoods/subproblem.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <variant>

#include "model/evaluate.h"

namespace trailbound::internal {
namespace {

// Puts the kept values back where a subproblem's variable has only one.
class PinnedOracle final : public Oracle {
 public:
  PinnedOracle(std::shared_ptr<const Oracle> oracle, Assignment pins)
      : oracle_(std::move(oracle)), pins_(std::move(pins)) {}

  Cost Evaluate(Tuple tuple) const override {
    Assignment whole = pins_;
    for (size_t i = 0; i < whole.size(); ++i) whole[i] += tuple[i];
    return oracle_->Evaluate(whole);
  }
  Cost MaxAllowedCost() const override { return oracle_->MaxAllowedCost(); }

 private:
  std::shared_ptr<const Oracle> oracle_;
  Assignment pins_;  // 0 at a free position.
};

}  // namespace

SubproblemMaker::SubproblemMaker(const Problem& problem, Meter& meter)
    : problem_(problem),
      meter_(meter),
      functions_of_(problem.num_variables(),
                    [&](auto add) {
                      for (int f = 0; f < problem.functions.size(); ++f) {
                        for (const VarId x : problem.functions[f].scope) add(x, f);
                      }
                    }),
      renamed_(problem.variables.size(), -1) {
  meter.Charge(10 * functions_of_.num_items());
}

VarId SubproblemMaker::Renamed(VarId x) {
  if (renamed_[x] < 0) {
    renamed_[x] = static_cast<VarId>(originals_.size());
    originals_.push_back(x);
  }
  return renamed_[x];
}

// Gives `sliced` the free part of the scope. Returns each position's new one, or -1.
std::vector<int> SubproblemMaker::KeepFree(const Function& function, Function& sliced) const {
  std::vector<int> positions;
  for (const VarId x : function.scope) {
    positions.push_back(IsFree(x) ? sliced.arity() : -1);
    if (IsFree(x)) sliced.scope.push_back(renamed_[x]);
  }
  return positions;
}

Function SubproblemMaker::SliceTable(const Function& function) {
  Function sliced = {.form = function.form};
  const std::vector<int> positions = KeepFree(function, sliced);
  if (sliced.arity() == function.arity()) return sliced;
  const Table& table = *function.table();
  std::vector<int> sizes;
  Assignment whole;
  for (int i = 0; i < function.arity(); ++i) {
    whole.push_back((*solution_)[function.scope[i]]);
    if (positions[i] >= 0) sizes.push_back(table.sizes()[i]);
  }
  std::vector<Cost> costs;
  if (NumTuples(sizes) <= table.num_listed()) {
    Assignment tuple(sizes.size());
    do {
      for (size_t i = 0; i < whole.size(); ++i)
        whole[i] = positions[i] >= 0 ? tuple[positions[i]] : whole[i];
      costs.push_back(table.At(whole));
    } while (NextTuple(sizes, tuple));
    meter_.Charge(10 * std::ssize(costs));
    sliced.form = Extension{Table::Dense(std::move(sizes), std::move(costs))};
    return sliced;
  }
  std::vector<ValueIndex> tuples;
  table.ForEachListed([&](Tuple tuple, Cost cost) {
    for (size_t i = 0; i < tuple.size(); ++i) {
      if (positions[i] < 0 && tuple[i] != whole[i]) return;
    }
    for (size_t i = 0; i < tuple.size(); ++i) {
      if (positions[i] >= 0) tuples.push_back(tuple[i]);
    }
    costs.push_back(cost);
  });
  meter_.Charge(10 * table.num_listed());
  sliced.form = Extension{
      Table::Sparse(std::move(sizes), table.default_cost(), std::move(tuples), std::move(costs))};
  return sliced;
}

Function SubproblemMaker::SliceRows(const Function& function, const LinearRows& form) {
  Function sliced;
  const std::vector<int> positions = KeepFree(function, sliced);
  LinearRows rows;
  for (const Row& row : form.rows) {
    Row rest = {{}, row.low, row.high, row.shortage, row.excess, row.shape};
    for (const Row::Term& term : row.terms) {
      if (positions[term.position] >= 0) {
        rest.terms.push_back({positions[term.position], term.value, term.coefficient});
      } else if ((*solution_)[function.scope[term.position]] == term.value) {
        rest.low -= term.coefficient;
        rest.high -= term.coefficient;
      }
    }
    meter_.Charge(3 * std::ssize(row.terms));
    rest.Trim();
    if (!rest.terms.empty()) rows.rows.push_back(std::move(rest));
  }
  sliced.form = std::move(rows);
  return sliced;
}

// An excess that the kept values make alone is a constant.
Function SubproblemMaker::SliceCounts(const Function& function, Cardinality form) {
  Function sliced;
  const std::vector<int> positions = KeepFree(function, sliced);
  std::map<Symbol, int> kept;
  for (int i = 0; i < function.arity(); ++i) {
    if (positions[i] < 0) ++kept[function.SymbolAt(i, (*solution_)[function.scope[i]])];
    if (positions[i] >= 0 && !function.symbols.empty())
      sliced.symbols.push_back(function.symbols[i]);
  }
  for (CountRange& range : form.ranges) {
    range.low = std::max(0, range.low - kept[range.symbol]);
    range.high = std::max(0, range.high - kept[range.symbol]);
  }
  meter_.Charge(50 * (function.arity() + std::ssize(form.ranges)));
  sliced.form = std::move(form);
  return sliced;
}

// The same function, with a variable of one value at each position that is not free.
Function SubproblemMaker::Pin(Function function) {
  const bool reads_symbols = function.numbers.empty();
  function.symbols.resize(reads_symbols ? function.arity() : 0);
  Assignment pins(function.arity());
  for (int i = 0; i < function.arity(); ++i) {
    const VarId x = std::exchange(function.scope[i], Renamed(function.scope[i]));
    for (Symbol s = 0; reads_symbols && function.symbols[i].size() < problem_.variables[x].size;
         ++s) {
      function.symbols[i].push_back(s);
    }
    if (IsFree(x)) continue;
    const ValueIndex a = pins[i] = (*solution_)[x];
    if (reads_symbols) function.symbols[i] = {function.symbols[i][a]};
    if (!reads_symbols) function.numbers[i] = {1, function.numbers[i][a]};
    if (auto* form = std::get_if<Extremum>(&function.form)) form->costs[i] = {form->costs[i][a]};
  }
  if (auto* form = std::get_if<Opaque>(&function.form))
    form->oracle = std::make_shared<PinnedOracle>(form->oracle, pins);
  CountExpansion(function);
  meter_.Charge(int64_t{150} * function.arity());
  return function;
}

Problem SubproblemMaker::Make(std::span<const VarId> free, const Assignment& solution) {
  solution_ = &solution;
  num_free_ = static_cast<int>(free.size());
  std::vector<int> touched;
  for (const VarId x : free) {
    Renamed(x);
    touched.insert(touched.end(), functions_of_[x].begin(), functions_of_[x].end());
  }
  std::ranges::sort(touched);
  touched.erase(std::unique(touched.begin(), touched.end()), touched.end());

  Problem part = {.top = problem_.top};
  for (const int f : touched) {
    const Function& function = problem_.functions[f];
    const auto* const rows = std::get_if<LinearRows>(&function.form);
    const auto* const counts = std::get_if<Cardinality>(&function.form);
    part.functions.push_back(function.table() != nullptr ? SliceTable(function)
                             : rows != nullptr           ? SliceRows(function, *rows)
                             : counts != nullptr && counts->pair_cost == 0
                                 ? SliceCounts(function, *counts)
                                 : Pin(function));
    meter_.Charge(300);
  }
  for (const VarId x : originals_)
    part.variables.push_back({IsFree(x) ? problem_.variables[x].size : 1});
  for (const VarId x : std::exchange(originals_, {})) renamed_[x] = -1;
  return part;
}

}  // namespace trailbound::internal
