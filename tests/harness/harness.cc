#include "tests/harness/harness.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "base/check.h"
#include "engine/network/verifier.h"
#include "model/evaluate.h"
#include "search/catalogue.h"
#include "search/presolve/normalize.h"
#include "search/solve.h"
#include "search/tree/assemble.h"
#include "search/tree/brancher.h"
#include "tests/harness/random_parameters.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

using Solutions = std::vector<std::pair<Assignment, Cost>>;

Solutions AllSolutions(const Problem& problem) {
  std::vector<int> sizes;
  sizes.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) sizes.push_back(variable.size);
  Solutions solutions;
  Assignment assignment(sizes.size());
  do {
    const Cost cost = TotalCost(problem, assignment);
    if (cost < problem.top) solutions.emplace_back(assignment, cost);
  } while (NextTuple(sizes, assignment));
  return solutions;
}

Cost LeastOf(const Solutions& solutions) {
  Cost least = kForbidden;
  for (const auto& solution : solutions) least = std::min(least, solution.second);
  return least;
}

bool Allows(const Decision& decision, const Assignment& assignment) {
  const ValueIndex a = assignment[decision.variable];
  if (decision.kind == Decision::kAssign) return a == decision.value;
  if (decision.kind == Decision::kRemove) return a != decision.value;
  return (a <= decision.value) == (decision.kind == Decision::kAtMost);
}

class RandomWalk {
 public:
  RandomWalk(const Problem& problem, const Solutions& solutions, Options options, uint64_t seed)
      : problem_(problem), solutions_(solutions), random_(seed) {
    const int n = problem.num_variables();
    options.dac_order = random_.Sample(n, n);
    Plan plan = MakePlan(problem, options);
    auto_consistency_ = plan.auto_consistency || plan.lp != LpMode::kOff;
    TB_CHECK(SetParameter(options.parameters, "engine.slow_checks=true").ok());
    meter_.Configure(options.parameters);
    network_ = Assemble(problem, plan, meter_);
  }

  std::string Run() {
    constexpr int kSteps = 14;
    bool alive = network_->Propagate();
    std::string fault = Check(alive);
    for (int step = 0; step < kSteps && fault.empty(); ++step) {
      if (!alive || network_->state().future().size() == 0 || random_.OneIn(4)) {
        if (path_.empty() && (!alive || network_->state().future().size() == 0)) break;
        while (!path_.empty()) {
          network_->Pop();
          path_.pop_back();
          if (random_.OneIn(2)) break;
        }
      }
      alive = Branch();
      fault = Check(alive);
    }
    return fault;
  }

 private:
  bool Branch() {
    State& state = network_->state();
    const VarId x = state.future()[random_.Between(0, state.future().size() - 1)];
    const ValueIndex a = state.domain(x)[random_.Between(0, state.domain(x).size() - 1)];
    path_.push_back({x, a, static_cast<Decision::Kind>(random_.Between(0, 3))});
    network_->Push();
    const Cost optimum = LeastOf(solutions_);
    if (optimum < kForbidden && random_.OneIn(5)) {
      const Cost bound = optimum + (state.upper_bound() - optimum) / 2 + 1;
      network_->SetUpperBound(std::min(bound, state.upper_bound()));
    }
    return path_.back().ApplyTo(state) && network_->Propagate();
  }

  std::string Check(bool alive) {
    const State& state = network_->state();
    for (const auto& solution : solutions_) {
      const auto allows = [&](const Decision& d) { return Allows(d, solution.first); };
      if (solution.second >= state.upper_bound()) continue;
      if (!std::all_of(path_.begin(), path_.end(), allows)) continue;
      if (!alive) return "a node with a solution failed";
      for (VarId x = 0; x < state.num_variables(); ++x) {
        if (!state.domain(x).Contains(solution.first[x])) return "a solution's value was removed";
      }
    }
    if (!alive) return "";
    const Verifier verifier(*network_);
    std::string fault = verifier.CheckEquivalence(problem_);
    // Asking every time would hide faults in changes that pile up between questions.
    if (fault.empty() && random_.OneIn(2)) fault = verifier.CheckAnswers();
    if (fault.empty() && !auto_consistency_) fault = verifier.CheckConsistency();
    return fault;
  }

  const Problem& problem_;
  const Solutions& solutions_;
  Random random_;
  Meter meter_;
  bool auto_consistency_ = false;
  std::unique_ptr<Network> network_;
  std::vector<Decision> path_;
};

std::string CompareOptimum(const Problem& problem, const Options& options, Cost optimum) {
  if (optimum >= options.upper_bound) optimum = kForbidden;
  Cost highest_bound = 0;
  const auto on_bound = [&](const Progress& progress) { highest_bound = progress.bound; };
  const Outcome outcome = Solve(problem, options, {.on_bound = on_bound});
  if (!outcome.proved) return "nothing was proved";
  const Cost cost = outcome.solution ? TotalCost(problem, *outcome.solution) : kForbidden;
  if (cost != optimum || outcome.cost != optimum) {
    return "the optimum is " + std::to_string(optimum) + ", not " + std::to_string(outcome.cost);
  }
  return std::max(highest_bound, outcome.bound) > optimum ? "a bound is above the optimum" : "";
}

}  // namespace

Cost BruteForceOptimum(const Problem& problem) { return LeastOf(AllSolutions(problem)); }

std::string CheckOptimum(const Problem& problem, const Options& options) {
  return CompareOptimum(problem, options, BruteForceOptimum(problem));
}

std::string CheckPropagation(const Problem& problem, const Options& options, uint64_t seed) {
  const Problem normal = Normalize(problem);
  return RandomWalk(normal, AllSolutions(normal), options, seed).Run();
}

std::string CheckEveryConsistency(const Problem& problem, uint64_t seed, const Options& base) {
  const Problem normal = Normalize(problem);
  const Solutions solutions = AllSolutions(normal);
  const Cost optimum = BruteForceOptimum(problem);
  Options options = base;
  for (int level = 0; level <= std::size(kAllConsistencies); ++level) {
    const bool named = level < std::size(kAllConsistencies);
    options.consistency = named ? std::optional(kAllConsistencies[level]) : std::nullopt;
    // Preprocessing would leave the propagators little to do on so small a problem.
    options.strategy = named ? Strategy::kPlain : base.strategy;
    std::string fault = RandomWalk(normal, solutions, options, 7 * seed + level).Run();
    if (fault.empty()) fault = CompareOptimum(problem, options, optimum);
    if (!fault.empty())
      return (named ? "consistency " + std::to_string(level) : "auto") + ": " + fault;
  }
  options.parameters = RandomParameters(seed);
  const std::string fault = CompareOptimum(problem, options, optimum);
  return fault.empty() ? "" : "random parameters: " + fault;
}

}  // namespace trailbound::internal
