#include "search/learning/assuming/assuming.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "search/learning/prover.h"
#include "search/run/session.h"

namespace trailbound::internal {
namespace {

// Indices beyond kMaxNumber are counted from below 0.
Numbering CentredIndices(const Problem& problem, VarId x) {
  const ValueIndex size = problem.variables[x].size;
  return {size, -(size / 2)};
}

std::optional<std::vector<int>> CoreWithin(const Problem& problem,
                                           std::span<const Assumption> assumptions,
                                           const Options& options, int64_t work) {
  const Observer silent;
  Session session(problem, options, silent);
  std::optional<std::vector<int>> core;
  session.Run([&] {
    core = learning::Prover(problem, session.context().meter)
               .Core(assumptions, options.upper_bound, work);
  });
  return core;
}

}  // namespace

// A table is what presolve and the bounds do best with, where the domain allows one.
Problem Assuming(Problem problem, std::span<const Assumption> assumptions) {
  constexpr ValueIndex kMaxTabulated = 10'000;
  for (const Assumption& assumption : assumptions) {
    const VarId x = assumption.variable;
    const Numbering indices = CentredIndices(problem, x);
    if (indices.size > kMaxTabulated && assumption.ranks == nullptr) {
      const Condition condition = {{0}, assumption.relation, indices[assumption.value]};
      problem.functions.push_back(
          {.scope = {x}, .form = ClauseOf{{}, {condition}}, .numbers = {indices}});
      continue;
    }
    std::vector<Cost> costs(indices.size);
    for (ValueIndex a = 0; a < indices.size; ++a) costs[a] = assumption.Allows(a) ? 0 : kForbidden;
    problem.functions.push_back(
        TableFunction({x}, Table::Dense(problem.SizesOf({x}), std::move(costs))));
  }
  return problem;
}

// Another method may have had a far shorter proof than learning has, so the core gets a few times
// the work that the proof took, and no more.
std::vector<int> FindCore(const Problem& problem, std::span<const Assumption> assumptions,
                          const Options& options, const Progress& proof) {
  constexpr int64_t kLeastWork = 2'000'000'000;
  constexpr int64_t kTimesProof = 10;
  std::vector<int> all(assumptions.size());
  std::iota(all.begin(), all.end(), 0);
  if (all.empty()) return all;
  Options rest = options;
  rest.time_limit -= proof.seconds;
  rest.node_limit = std::max<int64_t>(0, rest.node_limit - proof.nodes);
  rest.work_limit =
      std::min(options.work_limit - proof.work, kLeastWork + kTimesProof * proof.work);
  return CoreWithin(problem, assumptions, rest, INT64_MAX).value_or(all);
}

// Each function goes on copies of its variables, which equal them while its selector is 1.
std::optional<std::vector<int>> GuessConflict(const Problem& problem, const Options& options,
                                              int64_t work) {
  constexpr int64_t kWorkPerCopiedValue = 5000;
  constexpr ValueIndex kMaxCountedValues = 64;
  Problem loose = {.variables = problem.variables, .top = problem.top};
  std::vector<Assumption> selectors;
  for (Function function : problem.functions) {
    const VarId selector = loose.num_variables();
    loose.variables.push_back({2});
    selectors.push_back({selector, Condition::Relation::kEqual, 1});
    for (VarId& x : function.scope) {
      const Numbering indices = CentredIndices(problem, x);
      work -= kWorkPerCopiedValue * std::min(indices.size, kMaxCountedValues);
      if (work <= 0) return std::nullopt;
      const Linear equal =
          Linear::Rule({1, -1, 0}, 0, 0, {}, {.when = {{2}, Condition::Relation::kEqual, 1}});
      const VarId original = std::exchange(x, loose.num_variables());
      loose.variables.push_back({indices.size});
      loose.functions.push_back(
          {.scope = {original, x, selector}, .form = equal, .numbers = {indices, indices, {2}}});
    }
    loose.functions.push_back(std::move(function));
  }
  return CoreWithin(loose, selectors, options, work);
}

}  // namespace trailbound::internal
