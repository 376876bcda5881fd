#include "api/request.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "api/branching.h"
#include "api/errors.h"
#include "api/units.h"
#include "model/evaluate.h"
#include "search/parallel/solve.h"
#include "search/solve.h"

namespace trailbound::api {
namespace {

constexpr int kMaxThreads = 1024;

// The public enums and the search's list their choices in one order.
template <typename To, typename From>
To Choice(From choice, From last, const char* name, int skipped = 0) {
  if (choice < From{} || choice > last) Refuse(absl::StrCat("there is no such ", name));
  return static_cast<To>(static_cast<int>(choice) - skipped);
}

std::vector<internal::VarId> DacOrder(const ModelData& data, const std::vector<Var>& order) {
  if (order.empty()) return {};
  std::vector<internal::VarId> ids;
  std::vector<bool> seen(data.problem.num_variables());
  for (const Var x : order) {
    if (x.index() < 0 || x.index() >= seen.size() || seen[x.index()]) break;
    seen[x.index()] = true;
    ids.push_back(x.index());
  }
  if (ids.size() != seen.size() || ids.size() != order.size()) {
    Refuse(absl::StrCat("the DAC order must list each of the ", seen.size(), " variables once"));
  }
  return ids;
}

internal::Options SearchOptions(const ModelData& data, const Options& user) {
  if (user.threads < 1 || user.threads > kMaxThreads) {
    Refuse(absl::StrCat("the number of threads must be from 1 to ", kMaxThreads));
  }
  if (!(user.time_limit >= 0)) Refuse("the time limit must not be negative");
  if (user.node_limit < 0) Refuse("the node limit must not be negative");
  if (user.memory_limit <= 0) Refuse("the memory limit must be positive");

  internal::Options options;
  if (user.consistency != Consistency::kAuto) {
    options.consistency = Choice<internal::Consistency>(user.consistency, Consistency::kExistential,
                                                        "consistency", /*skipped=*/1);
  }
  options.lp = Choice<internal::LpMode>(user.lp, LpMode::kExact, "LP mode");
  options.conjoin = Choice<internal::Conjoin>(user.conjoin, Conjoin::kAll, "way to conjoin");
  options.strategy = Choice<internal::Strategy>(user.search, Search::kLns, "search");
  if (user.kernel != Kernel::kAuto) {
    options.instruction_set =
        Choice<internal::InstructionSet>(user.kernel, Kernel::kAvx512, "kernel", /*skipped=*/1);
  }
  if (user.branch) {
    options.make_brancher = [&data, rule = user.branch](std::unique_ptr<internal::Brancher> own) {
      return MakeUserBrancher(data, rule, std::move(own));
    };
  }
  options.osac = user.osac;
  options.dac_order = DacOrder(data, user.dac_order);
  options.seed = user.seed;
  options.threads = user.branch ? 1 : user.threads;
  options.time_limit = user.time_limit;
  options.node_limit = user.node_limit;
  options.memory_limit = user.memory_limit;
  options.cancel = user.cancel;
  if (user.upper_bound) options.upper_bound = InternalBound(data.problem.units, *user.upper_bound);
  if (user.start) {
    internal::Assignment start = data.ToIndices(*user.start);
    const internal::Cost cost = internal::TotalCost(data.problem, start);
    if (cost < std::min(data.problem.top, options.upper_bound)) options.start = std::move(start);
  }
  return options;
}

Progress UserProgress(const internal::Problem& problem, const internal::Progress& now) {
  Progress progress = {.bound = UserTotal(problem.units, std::min(now.bound, problem.top)),
                       .nodes = now.nodes,
                       .backtracks = now.backtracks,
                       .seconds = now.seconds};
  if (now.cost < problem.top) progress.cost = UserTotal(problem.units, now.cost);
  return progress;
}

Solution UserSolution(const ModelData& data, const internal::Assignment& assignment) {
  return {data.ToValues(assignment),
          UserTotal(data.problem.units, internal::TotalCost(data.problem, assignment))};
}

internal::Observer SearchObserver(const ModelData& data, const Options& user) {
  internal::Observer observer;
  if (user.on_solution) {
    observer.on_solution = [&data, call = user.on_solution](const internal::Assignment& assignment,
                                                            const internal::Progress& now) {
      call(UserSolution(data, assignment), UserProgress(data.problem, now));
    };
  }
  const auto relay = [&data](const std::function<void(const Progress&)>& call) {
    return [&data, call](const internal::Progress& now) { call(UserProgress(data.problem, now)); };
  };
  if (user.on_bound) observer.on_bound = relay(user.on_bound);
  if (user.on_tick) observer.on_tick = relay(user.on_tick);
  if (user.on_note) observer.on_note = user.on_note;
  return observer;
}

}  // namespace

Request::Request(const Model& model, const Options& user)
    : data(Access::Share(model)),
      options(SearchOptions(*data, user)),
      observer(SearchObserver(*data, user)),
      checkpoint(user.checkpoint) {}

Result Request::Solve(internal::Server* server) const {
  if (options.threads == 1 && checkpoint.empty() && server == nullptr) {
    return ToResult(internal::Solve(data->problem, options, observer));
  }
  const internal::SharedOutcome outcome =
      Take(internal::SolveShared(data->problem, options, observer, checkpoint, server));
  Result result = ToResult(outcome);
  result.checkpoint = outcome.checkpoint;
  return result;
}

Result Request::ToResult(const internal::Outcome& outcome) const {
  const internal::Problem& problem = data->problem;
  Result result = {.bound = UserProgress(problem, outcome).bound,
                   .nodes = outcome.nodes,
                   .backtracks = outcome.backtracks,
                   .seconds = outcome.seconds};
  if (outcome.solution) {
    result.outcome = outcome.proved ? Outcome::kOptimal : Outcome::kFeasible;
    result.solution = UserSolution(*data, *outcome.solution);
  } else if (outcome.proved) {
    result.outcome = Outcome::kInfeasible;
    result.bound = UserTotal(problem.units, std::min(problem.top, options.upper_bound));
  }
  return result;
}

}  // namespace trailbound::api
