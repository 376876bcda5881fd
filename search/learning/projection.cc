#include "search/learning/projection.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "model/ceiling.h"
#include "search/learning/learning_search.h"

namespace trailbound::internal {
namespace {

// Those that nothing defines, and that define a variable of at most half their size.
std::vector<bool> FindFineVariables(const Patterns& patterns) {
  const std::vector<Variable>& variables = patterns.problem.variables;
  std::vector<bool> is_fine(variables.size());
  for (const Defined& defined : patterns.defined) {
    if (!defined.image.empty() &&
        2 * variables[defined.y].size <= variables[defined.inputs[0]].size)
      is_fine[defined.inputs[0]] = true;
  }
  for (const Defined& defined : patterns.defined) is_fine[defined.y] = false;
  return is_fine;
}

std::optional<Problem> Projected(const Patterns& patterns, Meter& meter) {
  constexpr int64_t kWorkPerFunction = 300;
  const Problem& whole = patterns.problem;
  const std::vector<bool> is_fine = FindFineVariables(patterns);
  Problem coarse = {.variables = whole.variables, .top = whole.top};
  Wide dropped_less_kept = 0;
  for (VarId x = 0; x < whole.num_variables(); ++x) {
    dropped_less_kept += is_fine[x] ? 2 * whole.variables[x].size : -whole.variables[x].size;
    if (is_fine[x]) coarse.variables[x].size = 1;
  }
  if (dropped_less_kept <= 0) return std::nullopt;
  int64_t kept_less_dropped = 0;
  for (const Function& function : whole.functions) {
    meter.Charge(kWorkPerFunction);
    if (meter.Stopped()) return std::nullopt;
    const bool is_kept = std::ranges::none_of(function.scope, [&](VarId x) { return is_fine[x]; });
    if (is_kept) coarse.functions.push_back(function);
    if (function.arity() > 1 && MaxAllowedCost(whole, function) > 0)
      kept_less_dropped += is_kept ? 1 : -1;
  }
  return kept_less_dropped > 0 ? std::optional(std::move(coarse)) : std::nullopt;
}

class ProjectedBound final : public Method {
 public:
  ProjectedBound(const Context& context, Problem coarse)
      : outer_(context.incumbent),
        meter_(context.meter),
        granularity_(context.granularity),
        coarse_(std::move(coarse)),
        incumbent_(coarse_, kForbidden),
        cores_(MakeLearningSearch({coarse_, incumbent_, context.meter, 1, context.seed}, kForbidden,
                                  /*core_lead=*/kForbidden)) {}

  bool Run(int64_t work) override {
    const int64_t before = meter_.work();
    const Cost bound = incumbent_.bound();
    const bool goes_on = cores_->Run(work);
    work_ += static_cast<double>(meter_.work() - before);
    if (incumbent_.bound() > std::max(bound, outer_.bound())) work_at_last_gain_ = work_;
    outer_.RaiseBound((incumbent_.bound() + granularity_ - 1) / granularity_ * granularity_);
    return goes_on && incumbent_.cost() > outer_.bound();
  }

  // It falls with the work since it last raised the bound outside, and fast if it lags.
  double Merit() const override {
    const double patience = incumbent_.bound() >= outer_.bound() ? 1e9 : 5e7;
    const double useful = (work_at_last_gain_ + patience) / (work_ + patience);
    return useful * useful;
  }

 private:
  Incumbent& outer_;
  Meter& meter_;
  Cost granularity_;
  Problem coarse_;
  // Its solutions are of no use outside. It is not told the best cost there, since a limit on the
  // total would make it hard for the strata to end in a solution.
  Incumbent incumbent_;
  std::unique_ptr<Method> cores_;
  double work_ = 0;
  double work_at_last_gain_ = 0;
};

}  // namespace

std::unique_ptr<Method> MakeProjectedBound(const Context& context, const Patterns& patterns) {
  std::optional<Problem> coarse = Projected(patterns, context.meter);
  if (!coarse) return nullptr;
  context.note("cores bound the problem without its finest variables");
  return std::make_unique<ProjectedBound>(context, *std::move(coarse));
}

}  // namespace trailbound::internal
