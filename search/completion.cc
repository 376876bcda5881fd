#include "search/completion.h"

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "search/learning/assuming/assuming.h"
#include "search/learning/learning_role.h"
#include "search/learning/learning_search.h"
#include "search/presolve/flattening.h"
#include "search/presolve/normalize.h"
#include "search/run/account.h"

namespace trailbound::internal {
namespace {

// Where the encoding alone would take longer, local search repairs the start sooner.
constexpr int64_t kLongestSetup = 1'000'000'000;
constexpr int64_t kLeastCompletionWork = 200'000'000;
constexpr int64_t kCompletionTurn = 2'000'000;

// After a first solution it goes on for as long again, since that one has had no thought for cost.
void SearchBriefly(const Context& flat) {
  const Problem normal = Normalize(flat.problem, flat.meter);
  if (flat.meter.Stopped()) return;
  const int64_t setup = LearningRole(normal).setup_work;
  if (setup > kLongestSetup) return;
  const auto pass_on = [&](const Assignment& all, Cost) {
    flat.incumbent.Offer(Assignment(all.begin(), all.begin() + flat.problem.num_variables()));
  };
  Incumbent incumbent(normal, kForbidden, {.on_solution = pass_on});
  const std::unique_ptr<Method> search = MakeLearningSearch(flat.On(normal, incumbent, flat.meter));
  const int64_t begin = flat.meter.work();
  for (int64_t allowed = kLeastCompletionWork + 2 * setup;
       flat.meter.work() - begin < allowed && search->Run(kCompletionTurn);) {
    if (incumbent.has_solution())
      allowed = std::min(allowed, 2 * (flat.meter.work() - begin) + 10 * kCompletionTurn);
  }
}

}  // namespace

std::optional<Assignment> CompleteStart(const Context& context, const Assignment& start) {
  const Account account(context, "completion");
  std::vector<Assumption> given;
  for (VarId x = 0; x < context.problem.num_variables(); ++x) {
    if (start[x] != kNoValue) given.push_back({.variable = x, .value = start[x]});
  }
  const Problem fixed = Assuming(context.problem, given);
  Incumbent incumbent(fixed, kForbidden);
  Context own = context.On(fixed, incumbent, context.meter);
  own.note = [](const std::string&) {};
  if (fixed.expressions == nullptr) {
    SearchBriefly(own);
  } else {
    WithFlattened(own, {}, [](const Context& flat, const Options&) { SearchBriefly(flat); });
  }
  if (context.meter.out_of_memory()) context.meter.ResumeWithMemory();
  return incumbent.solution();
}

}  // namespace trailbound::internal
