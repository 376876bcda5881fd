#include "search/branch_and_cut/lp_search.h"

#include <algorithm>

#include "search/branch_and_cut/lp_searcher.h"
#include "search/branch_and_cut/tuning.h"
#include "search/tree/best_first.h"

namespace trailbound::internal {

namespace {

// Best-first search that between dives may work on the root, and start again.
class LpSearch final : public TreeMethod {
 public:
  LpSearch(const Context& context, const Plan& plan, int64_t memory_limit)
      : context_(context),
        searcher_(context, plan),
        best_first_(searcher_.search(), memory_limit, this) {}

  bool Run(int64_t work) override {
    const Cost found = context_.incumbent.bound();
    best_first_.Run(work);
    if (found > left_bound_) SetLead(false);
    left_bound_ = context_.incumbent.bound();
    if (left_bound_ > found) SetLead(true);
    return true;
  }

  Readiness PrepareDive(int64_t work, int64_t tree_work) override {
    if (!searcher_.PrepareRoot(work)) return {};
    return {&searcher_.search(), searcher_.Maintain(tree_work)};
  }

  // A leader that has closed most of the gap is likely to close the rest.
  double Merit() const override {
    if (merit_ <= 1 || context_.incumbent.closed()) return merit_;
    const auto closed = static_cast<double>(context_.incumbent.bound() - first_bound_);
    const auto left = static_cast<double>(context_.incumbent.cost() - context_.incumbent.bound());
    return merit_ * std::clamp(closed / left, 1.0, 4.0);
  }

  void SetLead(bool leads) override {
    merit_ = leads ? Param<"lp.leading_merit">(context_.meter)
                   : Param<"lp.lagging_merit">(context_.meter);
  }

 private:
  Context context_;
  LpSearcher searcher_;
  BestFirst best_first_;
  Cost first_bound_ = context_.incumbent.bound();
  Cost left_bound_ = kForbidden;  // The incumbent's, at the end of the last turn.
  double merit_ = 1;
};

}  // namespace

std::unique_ptr<Method> MakeLpSearch(const Context& context, const Plan& plan, bool depth_first) {
  return std::make_unique<LpSearch>(context, plan, depth_first ? 0 : context.memory_limit);
}

}  // namespace trailbound::internal
