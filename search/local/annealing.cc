#include "search/local/annealing.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>
#include <vector>

#include "model/evaluate.h"
#include "search/annealing/cooling.h"
#include "search/annealing/mixer.h"
#include "search/local/landscape.h"
#include "search/local/moves/move.h"
#include "search/local/tuning.h"
#include "search/local/walk.h"

namespace trailbound::internal {
namespace {

void AddMoves(Walk& walk, const TaskNetwork* network, Mixer& mixer) {
  const Meter& meter = walk.meter();
  if (Param<"local.orders">(meter) && network != nullptr)
    mixer.Add(MakeOrderMove(walk, *network), Mixer::kAlsoRepairs);
  if (Param<"local.blocks">(meter)) mixer.Add(MakeBlockMove(walk), Mixer::kAlsoRepairs);
  mixer.Add(MakeChangeMove(walk));
  if (Param<"local.repairs">(meter)) mixer.Add(MakeRepairMove(walk), Mixer::kOnlyRepairs);
  if (Param<"local.swaps">(meter)) mixer.Add(MakeSwapMove(walk));
  if (Param<"local.slides">(meter)) mixer.Add(MakeSlideMove(walk));
  if (Param<"local.stretches">(meter)) mixer.Add(MakeStretchMove(walk));
  if (Param<"local.crosses">(meter)) mixer.Add(MakeCrossMove(walk));
  if (Param<"local.windows">(meter)) mixer.Add(MakeWindowMove(walk));
  if (Param<"local.kempe">(meter)) mixer.Add(MakeKempeMove(walk));
}

class Annealing final : public Method {
 public:
  Annealing(const Context& context, const Patterns& patterns, const TaskNetwork* network)
      : context_(context),
        meter_(context.meter),
        landscape_(patterns, context.meter),
        walk_(landscape_, context.meter, context.seed) {
    if (meter_.Stopped()) return;
    const Assignment values = Completed(
        context.incumbent.solution().value_or(context.incumbent.hint().value_or(Assignment())));
    walk_.Restart(values);
    base_weight_ = ChooseWeight();
    landscape_.SetAllWeights(kRepairWeight * base_weight_);
    walk_.Restart(values);
    for (const Function& function : context.problem.functions)
      offer_work_ += 40 + 20 * function.arity();
    Report();
    if (landscape_.free().empty() || meter_.Stopped()) return;
    AddMoves(walk_, network, mixer_.emplace(walk_, Param<"local.even_part">(meter_)));
    tick_work_ = Param<"local.tick">(meter_) * (std::ssize(landscape_.free()) + 50);
    run_work_ = static_cast<double>(Param<"local.first_run">(meter_) *
                                    (std::ssize(landscape_.free()) + 10));
    Repair(/*at_first=*/true);
  }

  bool Run(int64_t work) override {
    if (!mixer_.has_value()) return false;
    for (const int64_t end = clock_ + std::min(work, INT64_MAX / 2);
         clock_ < end && !context_.incumbent.closed() && !meter_.Stopped();) {
      const int64_t before = meter_.work();
      if (is_repairing_ && landscape_.is_feasible()) Descend();
      mixer_->Step();
      if (!has_reported_ && walk_.record() < Walk::kNoRecord) {
        Report();
        if (context_.incumbent.has_solution()) return true;
      }
      if (clock_ >= next_tick_) Reweigh();
      if (!cooling_.Advance(meter_.work() - before)) NextRun();
      clock_ += meter_.work() - before;
    }
    Report();
    return true;
  }

 private:
  // While the aim is only a solution, the weights are so many times their base.
  static constexpr double kRepairWeight = 10;

  // Where nothing says otherwise, one of the cheapest of a few values.
  Assignment Completed(Assignment values) {
    constexpr int kDraws = 4;
    const Problem& problem = context_.problem;
    values.resize(problem.variables.size(), kNoValue);
    for (VarId x = 0; x < values.size(); ++x) {
      if (values[x] != kNoValue) continue;
      for (int k = 0; k < kDraws; ++k) {
        const ValueIndex a = walk_.random().BelowWide(problem.variables[x].size);
        if (k == 0 ||
            landscape_.pairs().UnaryCost(x, a) < landscape_.pairs().UnaryCost(x, values[x]))
          values[x] = a;
      }
    }
    return values;
  }

  // Above what most changes do to the soft costs. The weights are still 0.
  double ChooseWeight() {
    constexpr int kSamples = 200;
    std::vector<double> steps = {1};
    for (int k = 0;
         k < std::min<int64_t>(kSamples, 4 * std::ssize(landscape_.free())) && !meter_.Stopped();
         ++k) {
      const VarId x = walk_.random().Pick(landscape_.free());
      const double step =
          landscape_.Peek({x, walk_.random().BelowWide(context_.problem.variables[x].size)});
      if (step != 0) steps.push_back(std::abs(step));
    }
    has_soft_costs_ = steps.size() > 1;
    return Param<"local.weight">(meter_) * Quantile(steps, 0.9);
  }

  void Report() {
    if (walk_.record() < reported_ &&
        walk_.record() < static_cast<double>(context_.incumbent.cost()) * (1 + 1e-9)) {
      context_.incumbent.Offer(walk_.best());
      meter_.Charge(offer_work_);
    }
    // A solution that is no better than the caller's upper bound breaks nothing.
    if (walk_.record() < reported_) context_.incumbent.OfferAttempt(walk_.best(), 0);
    reported_ = walk_.record();
    has_reported_ |= reported_ < Walk::kNoRecord;
    if (!attempt_.empty())
      context_.incumbent.OfferAttempt(attempt_,
                                      std::llround(std::min(least_violation_, 1e15) * 16));
    attempt_.clear();
  }

  // Broken constraints gain weight.
  void Reweigh() {
    next_tick_ = clock_ + tick_work_;
    if (landscape_.is_feasible()) return;
    if (const double violation = landscape_.TotalViolation();
        !has_reported_ && violation < least_violation_) {
      least_violation_ = violation;
      attempt_ = walk_.values();
    }
    if (holds_weights_ || is_repairing_) return;
    const double growth = Param<"local.weight_growth">(meter_);
    for (const int c : landscape_.violations().broken()) {
      const double weight = landscape_.violations().weight(c);
      landscape_.SetWeight(c, weight + std::min(growth * weight, base_weight_));
    }
  }

  // The rises of the moves from here that break nothing.
  std::vector<double> SampleRises() {
    constexpr int kEnough = 300;
    std::vector<double> rises;
    walk_.set_probe(&rises);
    const int64_t end = meter_.work() + static_cast<int64_t>(run_work_ / 20);
    while (rises.size() < kEnough && meter_.work() < end && !meter_.Stopped()) mixer_->Step();
    walk_.set_probe(nullptr);
    return rises;
  }

  // The first attempt changes only variables of broken constraints, and so stays near a start.
  void Repair(bool at_first) {
    constexpr double kRunsLong = 10;
    is_repairing_ = true;
    walk_.set_breakout(kRepairWeight * base_weight_ * Param<"local.breakout">(meter_));
    mixer_->set_repair_part(at_first ? 0.9999 : 0.7);
    const bool stays_near = at_first && context_.incumbent.hint().has_value();
    const double heat = stays_near ? 0 : Param<"local.repair_heat">(meter_);
    cooling_.Hold(kRepairWeight * base_weight_ * heat, std::llround(kRunsLong * run_work_));
  }

  void StopRepairing(double weight) {
    is_repairing_ = false;
    walk_.set_breakout(0);
    mixer_->set_repair_part(0);
    landscape_.SetAllWeights(weight);
  }

  // From the first solution, without losing it.
  void Descend() {
    StopRepairing(kRepairWeight * base_weight_);
    walk_.Restart(Assignment(walk_.values()));
    cooling_.Hold(0, std::llround(run_work_));
  }

  // The solutions may lie in islands that no move joins.
  bool IsTrapped() {
    const bool is_same = walk_.record() >= last_record_ && walk_.record() <= last_record_ + 1e-3;
    last_record_ = walk_.record();
    same_records_ = is_same ? same_records_ + 1 : 0;
    return same_records_ >= 2;
  }

  void StartAfresh() {
    same_records_ = 0;
    holds_weights_ = is_settled_ = false;
    run_work_ /= std::pow(Param<"local.run_growth">(meter_), 3);
    landscape_.SetAllWeights(kRepairWeight * base_weight_);
    walk_.Restart(Completed({}));
    reported_ = Walk::kNoRecord;
    Repair(/*at_first=*/false);
  }

  void NextRun() {
    Report();
    run_work_ *= Param<"local.run_growth">(meter_);
    const bool is_seeking = !has_reported_ && !context_.incumbent.has_solution();
    // Without a solution, repairing alternates with runs at even weights, as do all runs if there
    // is no soft cost.
    holds_weights_ = (is_seeking || !has_soft_costs_) && !holds_weights_;
    if (is_seeking && !holds_weights_) return Repair(/*at_first=*/false);
    if (!is_seeking && IsTrapped()) return StartAfresh();
    const Assignment values = is_repairing_ && !is_seeking
                                  ? context_.incumbent.solution().value_or(walk_.values())
                                  : walk_.values();
    const double weight = is_seeking ? kRepairWeight * base_weight_ : base_weight_;
    if (holds_weights_ || !std::exchange(is_settled_, true)) StopRepairing(weight);
    walk_.Restart(values);
    reported_ = Walk::kNoRecord;
    if (holds_weights_) return cooling_.Cool(weight / 3, weight / 12, std::llround(run_work_));

    std::vector<double> rises = SampleRises();
    if (rises.empty()) rises.push_back(base_weight_);
    const double hot = Param<"local.hot">(meter_) * Quantile(rises, 0.9);
    const double cold = std::min(hot / 2, Param<"local.cold">(meter_) * Quantile(rises, 0.02));
    hot_ = hot_ > 0 ? std::sqrt(hot_ * hot) : hot;
    cold_ = cold_ > 0 ? std::sqrt(cold_ * cold) : cold;
    cooling_.Cool(hot_, cold_, std::llround(run_work_), &context_.limits);
  }

  const Context context_;
  Meter& meter_;
  Landscape landscape_;
  Walk walk_;
  Cooling cooling_{walk_};
  std::optional<Mixer> mixer_;
  int64_t clock_ = 0;  // Its own work.

  double base_weight_ = 1;
  bool has_soft_costs_ = false;
  bool is_repairing_ = false;
  bool holds_weights_ = false;
  bool is_settled_ = false;
  int64_t tick_work_ = 0;
  int64_t next_tick_ = 0;

  double run_work_ = 0;
  double last_record_ = Walk::kNoRecord;
  int same_records_ = 0;
  double hot_ = 0;
  double cold_ = 0;

  int64_t offer_work_ = 0;
  double reported_ = Walk::kNoRecord;
  bool has_reported_ = false;
  Assignment attempt_;  // Not yet reported.
  double least_violation_ = Walk::kNoRecord;
};

}  // namespace

std::unique_ptr<Method> MakeAnnealing(const Context& context, const Patterns& patterns,
                                      const TaskNetwork* network) {
  return std::make_unique<Annealing>(context, patterns, network);
}

}  // namespace trailbound::internal
