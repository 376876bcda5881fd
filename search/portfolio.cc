#include "search/portfolio.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "search/and_or/decomposition.h"
#include "search/branch_and_cut/lp_search.h"
#include "search/columns/branch_and_price.h"
#include "search/graph/graph_search.h"
#include "search/graph/tuning.h"
#include "search/learning/learning_search.h"
#include "search/learning/projection.h"
#include "search/local/local_search.h"
#include "search/neighbourhoods/assumed.h"
#include "search/neighbourhoods/lns.h"
#include "search/parts/disjoint_parts.h"
#include "search/presolve/presolve.h"
#include "search/relaxations/relaxations.h"
#include "search/run/tuning.h"
#include "search/stable_set/stable_set.h"
#include "search/survey.h"
#include "search/time_indexed/find_machines.h"
#include "search/time_indexed/time_indexed.h"
#include "search/tree/searcher.h"
#include "search/tuning.h"

namespace trailbound::internal {
namespace {

using MadeMethod = std::unique_ptr<Method>;

constexpr const char* kByOptions = "the options choose other methods";
constexpr const char* kSwitchedOff = "it is switched off";
constexpr const char* kTooWide = "a domain is too wide to list";

// ---- Searches on listed values ----

// The offer, unless something that they all need is missing.
Offer IfListed(const Survey& survey, bool is_on, bool is_allowed, Offer offer) {
  if (!is_on) return Decline(kSwitchedOff);
  if (!is_allowed) return Decline(kByOptions);
  if (!survey.setup.is_listable) return Decline(kTooWide);
  if (survey.LearnsAlone()) return Decline("the model is large, and mostly arithmetic");
  return offer;
}

bool MayChooseConsistency(Survey& survey) {
  return survey.options.races_methods() && !survey.options.consistency &&
         survey.lp_role() != LpRole::kAlone;
}

Offer OfferStableSet(Survey& survey) {
  return IfListed(survey, Param<"method.stable_set">(survey.context.meter),
                  survey.options.is_automatic(),
                  {true, 0, "the functions only forbid pairs of values, and densely", 10});
}

Offer OfferLp(Survey& survey) {
  const LpRole role = survey.lp_role();
  Offer offer = {true, survey.ExactDelay(), "branch and cut on the whole network's LP"};
  if (role == LpRole::kNone) offer = Decline(kByOptions);
  if (role == LpRole::kTrailing) {
    offer.share = 0.1;
    offer.after += TrailingLpDelay(survey.context.problem);
  } else if (role == LpRole::kDominant) {
    offer.share = 2;
    offer.after /= 10;
  }
  return IfListed(survey, Param<"method.lp">(survey.context.meter), true, std::move(offer));
}

Offer OfferTree(Survey& survey) {
  constexpr int64_t kLeadOfLp = 50'000'000;
  constexpr int64_t kTimesDelay = 4;
  const bool lp_leads = survey.lp_role() >= LpRole::kLeading;
  return IfListed(
      survey, Param<"method.tree">(survey.context.meter), survey.lp_role() != LpRole::kAlone,
      {true, lp_leads ? kLeadOfLp + kTimesDelay * survey.ExactDelay() : survey.ExactDelay(),
       "branch and bound with " + Describe(survey.plan), lp_leads ? 0.2 : 1});
}

Offer OfferAndOr(Survey& survey) {
  constexpr int64_t kAfter = 500'000;
  return IfListed(survey, Param<"method.and_or">(survey.context.meter),
                  MayChooseConsistency(survey),
                  {true, survey.ExactDelay() + kAfter, "it looks for a narrow tree decomposition"});
}

Offer OfferParts(Survey& survey) {
  const Meter& meter = survey.context.meter;
  if (!Param<"method.parts">(meter)) return Decline(kSwitchedOff);
  if (!MayChooseConsistency(survey)) return Decline(kByOptions);
  const bool learns = survey.learning.kind == LearningRole::kLeading;
  if (!survey.setup.is_listable && !learns) return Decline(kTooWide);
  return {true, (learns ? 0 : survey.ExactDelay()) + Param<"parts.after">(meter),
          "the costs may sit in a few clusters, and no proof has come early", learns ? 1 : 0.2};
}

// ---- Clause learning ----

Offer OfferLearning(Survey& survey) {
  constexpr const char* kWhy[] = {"the costs are mostly in tables, so it has a small share",
                                  "many functions are hard", "the functions are mostly clauses",
                                  "the model is mostly arithmetic or scheduling"};
  const Options& options = survey.options;
  const LearningRole& role = survey.learning;
  // No other exact search takes such a domain, whatever the options.
  if (!survey.setup.is_listable) return {true, 0, kTooWide, role.share()};
  if (!Param<"method.learning">(survey.context.meter)) return Decline(kSwitchedOff);
  const bool is_free = !options.consistency && options.lp <= LpMode::kOff;
  if (!options.races_methods() || !(is_free || survey.LearnsAlone())) return Decline(kByOptions);
  return {true, role.Delay(survey.context.meter.side_work() > 0), kWhy[role.kind], role.share()};
}

Offer OfferSatisfiability(Survey& survey) {
  if (!survey.learning.asks_satisfiability || !survey.setup.is_listable)
    return Decline("the functions are not mostly soft clauses");
  const Offer learning = OfferLearning(survey);
  return learning.fits ? Offer{true, 0, "all the soft clauses may hold together", 4} : learning;
}

// ---- Methods on the network's patterns ----

// The offer, unless it is switched off or the options ask for one exact search.
Offer IfRacing(Survey& survey, bool is_on, bool is_allowed, Offer offer) {
  if (!is_on) return Decline(kSwitchedOff);
  const bool races = survey.options.races_methods() && survey.lp_role() != LpRole::kAlone;
  return races && is_allowed ? std::move(offer) : Decline(kByOptions);
}

template <auto kMake>
MadeMethod OnPatterns(Survey& survey) {
  const Patterns* const patterns = survey.patterns();
  return patterns == nullptr ? nullptr : kMake(survey.context, *patterns);
}

template <auto kMake>
MadeMethod OnContext(Survey& survey) {
  return kMake(survey.context);
}

// Annealing gains late in each run, and its runs grow, so it needs much patience.
Offer LocalWith(const Survey& survey, double share, int64_t after) {
  const Meter& meter = survey.context.meter;
  return {.fits = true,
          .after = after,
          .why = "local search looks for good solutions",
          .share = share,
          .patience = Param<"schedule.patience">(meter),
          .most_merit = Param<"schedule.leading_merit">(meter)};
}

Offer OfferLocal(Survey& survey) {
  const Meter& meter = survey.context.meter;
  return IfRacing(
      survey, Param<"method.local">(meter), true,
      LocalWith(survey, 0.1, survey.is_large ? 0 : Param<"portfolio.local_after">(meter)));
}

// It is far cheaper to build than the tree searches, so it waits only for a first solution.
Offer OfferTimeIndexed(Survey& survey) {
  constexpr int64_t kLongestDelay = 20'000'000;
  const Offer offer = IfRacing(survey, Param<"method.time_indexed">(survey.context.meter),
                               !survey.options.consistency,
                               {true, std::min(survey.ExactDelay(), kLongestDelay),
                                "tasks may not overlap, and their starts have costs"});
  return !offer.fits || HasMachine(survey.context.problem) ? offer : Decline("there is no machine");
}

Offer OfferProjection(Survey& survey) {
  const Meter& meter = survey.context.meter;
  return IfRacing(survey, Param<"method.projection">(meter), survey.options.is_automatic(),
                  {true, Param<"projection.after">(meter),
                   "tables derive coarse variables from fine ones", 10});
}

Offer OfferBlocks(Survey& survey) {
  const Offer offer = {true, survey.is_large ? 20'000'000 : 200'000'000,
                       "loosely linked blocks hold most of the variables"};
  return IfRacing(survey, Param<"method.blocks">(survey.context.meter),
                  survey.options.is_automatic(),
                  survey.setup.is_listable ? offer : Decline(kTooWide));
}

MadeMethod MakeBlocks(Survey& survey) {
  const Patterns* const patterns = survey.patterns();
  const bool is_choosy = survey.options.conjoin != Conjoin::kBlocks;
  return patterns == nullptr ? nullptr : MakeBranchAndPrice(survey.context, *patterns, is_choosy);
}

// ---- Large neighbourhoods ----

constexpr int64_t kNeighbourhoodsAfter = 100'000'000;

// Where clause learning leads, a part is no easier to build than to assume.
bool AssumesNeighbourhoods(const Survey& survey) {
  return survey.learning.kind == LearningRole::kLeading &&
         Param<"neighbourhoods.assumed">(survey.context.meter);
}

Offer NeighbourhoodsWith(const Survey& survey, double share, int64_t after) {
  constexpr double kPatience = 1.5;
  Offer offer = {.fits = true,
                 .after = after,
                 .why = "large neighbourhood search solves small parts exactly",
                 .share = share,
                 .patience = kPatience,
                 .most_merit = 40};
  if (!AssumesNeighbourhoods(survey)) return survey.setup.is_listable ? offer : Decline(kTooWide);
  offer.why = "large neighbourhood search assumes most of the best solution";
  offer.share = std::max(share, Param<"neighbourhoods.assumed_share">(survey.context.meter));
  offer.patience *= 2;
  offer.after = std::min(after, kNeighbourhoodsAfter + survey.learning.NeighbourhoodDelay());
  offer.least_merit = 4;
  offer.is_steady = true;
  return offer;
}

Offer OfferNeighbourhoods(Survey& survey) {
  return IfRacing(
      survey, Param<"method.neighbourhoods">(survey.context.meter), true,
      NeighbourhoodsWith(survey, 0.05, std::max(kNeighbourhoodsAfter, survey.ExactDelay())));
}

void SolveNeighbourhood(const Context& context, const Options& options) {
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

MadeMethod MakeNeighbourhoods(Survey& survey) {
  if (AssumesNeighbourhoods(survey)) return OnPatterns<MakeAssumedLns>(survey);
  const Patterns* const patterns = survey.patterns();
  if (patterns == nullptr) return nullptr;
  return MakeLns(survey.context, *patterns, [&options = survey.options](const Context& part) {
    SolveNeighbourhood(part, options);
  });
}

// ---- The list ----

struct FlatMethod {
  std::string_view name;
  Sharing sharing;
  Offer (*offer)(Survey&);
  MadeMethod (*make)(Survey&);
  const char* misfit = "the search has stopped";  // Why `make` may give null.
};

// Those that are equally due take their turns in this order.
constexpr FlatMethod kFlatMethods[] = {
    {"stable_set", Sharing::kSolo, OfferStableSet, OnContext<MakeStableSetSearch>,
     "the functions do more than forbid pairs of values densely"},
    {"lp", Sharing::kTree, OfferLp,
     [](Survey& s) { return MakeLpSearch(s.context, s.plan, s.options.depth_first()); }},
    {"tree", Sharing::kTree, OfferTree,
     [](Survey& s) { return MakeBranchAndBound(s.context, s.plan, s.options); }},
    {"and_or", Sharing::kSolo, OfferAndOr, OnContext<MakeDecompositionSearch>},
    {"parts", Sharing::kSolo, OfferParts, OnContext<MakeDisjointPartsSearch>,
     "a wide rule or a single cost ties the variables together"},
    {"learning", Sharing::kClauses, OfferLearning,
     [](Survey& s) { return MakeLearningSearch(s.context); }},
    {"satisfiability", Sharing::kClauses, OfferSatisfiability,
     [](Survey& s) { return MakeLearningSearch(s.context, 1); }},
    {"local", Sharing::kSeeded, OfferLocal, OnPatterns<MakeLocalSearch>, "a domain is empty"},
    {"time_indexed", Sharing::kSolo, OfferTimeIndexed, OnContext<MakeTimeIndexedSearch>,
     "no machine has costs on its starts and a horizon that is short enough"},
    {"projection", Sharing::kSolo, OfferProjection, OnPatterns<MakeProjectedBound>,
     "no tables derive coarse variables that carry most of the costs"},
    {"blocks", Sharing::kTree, OfferBlocks, MakeBlocks,
     "the functions do not fall into loosely linked blocks"},
    {"neighbourhoods", Sharing::kSeeded, OfferNeighbourhoods, MakeNeighbourhoods},
};

// The offer of a method whose turns the options fix, or else nothing.
std::optional<Offer> AsChosen(std::string_view name, Survey& survey, bool blocks_alone) {
  const Meter& meter = survey.context.meter;
  const Offer chosen = {true, 0, "the options ask for it"};
  switch (survey.options.strategy) {
    case Strategy::kLns:
      return name == "neighbourhoods" ? NeighbourhoodsWith(survey, 1, 0) : Decline(kByOptions);
    case Strategy::kLocal:
      if (name == "neighbourhoods" && Param<"method.neighbourhoods">(meter))
        return NeighbourhoodsWith(survey, 0.1, kNeighbourhoodsAfter);
      return name == "local" && Param<"method.local">(meter) ? LocalWith(survey, 1, 0)
                                                             : Decline(kByOptions);
    case Strategy::kLearning:
      return name == "learning" ? chosen : Decline(kByOptions);
    default:
      if (!blocks_alone) return std::nullopt;
      return name == "blocks" ? chosen : Decline(kByOptions);
  }
}

}  // namespace

std::vector<MethodSpec> StatedMethods(const Options& options, const Meter& meter) {
  std::vector<MethodSpec> methods;
  if (options.searches_locally() && Param<"method.graph">(meter))
    methods.push_back({"graph", false, OfferGraphSearch, MakeGraphSearch});
  if (options.is_automatic() && Param<"method.relaxations">(meter))
    methods.insert(methods.end(), std::begin(kRelaxations), std::end(kRelaxations));
  return methods;
}

std::unique_ptr<Schedule> MakePortfolio(const Context& context, const Options& options) {
  if (context.incumbent.hint().has_value()) context.incumbent.Offer(*context.incumbent.hint());
  // Each entry keeps it alive.
  const auto survey = std::make_shared<Survey>(context, options);
  auto schedule = std::make_unique<Schedule>(context, survey->is_large);
  // If there are no blocks, the others must stand in.
  const bool blocks_alone = options.conjoin == Conjoin::kBlocks && survey->setup.is_listable &&
                            MakeBlocks(*survey) != nullptr;
  for (const FlatMethod& method : kFlatMethods) {
    std::optional<Offer> chosen = AsChosen(method.name, *survey, blocks_alone);
    schedule->Add({.name = std::string(method.name),
                   .offer = chosen ? *std::move(chosen) : method.offer(*survey),
                   .make = [survey, make = method.make] { return make(*survey); },
                   .misfit = method.misfit,
                   .sharing = method.sharing});
  }
  return schedule;
}

}  // namespace trailbound::internal
