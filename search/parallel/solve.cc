#include "search/parallel/solve.h"

#include <algorithm>
#include <limits>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "search/parallel/checkpoint/checkpointer.h"
#include "search/parallel/checkpoint/fingerprint.h"
#include "search/parallel/coordinator.h"
#include "search/parallel/threads.h"

namespace trailbound::internal {
namespace {

// Processes share costs as they are, so for them the top counts too.
uint64_t WholeFingerprint(const Problem& problem) {
  Meter unlimited;
  return Fingerprint(problem, problem.top, unlimited);
}

// A thread whose exception is left in the team.
std::jthread Spawn(Team& team, std::function<void()> body) {
  std::jthread thread;
  team.Guard([&] { thread = std::jthread([&team, body = std::move(body)] { team.Guard(body); }); });
  return thread;
}

// A client waits for its reply, so it gets one even if a callback throws.
Reply AnswerClient(Request request, Team& team, const Briefing& briefing) {
  if (request.kind == Request::kHello && !team.stop) return {.briefing = briefing};
  Reply reply = {.stop = true};
  team.Guard([&] { reply = team.link(std::move(request)); });
  return reply;
}

}  // namespace

absl::StatusOr<SharedOutcome> SolveShared(const Problem& problem, const Options& options,
                                          const Observer& observer, const std::string& checkpoint,
                                          Server* server, bool repeatable,
                                          const StatedModel& stated) {
  if (repeatable && server != nullptr) {
    return absl::InvalidArgumentError("a run on several processes cannot be made repeatable");
  }
  Session session(problem, options, observer);
  session.StopOnceProved();
  const Context& whole = session.context();
  Team team(options.threads, 0, server == nullptr ? 1 : server->num_processes());
  team.repeatable = repeatable;
  team.has_checkpoint = !checkpoint.empty();
  Coordinator coordinator(session, team.stop, team.num_workers(), options.node_limit);
  team.link = [&](Request request) { return coordinator.Answer(std::move(request)); };

  Briefing briefing;
  if (server != nullptr) briefing.model = WholeFingerprint(problem);
  std::optional<Checkpointer> checkpointer;
  if (!checkpoint.empty()) {
    checkpointer.emplace(checkpoint, stated, whole, coordinator);
    if (absl::Status status = checkpointer->Open(briefing); !status.ok()) return status;
  }
  if (options.start && std::ranges::count(*options.start, kNoValue) == 0) {
    whole.incumbent.Offer(*options.start);
  }
  briefing.fresh = {options.upper_bound, whole.incumbent.solution()};

  std::jthread saver;
  std::jthread listener;
  if (checkpointer.has_value()) saver = Spawn(team, [&] { checkpointer->SaveAtIntervals(); });
  if (server != nullptr) {
    listener = Spawn(team, [&] {
      server->Serve(
          [&](Request request) { return AnswerClient(std::move(request), team, briefing); });
    });
  }
  RunThreads(session, options, briefing, team,
             [&](const Origin& origin, std::optional<uint64_t> key) {
               if (checkpointer.has_value()) checkpointer->SetReduced(origin, key);
             });
  if (listener.joinable()) listener.join();

  absl::Status saved;
  if (checkpointer.has_value()) {
    checkpointer->Finish();
    if (saver.joinable()) saver.join();
    team.Guard([&] { saved = checkpointer->Save(); });
  }
  team.Rethrow();
  if (server != nullptr && !server->failure().empty() && !whole.incumbent.closed()) {
    return absl::AbortedError(server->failure());
  }
  return SharedOutcome{session.outcome(), saved, checkpointer ? checkpointer->warning() : ""};
}

absl::Status Assist(const Problem& problem, Options options, Transport& transport) {
  const uint64_t model = WholeFingerprint(problem);
  const std::optional<Briefing> briefing =
      CallCoordinator(transport, {.kind = Request::kHello}).briefing;
  if (!briefing.has_value()) return absl::OkStatus();
  if (briefing->model != model) return absl::InvalidArgumentError("it has read another model");

  options.time_limit = std::numeric_limits<double>::infinity();
  const Observer silent;
  Session session(problem, options, silent);
  const Incumbent& whole = session.context().incumbent;
  Team team(options.threads, transport.process(), transport.num_processes());
  std::mutex mutex;
  Cost shared_cost = kForbidden;
  team.link = [&](Request request) {
    const std::lock_guard lock(mutex);
    request.whole.bound = whole.bound();
    if (whole.cost() < shared_cost) request.whole.solution = whole.solution();
    Reply reply = CallCoordinator(transport, std::move(request));
    shared_cost = reply.whole_cost;
    return reply;
  };
  RunThreads(session, options, *briefing, team, [](const Origin&, std::optional<uint64_t>) {});
  team.Rethrow();
  return absl::OkStatus();
}

void SayGoodbye(Transport& transport, const absl::Status& status) {
  CallCoordinator(
      transport,
      {.kind = Request::kGoodbye, .stop = !status.ok(), .failure = std::string(status.message())});
}

}  // namespace trailbound::internal
