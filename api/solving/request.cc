#include "api/solving/request.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/lowered.h"
#include "api/expressions/statements.h"
#include "api/model/caveats.h"
#include "api/model/units.h"
#include "api/solving/branching.h"
#include "api/solving/conditions.h"
#include "api/solving/host_parts.h"
#include "formats/flatzinc/interface.h"
#include "model/evaluate.h"
#include "search/catalogue.h"
#include "search/learning/assuming/assuming.h"
#include "search/learning/enumeration.h"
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
  std::vector<bool> seen(data.num_own());
  for (const Var x : order) {
    if (x.index() < 0 || x.index() >= seen.size() || seen[x.index()]) break;
    seen[x.index()] = true;
    ids.push_back(data.IdOf(x));
  }
  if (ids.size() != seen.size() || ids.size() != order.size()) {
    Refuse(absl::StrCat("the DAC order must list each of the ", seen.size(), " variables once"));
  }
  return ids;
}

std::optional<internal::Assignment> Start(const ModelData& data, const Options& user) {
  if (user.partial_start.empty()) {
    if (!user.start) return std::nullopt;
    return data.ToIndices(*user.start);
  }
  if (user.start) Refuse("give a start or a partial start, not both");
  internal::Assignment start(data.problem.num_variables(), internal::kNoValue);
  for (const auto& [variable, value] : user.partial_start) {
    const internal::VarId x = data.IdOf(variable);
    const internal::ValueIndex a = data.IndexOf(x, value);
    if (start[x] != internal::kNoValue && start[x] != a) {
      Refuse(absl::StrCat("the partial start gives ", data.Describe(x), " two values"));
    }
    start[x] = a;
  }
  return start;
}

internal::Options SearchOptions(const ModelData& data, const Options& user) {
  if (user.threads < 1 || user.threads > kMaxThreads) {
    Refuse(absl::StrCat("the number of threads must be from 1 to ", kMaxThreads));
  }
  if (!(user.time_limit >= 0)) Refuse("the time limit must not be negative");
  if (user.node_limit < 0) Refuse("the node limit must not be negative");
  if (user.work_limit < 0) Refuse("the work limit must not be negative");
  if (user.checkpoint.find('\0') != std::string::npos) {
    Refuse("the checkpoint's path holds a zero byte");
  }
  if (user.memory_limit <= 0) Refuse("the memory limit must be positive");
  if (user.check) Refuse("only a solve takes the option 'check'");

  if ((user.branch || user.osac) && internal::HasWideDomains(data.problem)) {
    Refuse(absl::StrCat(user.osac ? "OSAC" : "a branching rule",
                        " lists every value, and this model has too many"));
  }

  internal::Options options;
  if (user.consistency != Consistency::kAuto) {
    options.consistency = Choice<internal::Consistency>(user.consistency, Consistency::kExistential,
                                                        "consistency", /*skipped=*/1);
  }
  options.lp = Choice<internal::LpMode>(user.lp, LpMode::kExact, "LP mode");
  options.conjoin = Choice<internal::Conjoin>(user.conjoin, Conjoin::kBlocks, "way to conjoin");
  options.strategy = Choice<internal::Strategy>(user.search, Search::kLearning, "search");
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
  options.repeatable = user.repeatable;
  options.threads = user.branch ? 1 : user.threads;
  options.time_limit = user.time_limit;
  options.node_limit = user.node_limit;
  options.work_limit = user.work_limit;
  options.memory_limit = user.memory_limit;
  options.cancel = user.cancel;
  if (user.upper_bound) options.upper_bound = InternalBound(data.problem.units, *user.upper_bound);
  options.start = Start(data, user);
  for (const auto& [name, value] : user.parameters)
    Check(internal::SetParameter(options.parameters, name, value));
  return options;
}

Progress UserProgress(const ModelData& data, const internal::Progress& now) {
  const internal::Problem& problem = data.problem;
  const Cost bound = UserTotal(problem.units, std::min(now.bound, problem.top));
  Progress progress = {.bound = BoundOfFile(data, bound),
                       .nodes = now.nodes,
                       .backtracks = now.backtracks,
                       .seconds = now.seconds};
  if (now.cost < problem.top) progress.cost = UserTotal(problem.units, now.cost);
  return progress;
}

Solution UserSolution(const ModelData& data, std::shared_ptr<const std::vector<uint64_t>> origins,
                      const internal::Assignment& assignment) {
  return {data.ToValues(assignment),
          UserTotal(data.problem.units, internal::TotalCost(data.problem, assignment)),
          std::move(origins)};
}

Violation UserViolation(const ModelData& data, const internal::Assignment& assignment) {
  Violation violation = {data.ToValues(assignment)};
  const ModelData& own = data.lowered == nullptr ? data : *data.lowered->source;
  const std::vector<internal::Cost> costs = CostsOf(own, assignment);
  for (int f = 0; f < costs.size(); ++f) {
    if (costs[f] >= own.problem.top) violation.broken.push_back(own.numbers.NumberAt(f));
  }
  return violation;
}

std::vector<Statistic> UserStatistics(const internal::Statistics& statistics) {
  std::vector<Statistic> list;
  for (const auto& [name, counts] : statistics.methods) {
    list.insert(list.end(), {{"methods", name, "work", counts.work},
                             {"methods", name, "nodes", counts.nodes},
                             {"methods", name, "solutions", counts.solutions},
                             {"methods", name, "bounds", counts.bounds}});
  }
  for (const auto& [name, counts] : statistics.propagators) {
    list.insert(list.end(), {{"propagators", name, "calls", counts.calls},
                             {"propagators", name, "removals", counts.removals},
                             {"propagators", name, "failures", counts.failures}});
  }
  return list;
}

internal::Observer SearchObserver(const ModelData& data,
                                  const std::shared_ptr<const std::vector<uint64_t>>& origins,
                                  const Options& user) {
  internal::Observer observer;
  if (user.on_solution) {
    observer.on_solution = [&data, origins, call = user.on_solution](
                               const internal::Assignment& found, const internal::Progress& now) {
      call(UserSolution(data, origins, found), UserProgress(data, now));
    };
  }
  const auto relay = [&data](const std::function<void(const Progress&)>& call) {
    return [&data, call](const internal::Progress& now) { call(UserProgress(data, now)); };
  };
  if (user.on_bound) observer.on_bound = relay(user.on_bound);
  if (user.on_tick) observer.on_tick = relay(user.on_tick);
  if (user.on_note) observer.on_note = user.on_note;
  if (user.offer || user.neighbourhood) {
    observer.on_poll = HostTurns(data, user, [&data, origins](const internal::Assignment& best) {
      return UserSolution(data, origins, best);
    });
  }
  return observer;
}

// Makes the observer note each move. Once they are many, those close in time become one.
void Record(const ModelData& data, internal::Observer& observer, std::vector<Progress>& history) {
  const auto note = [&](const internal::Progress& now) {
    constexpr size_t kKeptWhole = 1000;
    constexpr double kLeastGrowth = 1.005;
    const size_t size = history.size();
    if (size > kKeptWhole && now.seconds < kLeastGrowth * history[size - 2].seconds)
      history.pop_back();
    history.push_back(UserProgress(data, now));
  };
  observer.on_solution = [note, call = observer.on_solution](const internal::Assignment& found,
                                                             const internal::Progress& now) {
    note(now);
    if (call) call(found, now);
  };
  observer.on_bound = [note, call = observer.on_bound](const internal::Progress& now) {
    note(now);
    if (call) call(now);
  };
}

// A checkpoint names the model as stated, also where the options had it made flat. `problem` then
// holds that.
internal::StatedModel StatedOf(const Request& request, std::optional<internal::Problem>& problem) {
  const ModelData& data = *request.data;
  internal::StatedModel stated;
  if (data.lowered != nullptr && data.problem.expressions == nullptr) {
    problem = internal::Assuming(Gather(data.lowered->source)->problem, request.assumptions);
    stated = {&*problem, [&data](const auto& own) { return data.WithHelpers(own); }};
  }
  if (data.flatzinc != nullptr) {
    stated.from_version_1 = [&data, &problem](const auto& listed) {
      return data.flatzinc->layout.FromList(problem ? *problem : data.problem, listed);
    };
  }
  return stated;
}

// It may be read long after the caller's flag and callbacks have gone. If the search for it fails,
// as the user's code can make it, all the assumptions are a core.
Core LazyCore(const Request& request, const internal::Progress& proof) {
  internal::Options options = request.options;
  options.cancel = nullptr;
  options.make_brancher = nullptr;
  return Core([data = request.data, assumptions = request.assumptions, options, proof]() mutable {
    std::vector<int> all(assumptions.size());
    std::iota(all.begin(), all.end(), 0);
    return Guard([&] {
             const std::shared_ptr<const ModelData> flat = Lower(data);
             if (options.upper_bound < internal::kMaxCost) {
               options.upper_bound = internal::Saturate(std::max<internal::Wide>(
                   options.upper_bound + data->problem.units.offset - flat->problem.units.offset,
                   0));
             }
             return internal::FindCore(flat->problem, assumptions, options, proof);
           })
        .value_or(all);
  });
}

}  // namespace

Request::Request(const Model& model, const Options& user)
    : Request(Lower(Access::Share(model)), user) {}

Request::Request(std::shared_ptr<const ModelData> gathered, const Options& user)
    : data(std::move(gathered)),
      origins(std::make_shared<std::vector<uint64_t>>(data->origins)),
      options(SearchOptions(*data, user)),
      observer(SearchObserver(*data, origins, user)),
      checkpoint(user.checkpoint),
      repeatable(user.repeatable),
      gap(data->problem.units, user) {
  for (const Condition& condition : user.assumptions) {
    assumptions.push_back(ToAssumption(*data, condition));
  }
  if (!assumptions.empty()) assumed = internal::Assuming(data->problem, assumptions);
}

Result Request::Solve(internal::Server* server) const {
  internal::Options watched = options;
  internal::Observer watcher = observer;
  std::atomic<bool> stop = false;
  gap.Watch(watched, watcher, stop);
  std::vector<Progress> history;
  Record(*data, watcher, history);
  std::optional<internal::Problem> stated;
  const bool is_alone = options.threads == 1 && checkpoint.empty() && server == nullptr;
  const internal::SharedOutcome outcome =
      is_alone ? internal::SharedOutcome{internal::Solve(problem(), watched, watcher)}
               : Take(internal::SolveShared(
                     problem(), watched, watcher, checkpoint, server, repeatable,
                     checkpoint.empty() ? internal::StatedModel() : StatedOf(*this, stated)));
  Result result = ToResult(outcome);
  result.checkpoint = outcome.checkpoint;
  if (!outcome.warning.empty()) result.warnings.push_back(outcome.warning);
  result.history = std::move(history);
  if (result.outcome == Outcome::kInfeasible && !assumptions.empty()) {
    result.core = LazyCore(*this, outcome);
  }
  return result;
}

Result Request::ToResult(const internal::Outcome& outcome) const {
  const internal::Problem& problem = data->problem;
  Result result = {.bound = UserProgress(*data, outcome).bound,
                   .nodes = outcome.nodes,
                   .backtracks = outcome.backtracks,
                   .seconds = outcome.seconds,
                   .work = outcome.work,
                   .statistics = UserStatistics(outcome.statistics)};
  for (const auto& [method, is_taken, why] : outcome.statistics.choices)
    result.choices.push_back({method, is_taken, why});
  if (outcome.out_of_memory) {
    result.warnings.emplace_back(
        "memory ran short, so a method was left out or the search ended early");
  }
  if (outcome.solution) {
    result.outcome = outcome.proved ? Outcome::kOptimal : Outcome::kFeasible;
    result.solution = UserSolution(*data, origins, *outcome.solution);
  } else if (outcome.proved) {
    result.outcome = Outcome::kInfeasible;
    result.bound = UserTotal(problem.units, std::min(problem.top, options.upper_bound));
  }
  const auto is_met = [&](const internal::Assumption& assumption) {
    return assumption.Allows((*outcome.least_violated)[assumption.variable]);
  };
  if (!outcome.solution && outcome.least_violated && std::ranges::all_of(assumptions, is_met)) {
    result.least_violated = UserViolation(*data, *outcome.least_violated);
    // Only helpers were amiss.
    if (data->lowered && result.least_violated->broken.empty()) result.least_violated.reset();
  }
  Qualify(*data, assumptions.empty() ? Question::kBest : Question::kBestUnderAssumptions, result);
  return result;
}

}  // namespace trailbound::api
