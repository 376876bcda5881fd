#include "search/time_indexed/sublimation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/time_indexed/tuning.h"
#include "search/time_indexed/work_rates.h"

namespace trailbound::internal {

Sublimation::Sublimation(const OneMachine& machine, Meter& meter, int64_t max_bytes)
    : machine_(machine),
      meter_(meter),
      max_bytes_(max_bytes),
      grid_(machine, meter),
      blend_(machine) {
  grid_stage_ = {.ceiling = machine.top()};
}

void Sublimation::Begin() {
  has_begun_ = true;
  MachineSchedule first =
      ScheduleFrom(blend_.Order(), machine_, Param<"time_indexed.first_descent">(meter_), meter_);
  grid_stage_.prices = PricesAround(first, machine_, meter_);
  const double total = first.starts.empty()
                           ? static_cast<double>(machine_.top() * machine_.scale()) / 8
                           : static_cast<double>(SumOfPrices(grid_stage_.prices)) *
                                 Param<"time_indexed.first_step">(meter_);
  BeginAscent(grid_stage_, total / machine_.num_tasks() + static_cast<double>(machine_.scale()),
              Param<"time_indexed.patience">(meter_) + machine_.num_tasks());
  Keep(std::move(first));
}

void Sublimation::Cut(Cost cutoff) {
  for (Stage* stage : {&grid_stage_, &linked_stage_, &trial_stage_}) Lower(stage->ceiling, cutoff);
}

// A growing vector takes up to three times its size for a moment.
int64_t Sublimation::Room() const { return std::min(max_bytes_, meter_.MemoryRoom() / 4); }

void Sublimation::Step() {
  if (!has_begun_) return Begin();
  if (trial_ != nullptr && bound_ >= trial_stage_.ceiling) {
    trial_.reset();
    ascent_.reset();
  }
  if (linked_ != nullptr && bound_ >= linked_stage_.ceiling) {
    linked_.reset();
    ascent_.reset();
  }
  if (trial_ != nullptr) return ascent_ ? Ascend(*trial_, trial_stage_) : Sublimate();
  if (linked_ != nullptr) return ascent_ ? Ascend(*linked_, linked_stage_) : BeginTrial();
  return ascent_ ? Ascend(grid_, grid_stage_) : Link();
}

std::vector<double> Sublimation::Measure(PathSet& paths, Stage& stage, const TaskPrices& prices) {
  const TimedPath path = paths.Shortest(prices);
  if (ascent_) ascent_->recent_length = std::max(ascent_->recent_length, path.length);
  if (path.length > stage.length) {
    stage.length = path.length;
    stage.prices = prices;
  }
  const Cost rounded_up =
      (std::max<int64_t>(path.length, 0) + machine_.scale() - 1) / machine_.scale();
  bound_ = std::max(bound_, std::min(rounded_up, stage.ceiling));

  std::vector<double> missing(machine_.num_tasks(), 1);
  for (const TimedTask& step : path.steps) --missing[step.task];
  if (std::ranges::all_of(missing, [](double count) { return count == 0; })) {
    std::vector<int> starts(machine_.num_tasks());
    for (const TimedTask& step : path.steps) starts[step.task] = step.start;
    Keep({rounded_up, std::move(starts)});
  }
  blend_.Add(path);
  return missing;
}

void Sublimation::Keep(MachineSchedule schedule) {
  if (schedule.cost >= grid_stage_.ceiling) return;
  Cut(schedule.cost);
  schedule_ = std::move(schedule);
}

void Sublimation::BeginAscent(const Stage& stage, double step, int64_t patience) {
  ascent_ = {SpaceDilation({stage.prices.begin(), stage.prices.end() - 1}, step), patience};
}

// It has settled once its points are about as good as the best, and that no longer rises.
bool Sublimation::IsAscending(const Stage& stage) {
  const int64_t gain = stage.length - std::exchange(ascent_->length_at_last_look, stage.length);
  const int64_t lag = stage.length - std::exchange(ascent_->recent_length, -kNoPath);
  // With no solution the ceiling is far off, so progress is also set against the bound itself.
  const int64_t gap = std::min(Limit(stage) - stage.length, std::abs(stage.length) / 16);
  return static_cast<double>(std::max(gain, lag)) >
         Param<"time_indexed.least_gain">(meter_) * static_cast<double>(gap + machine_.scale());
}

void Sublimation::Ascend(PathSet& paths, Stage& stage) {
  const auto most = static_cast<double>(machine_.max_price());
  TaskPrices prices;
  for (const double price : ascent_->steps.point()) {
    prices.push_back(std::llround(std::clamp(price, -most, most)));
  }
  prices.push_back(0);
  const int64_t before = meter_.work();
  bool goes_on = ascent_->steps.Advance(Measure(paths, stage, prices));
  meter_.Charge(rates::kDilateSpace(prices.size() * prices.size()));
  work_since_schedule_ += meter_.work() - before;
  if (bound_ >= stage.ceiling) return;

  if (++ascent_->count % ascent_->patience == 0) goes_on &= IsAscending(stage);
  // Rounding could keep it from ever settling.
  constexpr int kMostLooks = 40;
  goes_on &= ascent_->count < kMostLooks * ascent_->patience;
  if (!goes_on || ascent_->count % Param<"time_indexed.steps_per_pruning">(meter_) == 0) {
    const double work = Param<"time_indexed.descent_share">(meter_) *
                        static_cast<double>(std::exchange(work_since_schedule_, 0));
    Keep(ScheduleFrom(blend_.Order(), machine_, std::llround(work), meter_));
    paths.Prune(stage.prices, Limit(stage));
  }
  if (!goes_on) ascent_.reset();
}

Sublimation::Stage Sublimation::Opened(Stage stage, const Stage& outer,
                                       double share_of_bound) const {
  if (stage.reach == 0) {
    stage.reach = 1 + static_cast<Cost>(share_of_bound * static_cast<double>(bound_));
  } else if (stage.overflows == 0) {
    stage.reach = std::min(2 * stage.reach, machine_.top());
  }
  const bool is_near = stage.overflows == 0 && outer.ceiling - bound_ <= 2 * stage.reach;
  stage.ceiling = is_near ? outer.ceiling : std::min(outer.ceiling, bound_ + stage.reach);
  stage.prices = outer.prices;
  stage.length = -kNoPath;
  return stage;
}

void Sublimation::Overflow(Stage& stage) {
  constexpr int kMostOverflows = 6;
  stage.reach = (stage.ceiling - bound_) / 2;
  gave_up_ = stage.reach == 0 || ++stage.overflows > kMostOverflows;
}

// These three change nothing if the meter stops them, so that a later run can take the step again.
void Sublimation::Link() {
  Stage stage = Opened(linked_stage_, grid_stage_, Param<"time_indexed.linked_reach">(meter_));
  linked_ = SequenceGraph::Link(machine_, meter_, grid_, stage.prices, Limit(stage), Room());
  if (linked_ == nullptr && meter_.Stopped()) return;
  linked_stage_ = std::move(stage);
  if (linked_ == nullptr) return Overflow(linked_stage_);
  Measure(*linked_, linked_stage_, grid_stage_.prices);
  const int64_t gap = Limit(linked_stage_) - linked_stage_.length + machine_.scale();
  BeginAscent(linked_stage_, static_cast<double>(gap) / 8,
              Param<"time_indexed.patience">(meter_) + machine_.num_tasks() / 2);
}

void Sublimation::BeginTrial() {
  Stage stage = Opened(trial_stage_, linked_stage_, Param<"time_indexed.trial_reach">(meter_));
  trial_ = linked_->Pruned(stage.prices, Limit(stage), Room());
  if (trial_ == nullptr && meter_.Stopped()) return;
  trial_stage_ = std::move(stage);
  if (trial_ == nullptr) Overflow(trial_stage_);
}

// Of the tasks that the shortest path does not run once, the one with the fewest nodes tends to
// have the narrowest window, and only within its window does a task split nodes.
void Sublimation::Sublimate() {
  const std::vector<double> missing = Measure(*trial_, trial_stage_, trial_stage_.prices);
  if (bound_ >= trial_stage_.ceiling) return;
  const std::vector<int> nodes = trial_->CountNodes();
  int chosen = -1;
  for (int task = 0; task < machine_.num_tasks(); ++task) {
    if (missing[task] != 0 && (chosen < 0 || nodes[task] < nodes[chosen])) chosen = task;
  }
  auto next = trial_->Sublimated(chosen, trial_stage_.prices, Limit(trial_stage_), Room());
  if (next == nullptr && meter_.Stopped()) return;
  trial_ = std::move(next);
  if (trial_ == nullptr) Overflow(trial_stage_);
}

int64_t Sublimation::bytes() const {
  return (linked_ ? linked_->bytes() : 0) + (trial_ ? trial_->bytes() : 0);
}

void Sublimation::Transfer(Wire& wire) {
  wire(grid_, grid_stage_, linked_stage_, trial_stage_, ascent_, bound_, blend_, schedule_.cost,
       schedule_.starts, has_begun_);
  for (std::unique_ptr<SequenceGraph>* const graph : {&linked_, &trial_}) {
    if (wire.PassLength(*graph == nullptr ? 0 : 1) == 0) continue;
    if (*graph == nullptr) *graph = std::make_unique<SequenceGraph>(machine_, meter_);
    wire(**graph);
  }
}

}  // namespace trailbound::internal
