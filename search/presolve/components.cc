#include "search/presolve/components.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/disjoint_sets.h"
#include "model/ceiling.h"
#include "search/presolve/tuning.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {
namespace {

// Numbers each variable's component from 0, and returns how many there are.
int LabelComponents(const Problem& problem, std::vector<int>& labels) {
  DisjointSets sets(problem.num_variables());
  for (const Function& function : problem.functions) {
    for (const VarId x : function.scope) sets.Join(x, function.scope[0]);
  }
  int count = 0;
  labels.resize(sets.size());
  for (VarId x = 0; x < sets.size(); ++x)
    labels[x] = sets.Find(x) == x ? count++ : labels[sets.Find(x)];
  return count;
}

class Components final : public Method {
 public:
  Components(Context context, MethodMaker make, const std::vector<int>& labels, int count)
      : context_(std::move(context)), make_(std::move(make)), parts_(count), open_(count) {
    const Problem& problem = context_.problem;
    std::vector<VarId> renamed(labels.size());
    for (VarId x = 0; x < labels.size(); ++x) {
      Part& part = parts_[labels[x]];
      renamed[x] = part.problem.num_variables();
      part.problem.variables.push_back(problem.variables[x]);
      part.variables.push_back(x);
    }
    for (Function function : problem.functions) {
      Part& part = parts_[function.scope.empty() ? 0 : labels[function.scope[0]]];
      for (VarId& x : function.scope) x = renamed[x];
      part.problem.functions.push_back(std::move(function));
    }
    for (Part& part : parts_) {
      part.problem.top = problem.top;
      part.problem.top = TightTop(part.problem);
      part.incumbent.emplace(part.problem, context_.incumbent.ceiling_with_best());
      if (const std::optional<Assignment>& hint = context_.incumbent.hint()) {
        Assignment own;
        for (const VarId x : part.variables) own.push_back((*hint)[x]);
        part.incumbent->set_hint(std::move(own));
      }
    }
    std::iota(open_.begin(), open_.end(), 0);
  }

  // Goes round the open parts, so that all have a solution early. Turns lengthen round by round,
  // and go by size.
  bool Run(int64_t work) override {
    const int64_t work_before = context_.meter.work();
    while (context_.meter.work() - work_before < work && !context_.incumbent.closed() &&
           !context_.meter.Stopped()) {
      if (open_.empty()) return false;
      Refresh();
      const auto size_of = [&](int index) { return std::ssize(parts_[index].variables); };
      const int64_t largest = size_of(std::ranges::max(open_, {}, size_of));
      for (const int index : open_) {
        const int64_t work_of_part = std::max(turn_ * size_of(index) / largest, kFirstTurn);
        if (!context_.meter.Stopped()) TakeTurn(parts_[index], work_of_part);
      }
      std::erase_if(open_, [&](int index) { return parts_[index].over; });
      turn_ = std::min<int64_t>(2 * turn_, 100'000'000);
      Combine();
    }
    return true;
  }

 private:
  static constexpr int64_t kFirstTurn = 1'000'000;

  struct Part {
    Problem problem;
    std::vector<VarId> variables;
    std::optional<Incumbent> incumbent;
    std::unique_ptr<Method> method;
    bool over = false;
  };

  void TakeTurn(Part& part, int64_t work) {
    constexpr int kFewestVariablesNoted = 20;
    if (part.method == nullptr) {
      const double share = 1.0 * part.problem.num_variables() / context_.problem.num_variables();
      Context context = {
          .problem = part.problem,
          .incumbent = *part.incumbent,
          .meter = context_.meter,
          .seed = context_.seed,
          .memory_limit = static_cast<int64_t>(0.99 * share * context_.memory_limit)};
      context.limits = context_.limits;
      if (part.problem.num_variables() >= kFewestVariablesNoted) context.note = context_.note;
      part.method = make_(context);
    }
    part.over = !part.method->Run(work) || part.incumbent->closed();
    if (part.over) part.method.reset();
  }

  // A solution of the whole from elsewhere may be better in any part.
  void Refresh() {
    context_.incumbent.Refresh();
    const Cost cost = std::exchange(shared_cost_, context_.incumbent.cost());
    const std::optional<Assignment> whole =
        shared_cost_ < cost ? context_.incumbent.solution() : std::nullopt;
    for (size_t k = 0; whole && k < open_.size(); ++k) {
      Part& part = parts_[open_[k]];
      Assignment own;
      for (const VarId x : part.variables) own.push_back((*whole)[x]);
      part.incumbent->Offer(own);
    }
  }

  void Combine() {
    Cost bound = 0;
    Cost cost = 0;
    Cost violation = 0;
    Assignment whole(context_.problem.num_variables());
    for (const Part& part : parts_) {
      std::optional<Assignment> solution = part.incumbent->solution();
      const bool infeasible = !solution.has_value() && part.incumbent->closed();
      bound = SaturatingAdd(bound, infeasible ? kForbidden : part.incumbent->bound());
      cost = SaturatingAdd(cost, solution.has_value() ? part.incumbent->cost() : kForbidden);
      if (!solution.has_value()) solution = part.incumbent->attempt();
      violation = SaturatingAdd(violation, solution ? part.incumbent->violation() : kForbidden);
      if (!solution.has_value()) continue;
      for (size_t i = 0; i < solution->size(); ++i) whole[part.variables[i]] = (*solution)[i];
    }
    context_.meter.Charge(rates::kCombineParts(std::ssize(whole)));
    if (cost < context_.incumbent.cost() && context_.incumbent.Offer(whole)) shared_cost_ = cost;
    if (violation < kForbidden) context_.incumbent.OfferAttempt(whole, violation);
    context_.incumbent.RaiseBound(bound);
  }

  Context context_;
  MethodMaker make_;
  std::vector<Part> parts_;
  std::vector<int> open_;
  Cost shared_cost_ = kForbidden;  // Of the last whole solution that the parts know of.
  int64_t turn_ = kFirstTurn;
};

}  // namespace

std::unique_ptr<Method> SplitIntoComponents(const Context& context, const MethodMaker& make) {
  if (!Param<"presolve.components">(context.meter)) return make(context);
  std::vector<int> labels;
  const int count = LabelComponents(context.problem, labels);
  // Scaled costs are multiples of the granularity only in total, so such a problem stays whole.
  if (count <= 1 || context.granularity > 1) return make(context);
  context.note("the network falls into " + std::to_string(count) + " independent parts");
  return std::make_unique<Components>(context, make, labels, count);
}

}  // namespace trailbound::internal
