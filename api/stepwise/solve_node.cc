#include "api/stepwise/solve_node.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "api/errors.h"
#include "api/expressions/lowered.h"
#include "api/model/caveats.h"
#include "api/model/units.h"
#include "search/tree/best_first.h"
#include "search/tree/branchers.h"
#include "search/tree/tree_search.h"
#include "search/tree/tuning.h"

namespace trailbound::api {
namespace {

// Whether the options leave the choice of method to us, and the network has the whole model.
bool MayUseNetwork(EngineData& engine, const Options& options) {
  const Options plain;
  const auto has_priority = [](const Statement& statement) { return statement.priority != 0; };
  return engine.model().caveats.is_whole && !engine.stepper().has_intervals() &&
         engine.stepper().nogoods().clauses().empty() && !engine.stepper().interrupted() &&
         FirstSearchOption(options) == nullptr && options.consistency == plain.consistency &&
         options.lp == plain.lp && options.conjoin == plain.conjoin && options.dac_order.empty() &&
         options.assumptions.empty() && options.parameters.empty() && options.time_limit > 0 &&
         options.work_limit > 0 && (options.cancel == nullptr || !*options.cancel) &&
         std::ranges::none_of(Access::Share(engine.source())->statements.list, has_priority);
}

internal::Outcome SearchNetwork(Stepper& stepper, internal::Cost upper_bound, int64_t work) {
  constexpr int64_t kMemoryForOpenNodes = int64_t{1} << 26;
  // The incumbent costs each solution again, from the definitions.
  internal::Problem problem = stepper.network().problem();
  for (const Step& step : stepper.steps()) {
    if (step.costs() != nullptr)
      problem.functions.push_back(internal::TableFunction({step.x}, step.costs()->table));
  }
  internal::Incumbent incumbent(problem, upper_bound);
  internal::Meter& meter = stepper.limits().meter();
  const internal::Progress before = {
      .nodes = meter.nodes(), .backtracks = meter.backtracks(), .work = meter.work()};

  internal::Network& network = stepper.network().network();
  const int level = network.level();
  network.state().LogRemovals(nullptr);
  network.Push();
  internal::ConflictBrancher brancher(incumbent);
  internal::TreeSearch search(network, brancher, incumbent,
                              /*eliminate=*/network.relaxation() == nullptr);
  internal::BestFirst(search, kMemoryForOpenNodes).Run(work);
  while (network.level() > level) network.Pop();
  network.SetUpperBound(stepper.upper_bound());
  network.state().LogRemovals(&stepper.network().removals());

  internal::Outcome outcome = {
      {.bound = incumbent.bound(),
       .cost = incumbent.has_solution() ? incumbent.cost() : internal::kForbidden,
       .nodes = meter.nodes() - before.nodes,
       .backtracks = meter.backtracks() - before.backtracks,
       .work = meter.work() - before.work},
      incumbent.solution()};
  outcome.proved = incumbent.closed();
  return outcome;
}

Result ToResult(const EngineData& engine, const internal::Outcome& outcome) {
  Result result = engine.request().ToResult(outcome);
  result.bound = UserTotal(engine.units(), outcome.bound);
  if (result.solution) result.solution->cost = UserTotal(engine.units(), outcome.cost);
  return result;
}

// The engine's model, with its steps and assumptions as functions.
Model ModelOfNode(EngineData& engine) {
  constexpr internal::ValueIndex kMaxTabulated = 10'000;
  const ModelData& data = engine.model();
  const Stepper& stepper = engine.stepper();
  Model model = engine.source();
  std::vector<Condition> conditions = engine.options().assumptions;
  for (const Step& step : stepper.steps()) {
    Spell(data, step, conditions);
    if (step.costs() == nullptr) continue;
    Table table = {{data.VarAt(step.x)}};
    for (const internal::Cost cost : step.costs()->table->costs()) {
      table.costs.push_back(cost == internal::kForbidden
                                ? Cost::Forbidden()
                                : UserTerm(data.problem.units, cost + step.costs()->shift));
    }
    Check(model.Add(table));
  }
  // A table is what presolve and the bounds do best with, where the domain allows one.
  std::vector<bool> is_tabulated(data.num_own());
  for (const Condition& condition : conditions) {
    const internal::VarId x = condition.variable.index();
    const internal::ValueIndex size = data.problem.variables[x].size;
    if (size > kMaxTabulated) {
      Check(model.Add(Clause{{condition}}));
    } else if (!is_tabulated[x]) {
      is_tabulated[x] = true;
      Table table = {{data.VarAt(x)}, std::vector(size, Cost::Forbidden())};
      for (const internal::ValueIndex a : stepper.Domain(x)) table.costs[a] = 0;
      Check(model.Add(table));
    }
  }
  return model;
}

}  // namespace

Result SolveNode(EngineData& engine, const Options& options) {
  constexpr double kWorkPerSecond = 1e9;
  const auto start = std::chrono::steady_clock::now();
  const auto seconds = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  Stepper& stepper = engine.stepper();
  internal::Cost upper_bound = stepper.upper_bound();
  if (options.upper_bound)
    internal::Lower(upper_bound, InternalBound(engine.units(), *options.upper_bound));
  if (stepper.failed()) {
    Result none = {Outcome::kInfeasible, std::nullopt, UserTotal(engine.units(), upper_bound)};
    Qualify(engine.model(), Question::kBestUnderAssumptions, none);
    return none;
  }

  Result first;
  if (MayUseNetwork(engine, options)) {
    const double work = std::min<double>(
        {static_cast<double>(internal::Param<"tree.warm_work">(stepper.limits().meter())),
         static_cast<double>(options.work_limit), options.time_limit * kWorkPerSecond / 2});
    engine.is_broken = true;
    internal::Outcome outcome = SearchNetwork(stepper, upper_bound, static_cast<int64_t>(work));
    engine.is_broken = false;
    if (outcome.proved && !outcome.solution) outcome.bound = upper_bound;
    outcome.seconds = seconds();
    first = ToResult(engine, outcome);
    if (first.outcome == Outcome::kOptimal || first.outcome == Outcome::kInfeasible) return first;
  }

  Options rest = options;
  if (upper_bound < stepper.Attainable(internal::kMaxCost) || engine.options().upper_bound) {
    rest.upper_bound = UserTotal(engine.units(), upper_bound);
  }
  if (first.solution) rest.start = first.solution->values;
  if (first.work > 0) {
    rest.time_limit = std::max(0.0, options.time_limit - first.seconds);
    rest.work_limit = std::max<int64_t>(0, options.work_limit - first.work);
  }
  Result result = Take(Solve(ModelOfNode(engine), rest));
  result.nodes += first.nodes;
  result.backtracks += first.backtracks;
  result.work += first.work;
  result.seconds = seconds();
  if (result.outcome == Outcome::kOptimal || result.outcome == Outcome::kInfeasible) return result;
  if (!result.solution && first.solution) {
    result.outcome = Outcome::kFeasible;
    result.solution = std::move(first.solution);
  }
  const bool maximizes = engine.units().maximize;
  if (first.work == 0 || result.bound.is_forbidden()) return result;
  result.bound =
      maximizes ? std::min(result.bound, first.bound) : std::max(result.bound, first.bound);
  return result;
}

}  // namespace trailbound::api
