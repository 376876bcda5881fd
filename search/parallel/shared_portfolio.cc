#include "search/parallel/shared_portfolio.h"

#include <algorithm>
#include <utility>

#include "base/hashing.h"
#include "search/learning/clause_mail.h"
#include "search/parallel/checkpoint/fingerprint.h"
#include "search/parallel/part_link.h"
#include "search/parallel/recorded.h"
#include "search/parallel/shared_tree.h"
#include "search/portfolio.h"

namespace trailbound::internal {
namespace {

// A method as one worker runs it: it swaps news with the coordinator after each turn.
class Synced final : public Method {
 public:
  // `solo_odds` is 0, or for a method that only this worker runs, its share over the others'.
  Synced(std::unique_ptr<Method> method, PartLink& link, double solo_odds)
      : method_(std::move(method)), link_(link), solo_odds_(solo_odds) {}

  bool Run(int64_t work) override {
    const int64_t before = link_.worker().meter().work();
    const bool goes_on = method_->Run(work);
    link_.CountWork(link_.worker().meter().work() - before);
    link_.Sync();
    return goes_on;
  }

  // A solo method gets its fraction of all the workers' work from this one, or as near as may be.
  double Merit() const override {
    constexpr double kLargestFraction = 0.95;
    const double merit = method_->Merit();
    if (solo_odds_ == 0) return merit;
    const double alone = solo_odds_ * merit / (1 + solo_odds_ * merit);
    const double here = std::min(alone * link_.worker().team().num_workers(), kLargestFraction);
    return std::max(merit, here / (1 - here) / solo_odds_);
  }

 private:
  std::unique_ptr<Method> method_;
  PartLink& link_;
  double solo_odds_;
};

// A method that learns, as one of several workers runs it: they swap clauses now and then.
class SwappingClauses final : public Method {
 public:
  // `method` is a MailingMethod, and `number` its place in the portfolio.
  SwappingClauses(std::unique_ptr<Method> method, PartLink& link, int number)
      : method_(std::move(method)), link_(link), number_(number) {
    static_cast<MailingMethod&>(*method_).Share(mail_);
  }

  bool Run(int64_t work) override {
    Worker& worker = link_.worker();
    const int64_t end = SaturatingAdd(worker.meter().work(), std::min(work, kForbidden));
    bool goes_on = true;
    while (goes_on && worker.meter().work() < end) {
      const int64_t stretch = kPeriodsPerSwap * worker.team().period();
      goes_on = method_->Run(std::min(stretch, end - worker.meter().work()));
      if (!goes_on || worker.meter().work() - last_swap_ < stretch) continue;
      ClauseSwap got =
          link_.SwapClauses({number_, worker.index(), seen_, std::exchange(mail_.outbox, {})});
      seen_ = got.seen;
      mail_.inbox = std::move(got.clauses);
      last_swap_ = worker.meter().work();
    }
    return goes_on;
  }

  double Merit() const override { return method_->Merit(); }

 private:
  static constexpr int64_t kPeriodsPerSwap = 2;  // Each swap costs a restart.

  ClauseMail mail_;
  std::unique_ptr<Method> method_;
  PartLink& link_;
  int number_;
  int64_t seen_ = 0;
  int64_t last_swap_ = 0;
};

// A root or a solo method cannot be split, so worker 0 leaves most of the search for solutions to
// the others. Where that search has nearly all the merit, it still has most of every worker.
double SeekingFactor(const Worker& worker) {
  constexpr double kOfFirst = 0.15;
  constexpr double kTakenOver = 1.5;
  const int others = worker.team().num_workers() - 1;
  if (others == 0) return 1;
  return worker.index() == 0 ? kOfFirst : 1 + kTakenOver / others;
}

class SharedPortfolio final : public Method {
 public:
  SharedPortfolio(const Context& context, uint64_t key, const Options& options, Worker& worker)
      : link_(worker, context, key), schedule_(MakePortfolio(context, options)) {
    link_.Exchange();
    double shared = 0;
    schedule_->Revise([&](Schedule::Entry& entry) {
      if (entry.sharing == Sharing::kSeeded) entry.offer.share *= SeekingFactor(worker);
      if (entry.sharing != Sharing::kSolo) shared += entry.offer.share;
    });
    const int64_t memory_limit = options.depth_first() ? 0 : context.memory_limit;
    int num_trees = 0;
    int num_methods = 0;
    schedule_->Revise([&](Schedule::Entry& entry) {
      const bool is_solo = entry.sharing == Sharing::kSolo;
      if (is_solo && worker.index() > 0) {
        entry.make = [] { return nullptr; };
        entry.misfit = "the first thread runs it";
      }
      entry.offer.after = WaitOf(entry);
      const int tree = entry.sharing == Sharing::kTree ? num_trees++ : -1;
      const double solo_odds = is_solo && shared > 0 ? entry.offer.share / shared : 0;
      const bool swaps_clauses =
          entry.sharing == Sharing::kClauses && worker.team().num_workers() > 1;
      entry.make = [=, this, make = entry.make, name = entry.name, number = num_methods++] {
        std::unique_ptr<Method> method = make();
        auto* const resumable = dynamic_cast<Resumable*>(method.get());
        if (method != nullptr && tree >= 0) {
          method =
              std::make_unique<SharedTree>(context, std::move(method), link_, tree, memory_limit);
        }
        if (method != nullptr && swaps_clauses) {
          method = std::make_unique<SwappingClauses>(std::move(method), link_, number);
        }
        if (resumable != nullptr) {
          method =
              std::make_unique<Recorded>(std::move(method), *resumable, link_, name, tree >= 0);
        }
        return method ? std::make_unique<Synced>(std::move(method), link_, solo_odds) : nullptr;
      };
    });
  }

  bool Run(int64_t work) override { return schedule_->Run(work); }

 private:
  // A method joins in after as much work in all as on one thread, and for one that may prove, the
  // earlier runs count. Some wait is left, since a long one stands for a long time to set up.
  int64_t WaitOf(const Schedule::Entry& entry) const {
    constexpr int kLeastPart = 8;
    const int64_t usual = entry.offer.after;
    const int64_t earlier = entry.sharing == Sharing::kSeeded ? 0 : link_.earlier_work();
    return std::max(usual - earlier, usual / kLeastPart) / link_.worker().team().num_workers();
  }

  PartLink link_;
  std::unique_ptr<Schedule> schedule_;
};

class Stopped final : public Method {
 public:
  bool Run(int64_t) override { return false; }
};

}  // namespace

std::unique_ptr<Method> MakeSharedPortfolio(const Context& context, uint64_t key,
                                            const Options& options, Worker& worker) {
  // The key may then be unfinished.
  if (context.meter.Stopped()) return std::make_unique<Stopped>();
  return std::make_unique<SharedPortfolio>(context, key, options, worker);
}

void RunSavedOpening(const Context& flat, std::unique_ptr<Method> method, int64_t work,
                     Worker& worker) {
  constexpr int64_t kTurn = 50'000'000;
  // It is a part of its own, even if presolve should change nothing.
  PartLink link(worker, flat, Scramble(KeyOf(flat)));
  if (flat.meter.Stopped()) return;
  link.Exchange();
  Resumable& resumable = dynamic_cast<Resumable&>(*method);
  Synced saved(std::make_unique<Recorded>(std::move(method), resumable, link, "opening", false),
               link, 0);
  const int64_t end = SaturatingAdd(flat.meter.work(), work) - link.earlier_work();
  while (flat.meter.work() < end && saved.Run(std::min(kTurn, end - flat.meter.work()))) continue;
}

}  // namespace trailbound::internal
