#include "api/model/flatzinc.h"

#include <algorithm>
#include <atomic>

#include "api/errors.h"
#include "api/model/caveats.h"
#include "api/solving/request.h"
#include "formats/flatzinc/interface.h"
#include "formats/io.h"
#include "model/expressions/expressions.h"
#include "search/learning/guided_search.h"
#include "search/presolve/flattening.h"
#include "search/run/account.h"
#include "search/run/session.h"
#include "search/tuning.h"

namespace trailbound::api {
namespace {

using internal::flatzinc::Guided;

// Runs search(session, flat context) under the request's limits and gap. An assignment of the
// guided problem starts with one of the model, and the request reads no further.
template <typename Search>
internal::Outcome InSession(const Request& request, const Guided& guided, Search search) {
  internal::Options options = request.options;
  internal::Observer observer = request.observer;
  std::atomic<bool> stop = false;
  request.gap.Watch(options, observer, stop);
  internal::Session session(guided.problem, options, observer);
  session.Run([&] {
    internal::WithFlattened(session.context(), options,
                            [&](const internal::Context& flat, const internal::Options&) {
                              const internal::Account account(flat, "annotations");
                              search(session, flat);
                            });
  });
  return session.outcome();
}

internal::Outcome Optimize(const Request& request, const Guided& guided, bool is_one_turn) {
  return InSession(request, guided, [&](internal::Session&, const internal::Context& flat) {
    const int64_t work = is_one_turn ? internal::Param<"schedule.guided">(flat.meter) : INT64_MAX;
    internal::OptimizeAsGuided(flat, guided.guidance, work);
  });
}

Result ListOutputs(Request& request, const Guided& guided, int64_t most) {
  const auto report = std::exchange(request.observer.on_solution, nullptr);
  std::optional<internal::Assignment> last;
  bool is_whole = false;
  internal::Outcome outcome =
      InSession(request, guided, [&](internal::Session& session, const internal::Context& flat) {
        is_whole = internal::ListAsGuided(flat, guided.guidance, guided.shown,
                                          [&](const internal::Assignment& solution) {
                                            if (report) report(solution, session.progress());
                                            last = solution;
                                            return --most > 0;
                                          });
      });
  outcome.solution = std::move(last);
  outcome.proved = is_whole;
  Result result = request.ToResult(outcome);
  Qualify(*request.data, Question::kAll, result);
  return result;
}

std::optional<internal::Assignment> WarmStart(const ModelData& data) {
  const internal::expr::Graph& graph = data.problem.expressions->graph;
  std::optional<internal::Assignment> start;
  for (const auto& [node, value] : data.flatzinc->start) {
    if (graph[node].kind != internal::expr::Kind::kVariable) continue;
    if (!start) start.emplace(data.problem.num_variables(), internal::kNoValue);
    (*start)[graph.IdOf(node)] = data.Find(graph.IdOf(node), value).value_or(internal::kNoValue);
  }
  return start;
}

// The author's order has the first turn, and the other methods go on from its best solution.
Result SolveFreely(Request& request) {
  const ModelData& data = *request.data;
  internal::Options& options = request.options;
  internal::Outcome first;
  if (!data.flatzinc->phases.empty()) {
    const Guided guided =
        data.flatzinc->Guide(data.problem, /*with_phases=*/true, /*with_outputs=*/false);
    first = Optimize(request, guided, /*is_one_turn=*/true);
    if (first.proved) return request.ToResult(first);
  }
  options.time_limit = std::max(0.0, options.time_limit - first.seconds);
  options.work_limit = std::max<int64_t>(0, options.work_limit - first.work);
  options.node_limit = std::max<int64_t>(0, options.node_limit - first.nodes);
  if (first.solution) {
    first.solution->resize(data.problem.variables.size());
    options.start = first.solution;
    request.observer.on_solution = [&first, report = request.observer.on_solution](
                                       const internal::Assignment& found,
                                       const internal::Progress& now) {
      if (report && now.cost < first.cost) report(found, now);
    };
  } else {
    options.start = WarmStart(data);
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

absl::StatusOr<Model> ReadFlatZinc(const std::string& path, const ReadOptions& reading) {
  return Guard([&] {
    const internal::ReadSettings settings = {
        .warnings = reading.warnings, .time_limit = reading.time_limit, .cancel = reading.cancel};
    internal::IntegerProblem read = Take(internal::ReadIntegerProblem(path, "fzn", settings));
    if (std::ranges::any_of(read.term_labels, &internal::TermLabel::priority))
      Refuse(path + ": MiniZinc knows no priorities; use the command 'solve' on this file");
    return Access::Wrap(std::move(read));
  });
}

bool IsFlatZinc(const Model& model) { return Access::Share(model)->flatzinc != nullptr; }

bool HasObjective(const Model& model) {
  return Access::Share(model)->flatzinc->goal != internal::flatzinc::Goal::kSatisfy;
}

int64_t NumRules(const Model& model) {
  const internal::Problem& problem = Access::Share(model)->problem;
  return std::ssize(problem.functions) + std::ssize(problem.expressions->required) +
         std::ssize(problem.expressions->objective);
}

std::vector<std::pair<std::string, std::string>> FlatZincOutputs(const Model& model,
                                                                 std::span<const Value> values) {
  const auto data = Access::Share(model);
  return data->flatzinc->Show(data->problem, data->ToIndices(values));
}

absl::StatusOr<Result> SolveFlatZinc(const Model& model, const Options& options,
                                     const FlatZincOptions& wishes) {
  return Guard([&] {
    Request request(Access::Share(model), options);
    const ModelData& data = *request.data;
    const bool is_free = wishes.free_search || data.flatzinc->phases.empty();
    const bool lists = !HasObjective(model) && wishes.solutions > 1;
    if (!is_free || lists) {
      const Guided guided = data.flatzinc->Guide(data.problem, !is_free, lists);
      if (!HasObjective(model)) return ListOutputs(request, guided, wishes.solutions);
      return request.ToResult(Optimize(request, guided, /*is_one_turn=*/false));
    }
    Result result = SolveFreely(request);
    if (HasObjective(model)) return result;
    if (result.solution) result.outcome = Outcome::kFeasible;
    return result;
  });
}

}  // namespace trailbound::api
