#include "search/run/session.h"

#include <algorithm>
#include <limits>
#include <new>

namespace trailbound::internal {
namespace {

// What the methods may record when the caller sets no limit.
constexpr int64_t kDefaultMemory = int64_t{4} << 30;

}  // namespace

template <typename Callback, typename... Arguments>
void Session::Tell(const Callback& callback, const Arguments&... arguments) {
  if (!callback) return;
  const std::lock_guard lock(observer_mutex_);
  callback(arguments...);
}

Session::Session(const Problem& problem, const Options& options, const Observer& observer)
    : options_(options),
      observer_(observer),
      limits_{std::chrono::steady_clock::now(), options.time_limit, options.work_limit},
      memory_(options.memory_limit),
      meter_([this](const Meter&) { return ShouldStop(); }),
      incumbent_(
          problem, options.upper_bound,
          {.on_solution = [this](const Assignment& solution,
                                 Cost) { Tell(observer_.on_solution, solution, progress()); },
           .on_bound = [this](Cost) { Tell(observer_.on_bound, progress()); }}),
      context_{.problem = problem,
               .incumbent = incumbent_,
               .meter = meter_,
               .seed = options.seed,
               // The other half is for the model and the networks.
               .memory_limit =
                   options.memory_limit == INT64_MAX ? kDefaultMemory : options.memory_limit / 2,
               .note = [this](const std::string& note) { Tell(observer_.on_note, note); },
               .limits = limits_} {
  if (options.repeatable) context_.limits.seconds = std::numeric_limits<double>::infinity();
  meter_.set_node_limit(options.node_limit);
  meter_.Configure(options.parameters, &memory_);
}

void Session::Run(const std::function<void()>& search) {
  try {
    search();
  } catch (const std::bad_alloc&) {
    meter_.StopForMemory();
  }
}

bool Session::ShouldStop() {
  if (observer_.on_poll) observer_.on_poll(context_, progress());
  const double seconds = limits_.Seconds();
  if (seconds >= next_tick_) {
    next_tick_ = seconds + 0.1;
    Tell(observer_.on_tick, progress());
  }
  if (stops_once_proved_ && incumbent_.closed() && incumbent_.has_solution()) return true;
  return seconds >= options_.time_limit || meter_.total_work() >= options_.work_limit ||
         (options_.cancel != nullptr && options_.cancel->load());
}

Progress Session::progress() const {
  return {.bound = incumbent_.bound(),
          .cost = incumbent_.has_solution() ? incumbent_.cost() : kForbidden,
          .nodes = meter_.nodes() + other_nodes_,
          .backtracks = meter_.backtracks() + other_backtracks_,
          .seconds = limits_.Seconds(),
          .work = meter_.total_work() + other_work_};
}

Outcome Session::outcome() const {
  Outcome outcome = {progress(), incumbent_.solution(), incumbent_.attempt(), incumbent_.closed()};
  outcome.out_of_memory = memory_.ran_out();
  outcome.statistics = meter_.statistics();
  return outcome;
}

}  // namespace trailbound::internal
