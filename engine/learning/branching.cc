#include "engine/learning/branching.h"

#include <algorithm>
#include <utility>

#include "engine/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerHeapRemoval = 45;
constexpr int kWorkPerBump = 15;
constexpr int kWorkPerTarget = 4;
constexpr double kMaxActivity = 1e100;
// An integer that has never had a value is halved down to this many, and then tried in order.
constexpr int64_t kMaxEnumerated = 8;

}  // namespace

// Before any conflict, variables go in the order of their creation, or in one that the seed draws.
void Branching::Grow() {
  for (auto x = static_cast<int32_t>(choices_.size()); x < bounds_.num_variables(); ++x) {
    const uint64_t mixed = ((x + 1) * (2 * seed_ + 1) * 0x9e3779b97f4a7c15U) >> 40;
    const uint64_t rank = seed_ == 0 ? x : mixed;
    activities_.push_back(1e-3 / static_cast<double>(1 + rank));
    choices_.emplace_back();
    if (bounds_.IsBoolean(View::Of(x))) {
      Insert(x);
    } else {
      choices_[x].place = kPassive;
      integers_.push_back(View::Of(x));
    }
  }
}

void Branching::Enlist(View boolean) {
  const int32_t place = ChoiceOf(boolean).place;
  double& activity = activities_[boolean.variable()];
  if (seed_ != 0 || place < 0) return;
  activity = std::max(activity, 1e-3 + 1e-3 / static_cast<double>(++num_enlisted_));
  SiftUp(place, {activity, boolean.variable()});
}

void Branching::Group(std::span<const Literal> values) {
  Values group;
  for (const Literal value : values) {
    if (bounds_.IsFixed(value.view) || ChoiceOf(value.view).member != kZero) continue;
    ChoiceOf(value.view).group = static_cast<int32_t>(groups_.size());
    group.members.push_back(ChoiceOf(value.view).member = value.view);
  }
  if (!group.members.empty()) groups_.push_back(std::move(group));
}

// The value that is wanted, if that is open, and otherwise the active one itself.
Literal Branching::ValueFor(const Choice& choice) const {
  const Values& group = groups_[choice.group];
  if (!follow_targets_ || choice.target == kNoValue)
    return Raised(bounds_.IsFixed(group.saved) ? choice.member : group.saved);
  solver_.meter().Charge(kWorkPerTarget * std::ssize(group.members));
  for (const View member : group.members) {
    if (!bounds_.IsFixed(member) &&
        choices_[member.variable()].target == (member.negated() ? 0 : 1))
      return Raised(member);
  }
  return Raised(choice.member);
}

std::optional<Literal> Branching::Next() {
  while (!heap_.empty()) {
    const View view = View::Of(heap_[0].variable);
    if (!bounds_.IsFixed(view)) {
      const Literal literal = Split(view);
      const Choice& choice = choices_[view.variable()];
      return gives_values_ && literal.view == -choice.member ? ValueFor(choice) : literal;
    }
    solver_.meter().Charge(kWorkPerHeapRemoval);
    RemoveTop();
  }
  int32_t fixed = num_fixed_integers_.get();
  while (fixed < std::ssize(integers_) && bounds_.IsFixed(integers_[fixed])) ++fixed;
  num_fixed_integers_.Set(solver_.trail(), fixed);
  if (fixed == std::ssize(integers_)) return std::nullopt;
  const View view =
      choices_[integers_[fixed].variable()].prefers_high ? -integers_[fixed] : integers_[fixed];
  return AtMost(view, bounds_.Lower(view));
}

Literal Branching::Split(View view) const {
  const Choice& choice = choices_[view.variable()];
  const int64_t wanted =
      follow_targets_ && choice.target != kNoValue ? choice.target : choice.saved;
  const int64_t low = bounds_.Lower(view);
  const int64_t high = bounds_.Upper(view);
  if (low < choice.split && choice.split <= high) {
    return wanted >= choice.split ? AtLeast(view, choice.split) : ~AtLeast(view, choice.split);
  }
  if (wanted >= high) return AtLeast(view, high);
  if (wanted >= low) return AtMost(view, wanted);
  return AtMost(view, high - low > kMaxEnumerated ? low + (high - low) / 2 : low);
}

void Branching::Bump(std::span<const Literal> involved, View decision) {
  if (choices_[decision.variable()].place == kPassive) Insert(decision.variable());
  solver_.meter().Charge(kWorkPerBump * std::ssize(involved));
  for (const Literal literal : involved) {
    const int32_t x = literal.view.variable();
    Choice& choice = choices_[x];
    choice.split = literal.view.negated() ? (~literal).bound : literal.bound;
    activities_[x] += increment_;
    if (choice.place >= 0) SiftUp(choice.place, {activities_[x], x});
  }
  // Early conflicts say little, so they are forgotten faster.
  constexpr double kFirstDecay = 0.8;
  constexpr double kDecayPerConflict = 3e-5;
  increment_ /= std::min(Param<"learning.activity_decay">(solver_.meter()),
                         kFirstDecay + kDecayPerConflict * static_cast<double>(++num_conflicts_));
  if (increment_ < kMaxActivity) return;
  increment_ /= kMaxActivity;
  for (double& activity : activities_) activity /= kMaxActivity;
  for (Ranked& item : heap_) item.activity /= kMaxActivity;
}

void Branching::TargetTrail(Time time) {
  solver_.meter().Charge(kWorkPerTarget * time);
  for (Time t = 0; t < time; ++t) {
    const View view = bounds_.event(t).view;
    if (bounds_.IsBoolean(view)) choices_[view.variable()].target = view.negated() ? 0 : 1;
  }
}

void Branching::Insert(int32_t variable) {
  heap_.emplace_back();
  SiftUp(static_cast<int32_t>(heap_.size()) - 1, {activities_[variable], variable});
}

void Branching::SiftUp(int32_t place, Ranked item) {
  while (place > 0 && heap_[(place - 1) / 2].activity < item.activity) {
    heap_[place] = heap_[(place - 1) / 2];
    choices_[heap_[place].variable].place = place;
    place = (place - 1) / 2;
  }
  heap_[place] = item;
  choices_[item.variable].place = place;
}

void Branching::RemoveTop() {
  choices_[heap_[0].variable].place = kOutside;
  const Ranked last = heap_.back();
  heap_.pop_back();
  const auto size = static_cast<int32_t>(heap_.size());
  if (size == 0) return;
  int32_t place = 0;
  for (int32_t child = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size) child += heap_[child + 1].activity > heap_[child].activity ? 1 : 0;
    if (heap_[child].activity <= last.activity) break;
    heap_[place] = heap_[child];
    choices_[heap_[place].variable].place = place;
    place = child;
  }
  heap_[place] = last;
  choices_[last.variable].place = place;
}

}  // namespace trailbound::internal::learning
