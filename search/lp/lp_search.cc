#include "search/lp/lp_search.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "lp/linearize.h"
#include "search/best_first.h"
#include "search/lp/lp_searcher.h"

namespace trailbound::internal {
namespace {

// Hybrid best-first search, which between dives may shrink the program or look for solutions.
class LpSearch final : public Method {
 public:
  LpSearch(const Task& task, const Plan& plan) : task_(task), searcher_(task, plan) {
    frontier_.Push({});
  }
  ~LpSearch() {
    if (Knob("WORK", 0))
      fprintf(stderr, "WORK %.3f replay %.3f\n", task_.meter.work() / 1e6,
              searcher_.search().replay_work() / 1e6);
  }

  bool Run(int64_t work) override {
    constexpr int64_t kWorkBetweenBounds = 10'000'000;
    while (work > 0 && !task_.incumbent.closed() && !task_.meter.Stopped()) {
      const int64_t before = task_.meter.work();
      if (searcher_.PrepareRoot(work)) Step(std::min(work, kWorkBetweenBounds));
      const int64_t spent = task_.meter.work() - before + 1;
      work -= spent;
      work_ += spent;
    }
    return true;
  }

 private:
  void Step(int64_t work) {
    TreeSearch& search = searcher_.search();
    if (search.idle()) {
      if (searcher_.Restart()) return;
      if (Knob("RINS", 0) && improved_cost_ != task_.incumbent.cost() &&
          improve_work_ < Knob("RINSSHARE", 0.2) * work_) {
        const int64_t before = task_.meter.work();
        improved_cost_ = task_.incumbent.cost();
        searcher_.Improve(work_ * Knob("RINS", 0));
        improve_work_ += task_.meter.work() - before;
        return;
      }
      search.Start(frontier_.Pop());
    }
    const int64_t before = task_.meter.work();
    const int64_t backtracks = frontier_.bytes() < task_.memory_limit
                                   ? (Knob("BT", -1) >= 0 ? Knob("BT", -1) : budget_.backtracks())
                                   : INT64_MAX;
    const Cost old = task_.incumbent.cost();
    search.Continue({backtracks, work});
    tree_work_ += task_.meter.work() - before;
    if (Knob("TRACE", 0) && old != task_.incumbent.cost())
      fprintf(stderr, "ub %ld lb %ld nodes %ld work %.2f\n", task_.incumbent.cost(),
              task_.incumbent.bound(), task_.meter.nodes(), task_.meter.work() / 1e6);
    if (search.idle() || search.backtracks() >= backtracks) {
      std::vector<OpenNode> left;
      search.Suspend(left);
      for (OpenNode& node : left) frontier_.Push(std::move(node));
      budget_.Adapt(search.replay_work() * Knob("REPLAY", 1), tree_work_ + search.replay_work());
    }
    task_.incumbent.RaiseBound(std::min(frontier_.bound(), search.OpenBound()));
  }

  Task task_;
  LpSearcher searcher_;
  Frontier frontier_;
  DiveBudget budget_;
  int64_t work_ = 0;
  int64_t tree_work_ = 0;
  int64_t improve_work_ = 0;
  Cost improved_cost_ = -1;
};

}  // namespace

// On tables alone, soft arc consistency gets most of the LP's bound for a hundredth of the work.
LpRole ChooseLpRole(const Problem& problem, const Options& options) {
  if (options.as_written() || options.consistency.has_value()) return LpRole::kNone;
  if (options.conjoin == Conjoin::kNone || options.conjoin == Conjoin::kGlobals)
    return LpRole::kNone;
  if (options.lp == LpMode::kDual) return LpRole::kAlone;
  if (options.lp != LpMode::kAuto) return LpRole::kNone;
  if (options.conjoin == Conjoin::kAll) return LpRole::kAlone;
  const bool has_globals = std::ranges::any_of(problem.functions, [&](const Function& function) {
    return function.table() == nullptr && function.arity() > 2 && HasLinearForm(problem, function);
  });
  constexpr int64_t kMostTerms = 2'000'000;
  return has_globals && EstimateTerms(problem) <= kMostTerms ? LpRole::kLeading : LpRole::kNone;
}

std::unique_ptr<Method> MakeLpSearch(const Task& task, const Plan& plan, bool depth_first) {
  Task own = task;
  if (depth_first) own.memory_limit = 0;
  return std::make_unique<LpSearch>(own, plan);
}

}  // namespace trailbound::internal
