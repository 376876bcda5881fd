#include "search/branch_and_cut/lp_searcher.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "lp/cuts/separate.h"
#include "lp/simplex/reduced_simplex.h"
#include "search/branch_and_cut/dive.h"
#include "search/branch_and_cut/tuning.h"

namespace trailbound::internal {
namespace {

constexpr int kMaxWeakRounds = 30;
constexpr int kPlentyOfCuts = 20;  // Structural ones, for the costlier kinds to wait.
constexpr int kMaxIdleRounds = 2;
constexpr int64_t kLongestSimplexTurn = 200'000'000;

std::unique_ptr<Network> AssembleAround(Formulation& formulation, const Context& context,
                                        Plan plan) {
  plan.lp = LpMode::kOff;
  plan.upper_bound = std::min(plan.upper_bound, context.incumbent.cost());
  plan.granularity = std::max(context.granularity, formulation.granularity);
  std::unique_ptr<Network> network = Assemble(formulation.propagated, plan, context.meter);
  auto relaxation = std::make_unique<NetworkLp>(std::move(formulation.program), context.meter,
                                                MakeReducedSimplex);
  if (Param<"lp.propagation">(context.meter)) relaxation->PropagateRows(context.meter);
  network->SetRelaxation(std::move(relaxation));
  return network;
}

}  // namespace

// The network holds few of the costs, so c0 at a leaf is just a bound. The incumbent works out what
// a solution costs.
LpSearcher::LpSearcher(const Context& context, const Plan& plan)
    : context_(context),
      formulation_(Formulate(context.problem, context.meter)),
      network_(AssembleAround(formulation_, context, plan)),
      relaxation_(static_cast<NetworkLp&>(*network_->relaxation())),
      brancher_(relaxation_, context.incumbent),
      search_(*network_, brancher_, context.incumbent, /*eliminate=*/false),
      early_bound_(std::in_place, context_, relaxation_.lp()),
      columns_(relaxation_.lp().program().num_columns()) {}

// False if nothing is left to search, or the meter has stopped.
bool LpSearcher::PropagateRoot() {
  network_->SetUpperBound(context_.incumbent.cost());
  context_.incumbent.RaiseBound(network_->Propagate() ? network_->LowerBound() : kForbidden);
  root_objective_ = relaxation_.lp().objective();
  return !context_.incumbent.closed() && !context_.meter.Stopped();
}

// What the objective must gain to close the search. Before a good solution is known, a guess.
double LpSearcher::Gap() const {
  const double gap = static_cast<double>(network_->state().upper_bound() - 1) - root_objective_;
  return std::max(0.1, std::min(gap, std::abs(root_objective_) / 2 + 1));
}

bool LpSearcher::SolveFirst(int64_t work) {
  const CertifiedLp& lp = relaxation_.lp();
  if (context_.meter.Stopped()) return false;
  if (early_bound_->IsDue(root_work_)) {
    early_bound_->Run(network_->state(), work);
    return false;
  }
  const int64_t start = context_.meter.work();
  work = std::min(work, kLongestSimplexTurn);
  network_->SetUpperBound(context_.incumbent.cost());
  context_.incumbent.RaiseBound(relaxation_.Solve(network_->state(), work));
  const int64_t spent = context_.meter.work() - start;
  root_work_ += spent;
  if ((!lp.is_optimal() && spent >= work) || !PropagateRoot()) return false;
  context_.note("solved the root's LP, of " + std::to_string(lp.program().num_rows()) +
                " rows and " + std::to_string(lp.program().num_columns()) + " columns");
  context_.incumbent.Offer(RoundSolution(lp, network_->state()));
  return true;
}

void LpSearcher::DiveFromRoot() {
  if (!Param<"lp.diving">(context_.meter)) return;
  if (PropagateRoot())
    Dive(*network_, relaxation_, context_.incumbent, 20'000'000 + 5 * root_work_);
}

bool LpSearcher::PrepareRoot(int64_t work) {
  const int64_t start = context_.meter.work();
  if (stage_ == Stage::kFirstSolve) {
    if (!SolveFirst(work)) return false;
    early_bound_.reset();
    first_objective_ = root_objective_;
    stage_ = Stage::kCompleting;
  }
  // Where cliques, cycles or covers abound, the LP says little without them, and nor does a dive.
  while (stage_ == Stage::kCompleting) {
    if (context_.meter.work() - start > work || !PropagateRoot()) return false;
    if (CompleteOnce()) continue;
    DiveFromRoot();
    stage_ = Stage::kCutting;
  }
  // Most trees have a few dozen nodes, and a round of cuts costs as much as ten. So the weaker
  // rounds wait until the tree is large.
  while (stage_ == Stage::kCutting) {
    if (context_.meter.work() - start > work || !PropagateRoot()) return false;
    if (CutOnce() >= Param<"cuts.strong_round">(context_.meter)) {
      ++strong_rounds_;
      continue;
    }
    if (strong_rounds_ >= 2) DiveFromRoot();
    tree_gap_ = Gap();
    stage_ = Stage::kReady;
  }
  return true;
}

std::vector<Cut> LpSearcher::FindStructuralCuts() {
  const CertifiedLp& lp = relaxation_.lp();
  if (!lp.is_optimal()) return {};
  if (!conflicts_) conflicts_.emplace(ValueConflicts(lp.program(), context_.meter));
  return SeparateStructure(lp, *conflicts_, context_.meter);
}

// One round of those alone, at a propagated root. Returns whether to make another.
bool LpSearcher::CompleteOnce() {
  const int64_t start = context_.meter.work();
  const double before = root_objective_;
  std::vector<Cut> cuts = FindStructuralCuts();
  if (cuts.size() < (before > first_objective_ ? 1 : kPlentyOfCuts)) return false;
  Shrink(std::move(cuts));
  if (!PropagateRoot()) return false;
  context_.incumbent.Offer(RoundSolution(relaxation_.lp(), network_->state()));
  root_work_ += context_.meter.work() - start;
  const double worthwhile = std::min((root_objective_ - first_objective_) / 2000, Gap() / 20);
  return root_objective_ - before > worthwhile + 1e-6 || ++idle_rounds_ < kMaxIdleRounds;
}

// One round, at a propagated root. Returns the part of the gap that it closed.
double LpSearcher::CutOnce() {
  const int64_t start = context_.meter.work();
  const double gap = Gap();
  const double before = root_objective_;
  std::vector<Cut> cuts = FindStructuralCuts();
  if (relaxation_.lp().is_optimal() && cuts.size() < kPlentyOfCuts) {
    for (Cut& cut : Separate(relaxation_.lp(), context_.meter)) cuts.push_back(std::move(cut));
  }
  double closed = 0;
  if (cuts.empty()) {
    weak_rounds_ = kMaxWeakRounds;
  } else {
    Shrink(std::move(cuts));
    if (PropagateRoot()) closed = (root_objective_ - before) / gap;
    weak_rounds_ = closed >= Param<"cuts.weak_round">(context_.meter)
                       ? 0
                       : std::min(weak_rounds_ + 1, kMaxWeakRounds);
  }
  cut_work_ += context_.meter.work() - start + 1;
  return closed;
}

int LpSearcher::CountFreeColumns() {
  CertifiedLp& lp = relaxation_.lp();
  const Cost cutoff = network_->state().upper_bound();
  int count = 0;
  for (int j = 0; j < lp.program().num_columns(); ++j) {
    count += lp.uppers()[j] > 0 && lp.certificate().Ceiling(j, lp.uppers()[j], cutoff) > 0 ? 1 : 0;
  }
  return count;
}

// A huge cost that no good solution pays hides the small ones from the simplex, until it is
// dropped.
bool LpSearcher::IsWorthShrinking() {
  const Wide huge = std::max<Wide>(Wide{1000} * network_->state().upper_bound(), 1 << 24);
  return std::ranges::any_of(relaxation_.lp().program().costs, [&](Wide c) { return c > huge; }) ||
         CountFreeColumns() < 0.85 * columns_;
}

void LpSearcher::Shrink(std::vector<Cut> cuts) {
  columns_ = CountFreeColumns();
  Tighten(relaxation_.lp(), std::move(cuts), network_->state().upper_bound(), context_.meter);
  relaxation_.ForgetBases();
}

bool LpSearcher::Maintain(int64_t tree_work) {
  const Cost cost = context_.incumbent.cost();
  if (std::exchange(shrunk_cost_, cost) != cost && PropagateRoot() && IsWorthShrinking())
    Shrink({});

  if (relaxation_.lp().simplex().IsBloated() && PropagateRoot()) Shrink({});

  // Rounds come in bursts, after which the cuts that do not bind are dropped.
  const auto allowance = [&] { return tree_work / 3 >> weak_rounds_; };
  if (cut_work_ < allowance()) {
    while (cut_work_ < 2 * allowance() && PropagateRoot()) CutOnce();
    if (PropagateRoot()) Shrink({});
  }

  const int parts = searched_cost_ == cost ? 32 : 7;
  if (neighbourhood_work_ < (tree_work + root_work_) / parts && PropagateRoot()) {
    const int64_t start = context_.meter.work();
    searched_cost_ = cost;
    SearchNearIncumbent(tree_work / 3 + root_work_);
    neighbourhood_work_ += context_.meter.work() - start + root_work_ / 10;
  }

  if (Gap() >= tree_gap_ / 2) return false;
  tree_gap_ = Gap();
  return true;
}

// Danna, Rothberg and Le Pape's relaxation induced neighbourhood.
void LpSearcher::SearchNearIncumbent(int64_t work) {
  constexpr int64_t kMostWork = 500'000'000;
  const std::optional<Assignment> best = context_.incumbent.solution();
  if (!best || !Param<"lp.rins">(context_.meter)) return;
  const CertifiedLp& lp = relaxation_.lp();
  const SparseSet& future = network_->state().future();
  std::vector<Decision> agreed;
  for (const VarId x : future) {
    if (lp.values()[lp.program().Indicator(x, (*best)[x])] > 0.5) {
      agreed.push_back({x, (*best)[x], Decision::kAssign});
    }
  }
  if (5 * agreed.size() < future.size()) return;
  std::vector<OpenNode> dropped;
  search_.Explore(OpenNode(std::move(agreed)), {.work = std::min(work, kMostWork)}, dropped);
}

}  // namespace trailbound::internal
