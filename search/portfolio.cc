#include "search/portfolio.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/structure/patterns.h"
#include "search/and_or/decomposition.h"
#include "search/ascent/long_ascent.h"
#include "search/branch_and_cut/lp_role.h"
#include "search/branch_and_cut/lp_search.h"
#include "search/columns/branch_and_price.h"
#include "search/graph/graph_search.h"
#include "search/graph/tuning.h"
#include "search/learning/learning_role.h"
#include "search/learning/learning_search.h"
#include "search/learning/projection.h"
#include "search/local/local_search.h"
#include "search/neighbourhoods/assumed.h"
#include "search/neighbourhoods/lns.h"
#include "search/parts/disjoint_parts.h"
#include "search/presolve/presolve.h"
#include "search/relaxations/relaxations.h"
#include "search/run/prospects.h"
#include "search/run/schedule.h"
#include "search/run/setup_work.h"
#include "search/run/tuning.h"
#include "search/stable_set/stable_set.h"
#include "search/time_indexed/find_machines.h"
#include "search/time_indexed/time_indexed.h"
#include "search/tree/assemble.h"
#include "search/tree/searcher.h"
#include "search/tuning.h"

namespace trailbound::internal {
namespace {

// What the methods on one task share. Each entry of the schedule keeps it alive.
class Commons {
 public:
  explicit Commons(const Context& context)
      : context_(context),
        setup_(context.problem),
        is_large_(setup_.exact >= Param<"schedule.large_setup">(context.meter)),
        prospects_(context, is_large_) {}

  const SetupWork& setup() const { return setup_; }
  bool is_large() const { return is_large_; }
  Prospects& prospects() { return prospects_; }

  // Calls make(patterns), unless the meter stops before they are found.
  template <typename Make>
  std::unique_ptr<Method> WithPatterns(Make make) {
    if (!patterns_.has_value()) {
      patterns_.emplace(context_.problem, context_.meter);
      if (context_.meter.Stopped()) patterns_.reset();
    }
    return patterns_.has_value() ? make(*patterns_) : nullptr;
  }

 private:
  Context context_;
  SetupWork setup_;
  bool is_large_;
  Prospects prospects_;
  std::optional<Patterns> patterns_;
};

// Solves a neighbourhood.
void Subsolve(const Context& context, const Options& options) {
  if (Param<"method.learning">(context.meter) &&
      LearningRole(context.problem).kind >= LearningRole::kClausal) {
    MakeLearningSearch(context)->Run(INT64_MAX);
    return;
  }
  const Options own = {.consistency = options.consistency,
                       .lp = options.lp,
                       .conjoin = options.conjoin,
                       .instruction_set = options.instruction_set};
  Presolve(context, /*ascend=*/false, [&](const Context& rest) {
    MakeBranchAndBound(rest, MakePlan(rest.problem, own), own)->Run(INT64_MAX);
  });
}

class PortfolioMaker {
 public:
  PortfolioMaker(const Context& context, const Options& options, Schedule& schedule)
      : context_(context),
        options_(options),
        schedule_(schedule),
        commons_(std::make_shared<Commons>(context)),
        plan_(MakePlan(context.problem, options)),
        role_(context.problem),
        is_auto_(options.strategy == Strategy::kAuto && !options.as_written()) {}

  void Run() {
    if (options_.strategy == Strategy::kLns) return AddNeighbourhoods(1, 0);
    if (options_.strategy == Strategy::kLocal) {
      AddLocalSearch(1, 0);
      return AddNeighbourhoods(0.1, kNeighbourhoodsAfter);
    }
    if (options_.strategy == Strategy::kLearning) return AddLearning(1, 0);
    if (options_.conjoin == Conjoin::kBlocks && AddBranchAndPrice(/*alone=*/true)) return;
    const bool lp_alone = commons_->setup().is_listable && !LearnsAlone() && AddTreeSearches();
    AddLearning();
    if (!is_auto_ || lp_alone) return;
    AddLocalSearch(0.1, commons_->is_large() ? 0 : Param<"portfolio.local_after">(context_.meter));
    AddTimeIndexed();
    AddProjection();
    AddBranchAndPrice(/*alone=*/false);
    AddNeighbourhoods(0.05, std::max(kNeighbourhoodsAfter, ExactDelay()));
  }

 private:
  static constexpr int64_t kNeighbourhoodsAfter = 100'000'000;

  // A solution comes first: on a large problem nothing heavy is built until local search has had
  // several times the work that building takes.
  int64_t ExactDelay() const {
    constexpr int64_t kLongest = 20'000'000'000;
    if (!is_auto_ || !commons_->is_large()) return 0;
    return std::min(
        SaturatingMultiply(commons_->setup().exact, Param<"portfolio.exact_delay">(context_.meter)),
        kLongest);
  }

  // The tree searches would list every value of every task, at great cost and to little end.
  bool LearnsAlone() const {
    return is_auto_ && Param<"method.learning">(context_.meter) && commons_->is_large() &&
           role_.kind == LearningRole::kLeading;
  }

  void AddLearning(double share, int64_t after) {
    schedule_.Add({.name = "learning",
                   .why = "search with clause learning",
                   .make = [context = context_] { return MakeLearningSearch(context); },
                   .share = share,
                   .after = after,
                   .sharing = Sharing::kClauses});
  }

  // No other exact search takes a domain that is too wide to list, whatever the options.
  void AddLearning() {
    if (!commons_->setup().is_listable) return AddLearning(role_.share(), 0);
    const bool is_free = !options_.consistency.has_value() && options_.lp <= LpMode::kOff;
    if (!is_auto_ || !Param<"method.learning">(context_.meter) || !(is_free || LearnsAlone()))
      return;
    AddLearning(role_.share(), role_.Delay());
    schedule_.Add({.name = "satisfiability",
                   .enabled = role_.asks_satisfiability,
                   .make = [context = context_] { return MakeLearningSearch(context, 1); },
                   .share = 4,
                   .sharing = Sharing::kClauses});
  }

  // Returns whether the LP is to work alone.
  bool AddTreeSearches() {
    const Context context = context_;
    const Plan plan = plan_;
    const Options& options = options_;
    const int64_t delay = ExactDelay();
    const bool is_free = is_auto_ && !options.consistency.has_value();
    if (options.is_automatic()) {
      schedule_.Add({.name = "stable_set",
                     .enabled = Param<"method.stable_set">(context.meter),
                     .make = [=] { return MakeStableSetSearch(context); },
                     .share = 10});
    }
    const LpRole lp_role =
        Param<"method.lp">(context.meter) ? ChooseLpRole(context.problem, options) : LpRole::kNone;
    if (lp_role != LpRole::kNone) {
      const bool trails = lp_role == LpRole::kTrailing;
      const bool dominates = lp_role == LpRole::kDominant;
      schedule_.Add(
          {.name = "lp",
           .why = "branch and cut on the whole network's LP",
           .make = [=, &options] { return MakeLpSearch(context, plan, options.depth_first()); },
           .share = trails      ? 0.1
                    : dominates ? 2
                                : 1,
           .after =
               (dominates ? delay / 10 : delay) + (trails ? TrailingLpDelay(context.problem) : 0),
           .sharing = Sharing::kTree});
      if (lp_role == LpRole::kAlone) return true;
    }
    const bool lp_leads = lp_role >= LpRole::kLeading;
    schedule_.Add({.name = "tree",
                   .enabled = Param<"method.tree">(context.meter),
                   .why = "branch and bound with " + Describe(plan),
                   .make = [=, &options] { return MakeBranchAndBound(context, plan, options); },
                   .share = lp_leads ? 0.2 : 1,
                   .after = delay + (lp_leads ? 50'000'000 : 0),
                   .sharing = Sharing::kTree});
    schedule_.Add({.name = "and_or",
                   .enabled = Param<"method.and_or">(context.meter) && is_free,
                   .make = [=] { return MakeDecompositionSearch(context); },
                   .after = delay + 500'000});
    schedule_.Add({.name = "ascent",
                   .enabled = Param<"method.ascent">(context.meter) && is_free,
                   .make = [=] { return MakeLongAscent(context); },
                   .share = 0.2,
                   .after = delay + Param<"ascent.after">(context.meter)});
    schedule_.Add({.name = "parts",
                   .enabled = Param<"method.parts">(context.meter) && is_free,
                   .make = [=] { return MakeDisjointPartsSearch(context); },
                   .share = 0.2,
                   .after = delay + Param<"parts.after">(context.meter)});
    return false;
  }

  // It is far cheaper to build than the tree searches, so it waits only for a first solution.
  void AddTimeIndexed() {
    constexpr int64_t kLongestDelay = 20'000'000;
    schedule_.Add({.name = "time_indexed",
                   .enabled = Param<"method.time_indexed">(context_.meter) &&
                              !options_.consistency.has_value() && HasMachine(context_.problem),
                   .make = [context = context_] { return MakeTimeIndexedSearch(context); },
                   .after = std::min(ExactDelay(), kLongestDelay)});
  }

  void AddProjection() {
    const auto make = [context = context_, commons = commons_] {
      return commons->WithPatterns(
          [&](const Patterns& all) { return MakeProjectedBound(context, all); });
    };
    schedule_.Add({.name = "projection",
                   .enabled = Param<"method.projection">(context_.meter) && options_.is_automatic(),
                   .make = make,
                   .share = 10,
                   .after = Param<"projection.after">(context_.meter)});
  }

  // Returns whether it has been added. Alone, it is made at once, since others must stand in if it
  // cannot be.
  bool AddBranchAndPrice(bool alone) {
    const int64_t delay = commons_->is_large() ? 20'000'000 : 200'000'000;
    if (!commons_->setup().is_listable) return false;
    const auto make = [context = context_, commons = commons_, alone] {
      return commons->WithPatterns(
          [&](const Patterns& all) { return MakeBranchAndPrice(context, all, !alone); });
    };
    if (alone && make() == nullptr) return false;
    schedule_.Add(
        {.name = "blocks",
         .enabled = alone || (Param<"method.blocks">(context_.meter) && options_.is_automatic()),
         .make = make,
         .after = alone ? 0 : delay});
    return true;
  }

  void AddLocalSearch(double share, int64_t after) {
    const auto make = [context = context_, commons = commons_] {
      auto method =
          commons->WithPatterns([&](const Patterns& all) { return MakeLocalSearch(context, all); });
      return commons->prospects().Rate(std::move(method), Param<"schedule.patience">(context.meter),
                                       Param<"schedule.leading_merit">(context.meter));
    };
    schedule_.Add({.name = "local",
                   .enabled = Param<"method.local">(context_.meter),
                   .why = "local search looks for good solutions",
                   .make = make,
                   .share = share,
                   .after = after,
                   .sharing = Sharing::kSeeded});
  }

  void AddNeighbourhoods(double share, int64_t after) {
    constexpr double kPatience = 1.5;
    constexpr double kMostMerit = 40;
    // Where clause learning leads, a part is no easier to build than to assume.
    const bool assumes =
        role_.kind == LearningRole::kLeading && Param<"neighbourhoods.assumed">(context_.meter);
    const auto make = [context = context_, commons = commons_, &options = options_, assumes] {
      const Subsolver subsolver = [&options](const Context& part) { Subsolve(part, options); };
      auto method = commons->WithPatterns([&](const Patterns& all) {
        return assumes ? MakeAssumedLns(context, all) : MakeLns(context, all, subsolver);
      });
      return commons->prospects().Rate(std::move(method), assumes ? 2 * kPatience : kPatience,
                                       kMostMerit);
    };
    if (assumes && share < 1) share = Param<"neighbourhoods.assumed_share">(context_.meter);
    schedule_.Add({.name = "neighbourhoods",
                   .enabled = (Param<"method.neighbourhoods">(context_.meter) ||
                               options_.strategy == Strategy::kLns) &&
                              (assumes || commons_->setup().is_listable),
                   .why = "large neighbourhood search looks for better solutions",
                   .make = make,
                   .share = share,
                   .after = after,
                   .sharing = Sharing::kSeeded});
  }

  const Context& context_;
  const Options& options_;
  Schedule& schedule_;
  std::shared_ptr<Commons> commons_;
  Plan plan_;
  LearningRole role_;
  bool is_auto_;
};

}  // namespace

std::vector<MethodSpec> StatedMethods(const Options& options, const Meter& meter) {
  std::vector<MethodSpec> methods;
  const bool seeks =
      (options.strategy == Strategy::kAuto || options.strategy == Strategy::kLocal) &&
      !options.as_written();
  if (seeks && Param<"method.graph">(meter))
    methods.push_back({"graph", false, OfferGraphSearch, MakeGraphSearch});
  if (options.is_automatic() && Param<"method.relaxations">(meter))
    methods.insert(methods.end(), std::begin(kRelaxations), std::end(kRelaxations));
  return methods;
}

std::unique_ptr<Schedule> MakePortfolio(const Context& context, const Options& options) {
  if (context.incumbent.hint().has_value()) context.incumbent.Offer(*context.incumbent.hint());
  auto schedule = std::make_unique<Schedule>(context);
  PortfolioMaker(context, options, *schedule).Run();
  return schedule;
}

}  // namespace trailbound::internal
