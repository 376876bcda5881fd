#include "search/neighbourhoods/assumed.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "engine/learning/cdcl.h"
#include "search/learning/encoding/encoding.h"
#include "search/neighbourhoods/selector.h"
#include "search/neighbourhoods/subproblem.h"
#include "search/neighbourhoods/tuning.h"

namespace trailbound::internal {
namespace {

class AssumedLns final : public Method {
 public:
  AssumedLns(const Context& context, const Patterns& patterns)
      : context_(context),
        maker_(context.problem, context.meter),
        selector_(patterns, maker_, context.seed, context.meter),
        random_(context.seed),
        solver_(context.meter),
        cdcl_(solver_, context.seed),
        conflicts_(static_cast<double>(Param<"neighbourhoods.conflicts">(context.meter))) {}

  bool Run(int64_t work) override {
    Meter& meter = context_.meter;
    if (!context_.incumbent.has_solution()) return SeekFirst(work);
    if (selector_.num_choices() == 0) return false;
    if (!encoding_) SetUp();
    for (const int64_t start = meter.work();
         meter.work() - start < work && !solver_.interrupted() && CatchUp();) {
      Arm& arm = *std::ranges::min_element(arms_, {}, &Arm::due);
      const int64_t before = meter.work();
      const bool gained = Step(arm, std::max(work, kLeastStepWork));
      arm.share = gained ? std::min(2 * arm.share, kLargestShare) : std::max(0.95 * arm.share, 1.0);
      arm.due += static_cast<double>(meter.work() - before + 1) / arm.share;
      conflicts_ *= gained ? 1 : 1 + Param<"neighbourhoods.growth">(meter);
    }
    return !solver_.interrupted();
  }

 private:
  using Literal = learning::Literal;
  using View = learning::View;

  static constexpr double kLargestShare = 16;
  static constexpr int64_t kLeastStepWork = 20'000'000;
  // A variable with more values and no Boolean for each is taken for a time or an amount.
  static constexpr ValueIndex kMostLabels = 30;

  // What it keeps of the variables that are not freed: all values; of amounts only the order; or
  // only the values of the leading ones.
  enum class Keep { kValue, kOrder, kLeaders };
  struct Arm {
    Selector::Kind kind;
    Keep keep;
    double size = 8;
    double share = 1;
    double due = 0;  // Its work so far, each bit over its share at the time.
  };

  bool IsAmount(VarId x) const {
    return context_.problem.variables[x].size > kMostLabels && !encoding_->variables.HasValues(x);
  }

  // Times, loads and inverses mostly follow from a route or a permutation, and pin it if they stay.
  void FindLeaders() {
    const Problem& problem = context_.problem;
    is_leader_.assign(problem.variables.size(), false);
    const auto mark = [&](auto leads) {
      bool has_any = false;
      for (const Function& function : problem.functions) {
        if (!leads(function.form)) continue;
        for (const VarId x : function.scope) is_leader_[x] = has_any = true;
      }
      return has_any;
    };
    if (mark([](const Form& form) { return std::holds_alternative<Tour>(form); })) return;
    if (mark([](const Form& form) { return std::holds_alternative<Cardinality>(form); })) return;
    for (const VarId x : selector_.choices()) is_leader_[x] = !IsAmount(x);
  }

  void SetUp() {
    learning::Variables& variables =
        encoding_.emplace(context_.problem, solver_, context_.incumbent.cost()).variables;
    if (solver_.interrupted()) return;
    variables.Prioritize(cdcl_.branching());
    for (const auto& term : encoding_->objective.terms()) cdcl_.branching().PreferLow(term.view);
    owners_.assign(solver_.bounds().num_variables(), -1);
    for (VarId x = 0; x < context_.problem.num_variables(); ++x) {
      if (IsAmount(x)) owners_[variables.Index(x).variable()] = x;
    }
    const bool has_amounts =
        std::ranges::any_of(selector_.choices(), [&](VarId x) { return IsAmount(x); });
    FindLeaders();
    const bool has_followers =
        Param<"neighbourhoods.leaders">(context_.meter) &&
        std::ranges::any_of(selector_.choices(), [&](VarId x) { return is_leader_[x]; }) &&
        !std::ranges::all_of(selector_.choices(), [&](VarId x) { return is_leader_[x]; });
    for (const Selector::Kind kind : selector_.kinds()) {
      if (has_followers) arms_.push_back({kind, Keep::kLeaders});
      arms_.push_back({kind, Keep::kValue});
      if (has_amounts) arms_.push_back({kind, Keep::kOrder});
    }
  }

  // With nothing to keep, it searches the whole.
  bool SeekFirst(int64_t work) {
    if (!encoding_) SetUp();
    if (solver_.interrupted()) return false;
    const learning::Cdcl::Verdict verdict =
        cdcl_.Run(SaturatingAdd(context_.meter.work(), std::min(work, kForbidden)));
    if (verdict == learning::Cdcl::Verdict::kSolution)
      context_.incumbent.Offer(encoding_->variables.Solution());
    if (verdict == learning::Cdcl::Verdict::kRefuted) context_.incumbent.RaiseBound(kForbidden);
    return verdict == learning::Cdcl::Verdict::kPaused || context_.incumbent.has_solution();
  }

  // Returns false once no cheaper solution is left.
  bool CatchUp() {
    Incumbent& incumbent = context_.incumbent;
    cdcl_.Restart();
    if (incumbent.cost() < cost_) {
      cost_ = incumbent.cost();
      solution_ = incumbent.solution().value_or(Assignment());
      solver_.AddClause({encoding_->objective.Below(cost_)});
      encoding_->variables.Target(solution_, cdcl_.branching());
    }
    solver_.Propagate();
    if (solver_.refuted()) incumbent.RaiseBound(cost_);
    return !incumbent.closed() && !solver_.refuted();
  }

  std::optional<int64_t> ValueOf(View view) const {
    if (view.variable() == learning::kZero.variable()) return 0;
    if (view.variable() >= std::ssize(owners_) || owners_[view.variable()] < 0) return std::nullopt;
    return (view.negated() ? -1 : 1) * solution_[owners_[view.variable()]];
  }

  // The precedences that were chosen between amounts that are not freed. Marks the amounts that
  // have any.
  void ListOrders(std::vector<bool>& is_ordered) {
    const std::span<const learning::Differences::Arc> arcs = solver_.differences().arcs();
    for (size_t k = 0; k < arcs.size(); k += 2) {
      const learning::Differences::Arc& arc = arcs[k];
      const std::optional<int64_t> source = ValueOf(arc.source);
      const std::optional<int64_t> target = ValueOf(arc.target);
      if (!source || !target || arc.condition.variable() == 0 || arc.source.variable() == 0 ||
          arc.target.variable() == 0)
        continue;
      const VarId x = owners_[arc.source.variable()];
      const VarId y = owners_[arc.target.variable()];
      is_ordered[x] = is_ordered[y] = true;
      const int64_t lag = ValueOf(arc.lag).value_or(solver_.bounds().Lower(arc.lag));
      if (!is_free_[x] && !is_free_[y] && *target >= *source + lag + arc.offset)
        kept_.push_back(Raised(arc.condition));
    }
    context_.meter.Charge(5 * std::ssize(arcs));
  }

  // An amount with no order to keep may only fall, which lets a schedule close up.
  void ListKept(Keep keep) {
    learning::Variables& variables = encoding_->variables;
    kept_.clear();
    std::vector<bool> is_ordered(is_free_.size());
    if (keep == Keep::kOrder) ListOrders(is_ordered);
    for (const VarId x : selector_.choices()) {
      if (is_free_[x] || is_ordered[x] || context_.problem.variables[x].size == 1) continue;
      if (keep == Keep::kLeaders && !is_leader_[x]) continue;
      if (variables.HasValues(x)) {
        kept_.push_back(variables.Values(x)[solution_[x]]);
        continue;
      }
      kept_.push_back(AtMost(variables.Index(x), solution_[x]));
      if (keep == Keep::kValue || !IsAmount(x))
        kept_.push_back(AtLeast(variables.Index(x), solution_[x]));
    }
    for (int k = static_cast<int>(kept_.size()); k > 1; --k)
      std::swap(kept_[k - 1], kept_[random_.Below(k)]);
  }

  // Leaves out what propagation shows to stand in the way of a cheaper solution, so the
  // neighbourhood grows just where it must.
  void DropObstacles() {
    constexpr int kMostFailures = 20;
    learning::Bounds& bounds = solver_.bounds();
    int failures = 0;
    std::erase_if(kept_, [&](Literal literal) {
      if (failures > kMostFailures || bounds.IsTrue(literal) || bounds.IsFalse(literal))
        return true;
      solver_.Push();
      bounds.Set(literal, learning::Reason{});
      if (solver_.Propagate()) return false;
      solver_.PopTo(solver_.level() - 1);
      ++failures;
      return true;
    });
    solver_.PopTo(0);
  }

  bool Step(Arm& arm, int64_t work) {
    constexpr double kResize = 1.08;
    is_free_.assign(solution_.size(), false);
    for (const VarId x : selector_.Select(arm.kind, static_cast<int>(arm.size), solution_))
      is_free_[x] = true;
    ListKept(arm.keep);
    context_.meter.Charge(20 * std::ssize(solution_));
    if (random_.Below(2) == 0) DropObstacles();
    cdcl_.Assume(kept_);
    cdcl_.branching().FollowTargets(random_.Below(4) > 0);
    cdcl_.branching().GiveValues(random_.Below(2) == 0);
    const int64_t until_work = SaturatingAdd(context_.meter.work(), std::min(work, kForbidden));
    const learning::Cdcl::Verdict verdict = cdcl_.Run(until_work, std::llround(conflicts_));
    if (verdict == learning::Cdcl::Verdict::kRefuted)
      arm.size = std::min<double>(arm.size * kResize + 0.2, selector_.num_choices());
    if (verdict == learning::Cdcl::Verdict::kPaused)
      arm.size = std::max(arm.size / kResize - 0.2, 2.0);
    if (verdict != learning::Cdcl::Verdict::kSolution) return false;
    context_.meter.Charge(60 * std::ssize(context_.problem.functions));
    return context_.incumbent.Offer(Deepened(until_work));
  }

  // From a solution, it asks the same neighbourhood for ever larger gains.
  Assignment Deepened(int64_t until_work) {
    const learning::Objective& objective = encoding_->objective;
    for (Cost stride = 1;; stride = SaturatingMultiply(stride, 2)) {
      Assignment best = encoding_->variables.Solution();
      context_.meter.Charge(5 * std::ssize(best));
      cdcl_.branching().FollowTargets(false);
      if (!cdcl_.AssumeToo(objective.Below(objective.Lower() - stride + 1)) ||
          cdcl_.Run(until_work, std::llround(conflicts_)) != learning::Cdcl::Verdict::kSolution)
        return best;
    }
  }

  const Context context_;
  SubproblemMaker maker_;
  Selector selector_;
  SplitMix random_;
  learning::Solver solver_;
  learning::Cdcl cdcl_;
  std::optional<learning::Encoding> encoding_;
  std::vector<VarId> owners_;  // For each of the solver's variables, the amount that it is; or -1.
  std::vector<Arm> arms_;
  double conflicts_;  // The most in a step.
  Cost cost_ = kForbidden;
  Assignment solution_;
  std::vector<bool> is_leader_;
  std::vector<bool> is_free_;
  std::vector<Literal> kept_;
};

}  // namespace

std::unique_ptr<Method> MakeAssumedLns(const Context& context, const Patterns& patterns) {
  return std::make_unique<AssumedLns>(context, patterns);
}

}  // namespace trailbound::internal
