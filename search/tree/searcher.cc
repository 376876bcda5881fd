#include "search/tree/searcher.h"

#include <algorithm>

#include "search/tree/best_first.h"
#include "search/tree/branchers.h"
#include "search/tree/tuning.h"

namespace trailbound::internal {
namespace {

std::unique_ptr<Network> AssembleFor(const Context& context, Plan& plan) {
  plan.upper_bound = std::min(plan.upper_bound, context.incumbent.cost());
  plan.granularity = context.granularity;
  return Assemble(context.problem, plan, context.meter);
}

std::unique_ptr<Brancher> BrancherFor(const Context& context, const Options& options) {
  if (options.make_brancher) {
    Options ours = options;
    ours.make_brancher = nullptr;
    return options.make_brancher(BrancherFor(context, ours));
  }
  if (options.as_written()) {
    return std::make_unique<PlainBrancher>(options.strategy == Strategy::kPlainDom);
  }
  return std::make_unique<ConflictBrancher>(context.incumbent);
}

class BranchAndBound final : public TreeMethod {
 public:
  BranchAndBound(const Context& context, const Plan& plan, const Options& options)
      : incumbent_(context.incumbent),
        searcher_(context, plan, options),
        best_first_(searcher_.search(), options.depth_first() ? 0 : context.memory_limit) {}

  bool Run(int64_t work) override { return best_first_.Run(work); }
  // Dives under wide global functions fill the trail fast, and are seldom what solves the problem.
  double Merit() const override {
    const int64_t most = Param<"tree.trail_megabytes">(meter_) << 20;
    return trail_.bytes() > most ? kMeritWithLargeTrail : Lead();
  }
  Readiness PrepareDive(int64_t /*work*/, int64_t /*tree_work*/) override {
    return {&searcher_.search()};
  }

 private:
  static constexpr double kMeritWithLargeTrail = 0.02;

  // Below 1 once another method's bound has closed over half of this one's gap.
  double Lead() const {
    constexpr double kLeast = 0.1;
    const Cost own = best_first_.bound().value_or(incumbent_.bound());
    if (own >= incumbent_.bound()) return 1;
    const double left = 2 * static_cast<double>(incumbent_.cost() - incumbent_.bound()) /
                        static_cast<double>(incumbent_.cost() - own);
    return std::clamp(left * left, kLeast, 1.0);
  }

  const Incumbent& incumbent_;
  Searcher searcher_;
  const Trail& trail_ = searcher_.network().state().trail();
  const Meter& meter_ = searcher_.search().meter();
  BestFirst best_first_;
};

}  // namespace

Searcher::Searcher(const Context& context, Plan plan, const Options& options)
    : network_(AssembleFor(context, plan)),
      brancher_(BrancherFor(context, options)),
      search_(*network_, *brancher_, context.incumbent,
              !options.as_written() && network_->relaxation() == nullptr) {}

std::unique_ptr<Method> MakeBranchAndBound(const Context& context, const Plan& plan,
                                           const Options& options) {
  return std::make_unique<BranchAndBound>(context, plan, options);
}

}  // namespace trailbound::internal
