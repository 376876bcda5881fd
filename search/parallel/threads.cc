#include "search/parallel/threads.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <thread>
#include <vector>

#include "search/parallel/checkpoint/fingerprint.h"
#include "search/parallel/shared_portfolio.h"
#include "search/solve.h"

namespace trailbound::internal {
namespace {

// The same problem with an incumbent of its own, which passes on all that it learns. Only if it
// `hears` does it take anything back. It calls `before` ahead of passing anything on.
struct Copy {
  Copy(const Context& outer, Cost upper_bound, Meter& meter, const std::function<void()>& before)
      : incumbent(outer.problem, upper_bound,
                  {.on_solution =
                       [&outer, before](const Assignment& solution, Cost) {
                         before();
                         outer.incumbent.Offer(solution);
                       },
                   .on_bound =
                       [&outer, before](Cost bound) {
                         before();
                         outer.incumbent.RaiseBound(bound);
                       },
                   .on_attempt =
                       [&outer, before](const Assignment& attempt, int64_t violation) {
                         before();
                         outer.incumbent.OfferAttempt(attempt, violation);
                       },
                   .refresh =
                       [this, &outer] {
                         if (!hears) return;
                         outer.incumbent.Refresh();
                         if (outer.incumbent.has_solution() &&
                             outer.incumbent.cost() < incumbent.cost() &&
                             incumbent.Offer(*outer.incumbent.solution()))
                           incumbent.Disown();
                       }}),
        context(outer.On(outer.problem, incumbent, meter)) {}

  bool hears = false;
  Incumbent incumbent;
  Context context;
};

void Work(Worker& worker, const Context& context, uint64_t key, const Options& options) {
  Team& team = worker.team();
  team.Guard([&] {
    if (worker.index() != team.first_worker())
      worker.meter().Configure(options.parameters, team.memory);
    const bool has_sideline =
        options.open_sideline && worker.index() != team.first_worker() && !team.repeatable;
    const std::shared_ptr<void> sideline =
        has_sideline ? options.open_sideline(worker.meter(), context.seed) : nullptr;
    const std::unique_ptr<Method> search = MakeSearch(context, options, [&](const Context& part) {
      const bool is_whole = &part.problem == &context.problem;
      return MakeSharedPortfolio(part, is_whole ? key : KeyOf(part), options, worker);
    });
    search->Run(INT64_MAX);
    // Worker 0 has every method, so it never runs out of things to do before the others.
    if (context.incumbent.closed() || context.meter.Stopped() || worker.index() == 0) worker.Stop();
    worker.Exchange({});
  });
  team.turnstile.Leave(worker.index());
}

void SearchOnThreads(Worker& first, const Context& reduced, uint64_t key, const Options& options) {
  Team& team = first.team();
  const std::optional<Assignment> start = reduced.incumbent.solution();
  std::deque<Worker> others;
  // All are made before any thread starts, so that all begin alike and their parts get equal keys.
  std::deque<Copy> copies;
  for (int i = 0; i < team.num_threads(); ++i) {
    Worker& worker = i == 0 ? first : others.emplace_back(team, first.index() + i);
    worker.meter().set_node_limit(options.node_limit);
    Copy& copy = copies.emplace_back(reduced, reduced.incumbent.cost() + (start ? 1 : 0),
                                     worker.meter(), [&worker] { worker.AwaitTurn(); });
    if (start.has_value()) copy.incumbent.Offer(*start);
    copy.incumbent.set_hint(reduced.incumbent.hint());
    copy.incumbent.RaiseBound(reduced.incumbent.bound());
    copy.context.seed += uint64_t{0x9e3779b9} * worker.index();
    copy.hears = i == 0;
    if (i > 0) copy.context.note = [](const std::string&) {};
  }
  // A sideline reads and writes the stated problem's incumbent out of turn.
  if (team.repeatable && team.num_threads() > 1) {
    first.meter().set_before_poll({});
    reduced.incumbent.Refresh();
    if (const std::optional<Assignment> best = reduced.incumbent.solution())
      copies[0].incumbent.Offer(*best);
    copies[0].hears = false;
  }
  first.StartClock();
  if (team.repeatable) team.turnstile.Close(team.num_threads());
  std::vector<std::jthread> threads;
  team.Guard([&] {
    for (int i = 1; i < team.num_threads(); ++i) {
      threads.emplace_back([&, i] { Work(others[i - 1], copies[i].context, key, options); });
    }
  });
  Work(first, copies[0].context, key, options);
  // Should it run out of methods, this thread still has to watch the limits.
  team.Guard([&] {
    while (!team.stop) first.Wait();
  });
  threads.clear();
  for (Worker& other : others) first.meter().statistics().Add(other.meter().statistics());
}

}  // namespace

void RunThreads(Session& session, const Options& options, const Briefing& briefing, Team& team,
                const OnReduced& on_reduced) {
  const Context& whole = session.context();
  Worker first(team, team.first_worker(), [&] { return whole.meter.Poll(); });
  team.work_limit = options.work_limit;
  team.memory = whole.meter.memory();
  first.meter().Configure(options.parameters, team.memory);
  // The session's own incumbent will not do for preprocessing, which must be repeatable.
  const auto search_from = [&](const Origin& origin, std::optional<uint64_t> expected) {
    const Copy copy(whole, origin.upper_bound, first.meter(), [] {});
    Options from_origin = options;
    from_origin.start = origin.start;
    // Thrown, since the methods on the graph would carry on after a search that merely returned.
    struct OtherPreprocessing {};
    try {
      Reduce(copy.context, from_origin, [&](const Context& reduced, const Options& own) {
        const uint64_t key = KeyOf(reduced);
        if (reduced.meter.Stopped()) return;
        if (expected.has_value() && key != *expected) throw OtherPreprocessing();
        on_reduced(origin, key);
        SearchOnThreads(first, reduced, key, own);
      });
    } catch (const OtherPreprocessing&) {
      return false;
    }
    return true;
  };
  team.Guard([&] {
    if (whole.incumbent.closed()) return;
    if (briefing.reduced.has_value()) {
      if (search_from(briefing.resumed, briefing.reduced)) return;
      whole.note("the checkpoint's open nodes are of another preprocessing, so the tree restarts");
    }
    search_from(briefing.fresh, std::nullopt);
  });
  team.stop = true;
  team.Guard([&] { first.Exchange({}); });
  session.Count(first.meter().statistics());
}

}  // namespace trailbound::internal
