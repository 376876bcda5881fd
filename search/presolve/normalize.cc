#include "search/presolve/normalize.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "model/ceiling.h"
#include "model/limits.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {
namespace {

// The most tuples in a sum of sparse tables.
constexpr int64_t kMaxMergedTable = int64_t{1} << 22;

// Calls visit(position) wherever the scope has a variable that it has had before.
template <typename Visit>
void ForEachRepeat(const std::vector<VarId>& scope, std::vector<bool>& seen, Visit visit) {
  for (int i = 0; i < scope.size(); ++i) {
    if (seen[scope[i]]) visit(i);
    seen[scope[i]] = true;
  }
  for (const VarId x : scope) seen[x] = false;
}

// Keeps the tuples in which each variable has one value.
Function Diagonal(const Problem& problem, const Function& function) {
  std::vector<VarId> scope;
  std::vector<int> place;
  for (const VarId x : function.scope) {
    place.push_back(static_cast<int>(std::find(scope.begin(), scope.end(), x) - scope.begin()));
    if (place.back() == scope.size()) scope.push_back(x);
  }
  std::vector<ValueIndex> tuples;
  std::vector<Cost> costs;
  Assignment shorter(scope.size());
  function.table()->ForEachListed([&](Tuple tuple, Cost cost) {
    for (size_t i = 0; i < tuple.size(); ++i) shorter[place[i]] = tuple[i];
    for (size_t i = 0; i < tuple.size(); ++i) {
      if (shorter[place[i]] != tuple[i]) return;
    }
    tuples.insert(tuples.end(), shorter.begin(), shorter.end());
    costs.push_back(cost);
  });
  return TableFunction(scope,
                       Table::Sparse(problem.SizesOf(scope), function.table()->default_cost(),
                                     std::move(tuples), std::move(costs)));
}

Function Equality(VarId x, VarId y, ValueIndex num_values) {
  if (num_values > kMaxDomainSize) {
    const Numbering centred = {num_values, -(num_values / 2)};
    return {.scope = {x, y}, .form = Linear::Rule({1, -1}, 0, 0), .numbers = {centred, centred}};
  }
  const int size = static_cast<int>(num_values);
  std::vector<ValueIndex> pairs;
  for (ValueIndex a = 0; a < size; ++a) pairs.insert(pairs.end(), {a, a});
  return TableFunction(
      {x, y}, Table::Sparse({size, size}, kForbidden, std::move(pairs), std::vector<Cost>(size)));
}

// The tables are on one set of variables. The sum takes the first one's order.
Function SumOf(const std::vector<Function>& functions, std::span<const int> group) {
  const Function& first = functions[group[0]];
  const std::vector<int>& sizes = first.table()->sizes();
  std::vector<Cost> costs = first.table()->DenseCosts();
  Assignment tuple(sizes.size());
  Assignment permuted(sizes.size());
  std::vector<size_t> place(sizes.size());
  for (const int index : group.subspan(1)) {
    const Function& function = functions[index];
    for (size_t i = 0; i < place.size(); ++i) {
      place[i] = std::find(first.scope.begin(), first.scope.end(), function.scope[i]) -
                 first.scope.begin();
    }
    if (const Table& table = *function.table(); !table.is_dense() && table.default_cost() == 0) {
      table.ForEachListed([&](Tuple listed, Cost cost) {
        for (size_t i = 0; i < place.size(); ++i) permuted[place[i]] = listed[i];
        size_t row = 0;
        for (size_t i = 0; i < sizes.size(); ++i) row = row * sizes[i] + permuted[i];
        costs[row] = SaturatingAdd(costs[row], cost);
      });
      continue;
    }
    for (Cost& cost : costs) {
      for (size_t i = 0; i < place.size(); ++i) permuted[i] = tuple[place[i]];
      cost = SaturatingAdd(cost, function.table()->At(permuted));
      NextTuple(sizes, tuple);
    }
  }
  return TableFunction(first.scope, Table::Dense(sizes, std::move(costs)));
}

// Leaves the rest as they are once the meter stops.
void MergeTables(std::vector<Function>& functions, Meter& meter) {
  std::vector<VarId> sorted_scopes;
  std::vector<size_t> starts = {0};
  std::vector<int> tables;
  for (int index = 0; index < functions.size(); ++index) {
    if (functions[index].table() != nullptr) {
      tables.push_back(index);
      const std::vector<VarId>& scope = functions[index].scope;
      const auto begin = sorted_scopes.insert(sorted_scopes.end(), scope.begin(), scope.end());
      std::sort(begin, sorted_scopes.end());
    }
    starts.push_back(sorted_scopes.size());
  }
  const auto before = [&](int f, int g) {
    const VarId* const all = sorted_scopes.data();
    return std::lexicographical_compare(all + starts[f], all + starts[f + 1], all + starts[g],
                                        all + starts[g + 1]);
  };
  // Most comparisons then read no scope, which matters with a million clauses.
  std::vector<std::pair<VarId, int>> keyed;
  keyed.reserve(tables.size());
  for (const int f : tables)
    keyed.emplace_back(starts[f] < starts[f + 1] ? sorted_scopes[starts[f]] : -1, f);
  std::ranges::stable_sort(keyed, [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : before(a.second, b.second);
  });
  for (size_t k = 0; k < keyed.size(); ++k) tables[k] = keyed[k].second;

  std::vector<bool> merged(functions.size());
  for (size_t begin = 0, end = 0; begin < tables.size(); begin = end) {
    while (end < tables.size() && !before(tables[begin], tables[end])) ++end;
    const std::span<const int> group(&tables[begin], end - begin);
    const auto is_dense = [&](int index) { return functions[index].table()->is_dense(); };
    if (group.size() == 1 || (NumTuples(functions[group[0]].table()->sizes()) > kMaxMergedTable &&
                              std::none_of(group.begin(), group.end(), is_dense))) {
      continue;
    }
    if (meter.Poll() ||
        !meter.NeedMemory(sizeof(Cost) * NumTuples(functions[group[0]].table()->sizes())))
      break;
    functions[group[0]] = SumOf(functions, group);
    for (const int index : group.subspan(1)) merged[index] = true;
  }
  size_t kept = 0;
  for (size_t index = 0; index < functions.size(); ++index) {
    if (!merged[index] && kept++ != index) functions[kept - 1] = std::move(functions[index]);
  }
  functions.resize(kept);
}

}  // namespace

Problem Normalize(const Problem& problem) {
  Meter endless;
  return Normalize(problem, endless);
}

Problem Normalize(const Problem& problem, Meter& meter) {
  Problem normal = {.top = problem.top, .units = problem.units};
  normal.variables.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) normal.variables.push_back({variable.size});
  normal.functions.reserve(problem.functions.size());

  std::vector<bool> seen(problem.num_variables());
  for (const Function& function : problem.functions) {
    meter.Charge(rates::kNormalizeFunction());
    if (meter.Stopped()) return normal;
    Function plain = {.scope = function.scope,
                      .form = function.form,
                      .symbols = function.symbols,
                      .numbers = function.numbers};
    bool needs_diagonal = false;
    ForEachRepeat(function.scope, seen, [&](int position) {
      needs_diagonal = function.table() != nullptr;
      if (needs_diagonal) return;
      const VarId x = function.scope[position];
      plain.scope[position] = normal.num_variables();
      normal.variables.push_back({problem.variables[x].size});
      normal.functions.push_back(Equality(x, plain.scope[position], problem.variables[x].size));
    });
    normal.functions.push_back(needs_diagonal ? Diagonal(problem, function) : std::move(plain));
  }
  MergeTables(normal.functions, meter);
  if (!meter.Poll()) normal.top = TightTop(normal);
  return normal;
}

Assignment WithCopies(const Problem& problem, Assignment assignment) {
  std::vector<bool> seen(problem.num_variables());
  for (const Function& function : problem.functions) {
    if (function.table() != nullptr) continue;
    ForEachRepeat(function.scope, seen, [&](int position) {
      const ValueIndex value = assignment[function.scope[position]];
      assignment.push_back(value);
    });
  }
  return assignment;
}

}  // namespace trailbound::internal
