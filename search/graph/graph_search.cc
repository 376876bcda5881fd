#include "search/graph/graph_search.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "search/annealing/cooling.h"
#include "search/graph/explorer.h"
#include "search/graph/squeeze.h"
#include "search/graph/tuning.h"
#include "search/graph/weighting.h"

namespace trailbound::internal {
namespace {

using graph::Walk;

// Runs of growing length. A repairing run seeks only to break nothing, perhaps under a ceiling on
// the cost. A cooling run may cross broken states, under weights that adapt.
class GraphSearch final : public Method {
 public:
  GraphSearch(const Context& context, std::unique_ptr<graph::Explorer> explorer)
      : context_(context),
        meter_(context.meter),
        explorer_(std::move(explorer)),
        walk_(explorer_->walk()),
        state_(walk_.state()),
        mixer_(explorer_->mixer()),
        unit_weights_(explorer_->toolkit().unit_weights) {
    const int64_t size = walk_.wiring().num_variables();
    tick_work_ = Param<"graph.tick">(meter_) * (size + 200);
    run_work_ = static_cast<double>(Param<"graph.first_run">(meter_) * (size + 10));
    repair_work_ = 4 * run_work_;
    offer_work_ = 20 * int64_t{context.problem.expressions->graph.size()} +
                  60 * std::ssize(context.problem.functions);
    const std::optional<Assignment> solution = context.incumbent.solution();
    solution ? Adopt(*solution, context.incumbent.cost())
             : walk_.Restart(explorer_->NumbersOf(context.incumbent.hint().value_or(Assignment())),
                             /*is_exact=*/false);
    Report();
    if (mixer_.empty()) return;
    typical_rise_ = TypicalRise();
    Repair(Walk::kNoRecord);
  }

  bool Run(int64_t work) override {
    if (mixer_.empty()) return false;
    for (const int64_t end = SaturatingAdd(meter_.work(), std::min(work, kForbidden));
         meter_.work() < end && !context_.incumbent.closed() && !meter_.Stopped();) {
      if (is_repairing_ && walk_.is_feasible()) {
        const bool is_first = !context_.incumbent.has_solution();
        NextRun();
        if (is_first && context_.incumbent.has_solution()) return true;
      }
      const int64_t before = meter_.work();
      mixer_.Step();
      if ((tick_left_ -= meter_.work() - before) <= 0) Tick();
      if (!cooling_.Advance(meter_.work() - before)) NextRun();
    }
    Report();
    return true;
  }

 private:
  // A keeper first tries the solution's order with everything as early as can be.
  void Adopt(const Assignment& solution, Cost cost) {
    const std::vector<int64_t> numbers = explorer_->NumbersOf(solution);
    walk_.Restart(numbers, /*is_exact=*/false);
    if (explorer_->has_keepers() && walk_.record() > static_cast<double>(cost) + 0.5)
      walk_.Restart(numbers, /*is_exact=*/true);
    reported_ = Walk::kNoRecord;
  }

  void Report() {
    const double record = walk_.record();
    if (record < reported_ &&
        record < static_cast<double>(context_.incumbent.cost()) * (1 + 1e-12) - 0.5) {
      context_.incumbent.Offer(explorer_->AssignmentOf(walk_.best()));
      meter_.Charge(offer_work_);
    }
    reported_ = record;
    least_cost_ = std::min(least_cost_, record);
    if (attempt_.empty()) return;
    constexpr double kFinest = 16;
    context_.incumbent.OfferAttempt(explorer_->AssignmentOf(std::exchange(attempt_, {})),
                                    std::llround(std::min(least_violation_, 1e15) * kFinest));
  }

  // The rises in cost of the moves from here that break nothing more.
  std::vector<double> SampleRises() {
    constexpr int kEnough = 300;
    constexpr double kMostOfRun = 0.05;
    std::vector<double> rises;
    walk_.set_probe(&rises);
    const int64_t end = meter_.work() + std::llround(run_work_ * kMostOfRun);
    while (rises.size() < kEnough && meter_.work() < end && !meter_.Stopped()) mixer_.Step();
    walk_.set_probe(nullptr);
    return rises;
  }

  double TypicalRise() {
    std::vector<double> rises = SampleRises();
    return rises.empty() ? 1 : Quantile(rises, 0.9);
  }

  // Breakout on the broken constraints alternates with cooling at even weights. In the first run
  // the cost breaks ties, which keeps what a start or a construction had of good.
  void Repair(double ceiling) {
    constexpr double kTieBreak = 0.02;
    constexpr double kFocusedPart = 0.7;
    is_repairing_ = true;
    weighting_.Reset(1);
    walk_.set_aim(
        {.softness = num_repairs_ == 0 ? kTieBreak / typical_rise_ : 0, .ceiling = ceiling});
    const bool is_focused = num_repairs_++ % 2 == 0 && !(is_squeezing_ && num_repairs_ % 4 == 3);
    walk_.set_breakout(is_focused ? Param<"graph.breakout">(meter_) : 0);
    mixer_.set_repair_part(is_focused ? kFocusedPart : 0);
    const int64_t work = std::llround(repair_work_);
    const double finest =
        unit_weights_.empty() ? 1 : std::clamp(std::ranges::min(unit_weights_), 1e-3, 1.0);
    const bool stays_near = num_repairs_ == 1 && context_.incumbent.hint().has_value();
    if (is_focused)
      return cooling_.Hold(stays_near ? 0 : Param<"graph.repair_heat">(meter_) * std::sqrt(finest),
                           work);
    cooling_.Cool(1.0 / 3, finest / 12, work);
  }

  void Cool() {
    const bool is_first = !std::exchange(has_cooled_, true);
    if (is_repairing_) {
      constexpr double kFirstHardness = 3;
      is_repairing_ = false;
      walk_.set_breakout(0);
      mixer_.set_repair_part(0);
      weighting_.Reset(kFirstHardness * typical_rise_);
    }
    walk_.set_aim({});
    // The first run only descends, so that the rises are sampled at a local minimum.
    if (is_first) return cooling_.Hold(0, std::llround(run_work_));
    std::vector<double> rises = SampleRises();
    if (rises.empty()) rises.push_back(typical_rise_);
    typical_rise_ = Quantile(rises, 0.9);
    const double hot = Param<"graph.hot">(meter_) * typical_rise_;
    const double cold = std::min(hot / 2, Param<"graph.cold">(meter_) * Quantile(rises, 0.02));
    hot_ = hot_ > 0 ? std::sqrt(hot_ * hot) : hot;
    cold_ = cold_ > 0 ? std::sqrt(cold_ * cold) : cold;
    // While squeezes do the work, no cooling run may take all that is left.
    cooling_.Cool(
        hot_, cold_, std::llround(run_work_),
        is_on_plateau_.value_or(false) && gains_by_squeezing_ ? nullptr : &context_.limits);
  }

  bool TrySqueeze() {
    weighting_.Reset(1);
    const std::optional<double> ceiling =
        walk_.is_feasible() ? graph::Squeeze(explorer_->toolkit(), state_.cost() - 0.5)
                            : std::nullopt;
    is_squeezing_ = ceiling.has_value();
    if (ceiling) Repair(*ceiling);
    return is_squeezing_;
  }

  void NextRun() {
    const double cost_before = std::exchange(cost_at_run_, std::min(cost_at_run_, walk_.record()));
    Report();
    const bool has_repaired = is_repairing_ && walk_.is_feasible();
    const bool was_squeezing = std::exchange(is_squeezing_, false);
    if (was_squeezing) graph::Release(walk_);
    if (walk_.record() < cost_before && is_on_plateau_) gains_by_squeezing_ = was_squeezing;
    if (!has_repaired)
      (is_repairing_ ? repair_work_ : run_work_) *=
          std::pow(Param<"graph.run_growth">(meter_), is_repairing_ ? 0.5 : 1);
    const std::optional<Assignment> solution = context_.incumbent.solution();
    if (!solution && least_cost_ == Walk::kNoRecord) return Repair(Walk::kNoRecord);

    const auto cost = static_cast<double>(context_.incumbent.cost());
    if (!is_on_plateau_ && has_cooled_) {
      is_on_plateau_ = Param<"graph.squeezes">(meter_) && !explorer_->has_keepers() &&
                       graph::IsOnPlateau(explorer_->toolkit());
    }
    const bool squeezes = is_on_plateau_.value_or(false) && (has_repaired || !was_squeezing);
    if (solution && (!walk_.is_feasible() || cost < least_cost_ - 0.5 ||
                     (squeezes && state_.cost() > cost + 0.5))) {
      Adopt(*solution, context_.incumbent.cost());
      least_cost_ = std::min(least_cost_, cost);
    }
    state_.Recount();
    if (!squeezes || !TrySqueeze()) Cool();
  }

  void Tick() {
    tick_left_ =
        std::max<int64_t>(tick_work_, std::llround(run_work_) / Param<"graph.ticks">(meter_));
    is_repairing_ ? NoteAttempt() : weighting_.Tick();
  }

  void NoteAttempt() {
    if (context_.incumbent.has_solution()) return;
    double violation = 0;
    for (const int c : state_.broken())
      violation += unit_weights_[c] * static_cast<double>(state_.degree(c));
    if (violation >= least_violation_) return;
    least_violation_ = violation;
    attempt_ = walk_.Numbers();
  }

  const Context context_;
  Meter& meter_;
  std::unique_ptr<graph::Explorer> explorer_;
  Walk& walk_;
  graph::Invariants& state_;
  Mixer& mixer_;
  const std::vector<double>& unit_weights_;
  graph::Weighting weighting_{walk_, unit_weights_};
  Cooling cooling_{walk_};

  double run_work_ = 0;
  double repair_work_ = 0;
  int64_t tick_work_ = 0;
  int64_t tick_left_ = 0;
  bool is_repairing_ = false;
  bool is_squeezing_ = false;
  int num_repairs_ = 0;
  std::optional<bool> is_on_plateau_;
  double typical_rise_ = 1;
  bool gains_by_squeezing_ = true;  // Until a cooling run is the last to have gained.
  double cost_at_run_ = Walk::kNoRecord;
  bool has_cooled_ = false;
  double hot_ = 0;
  double cold_ = 0;

  int64_t offer_work_ = 0;
  double reported_ = Walk::kNoRecord;
  double least_cost_ = Walk::kNoRecord;
  std::vector<int64_t> attempt_;  // Not yet reported.
  double least_violation_ = Walk::kNoRecord;
};

}  // namespace

Offer OfferGraphSearch(Structure& structure) {
  std::string why = "it evaluates the expressions as they were stated";
  for (const expr::Routes& routes : structure.routes()) {
    why += ", and keeps true a circuit of " + std::to_string(routes.size()) + " nodes with " +
           std::to_string(routes.quantities.size()) + " quantities along it";
  }
  if (const std::optional<expr::Shop>& shop = structure.shop()) {
    why += ", and keeps true a schedule of " + std::to_string(shop->size()) + " tasks on " +
           std::to_string(shop->resources.size()) + " resources";
  }
  return {true, 0, why};
}

std::unique_ptr<Method> MakeGraphSearch(const Context& context, Structure& structure) {
  std::unique_ptr<graph::Explorer> explorer =
      graph::Explorer::Make(structure, context.meter, context.seed);
  return explorer == nullptr ? nullptr
                             : std::make_unique<GraphSearch>(context, std::move(explorer));
}

}  // namespace trailbound::internal
