#include "trailbound/testing.h"

#include <algorithm>
#include <map>

#include "api/testing/audit.h"
#include "api/testing/census.h"
#include "trailbound/solve.h"

namespace trailbound {
namespace {

using api::Census;
using api::Dice;
using api::Mismatch;
using api::Take;

void CompareOptimum(const Model& model, const Options& options, const Census& census) {
  const Cost limit = options.upper_bound.value_or(Cost::Forbidden());
  const bool feasible =
      !census.solutions.empty() && census.IsBetter(census.solutions[0].cost, limit);
  const Cost best = feasible ? census.solutions[0].cost : Cost::Forbidden();
  const Result result = Take(Solve(model, options));
  const Cost found =
      result.solution ? Take(model.Evaluate(result.solution->values)).total : Cost::Forbidden();
  if (result.outcome != (feasible ? Outcome::kOptimal : Outcome::kInfeasible) || found != best ||
      (feasible && (result.solution->cost != best || result.bound != best))) {
    Mismatch("Solve says " + std::string(ToString(result.outcome)) + " at " + found.ToString() +
             ", but the optimum is " + best.ToString());
  }
  if (const Cost bound = Take(RootBound(model, options)).bound; census.IsBetter(best, bound)) {
    Mismatch("the root bound " + bound.ToString() + " passes the optimum " + best.ToString());
  }
}

void CompareEnumeration(const Model& model, Options options, const Census& census, Dice& dice) {
  constexpr size_t kMostListed = 50;
  if (!options.upper_bound && !census.solutions.empty()) {
    const size_t rank = dice.Below(std::min(census.solutions.size(), kMostListed) + 1);
    if (rank < census.solutions.size()) options.upper_bound = census.solutions[rank].cost;
  }
  std::map<std::vector<Value>, Cost> missing;
  for (const auto& [values, cost, origins] : census.solutions) {
    if (census.IsBetter(cost, options.upper_bound.value_or(Cost::Forbidden())))
      missing[values] = cost;
  }
  options.start.reset();
  options.on_solution = [&](const Solution& solution, const Progress&) {
    const auto wanted = missing.extract(solution.values);
    if (wanted && wanted.mapped() == solution.cost) return;
    Mismatch("Enumerate gives " + api::Spelt(solution.values) + " wrongly, or twice");
  };
  Take(Enumerate(model, options));
  if (!missing.empty()) Mismatch("Enumerate leaves out " + api::Spelt(missing.begin()->first));
}

void CompareAll(const Model& model, const Options& options, const Census& census, Dice& dice) {
  CompareOptimum(model, options, census);
  CompareEnumeration(model, options, census, dice);
  api::WalkEngine(model, options, census, dice);
}

void CheckMinimum(const Custom& custom, const Model& model, Dice& dice) {
  constexpr int kTrials = 10;
  for (int trial = 0; trial < kTrials; ++trial) {
    api::Domains domains;
    std::vector<std::vector<PricedValue>> choices;
    std::string spelt;
    for (const Var x : custom.scope) {
      choices.emplace_back();
      for (const Value value : domains.emplace_back(dice.Most(Take(model.Values(x))))) {
        choices.back().push_back({value, dice.Below(13) - 6});
        spelt += " " + std::to_string(value) + ":" + choices.back().back().price.ToString();
      }
      spelt += ";";
    }
    const Cost claimed = custom.minimum(choices);
    api::ForEachTuple(domains, [&](const std::vector<Value>& tuple) {
      Cost total = custom.cost(tuple);
      for (size_t i = 0; i < tuple.size(); ++i) {
        for (const auto& [value, price] : choices[i])
          total = total + (value == tuple[i] ? price : 0);
      }
      if (claimed <= total) return;
      Mismatch("`minimum` gives " + claimed.ToString() + " for the prices" + spelt + " but " +
               api::Spelt(tuple) + " comes to " + total.ToString());
    });
  }
}

Table RandomTable(std::vector<Var> scope, size_t size, Dice& dice) {
  Table table = {std::move(scope)};
  while (table.costs.size() < size) {
    table.costs.push_back(dice.Below(12) == 0 ? Cost::Forbidden() : Cost(dice.Below(6)));
  }
  return table;
}

Model RandomNetwork(const std::function<CostFunction(const std::vector<Var>&)>& make,
                    const TestNetworks& networks, Dice& dice) {
  Model model = Take(Model::Create({.decimals = networks.decimals}));
  const size_t size = networks.values.size();
  std::vector<Var> all;
  while (all.size() <= networks.arity) {
    all.push_back(Take(model.AddVariable("", networks.values)));
    api::Check(model.Add(RandomTable({all.back()}, size, dice)));
  }
  for (int copy = 0; copy < 2; ++copy) {
    for (size_t i = 1; i < all.size(); ++i) std::swap(all[i], all[dice.Below(i + 1)]);
    api::Check(model.Add(RandomTable({all.front(), all.back()}, size * size, dice)));
    CostFunction function = make({all.begin() + 1, all.end()});
    auto* const custom = std::get_if<Custom>(&function);
    if (custom != nullptr) {
      api::Domains domains;
      for (const Var x : custom->scope) domains.push_back(Take(model.Values(x)));
      *custom = api::Audited(*custom, std::move(domains), networks.decimals);
    }
    api::Check(model.Add(function));
    if (custom != nullptr && custom->minimum) CheckMinimum(*custom, model, dice);
  }
  return model;
}

}  // namespace

absl::Status CompareWithBruteForce(const Model& model, const Options& options, uint64_t seed) {
  return api::Guard([&] {
    Dice dice(seed);
    CompareAll(model, options, Census(model), dice);
  });
}

absl::Status TestCostFunction(const std::function<CostFunction(const std::vector<Var>&)>& make,
                              const TestNetworks& networks) {
  if (!make || networks.count < 1 || networks.arity < 1) {
    return absl::InvalidArgumentError("the test needs a function, a network and a variable");
  }
  for (int n = 0; n < networks.count; ++n) {
    const uint64_t seed = networks.seed + n;
    const absl::Status status = api::Guard([&] {
      Dice dice(seed);
      const Model model = RandomNetwork(make, networks, dice);
      const Census census(model);
      for (int level = 0; level <= static_cast<int>(Consistency::kExistential); ++level) {
        CompareAll(model, {.consistency = Consistency{level}}, census, dice);
      }
      // Clause learning would make a table of so small a function.
      CompareOptimum(model,
                     {.search = Search::kLearning, .parameters = {{"learning.max_tabulated", 1}}},
                     census);
    });
    if (status.ok()) continue;
    return {status.code(), "seed " + std::to_string(seed) + ": " + std::string(status.message())};
  }
  return absl::OkStatus();
}

}  // namespace trailbound
