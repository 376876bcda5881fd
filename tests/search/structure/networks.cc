#include "tests/search/structure/networks.h"

#include <algorithm>
#include <set>
#include <utility>

#include "base/split_mix.h"
#include "model/evaluate.h"

namespace trailbound::internal::testing {
namespace {

std::vector<VarId> RandomScope(SplitMix& random, int variables, int arity) {
  std::vector<VarId> scope;
  while (scope.size() < std::min(arity, variables)) {
    const VarId x = random.Below(variables);
    if (std::count(scope.begin(), scope.end(), x) == 0) scope.push_back(x);
  }
  return scope;
}

Function RandomGlobal(SplitMix& random, const Problem& problem, Cost unit) {
  Function function = {.scope = RandomScope(random, problem.num_variables(), 3)};
  const int kind = random.Below(3);
  if (kind == 0) {
    function.form = Cardinality{{{.low = 1, .high = 2, .shortage = unit, .excess = unit}}, unit};
  } else if (kind == 1) {
    function.form = DistinctCount{.low = 2, .high = 2, .weight = 2 * unit};
  } else {
    Row row = {.low = 1, .high = 2, .shortage = unit, .excess = 3 * unit};
    for (int i = 0; i < function.arity(); ++i) {
      row.terms.push_back({i, random.Below(problem.variables[function.scope[i]].size), i + 1});
    }
    function.form = LinearRows{{row}};
  }
  return function;
}

void Extend(const Problem& problem, const std::vector<std::vector<const Function*>>& ending_at,
            VarId x, Cost so_far, Assignment& assignment, Cost& best, Assignment* solution) {
  for (const Function* function : ending_at[x]) {
    so_far = SaturatingAdd(so_far, EvaluateIn(*function, assignment));
  }
  if (so_far >= best) return;
  if (x == problem.num_variables()) {
    best = so_far;
    if (solution != nullptr) *solution = assignment;
    return;
  }
  for (assignment[x] = 0; assignment[x] < problem.variables[x].size; ++assignment[x]) {
    Extend(problem, ending_at, x + 1, so_far, assignment, best, solution);
  }
}

}  // namespace

void AddTable(Problem& problem, const std::vector<VarId>& scope, std::vector<Cost> costs) {
  problem.functions.push_back(
      TableFunction(scope, Table::Dense(problem.SizesOf(scope), std::move(costs))));
}

Problem SeededNetwork(int seed, NetworkShape shape) {
  SplitMix random(seed);
  const int n = shape.variables;
  const bool huge = random.Below(4) == 0;
  const bool hard = random.Below(2) == 0;
  const Cost unit = huge ? 100'000'000'000'000'000 / n : 1;
  const int range = random.Below(2) == 0 ? 2 : 9;
  Problem problem = {.top = random.Below(3) == 0 ? unit * (1 + random.Below(range * n)) : kMaxCost};
  for (int x = 0; x < n; ++x) {
    const int size = random.Below(12) == 0 ? 1 : 2 + random.Below(shape.max_size - 1);
    problem.variables.push_back({.size = size});
  }
  std::set<std::set<VarId>> scopes;
  for (int count = n + random.Below(3 * n); count > 0; --count) {
    constexpr int kArities[] = {0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 4};
    const std::vector<VarId> scope = RandomScope(random, n, kArities[random.Below(13)]);
    if (!scopes.emplace(scope.begin(), scope.end()).second) continue;
    const std::vector<int> sizes = problem.SizesOf(scope);
    const bool link = hard && scope.size() == 2 && random.Below(6) == 0;
    const bool sparse = scope.size() > 2 && random.Below(3) == 0;
    const int turn = random.Below(5);
    std::vector<Cost> costs;
    std::vector<ValueIndex> tuples;
    Assignment tuple(scope.size());
    do {
      if (sparse && random.Below(8) > 0) continue;
      const bool forbidden = link ? (tuple[1] + turn) % sizes[0] != tuple[0]
                                  : hard && !scope.empty() && random.Below(12) == 0;
      const Cost infinite = random.Below(2) == 0 ? kForbidden : problem.top;
      costs.push_back(forbidden ? infinite
                                : unit * random.Below(range) + (huge ? random.Below(3) : 0));
      tuples.insert(tuples.end(), tuple.begin(), tuple.end());
    } while (NextTuple(sizes, tuple));
    problem.functions.push_back(TableFunction(scope, Table::Sparse(sizes, unit, tuples, costs)));
  }
  for (int count = shape.globals ? 1 + random.Below(2) : 0; count > 0; --count) {
    problem.functions.push_back(RandomGlobal(random, problem, unit));
  }
  return problem;
}

Problem FrustratedNetwork(int seed, int variables, int size) {
  SplitMix random(seed);
  Problem problem = {.variables = std::vector<Variable>(variables, {.size = size}),
                     .top = 1'000'000};
  for (VarId x = 0; x < variables; ++x) {
    for (VarId y = random.Below(2); y < x; y += 2) {
      std::vector<Cost> costs(size * size);
      for (Cost& cost : costs) cost = random.Below(10);
      AddTable(problem, {x, y}, costs);
    }
  }
  return problem;
}

Problem PottsGrid(int side, int size) {
  SplitMix random(1);
  Problem problem = {.variables = std::vector<Variable>(side * side, {.size = size}),
                     .top = 1'000'000'000};
  std::vector<Cost> potts(size * size, 10);
  for (int a = 0; a < size; ++a) potts[a * size + a] = 0;
  const auto edge = Table::Dense({size, size}, potts);
  for (VarId x = 0; x < side * side; ++x) {
    std::vector<Cost> unary(size);
    for (Cost& cost : unary) cost = random.Below(19);
    AddTable(problem, {x}, unary);
    if (x % side > 0) problem.functions.push_back(TableFunction({x - 1, x}, edge));
    if (x >= side) problem.functions.push_back(TableFunction({x - side, x}, edge));
  }
  return problem;
}

Cost Optimum(const Problem& problem, Assignment* solution) {
  std::vector<std::vector<const Function*>> ending_at(problem.variables.size() + 1);
  for (const Function& function : problem.functions) {
    VarId end = 0;
    for (const VarId x : function.scope) end = std::max(end, x + 1);
    ending_at[end].push_back(&function);
  }
  Assignment assignment(problem.variables.size());
  Cost best = problem.top;
  Extend(problem, ending_at, 0, 0, assignment, best, solution);
  return best;
}

}  // namespace trailbound::internal::testing
