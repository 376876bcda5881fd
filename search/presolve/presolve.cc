#include "search/presolve/presolve.h"

#include <memory>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/evaluate.h"
#include "search/presolve/dual_ascent.h"
#include "search/presolve/preprocess.h"
#include "search/presolve/reformulation.h"
#include "search/presolve/tuning.h"
#include "search/run/account.h"

namespace trailbound::internal {
namespace {

int64_t CountValues(const Problem& problem) {
  int64_t values = 0;
  for (const Variable& variable : problem.variables) values += variable.size;
  return values;
}

// Only the latest problem is kept. The histories lead from it back to the outer one.
class Presolver {
 public:
  Presolver(const Context& outer, bool spares_best) : outer_(outer) {
    const Cost ceiling = spares_best ? outer.incumbent.ceiling_with_best() : outer.incumbent.cost();
    Adopt(Preprocess(outer.problem, ceiling, outer.meter));
  }

  const Context& context() const { return reformulation_->context(); }
  bool Done() const { return outer_.incumbent.closed() || outer_.meter.Stopped(); }

  // Returns whether the problem shrank, so that another ascent may pay.
  bool Ascend() {
    std::unique_ptr<DualAscent> ascent = DualAscent::Make(context());
    if (ascent == nullptr) return false;
    const int64_t values = CountValues(problem_);
    const Incumbent& incumbent = context().incumbent;
    bool halved = false;
    int iterations = 0;
    for (Cost last = -1; !Done() && !halved;) {
      for (int i = 1 + iterations / 2; i > 0 && !Done() && !halved; --i, ++iterations) {
        ascent->Iterate();
        halved = ascent->num_values() <= values / 2;
      }
      const Cost gap = incumbent.cost() * ascent->scale() - ascent->scaled_bound();
      if (last >= 0 && ascent->scaled_bound() - last <= gap / 16) break;
      last = ascent->scaled_bound();
    }
    outer_.note("dual ascent: " + std::to_string(iterations) + " iterations leave " +
                std::to_string(ascent->num_values()) + " values");
    if (Done() || 10 * ascent->num_values() > 9 * values) return false;

    Reduction moved = ascent->WithMovedCosts();
    scale_ *= ascent->scale();
    ascent.reset();
    problem_ = {};
    histories_.push_back(std::move(moved.history));
    Adopt(Preprocess(moved.problem, kForbidden, outer_.meter));
    return CountValues(problem_) < values * 0.75;
  }

  void PassHint() {
    if (const auto& hint = outer_.incumbent.hint()) context().incumbent.set_hint(Project(*hint));
  }

 private:
  Assignment Project(Assignment outer) const {
    for (const History& history : histories_) outer = history.Reduce(std::move(outer));
    return outer;
  }

  void Adopt(std::optional<Reduction> reduction) {
    if (!reduction.has_value()) return;
    problem_ = std::move(reduction->problem);
    histories_.push_back(std::move(reduction->history));
    const auto lift = [this](Assignment solution) {
      for (auto history = histories_.rbegin(); history != histories_.rend(); ++history) {
        solution = history->Restore(solution);
      }
      return solution;
    };
    const auto project = [this](Assignment solution) { return Project(std::move(solution)); };
    reformulation_.emplace(outer_, problem_, Reformulation::Relation{scale_, 0, lift, project});
    outer_.note("preprocessing leaves " + std::to_string(problem_.num_variables()) +
                " variables, " + std::to_string(CountValues(problem_)) + " values and " +
                std::to_string(problem_.functions.size()) + " functions");
    if (problem_.variables.empty()) {
      context().incumbent.Offer({});
      context().incumbent.RaiseBound(kForbidden);
    } else if (!problem_.functions.empty() && problem_.functions[0].scope.empty()) {
      context().incumbent.RaiseBound(Evaluate(problem_.functions[0], {}));
    }
  }

  const Context& outer_;
  Problem problem_;
  Cost scale_ = 1;
  std::vector<History> histories_;
  std::optional<Reformulation> reformulation_;
};

}  // namespace

void Presolve(const Context& context, bool ascend,
              const std::function<void(const Context&)>& search, bool spares_best) {
  if (context.meter.Stopped() && !context.meter.out_of_memory()) return;
  constexpr int64_t kBytesPerValue = 32;
  if (!context.meter.TryMemory(SaturatingMultiply(kBytesPerValue, CountValues(context.problem))))
    return search(context);
  std::optional<Presolver> presolver;
  std::optional<Problem> projected;
  try {
    const Account account(context, "presolve");
    presolver.emplace(context, spares_best);
    ascend = ascend && Param<"presolve.dual_ascent">(context.meter);
    while (ascend && !presolver->Done() && presolver->Ascend()) continue;
    if (!presolver->Done())
      projected = ProjectWideTables(presolver->context().problem, context.meter);
  } catch (const std::bad_alloc&) {
    context.meter.StopForMemory();
  }
  if (context.meter.out_of_memory()) {
    presolver.reset();
    projected.reset();
    context.meter.ResumeWithMemory();
    context.note("preprocessing does not fit in memory, and is left out");
    return search(context);
  }
  if (!presolver || presolver->Done()) return;
  presolver->PassHint();
  search(projected ? presolver->context().With(*projected) : presolver->context());
}

}  // namespace trailbound::internal
