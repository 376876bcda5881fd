#include "search/learning/symmetry.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <variant>
#include <vector>

namespace trailbound::internal::learning {
namespace {

// Of the values a and a + 1, in the variables that have `size` values.
class ValueSwap {
 public:
  ValueSwap(const Problem& problem, Meter& meter, ValueIndex size, ValueIndex a)
      : problem_(problem), meter_(meter), size_(size), a_(a) {}

  // A form that is not known here counts as changed. Rows may change places with each other.
  bool KeepsTotals() {
    for (const Function& function : problem_.functions) {
      meter_.Charge(10 + 2 * function.arity());
      if (std::ranges::none_of(function.scope, [&](VarId x) { return Moves(x); })) continue;
      if (meter_.Stopped() || !Admits(function)) return false;
    }
    return std::ranges::all_of(surplus_, [](const auto& entry) { return entry.second == 0; });
  }

 private:
  bool Moves(VarId x) const { return problem_.variables[x].size == size_; }
  ValueIndex Image(VarId x, ValueIndex b) const {
    return Moves(x) && (b == a_ || b == a_ + 1) ? 2 * a_ + 1 - b : b;
  }

  bool Admits(const Function& function) {
    if (function.table() != nullptr) return KeepsTable(function);
    if (const auto* form = std::get_if<LinearRows>(&function.form)) {
      for (const Row& row : form->rows) CountRow(function, row);
      return true;
    }
    if (const auto* form = std::get_if<Linear>(&function.form)) {
      return form->is_rule && ComparesTwo(function, *form);
    }
    const auto* counts = std::get_if<Cardinality>(&function.form);
    const bool names_no_symbol = (counts != nullptr && counts->ranges.empty()) ||
                                 std::holds_alternative<DistinctCount>(function.form) ||
                                 std::holds_alternative<Same>(function.form);
    return names_no_symbol && function.symbols.empty() &&
           std::ranges::all_of(function.scope, [&](VarId x) { return Moves(x); });
  }

  bool KeepsTable(const Function& function) {
    const Table& table = *function.table();
    meter_.Charge(10 * table.num_listed() * table.arity());
    bool keeps = true;
    Assignment image(function.scope.size());
    table.ForEachListed([&](Tuple tuple, Cost cost) {
      for (size_t i = 0; i < image.size(); ++i) image[i] = Image(function.scope[i], tuple[i]);
      keeps = keeps && table.At(image) == cost;
    });
    return keeps;
  }

  // Whether the form asks only if two variables, numbered alike, are equal.
  bool ComparesTwo(const Function& function, const Linear& form) const {
    std::vector<int> sides;
    for (int i = 0; i < function.arity(); ++i) {
      if (Moves(function.scope[i]) != (form.coefficients[i] != 0)) return false;
      if (form.coefficients[i] == 0) continue;
      if (i == form.inside.operand.position || i == form.when.operand.position) return false;
      sides.push_back(i);
    }
    if (sides.size() != 2 || form.goal.low != 0 || form.goal.high != 0) return false;
    const Numbering& x = function.numbers[sides[0]];
    const Numbering& y = function.numbers[sides[1]];
    return form.coefficients[sides[0]] == -form.coefficients[sides[1]] && x.first == y.first &&
           x.listed == y.listed;
  }

  void CountRow(const Function& function, const Row& row) {
    meter_.Charge(3 * std::ssize(row.terms));
    const auto changes = [&](const Row::Term& term) {
      return Image(function.scope[term.position], term.value) != term.value;
    };
    if (std::ranges::none_of(row.terms, changes)) return;
    meter_.Charge(200 * std::ssize(row.terms));
    for (const bool swapped : {false, true}) {
      RowKey key;
      for (const auto [position, b, coefficient] : row.terms) {
        const VarId x = function.scope[position];
        key.push_back({x, swapped ? Image(x, b) : b, coefficient});
      }
      std::ranges::sort(key);
      key.push_back({row.low, row.high, static_cast<int64_t>(row.shape)});
      key.push_back({row.shortage, row.excess, 0});
      surplus_[std::move(key)] += swapped ? -1 : 1;
    }
  }

  using RowKey = std::vector<std::array<int64_t, 3>>;

  const Problem& problem_;
  Meter& meter_;
  ValueIndex size_;
  ValueIndex a_;
  std::map<RowKey, int> surplus_;  // How many more such rows there are before the swap than after.
};

void AddPrecedence(Encoding& encoding, const std::vector<VarId>& order, ValueIndex a) {
  Solver& solver = encoding.solver;
  Literal taken = kFalse;
  for (const VarId x : order) {
    const std::vector<Literal>& values = encoding.variables.Values(x);
    solver.AddClause({~values[a + 1], taken});
    const Literal before = std::exchange(taken, solver.NewBoolean());
    solver.AddClause({~taken, before, values[a]});
    solver.AddClause({taken, ~before});
    solver.AddClause({taken, ~values[a]});
  }
}

}  // namespace

// The variables in most functions go first, since an early value is worth most there.
int OrderInterchangeableValues(Encoding& encoding) {
  constexpr size_t kMaxOrdered = 200;
  constexpr int64_t kMostWork = 30'000'000;
  const Problem& problem = encoding.problem;
  Meter& meter = encoding.solver.meter();
  std::map<ValueIndex, std::vector<VarId>> by_size;
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    const ValueIndex size = problem.variables[x].size;
    if (size > 2 && encoding.variables.HasValues(x)) by_size[size].push_back(x);
  }
  if (by_size.empty()) return 0;
  std::vector<int> degrees(problem.variables.size());
  for (const Function& function : problem.functions) {
    for (const VarId x : function.scope) ++degrees[x];
  }
  const int64_t until_work = meter.work() + kMostWork;
  int pairs = 0;
  for (auto& [size, order] : by_size) {
    std::ranges::stable_sort(order, {}, [&](VarId x) { return -degrees[x]; });
    order.resize(std::min(order.size(), kMaxOrdered));
    // Two misses in a row end the search, which keeps it cheap where there is no symmetry.
    for (ValueIndex a = 0, misses = 0; a + 1 < size && misses < 2 && meter.work() < until_work;
         ++a) {
      misses = ValueSwap(problem, meter, size, a).KeepsTotals() ? 0 : misses + 1;
      if (misses > 0) continue;
      AddPrecedence(encoding, order, a);
      ++pairs;
    }
  }
  return pairs;
}

}  // namespace trailbound::internal::learning
