#include "search/lp/lp_searcher.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "lp/cuts/separate.h"
#include "lp/linearize.h"
#include "search/lp/dive.h"

namespace trailbound::internal {
namespace {

Problem FunctionsOutsideLp(const Problem& problem) {
  Problem outside = {.variables = problem.variables, .top = problem.top};
  for (const Function& function : problem.functions) {
    if (Knob("PROP", 0) || !HasLinearForm(problem, function)) outside.functions.push_back(function);
  }
  return outside;
}

std::unique_ptr<Network> AssembleOutside(const Task& task, const Problem& outside, Plan plan) {
  plan.lp = LpMode::kOff;
  plan.upper_bound = std::min(plan.upper_bound, task.incumbent.cost());
  plan.granularity = task.granularity;
  return Assemble(outside, plan, task.meter);
}

NetworkLp& Relax(Network& network, const Task& task) {
  auto relaxation = std::make_unique<NetworkLp>(Linearize(task.problem), task.meter);
  NetworkLp& reference = *relaxation;
  network.SetRelaxation(std::move(relaxation));
  return reference;
}

}  // namespace

// The network holds only the functions that the LP lacks, so c0 at a leaf is just a bound. The
// incumbent works out what a solution costs.
LpSearcher::LpSearcher(const Task& task, const Plan& plan)
    : task_(task),
      outside_(FunctionsOutsideLp(task.problem)),
      network_(AssembleOutside(task, outside_, plan)),
      relaxation_(Relax(*network_, task)),
      brancher_(relaxation_, task.incumbent),
      search_(*network_, brancher_, task.incumbent, /*eliminate=*/false) {}

// False if nothing is left to search, or the meter has stopped.
bool LpSearcher::PropagateRoot() {
  network_->SetUpperBound(task_.incumbent.cost());
  task_.incumbent.RaiseBound(network_->Propagate() ? network_->LowerBound() : kForbidden);
  return !task_.incumbent.closed() && !task_.meter.Stopped();
}

bool LpSearcher::PrepareRoot(int64_t work) {
  Meter& meter = task_.meter;
  CertifiedLp& lp = relaxation_.lp();
  const int64_t start = meter.work();
  if (stage_ == Stage::kFirstSolve) {
    network_->SetUpperBound(task_.incumbent.cost());
    task_.incumbent.RaiseBound(relaxation_.Solve(network_->state(), work));
    if (!lp.is_optimal() && meter.work() - start > work) return false;
    if (!PropagateRoot()) return false;
    first_objective_ = lp.objective();
    task_.note(absl::StrCat("the LP has ", lp.program().num_rows(), " rows and ",
                            lp.program().num_columns(), " columns"));
    if (Knob("TRACE", 0))
      fprintf(stderr, "root %.2f work %.2f\n", lp.objective(), meter.work() / 1e6);
    Dive(*network_, relaxation_, task_.incumbent);
    stage_ = Stage::kCutting;
  }
  while (stage_ == Stage::kCutting) {
    if (meter.work() - start > work || !PropagateRoot()) return false;
    if (Knob("TRACE", 0))
      fprintf(stderr, "round %d obj %.2f ub %ld rows %d cols %d nnz %ld work %.2f\n", rounds_,
              lp.objective(), task_.incumbent.cost(), lp.program().num_rows(),
              lp.program().num_columns(), lp.program().CountTerms(), meter.work() / 1e6);
    if (CutOnce()) continue;
    if (!PropagateRoot()) return false;
    if (rounds_ > 1) Dive(*network_, relaxation_, task_.incumbent);
    if (!PropagateRoot()) return false;
    Tighten(lp, {}, network_->state().upper_bound(), meter);
    relaxation_.ForgetBases();
    if (!PropagateRoot()) return false;
    free_columns_ = CountFreeColumns();
    stage_ = Stage::kReady;
    if (Knob("TRACE", 0))
      fprintf(stderr, "ready obj %.2f ub %ld rows %d cols %d nnz %ld work %.2f\n", lp.objective(),
              task_.incumbent.cost(), lp.program().num_rows(), lp.program().num_columns(),
              lp.program().CountTerms(), meter.work() / 1e6);
  }
  return true;
}

// Returns whether another round is worth trying.
bool LpSearcher::CutOnce() {
  CertifiedLp& lp = relaxation_.lp();
  if (!lp.is_optimal() || rounds_ >= Knob("ROUNDS", 30)) return false;
  std::vector<Cut> cuts = Separate(lp, task_.meter);
  if (cuts.empty()) return false;
  ++rounds_;
  const double before = lp.objective();
  Tighten(lp, std::move(cuts), network_->state().upper_bound(), task_.meter);
  relaxation_.ForgetBases();
  if (!PropagateRoot()) return false;
  const double gap = static_cast<double>(network_->state().upper_bound() - 1) - before;
  const bool is_weak = lp.objective() - before <
                       Knob("WEAK", 0.03) * std::min(gap, 5 * (lp.objective() - first_objective_) +
                                                              0.1 * std::abs(before));
  weak_rounds_ = is_weak ? weak_rounds_ + 1 : 0;
  return weak_rounds_ < Knob("NWEAK", 2);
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

bool LpSearcher::Restart() {
  if (std::exchange(checked_cost_, task_.incumbent.cost()) == task_.incumbent.cost()) return false;
  if (!PropagateRoot() || CountFreeColumns() > Knob("RESTART", 0.8) * free_columns_) return false;
  stage_ = Stage::kCutting;
  rounds_ = Knob("ROUNDS", 30) - Knob("REROUNDS", 0);
  weak_rounds_ = 0;
  return true;
}

// Danna, Rothberg and Le Pape's relaxation induced neighbourhood.
void LpSearcher::Improve(int64_t work) {
  const std::optional<Assignment> best = task_.incumbent.solution();
  if (!best || !PropagateRoot()) return;
  const CertifiedLp& lp = relaxation_.lp();
  std::vector<Decision> agreed;
  for (const VarId x : network_->state().future()) {
    if (lp.values()[lp.program().Indicator(x, (*best)[x])] > Knob("AGREE", 0.5)) {
      agreed.push_back({x, (*best)[x], Decision::kAssign});
    }
  }
  std::vector<OpenNode> dropped;
  const size_t n = agreed.size();
  search_.Explore(OpenNode(std::move(agreed)), {.work = work}, dropped);
  if (Knob("TRACE", 0))
    fprintf(stderr, "rins fixed %zu left %zu ub %ld work %.2f\n", n, dropped.size(),
            task_.incumbent.cost(), task_.meter.work() / 1e6);
}

}  // namespace trailbound::internal
