#include "search/presolve/components.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/disjoint_sets.h"
#include "base/work_rates.h"
#include "model/ceiling.h"
#include "search/presolve/tuning.h"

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
  Components(Task task, MethodMaker make, const std::vector<int>& labels, int count)
      : task_(std::move(task)), make_(std::move(make)), parts_(count), open_(count) {
    const Problem& problem = task_.problem;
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
      part.incumbent.emplace(part.problem, task_.incumbent.cost());
      if (const std::optional<Assignment>& hint = task_.incumbent.hint()) {
        Assignment own;
        for (const VarId x : part.variables) own.push_back((*hint)[x]);
        part.incumbent->set_hint(std::move(own));
      }
    }
    std::iota(open_.begin(), open_.end(), 0);
  }

  // Goes round the open parts, so that all have a solution early. Turns lengthen round by round.
  bool Run(int64_t work) override {
    const int64_t work_before = task_.meter.work();
    while (task_.meter.work() - work_before < work && !task_.incumbent.closed() &&
           !task_.meter.Stopped()) {
      if (open_.empty()) return false;
      for (const int index : open_) {
        if (!task_.meter.Stopped()) TakeTurn(parts_[index]);
      }
      std::erase_if(open_, [&](int index) { return parts_[index].over; });
      turn_ = std::min<int64_t>(2 * turn_, 100'000'000);
      Combine();
    }
    return true;
  }

 private:
  struct Part {
    Problem problem;
    std::vector<VarId> variables;
    std::optional<Incumbent> incumbent;
    std::unique_ptr<Method> method;
    bool over = false;
  };

  void TakeTurn(Part& part) {
    constexpr int kFewestVariablesNoted = 20;
    if (part.method == nullptr) {
      const double share = 1.0 * part.problem.num_variables() / task_.problem.num_variables();
      Task task = {.problem = part.problem,
                   .incumbent = *part.incumbent,
                   .meter = task_.meter,
                   .seed = task_.seed,
                   .memory_limit = static_cast<int64_t>(0.99 * share * task_.memory_limit)};
      if (part.problem.num_variables() >= kFewestVariablesNoted) task.note = task_.note;
      part.method = make_(task);
    }
    part.over = !part.method->Run(turn_) || part.incumbent->closed();
    if (part.over) part.method.reset();
  }

  void Combine() {
    Cost bound = 0;
    Cost cost = 0;
    Cost violation = 0;
    Assignment whole(task_.problem.num_variables());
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
    task_.meter.Charge(rates::kCombineParts(std::ssize(whole)));
    if (cost < task_.incumbent.cost()) task_.incumbent.Offer(whole);
    if (violation < kForbidden) task_.incumbent.OfferAttempt(whole, violation);
    task_.incumbent.RaiseBound(bound);
  }

  Task task_;
  MethodMaker make_;
  std::vector<Part> parts_;
  std::vector<int> open_;
  int64_t turn_ = 1'000'000;
};

}  // namespace

std::unique_ptr<Method> SplitIntoComponents(const Task& task, const MethodMaker& make) {
  if (!Param<"presolve.components">(task.meter)) return make(task);
  std::vector<int> labels;
  const int count = LabelComponents(task.problem, labels);
  // Scaled costs are multiples of the granularity only in total, so such a problem stays whole.
  if (count <= 1 || task.granularity > 1) return make(task);
  task.note("the network falls into " + std::to_string(count) + " independent parts");
  return std::make_unique<Components>(task, make, labels, count);
}

}  // namespace trailbound::internal
