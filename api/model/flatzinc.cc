#include "api/model/flatzinc.h"

#include <algorithm>
#include <atomic>

#include "api/errors.h"
#include "api/solving/request.h"
#include "formats/flatzinc/interface.h"
#include "formats/io.h"
#include "search/learning/guided_search.h"
#include "search/run/account.h"
#include "search/run/session.h"
#include "search/tuning.h"

namespace trailbound::api {
namespace {

// Runs search(session), under the request's limits and gap.
template <typename Search>
internal::Outcome InSession(const Request& request, Search search) {
  internal::Options options = request.options;
  internal::Observer observer = request.observer;
  std::atomic<bool> stop = false;
  request.gap.Watch(options, observer, stop);
  internal::Session session(request.data->problem, options, observer);
  session.Run([&] {
    const internal::Account account(session.context(), "annotations");
    search(session);
  });
  return session.outcome();
}

Result ListOutputs(Request& request, const internal::Guidance& guidance, int64_t most) {
  const auto report = std::exchange(request.observer.on_solution, nullptr);
  std::optional<internal::Assignment> last;
  bool is_whole = false;
  internal::Outcome outcome = InSession(request, [&](internal::Session& session) {
    is_whole = internal::ListAsGuided(session.context(), guidance, request.data->flatzinc->shown,
                                      [&](const internal::Assignment& solution) {
                                        if (report) report(solution, session.progress());
                                        last = solution;
                                        return --most > 0;
                                      });
  });
  outcome.solution = std::move(last);
  outcome.proved = is_whole;
  return request.ToResult(outcome);
}

// The author's order has the first turn, and the other methods go on from its best solution.
Result SolveFreely(Request& request, const internal::Guidance& guidance) {
  internal::Options& options = request.options;
  internal::Outcome first;
  if (!guidance.phases.empty()) {
    first = InSession(request, [&](internal::Session& session) {
      const internal::Context& context = session.context();
      internal::OptimizeAsGuided(context, guidance,
                                 internal::Param<"schedule.guided">(context.meter));
    });
    if (first.proved) return request.ToResult(first);
  }
  options.time_limit = std::max(0.0, options.time_limit - first.seconds);
  options.work_limit = std::max<int64_t>(0, options.work_limit - first.work);
  options.node_limit = std::max<int64_t>(0, options.node_limit - first.nodes);
  if (first.solution) {
    options.start = first.solution;
    request.observer.on_solution = [&first, report = request.observer.on_solution](
                                       const internal::Assignment& found,
                                       const internal::Progress& now) {
      if (report && now.cost < first.cost) report(found, now);
    };
  } else if (!guidance.start.empty()) {
    options.start.emplace(request.data->problem.num_variables(), internal::kNoValue);
    for (const auto& [x, a] : guidance.start) (*options.start)[x] = a;
  }
  Result result = request.Solve();
  if (first.solution && !result.solution) return request.ToResult(first);
  result.nodes += first.nodes;
  result.backtracks += first.backtracks;
  result.work += first.work;
  result.seconds += first.seconds;
  return result;
}

}  // namespace

absl::StatusOr<Model> ReadFlatZinc(const std::string& path, const ReadOptions& reading,
                                   const FlatZincOptions& wishes) {
  return Guard([&] {
    const internal::ReadSettings settings = {.warnings = reading.warnings,
                                             .time_limit = reading.time_limit,
                                             .cancel = reading.cancel,
                                             .needs = {.search_variables = !wishes.free_search,
                                                       .output_variables = wishes.solutions > 1}};
    return Access::Wrap(Take(internal::ReadIntegerProblem(path, "fzn", settings)));
  });
}

bool IsFlatZinc(const Model& model) { return Access::Share(model)->flatzinc != nullptr; }

bool HasObjective(const Model& model) {
  return Access::Share(model)->flatzinc->goal != internal::flatzinc::Goal::kSatisfy;
}

std::vector<std::pair<std::string, std::string>> FlatZincOutputs(const Model& model,
                                                                 std::span<const Value> values) {
  const auto data = Access::Share(model);
  return data->flatzinc->Show(data->ToIndices(values));
}

absl::StatusOr<Result> SolveFlatZinc(const Model& model, const Options& options,
                                     const FlatZincOptions& wishes) {
  return Guard([&] {
    Request request(model, options);
    const internal::Guidance& guidance = request.data->flatzinc->guidance;
    const bool is_free = wishes.free_search || guidance.phases.empty();
    if (HasObjective(model)) {
      if (is_free) return SolveFreely(request, guidance);
      return request.ToResult(InSession(request, [&](internal::Session& session) {
        internal::OptimizeAsGuided(session.context(), guidance, INT64_MAX);
      }));
    }
    if (!is_free) return ListOutputs(request, guidance, wishes.solutions);
    if (wishes.solutions > 1) return ListOutputs(request, {guidance.start}, wishes.solutions);
    Result result = SolveFreely(request, guidance);
    if (result.solution) result.outcome = Outcome::kFeasible;
    return result;
  });
}

}  // namespace trailbound::api
