#include "search/parts/disjoint_parts.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "base/work_rates.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "search/learning/learning_search.h"
#include "search/parts/tuning.h"
#include "search/tree/assemble.h"
#include "search/tree/searcher.h"

namespace trailbound::internal {
namespace {

constexpr rates::Rate kCostInPart = {15, {5}};  // Variables.
constexpr ValueIndex kMostTriedValues = 1 << 12;

bool HasOnlyTables(const Problem& problem) {
  return std::ranges::count(problem.functions, nullptr, &Function::table) == 0;
}

// A wide function would tie all the parts together, and so would a cost that is in a few places.
bool MayFallIntoParts(const Problem& problem) {
  constexpr int kWidestRule = 4;
  constexpr int kLeastCostFunctions = 20;
  if (HasOnlyTables(problem)) return true;
  int with_costs = 0;
  for (const Function& function : problem.functions) {
    if (function.arity() > kWidestRule) return false;
    with_costs += MaxAllowedCost(problem, function) > 0 ? 1 : 0;
  }
  return with_costs >= kLeastCostFunctions;
}

class DisjointPartsSearch final : public Method {
 public:
  explicit DisjointPartsSearch(const Context& context)
      : context_(context),
        meter_(context.meter),
        has_only_tables_(HasOnlyTables(context.problem)),
        functions_of_(context.problem.num_variables()) {
    for (const Function& function : context.problem.functions) {
      if (function.scope.empty()) constant_ = SaturatingAdd(constant_, function.table()->At({}));
      for (const VarId x : function.scope) functions_of_[x].push_back(&function);
    }
  }

  bool Run(int64_t work) override {
    const int64_t start = meter_.work();
    while (meter_.work() - start < work && !context_.incumbent.closed() && !meter_.Stopped()) {
      if (context_.incumbent.has_solution() && context_.incumbent.cost() != guide_cost_) Restart();
      if (IsIdle()) break;
      const int64_t turn = std::min(work - (meter_.work() - start), kTurn);
      repair_work_ > 0 ? Repair(turn) : Step(turn);
    }
    // With nothing to do until the next solution, the turn counts as taken.
    const auto spent = static_cast<double>(meter_.work() - start + 1);
    const double lead =
        static_cast<double>(total_ + 1) / static_cast<double>(context_.incumbent.bound() + 1);
    merit_ = IsIdle()    ? std::min(1.0, spent / static_cast<double>(work))
             : lead >= 1 ? Param<"parts.leading_merit">(meter_)
                         : 1 + 3 * lead;
    return true;
  }

  double Merit() const override { return merit_; }

 private:
  static constexpr int64_t kTurn = 2'000'000;
  static constexpr int64_t kWorthKeeping = 20'000'000;  // Of a trial's work.

  // The search of one part for something cheaper than the guide.
  struct Trial {
    std::vector<const Function*> functions;
    Problem problem;
    Cost guide_cost = 0;
    std::optional<Incumbent> incumbent;
    std::unique_ptr<Method> search;
    int64_t work = 0;
  };
  struct Part {
    std::vector<VarId> variables;  // Empty once it has joined another.
    Cost bound = 0;                // On the functions within it.
    std::unique_ptr<Trial> trial;
    bool was_repaired = false;
  };
  // What a part next to the one on trial would add to it.
  struct Neighbour {
    int part = -1;
    ValueIndex value = -1;  // Its best, if it is one variable.
    Cost rise = 0;
    size_t links = 0;
  };

  bool IsIdle() const { return open_.empty() && repair_work_ <= 0; }

  Cost CostOf(const Function& function, const Assignment& values) {
    tuple_.clear();
    for (const VarId x : function.scope) tuple_.push_back(values[x]);
    meter_.Charge(kCostInPart(tuple_.size()));
    return has_only_tables_ ? function.table()->At(tuple_) : Evaluate(function, tuple_);
  }
  Cost CostOf(const std::vector<const Function*>& functions, const Assignment& values) {
    Cost sum = 0;
    for (const Function* function : functions) sum = SaturatingAdd(sum, CostOf(*function, values));
    return sum;
  }

  // Returns the part that is left.
  int Join(int a, int b) {
    if (a == b) return a;
    if (parts_[a].variables.size() < parts_[b].variables.size()) std::swap(a, b);
    const bool is_single = parts_[b].variables.size() == 1;
    for (const VarId x : std::exchange(parts_[b].variables, {})) {
      part_of_[x] = a;
      parts_[a].variables.push_back(x);
    }
    parts_[a].bound += parts_[b].bound;
    parts_[a].was_repaired &= is_single;
    for (const int part : {a, b}) parts_[part].trial.reset();
    return a;
  }

  int JoinAll(const std::vector<VarId>& variables) {
    for (const VarId x : variables) Join(part_of_[x], part_of_[variables[0]]);
    return part_of_[variables[0]];
  }

  // A part that has taken much work stays, if the new guide costs as much there as the last did.
  void Restart() {
    guide_cost_ = context_.incumbent.cost();
    guide_ = *context_.incumbent.solution();
    total_ = constant_;
    repair_work_ = 0;
    std::vector<Part> old = std::exchange(parts_, {});
    part_of_.clear();
    for (VarId x = 0; x < guide_.size(); ++x) {
      parts_.push_back({{x}});
      part_of_.push_back(x);
    }
    for (Part& part : old) {
      if (part.trial == nullptr || part.trial->work < kWorthKeeping ||
          CostOf(part.trial->functions, guide_) != part.trial->guide_cost)
        continue;
      const int kept = JoinAll(part.variables);
      total_ += part.bound;
      parts_[kept] = std::move(part);
    }
    std::vector<VarId> paying;
    for (const Function& function : context_.problem.functions) {
      if (function.scope.empty() || CostOf(function, guide_) == 0) continue;
      paying.push_back(function.scope[0]);
      JoinAll(function.scope);
    }
    open_.clear();
    for (const VarId x : paying) open_.push_back(part_of_[x]);
    std::ranges::sort(open_);
    open_.erase(std::unique(open_.begin(), open_.end()), open_.end());
    if (std::ranges::any_of(open_, [&](int part) { return IsTooLarge(part); })) open_.clear();
  }

  bool IsTooLarge(int part) const {
    return static_cast<double>(parts_[part].variables.size()) >
           Param<"parts.largest">(meter_) * static_cast<double>(guide_.size());
  }

  void StartTrial(int part) {
    std::vector<VarId>& variables = parts_[part].variables;
    std::ranges::sort(variables);
    const auto is_inside = [&](VarId x) { return part_of_[x] == part; };
    parts_[part].trial = std::make_unique<Trial>();
    Trial& trial = *parts_[part].trial;
    trial.problem.top = context_.problem.top;
    std::vector<const Function*>& inside = trial.functions;
    for (const VarId x : variables) {
      trial.problem.variables.push_back({.size = context_.problem.variables[x].size});
      for (const Function* function : functions_of_[x]) {
        if (function->scope[0] == x && std::ranges::all_of(function->scope, is_inside)) {
          inside.push_back(function);
        }
      }
    }
    std::ranges::sort(inside);  // In the problem's order, so that the part is normal too.
    for (const Function* function : inside) {
      for (VarId& x : trial.problem.functions.emplace_back(*function).scope) {
        x = static_cast<VarId>(std::ranges::lower_bound(variables, x) - variables.begin());
      }
    }
    trial.guide_cost = CostOf(inside, guide_);
    trial.incumbent.emplace(trial.problem, trial.guide_cost);
    trial.incumbent->RaiseBound(parts_[part].bound);
    const Context context = {trial.problem, *trial.incumbent,     meter_, 1,
                             context_.seed, context_.memory_limit};
    trial.search =
        has_only_tables_ ? MakeBranchAndBound(context, {}, options_) : MakeLearningSearch(context);
  }

  // The open parts take turns.
  void Step(int64_t work) {
    const int64_t start = meter_.work();
    const int index = open_.front();
    Part& part = parts_[index];
    if (part.trial == nullptr) StartTrial(index);
    if (meter_.Stopped()) return;
    Trial& trial = *part.trial;
    const Incumbent& best = *trial.incumbent;
    if (!best.closed()) trial.search->Run(work);
    trial.work += meter_.work() - start;
    total_ += best.bound() - std::exchange(part.bound, best.bound());
    context_.incumbent.RaiseBound(total_);
    open_.pop_front();
    if (const std::optional<Assignment> found = best.solution()) {
      Assignment values = guide_;
      for (size_t k = 0; k < found->size(); ++k) values[part.variables[k]] = (*found)[k];
      const Cost saving = trial.guide_cost - best.cost();
      if (trial.work >= kWorthKeeping) StartCompletion(trial.functions, values);
      part.trial.reset();
      Grow(index, values, saving);
    } else if (best.closed()) {
      trial.search.reset();
    } else {
      open_.push_back(index);
    }
  }

  // Of the neighbours that clash with `values`: a single variable if there is one, and then the
  // one that must pay the most.
  Neighbour ChooseNeighbour(int part, Assignment& values) {
    std::map<int, std::vector<const Function*>> links;
    for (const VarId x : parts_[part].variables) {
      meter_.Charge(kCostInPart(functions_of_[x].size()));
      for (const Function* function : functions_of_[x]) {
        for (const VarId y : function->scope) {
          if (part_of_[y] != part) links[part_of_[y]].push_back(function);
        }
      }
    }
    const auto key = [](const Neighbour& n) { return std::tuple(n.value >= 0, n.rise, n.links); };
    Neighbour chosen;
    for (auto& [other, functions] : links) {
      Neighbour neighbour = {other, -1, CostOf(functions, values), functions.size()};
      if (neighbour.rise == 0) continue;
      if (const VarId y = parts_[other].variables[0]; parts_[other].variables.size() == 1) {
        for (const Function* function : functions_of_[y]) {
          if (function->arity() == 1) functions.push_back(function);
        }
        neighbour.value = guide_[y];
        const ValueIndex end =
            std::min(context_.problem.variables[y].size, guide_[y] + kMostTriedValues / 2);
        for (values[y] = std::max<ValueIndex>(0, end - kMostTriedValues); values[y] < end;
             ++values[y]) {
          const Cost cost = CostOf(functions, values);
          if (cost < neighbour.rise) neighbour = {other, values[y], cost, neighbour.links};
        }
        values[y] = guide_[y];
      }
      if (chosen.part < 0 || key(neighbour) > key(chosen)) chosen = neighbour;
    }
    return chosen;
  }

  // A part that keeps growing hints at a better solution. So before it takes in another, the whole
  // network of tables is searched for a while with the other parts as in the guide.
  void StartRepair(int part) {
    parts_[part].was_repaired = true;
    std::vector<Decision> fixed;
    for (VarId x = 0; x < guide_.size(); ++x) {
      const bool stays = part_of_[x] != part && parts_[part_of_[x]].variables.size() > 1;
      if (stays) fixed.push_back({x, guide_[x]});
    }
    SearchBelow(std::move(fixed));
  }

  // A cheaper assignment that was hard to find is not given up at its first clash. The variables
  // that pay in it stay, and all the others may make way.
  void StartCompletion(const std::vector<const Function*>& functions, const Assignment& values) {
    std::vector<bool> pays(values.size());
    for (const Function* function : functions) {
      if (CostOf(*function, values) == 0) continue;
      for (const VarId x : function->scope) pays[x] = true;
    }
    std::vector<Decision> fixed;
    for (VarId x = 0; x < values.size(); ++x) {
      if (pays[x]) fixed.push_back({x, values[x]});
    }
    SearchBelow(std::move(fixed));
  }

  void SearchBelow(std::vector<Decision> fixed) {
    if (!has_only_tables_ || fixed.empty() || repair_work_ > 0) return;
    if (!whole_) whole_.emplace(context_, Plan(), options_);
    std::vector<OpenNode> dropped;
    whole_->search().Suspend(dropped);
    whole_->search().Start(OpenNode(std::move(fixed)));
    repair_work_ = Param<"parts.repair_work">(meter_);
  }

  void Repair(int64_t work) {
    whole_->search().Continue({.work = work});
    repair_work_ = whole_->search().idle() ? 0 : repair_work_ - work;
  }

  // `values` is the guide but for the part, where it costs `saving` less. Neighbours join until
  // they have used that up.
  void Grow(int part, Assignment& values, Cost saving) {
    while (saving > 0 && !IsTooLarge(part) && !meter_.Stopped()) {
      const Neighbour neighbour = ChooseNeighbour(part, values);
      if (neighbour.part < 0) {
        if (!context_.incumbent.Offer(values)) break;
        return;
      }
      if (neighbour.value >= 0) {
        values[parts_[neighbour.part].variables[0]] = neighbour.value;
      } else if (!parts_[part].was_repaired) {
        open_.push_back(part);
        return StartRepair(part);
      }
      saving -= neighbour.rise;
      std::erase(open_, neighbour.part);
      part = Join(part, neighbour.part);
    }
    if (saving <= 0 && !IsTooLarge(part)) return open_.push_back(part);
    open_.clear();
    StartRepair(part);
  }

  const Context context_;
  Meter& meter_;
  const bool has_only_tables_;
  std::vector<std::vector<const Function*>> functions_of_;
  const Options options_;
  Cost constant_ = 0;
  Assignment tuple_;
  double merit_ = 1;

  Assignment guide_;  // The best solution. It pays for no function between parts.
  Cost guide_cost_ = -1;
  std::vector<Part> parts_;
  std::vector<int> part_of_;
  std::deque<int> open_;  // The parts in which it may not be the best.
  Cost total_ = 0;        // The constant and the parts' bounds.
  std::optional<Searcher> whole_;
  int64_t repair_work_ = 0;  // What is left of it.
};

}  // namespace

std::unique_ptr<Method> MakeDisjointPartsSearch(const Context& context) {
  if (!MayFallIntoParts(context.problem)) return nullptr;
  return std::make_unique<DisjointPartsSearch>(context);
}

}  // namespace trailbound::internal
