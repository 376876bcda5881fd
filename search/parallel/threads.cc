#include "search/parallel/threads.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "base/hashing.h"
#include "search/escort.h"
#include "search/parallel/checkpoint/fingerprint.h"
#include "search/parallel/relay.h"
#include "search/parallel/shared_portfolio.h"
#include "search/parallel/shared_sideline.h"
#include "search/solve.h"

namespace trailbound::internal {
namespace {

// Thrown, since the methods on the graph would carry on after a search that merely returned.
struct OtherPreprocessing {};

// The threads of this process, on the way from one origin. The first reduces the problem. The
// others search the expression graph meanwhile, if there is one, and then all search what is left.
class Crew final : public Escort {
 public:
  // If what is left does not have the `expected` key, it throws OtherPreprocessing.
  Crew(Worker& first, const Options& options, std::optional<uint64_t> expected,
       std::function<void(std::optional<uint64_t>)> on_reduced)
      : first_(first),
        team_(first.team()),
        options_(options),
        expected_(expected),
        on_reduced_(std::move(on_reduced)) {
    for (int i = 1; i < team_.num_threads(); ++i) others_.emplace_back(team_, first.index() + i);
  }

  // What the exact methods are given must not depend on how the sidelines fare, or no two runs or
  // processes would come to the same problem. They hear of its solutions once they search.
  void Accompany(const Context& stated, std::span<const MethodSpec> methods, Sideline& sideline,
                 const std::function<void(Incumbent&)>& rest) override {
    Relay exact(stated, stated.incumbent.cost(), first_.meter());
    exact.hearing = Relay::kAll;
    // A sideline reads and writes the stated problem's incumbent out of turn.
    if (team_.repeatable || others_.empty()) return rest(exact.incumbent);
    SharedSideline shared(stated, methods, sideline, team_.num_threads());
    const Dismissal dismissal(this);
    StartThreads(&shared);
    rest(exact.incumbent);
    team_.stop = true;
  }

  void Open(const Context& flat, std::unique_ptr<Method> method, int64_t work) override {
    if (!team_.has_checkpoint) return Escort::Open(flat, std::move(method), work);
    if (!expected_.has_value()) on_reduced_(std::nullopt);
    RunSavedOpening(flat, std::move(method), work, first_);
  }

  void Search(const Context& reduced, const Options& options) override {
    key_ = KeyOf(reduced);
    if (reduced.meter.Stopped()) return;
    if (expected_.has_value() && key_ != *expected_) throw OtherPreprocessing();
    on_reduced_(key_);
    reduced_options_ = &options;
    MakeRelays(reduced);
    first_.StartClock();
    if (team_.repeatable) team_.turnstile.Close(team_.num_threads());
    const Dismissal dismissal(this);
    Announce(kSearching);
    if (threads_.empty()) StartThreads(nullptr);
    Work(first_);
    // Should it run out of methods, this thread still has to watch the limits.
    team_.Guard([&] {
      while (!team_.stop) first_.Wait();
    });
  }

 private:
  enum Stage { kReducing, kSearching, kDismissed };
  // Ends the other threads before what they use is gone.
  struct Dismiss {
    void operator()(Crew* crew) const { crew->Join(); }
  };
  using Dismissal = std::unique_ptr<Crew, Dismiss>;

  void Announce(Stage stage) {
    stage_ = stage;
    stage_.notify_all();
  }

  void Join() {
    if (stage_ == kReducing) Announce(kDismissed);
    threads_.clear();
    for (Worker& other : others_)
      first_.meter().statistics().Add(std::exchange(other.meter().statistics(), {}));
  }

  void StartThreads(SharedSideline* shared) {
    team_.Guard([&] {
      for (Worker& worker : others_)
        threads_.emplace_back([=, this, &worker] { team_.Guard([&] { Help(worker, shared); }); });
    });
  }

  void Help(Worker& worker, SharedSideline* shared) {
    worker.meter().Configure(options_.parameters, team_.memory);
    std::optional<SharedSideline::Seat> seat;
    if (shared != nullptr) seat.emplace(*shared, worker.meter(), SeedOf(worker));
    while (seat && stage_ == kReducing && seat->TakeTurn()) continue;
    stage_.wait(kReducing);
    if (stage_ == kSearching) {
      Work(worker);
    } else {
      worker.Exchange({});
    }
  }

  uint64_t SeedOf(const Worker& worker) const {
    return options_.seed + (kGoldenRatio >> 32) * worker.index();
  }

  // All are made before any thread searches, so that all begin alike and their parts get equal
  // keys.
  void MakeRelays(const Context& reduced) {
    const std::optional<Assignment> start = reduced.incumbent.solution();
    for (int i = 0; i < team_.num_threads(); ++i) {
      Worker& worker = i == 0 ? first_ : others_[i - 1];
      Relay& relay = relays_.emplace_back(reduced, reduced.incumbent.ceiling_with_best(),
                                          worker.meter(), [&worker] { worker.AwaitTurn(); });
      if (start.has_value()) relay.incumbent.Offer(*start);
      relay.incumbent.set_hint(reduced.incumbent.hint());
      relay.incumbent.RaiseBound(reduced.incumbent.bound());
      relay.context.seed = SeedOf(worker);
      if (i > 0) relay.context.note = [](const std::string&) {};
    }
    if (!team_.repeatable || others_.empty()) {
      relays_[0].hearing = Relay::kAll;
      return;
    }
    first_.meter().set_before_poll({});
    reduced.incumbent.Refresh();
    if (const std::optional<Assignment> best = reduced.incumbent.solution())
      relays_[0].incumbent.Offer(*best);
  }

  void Work(Worker& worker) {
    const Context& context = relays_[worker.index() - first_.index()].context;
    const Options& options = *reduced_options_;
    worker.meter().set_node_limit(options.node_limit);
    team_.Guard([&] {
      const std::unique_ptr<Method> search = MakeSearch(context, options, [&](const Context& part) {
        const bool is_whole = &part.problem == &context.problem;
        return MakeSharedPortfolio(part, is_whole ? key_ : KeyOf(part), options, worker);
      });
      search->Run(INT64_MAX);
      // Worker 0 has every method, so it never runs out of things to do before the others.
      if (context.incumbent.closed() || context.meter.Stopped() || worker.index() == 0)
        worker.Stop();
      worker.Exchange({});
    });
    team_.turnstile.Leave(worker.index());
  }

  Worker& first_;
  Team& team_;
  const Options& options_;
  const std::optional<uint64_t> expected_;
  const std::function<void(std::optional<uint64_t>)> on_reduced_;
  std::deque<Worker> others_;
  std::atomic<Stage> stage_ = kReducing;
  // Set before the search is announced.
  uint64_t key_ = 0;
  const Options* reduced_options_ = nullptr;
  std::deque<Relay> relays_;  // By thread.
  std::vector<std::jthread> threads_;
};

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
    const Relay relay(whole, origin.upper_bound, first.meter());
    Options from_origin = options;
    from_origin.start = origin.start;
    Crew crew(first, options, expected,
              [&](std::optional<uint64_t> key) { on_reduced(origin, key); });
    try {
      Reduce(relay.context, from_origin, crew);
    } catch (const OtherPreprocessing&) {
      return false;
    }
    return true;
  };
  team.Guard([&] {
    if (whole.incumbent.closed()) return;
    if (briefing.resumed.has_value()) {
      if (search_from(*briefing.resumed, briefing.reduced)) return;
      whole.note("the checkpoint's open nodes are of another preprocessing, so the tree restarts");
    }
    search_from(briefing.fresh, std::nullopt);
  });
  team.stop = true;
  team.Guard([&] { first.Exchange({}); });
  session.Count(first.meter().statistics());
}

}  // namespace trailbound::internal
