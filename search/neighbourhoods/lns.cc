#include "search/neighbourhoods/lns.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "model/evaluate.h"
#include "search/neighbourhoods/selector.h"
#include "search/neighbourhoods/subproblem.h"
#include "search/neighbourhoods/tuning.h"
#include "search/presolve/normalize.h"

namespace trailbound::internal {
namespace {

class Lns final : public Method {
 public:
  Lns(const Context& context, const Patterns& patterns, Subsolver subsolver)
      : context_(context),
        subsolver_(std::move(subsolver)),
        maker_(context.problem, context.meter),
        selector_(patterns, maker_, context.seed, context.meter),
        step_work_(static_cast<double>(Param<"neighbourhoods.step_work">(context.meter))) {
    for (const Selector::Kind kind : selector_.kinds()) arms_.push_back({kind});
  }

  bool Run(int64_t work) override {
    Meter& meter = context_.meter;
    for (const int64_t start = meter.work();
         meter.work() - start < work && !context_.incumbent.closed() && !meter.Stopped();) {
      if (context_.incumbent.cost() != cost_) solution_ = context_.incumbent.solution();
      cost_ = context_.incumbent.cost();
      Arm& arm = *std::ranges::min_element(arms_, {}, &Arm::due);
      const int64_t before = meter.work();
      if (solution_.has_value() && arm.size < selector_.num_choices()) {
        Step(arm);
      } else {
        SolveWhole();
      }
      const bool gained = context_.incumbent.cost() < cost_;
      arm.share = gained ? std::min(2 * arm.share, kLargestShare) : std::max(0.95 * arm.share, 1.0);
      arm.due += static_cast<double>(meter.work() - before + 1) / arm.share;
      step_work_ *= gained ? 1 : 1 + Param<"neighbourhoods.growth">(meter);
    }
    return true;
  }

 private:
  static constexpr double kLargestShare = 16;

  struct Arm {
    Selector::Kind kind;
    double size = 8;
    double share = 1;
    double due = 0;  // Its work so far, each bit over its share at the time.
  };

  // On a meter of its own, so that the step can end without ending the search.
  void SolveWithinStep(const Problem& problem, Incumbent& incumbent, Cost granularity) {
    int64_t charged = 0;
    int64_t counted = 0;
    const auto pass_on = [&](const Meter& own) {
      context_.meter.Charge(own.work() - std::exchange(charged, own.work()));
      for (; counted < own.nodes(); ++counted) context_.meter.CountNode();
      return context_.meter.Stopped() || static_cast<double>(own.work()) > step_work_;
    };
    Meter meter(pass_on);
    meter.Configure(context_.meter.parameters(), context_.meter.memory());
    subsolver_(
        {problem, incumbent, meter, granularity, context_.seed + ++steps_, context_.memory_limit});
    pass_on(meter);
  }

  void SolveWhole() {
    Incumbent& whole = context_.incumbent;
    Incumbent own(context_.problem, whole.cost(),
                  {.on_solution = [&](const Assignment& solution, Cost) { whole.Offer(solution); },
                   .on_bound = [&](Cost bound) { whole.RaiseBound(bound); }});
    SolveWithinStep(context_.problem, own, context_.granularity);
    step_work_ *= 1.5;
  }

  void Step(Arm& arm) {
    const std::vector<VarId> free =
        selector_.Select(arm.kind, static_cast<int>(arm.size), *solution_);
    const Problem part = Normalize(maker_.Make(free, *solution_), context_.meter);
    if (context_.meter.Stopped()) return;
    Assignment present(part.variables.size());
    for (size_t i = 0; i < free.size(); ++i) present[i] = (*solution_)[free[i]];
    Incumbent incumbent(part, TotalCost(part, present));
    SolveWithinStep(part, incumbent, 1);
    arm.size = incumbent.closed() ? arm.size * 1.06 + 0.2 : std::max(arm.size / 1.06 - 0.2, 2.0);
    if (const std::optional<Assignment> better = incumbent.solution()) {
      Assignment whole = *solution_;
      for (size_t i = 0; i < free.size(); ++i) whole[free[i]] = (*better)[i];
      context_.incumbent.Offer(whole);
      context_.meter.Charge(100 * std::ssize(context_.problem.functions));
    }
  }

  const Context context_;
  Subsolver subsolver_;
  SubproblemMaker maker_;
  Selector selector_;
  std::vector<Arm> arms_;
  double step_work_;
  uint64_t steps_ = 0;
  Cost cost_ = -1;  // The incumbent's, when solution_ was read.
  std::optional<Assignment> solution_;
};

}  // namespace

std::unique_ptr<Method> MakeLns(const Context& context, const Patterns& patterns,
                                Subsolver subsolver) {
  return std::make_unique<Lns>(context, patterns, std::move(subsolver));
}

}  // namespace trailbound::internal
