#include "api/solving/host_parts.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "api/errors.h"
#include "api/expressions/series.h"
#include "search/learning/assuming/assuming.h"
#include "search/method.h"
#include "search/solve.h"

namespace trailbound::api {
namespace {

class HostMethod {
 public:
  HostMethod(const ModelData& data, Options options,
             std::function<Solution(const internal::Assignment&)> to_solution)
      : data_(data), options_(std::move(options)), to_solution_(std::move(to_solution)) {}

  void operator()(const internal::Context& context, const internal::Progress& now) {
    constexpr int64_t kWorkBetweenOffers = 10'000'000;
    constexpr int kTimesOwnWork = 4;
    if (context.incumbent.closed()) return;
    if (options_.offer && now.work >= next_offer_) {
      next_offer_ = now.work + kWorkBetweenOffers;
      TakeOffer(context);
    }
    if (options_.neighbourhood && context.incumbent.has_solution() &&
        now.work >= kTimesOwnWork * own_work_) {
      SearchNeighbourhood(context, now);
    }
  }

 private:
  static void Offer(const internal::Context& context, const internal::Assignment& assignment) {
    context.meter.statistics().methods["host"].solutions +=
        context.incumbent.Offer(assignment) ? 1 : 0;
  }

  void TakeOffer(const internal::Context& context) {
    const std::optional<internal::Assignment> best = context.incumbent.solution();
    const auto offered = options_.offer(best ? std::optional(to_solution_(*best)) : std::nullopt);
    if (offered) Offer(context, data_.ToIndices(*offered));
  }

  void SearchNeighbourhood(const internal::Context& context, const internal::Progress& now) {
    constexpr int64_t kWorkOfCall = 100'000;  // A guess at what the host's code takes.
    const internal::Assignment best = *context.incumbent.solution();
    std::vector<bool> is_free(data_.num_own());
    for (const Var x : options_.neighbourhood(to_solution_(best))) is_free[data_.IdOf(x)] = true;
    std::vector<internal::Assumption> kept;
    for (internal::VarId x = 0; x < data_.num_own(); ++x) {
      if (!is_free[x]) kept.push_back({x, internal::Condition::Relation::kEqual, best[x]});
    }
    const internal::Options part = {
        .start = best,
        .seed = context.seed + own_work_,
        .parameters = context.meter.parameters(),
        .time_limit = std::max(0.0, options_.time_limit - now.seconds),
        .work_limit = std::clamp<int64_t>(options_.work_limit - now.work, 0, turn_),
        .memory_limit = options_.memory_limit,
        .cancel = options_.cancel};
    const int64_t solutions = context.incumbent.num_solutions();
    const internal::Outcome outcome =
        internal::Solve(internal::Assuming(context.problem, kept), part, {});
    if (outcome.solution) Offer(context, *outcome.solution);
    // A turn that neither ends nor gains may be too short even to set the part up.
    if (!outcome.proved && context.incumbent.num_solutions() == solutions) turn_ += turn_ / 4;
    own_work_ += outcome.work + kWorkOfCall;
    context.meter.ChargeOnTheSide(outcome.work + kWorkOfCall);
    context.meter.statistics().methods["host"].work = own_work_;
  }

  const ModelData& data_;
  Options options_;
  std::function<Solution(const internal::Assignment&)> to_solution_;
  int64_t next_offer_ = 0;
  int64_t own_work_ = 0;
  int64_t turn_ = 30'000'000;
};

// Nothing if the model now forbids it.
std::optional<Solution> CostedAgain(const Model& model, Solution solution) {
  solution.cost = Take(model.Evaluate(solution.values)).total;
  return solution.cost.is_forbidden() ? std::nullopt : std::optional(std::move(solution));
}

}  // namespace

decltype(internal::Observer::on_poll) HostTurns(
    const ModelData& data, const Options& options,
    std::function<Solution(const internal::Assignment&)> to_solution) {
  return HostMethod(data, options, std::move(to_solution));
}

Result SolveChecked(Model model, const Options& options) {
  if (!options.checkpoint.empty()) Refuse("a checkpoint holds one model, and `check` changes it");
  const int num_variables = model.num_variables();
  const SearchCall solve = [](const Model& whole, const Options& own) {
    return Take(Solve(whole, own));
  };
  Series series(options);
  std::optional<Solution> accepted;
  for (;;) {
    bool has_rejected = false;
    Options own = series.left();
    own.check = nullptr;
    if (accepted) {
      own.start = accepted->values;
      own.partial_start.clear();
    }
    own.on_solution = [&](const Solution& found, const Progress& now) {
      if (has_rejected || (accepted && found.values == accepted->values)) return;
      const int num_functions = model.num_functions();
      options.check(found, model);
      if (model.num_variables() != num_variables) Refuse("`check` may not add a variable");
      has_rejected = model.num_functions() != num_functions;
      if (has_rejected && Take(model.Evaluate(found.values)).total == found.cost) {
        Refuse("`check` added to the model, but left the solution as good as it was");
      }
      if (has_rejected) return;
      accepted = found;
      if (options.on_solution) options.on_solution(found, now);
    };
    Result result = series.Run(solve, Model(model), std::move(own),
                               [&](const Progress&) { return has_rejected; });
    if (!has_rejected && (result.solution || !accepted)) return result;
    if (accepted) accepted = CostedAgain(model, *std::move(accepted));
    if (has_rejected && !series.IsSpent()) continue;
    result.outcome = accepted ? Outcome::kFeasible : Outcome::kUnknown;
    result.solution = std::move(accepted);
    return result;
  }
}

}  // namespace trailbound::api
