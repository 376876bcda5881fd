#include "search/graph/keepers/schedule.h"

#include <algorithm>
#include <numeric>

namespace trailbound::internal::graph {
namespace {

constexpr int64_t kNoDelay = TaskData::kWaived;
constexpr int64_t kWorkPerStep = 2;

std::vector<int64_t> CapacitiesOf(const expr::Shop& shop) {
  std::vector<int64_t> capacities;
  capacities.reserve(shop.resources.size());
  for (const expr::Shop::Resource& resource : shop.resources)
    capacities.push_back(resource.capacity);
  return capacities;
}

}  // namespace

int ScheduleKeeper::Request(const expr::Shop& shop, Requests& requests) {
  TaskData::Request(shop, requests);
  return requests.num_constraints++;
}

ScheduleKeeper::ScheduleKeeper(Walk& walk, const expr::Shop& shop, int constraint)
    : walk_(walk),
      state_(walk.state()),
      data_(walk, shop),
      constraint_(constraint),
      makespan_weight_(static_cast<double>(shop.weight)),
      list_(size()),
      places_(size()),
      times_(size()),
      delays_(size()),
      kept_times_(size()),
      is_retimed_(size()),
      machines_(data_.num_machines()),
      profile_(CapacitiesOf(shop)),
      end_steps_(size()),
      held_(size()),
      marks_(size() + data_.num_machines()),
      mirrored_(size()) {
  if (!machines_.empty()) guide_weight_ = makespan_weight_ / static_cast<double>(machines_.size());
}

// It asks the invariants, so any way of stating the cost will do.
void ScheduleKeeper::FindPreferences() {
  std::vector<Preference> all;
  bool has_earliness = false;
  const Invariants::Mark mark = state_.mark();
  for (int task = 0; task < size() && makespan_weight_ == 0; ++task) {
    const Domain& domain = walk_.domain(data_[task].start);
    const auto cost_at = [&](int64_t rank) {
      state_.Set(data_[task].start, domain.At(rank));
      state_.Propagate();
      const double cost = state_.cost();
      state_.Undo(mark);
      return cost;
    };
    int64_t low = 0;
    for (int64_t high = domain.size() - 1; low < high;) {
      const int64_t middle = low + (high - low) / 2;
      cost_at(middle + 1) >= cost_at(middle) ? high = middle : low = middle + 1;
    }
    const auto slope_to = [&](int64_t rank) {
      return rank == low ? 0
                         : (cost_at(rank) - cost_at(low)) /
                               static_cast<double>(std::abs(domain.At(rank) - domain.At(low)));
    };
    all.push_back({domain.At(low), slope_to(0), slope_to(domain.size() - 1)});
    has_earliness |= all.back().early > 0;
  }
  if (has_earliness) preferences_ = std::move(all);
}

void ScheduleKeeper::Restart(bool is_exact) {
  if (version_++ == 0) FindPreferences();
  for (int task = 0; task <= size(); ++task) data_.Read(task);
  // By time, but never before a predecessor.
  keyed_.clear();
  for (int task = 0; task < size(); ++task) {
    int64_t key = kept_times_[task] = times_[task] = walk_.value(data_[task].start);
    delays_[task] = is_exact ? key : kNoDelay;
    for (const TaskData::Arc& arc : data_.before(task)) {
      key = std::max(key, keyed_[arc.task].first + std::max<int64_t>(data_.LagOf(arc), 0));
    }
    keyed_.emplace_back(key, task);
  }
  std::ranges::sort(keyed_);
  for (int place = 0; place < size(); ++place) places_[list_[place] = keyed_[place].second] = place;
  kept_list_ = list_;
  lateness_ = 0;
  Touch(0);
  Touch(size() - 1);
  Follow();
}

void ScheduleKeeper::Touch(int place) {
  first_touched_ = last_touched_ < 0 ? place : std::min(first_touched_, place);
  last_touched_ = std::max(last_touched_, place);
}

void ScheduleKeeper::ReadChanges() {
  const std::span<const Invariants::Write> writes = state_.cell_writes();
  for (++mark_; num_writes_read_ < writes.size(); ++num_writes_read_) {
    for (const int task : data_.ReadersOf(writes[num_writes_read_].id)) {
      if (task < size() && std::exchange(marks_[task], mark_) == mark_) continue;
      data_.Read(task);
      reread_.push_back(task);
      Touch(task < size() ? places_[task] : 0);
    }
  }
}

void ScheduleKeeper::Delay(int task, int64_t time) {
  delayed_.emplace_back(task, std::exchange(delays_[task], time));
  Touch(places_[task]);
}

bool ScheduleKeeper::Shift(int task, int place) {
  const int from = places_[task];
  const int step = place > from ? 1 : -1;
  const auto drag = [&](int dragged) {
    block_.push_back(dragged);
    for (const TaskData::Arc& arc : step > 0 ? data_.after(dragged) : data_.before(dragged))
      marks_[arc.task] = mark_;
    if (dragged == task) return;
    for (const TaskData::Stay& stay : data_[dragged].stays) marks_[size() + stay.machine] = mark_;
  };
  const auto is_marked = [&](const TaskData::Stay& stay) {
    return marks_[size() + stay.machine] == mark_;
  };
  ++mark_;
  block_.clear();
  drag(task);
  for (int p = from; p != place;) {
    const int other = list_[p += step];
    if (marks_[other] != mark_ &&
        (block_.size() == 1 || std::ranges::none_of(data_[other].stays, is_marked)))
      continue;
    if (p == place) return false;
    drag(other);
  }
  int free = from;
  for (int p = from, k = 0; p != place + step; p += step) {
    if (k < std::ssize(block_) && list_[p] == block_[k]) {
      ++k;
    } else {
      places_[list_[free] = list_[p]] = free;
      free += step;
    }
  }
  for (const int dragged : block_) {
    places_[list_[free] = dragged] = free;
    free += step;
  }
  if (delays_[task] != kNoDelay) Delay(task, kNoDelay);
  steps_ += int64_t{2} * std::abs(place - from);
  Touch(from);
  Touch(place);
  return true;
}

void ScheduleKeeper::SetTime(int task, int64_t time) {
  if (time == times_[task]) return;
  if (std::exchange(is_retimed_[task], 1) == 0) retimed_.push_back(task);
  times_[task] = time;
}

// Calls visit(other, lag) on the earlier tasks of the list that this one must keep behind.
void ScheduleKeeper::ForEachHolder(int task, auto visit) const {
  for (const TaskData::Arc& arc : data_.before(task)) visit(arc.task, data_.LagOf(arc));
  for (const TaskData::Stay& stay : data_[task].stays) {
    const Machine& machine = machines_[stay.machine];
    if (machine.task >= 0) visit(machine.task, machine.end - stay.begin);
  }
  for (const TaskData::Rival& rival : data_.rivals(task)) {
    if (places_[rival.task] < places_[task] && !data_.IsWaived(rival))
      visit(rival.task, rival.gap_behind);
  }
}

void ScheduleKeeper::Occupy(int task) {
  for (const TaskData::Stay& stay : data_[task].stays) machines_[stay.machine] = {task, stay.end};
}

// Takes the first room from `time` on. With a direction of -1, time runs backwards.
int64_t ScheduleKeeper::Place(int task, int64_t time, int direction, ResourceProfile::Step step) {
  const TaskData::Task& own = data_[task];
  const auto begin_of = [&](const TaskData::Draw& draw) {
    return direction > 0 ? draw.begin : -draw.begin - draw.duration;
  };
  const auto needs_of = [](const TaskData::Draw& draw) {
    return std::span(draw.needs.data(), draw.needs.size());
  };
  for (bool fits = task == size(); !fits;) {
    if (own.has_holes && direction > 0)
      time = std::max(time, walk_.domain(own.start).RoundUp(time));
    const int64_t tried = time;
    for (const TaskData::Draw& draw : own.draws) {
      if (profile_.BeginningOf(step) > time + begin_of(draw)) step = ResourceProfile::kFirst;
      time =
          profile_.Fit(time + begin_of(draw), draw.duration, needs_of(draw), step) - begin_of(draw);
    }
    fits = time == tried || (own.draws.size() == 1 && !own.has_holes);
  }
  for (const TaskData::Draw& draw : own.draws) {
    if (profile_.BeginningOf(step) > time + begin_of(draw)) step = ResourceProfile::kFirst;
    step = profile_.Take(time + begin_of(draw), draw.duration, needs_of(draw), step);
  }
  if (task < size()) end_steps_[task] = step;
  return time;
}

void ScheduleKeeper::ClearProfile(int direction) {
  profile_.Clear();
  Place(size(), 0, direction, ResourceProfile::kFirst);
}

// The later tasks that it held back from `before`, or now runs into, are out of date too.
void ScheduleKeeper::ExtendReach(int task, int64_t before) {
  const int64_t latest = std::max(before, times_[task]);
  for (const TaskData::Arc& arc : data_.after(task)) reach_ = std::max(reach_, places_[arc.task]);
  for (const TaskData::Rival& rival : data_.rivals(task)) {
    if (latest + rival.gap_ahead >= times_[rival.task])
      reach_ = std::max(reach_, places_[rival.task]);
  }
  steps_ += std::ssize(data_.rivals(task));
}

// Where earliness costs, it only pushes tasks that are in the way. On a profile, it places each
// from its ideal time, or from its delay if it has one.
void ScheduleKeeper::DecodeEarliest(int from) {
  const bool may_stop = machines_.empty() && !data_.has_profile();
  if (!may_stop) reach_ = size() - 1;
  for (int place = from; place <= reach_; ++place) {
    const int task = list_[place];
    const TaskData::Task& own = data_[task];
    int64_t time = std::max(own.release, delays_[task]);
    if (!is_regular() && !data_.has_profile()) time = std::max(time, times_[task]);
    if (!is_regular() && data_.has_profile() && delays_[task] == kNoDelay)
      time = std::max(time, preferences_[task].ideal);
    int holder = -1;
    ForEachHolder(task, [&](int other, int64_t lag) {
      holder = times_[other] + lag >= time ? other : holder;
      time = std::max(time, times_[other] + lag);
    });
    if (data_.has_profile() || own.has_holes) {
      time =
          Place(task, time, 1,
                holder < 0 || !data_.has_profile() ? ResourceProfile::kFirst : end_steps_[holder]);
    }
    const int64_t before = times_[task];
    SetTime(task, time);
    Occupy(task);
    if (may_stop && (time != before || place <= last_touched_)) ExtendReach(task, before);
    steps_ += 5 + std::ssize(data_.rivals(task));
  }
}

// The task and those that hold it back move earlier together for as long as that gains, as in
// pooling adjacent violators. It is exact on a chain.
void ScheduleKeeper::PullEarlier(int task) {
  while (times_[task] > preferences_[task].ideal) {
    block_.assign(1, task);
    marks_[task] = ++mark_;
    double gain = 0;
    int64_t step = INT64_MAX;
    for (size_t k = 0; k < block_.size(); ++k) {
      const int own = block_[k];
      const int64_t lateness = times_[own] - preferences_[own].ideal;
      const int64_t overdue = times_[own] - data_[own].deadline;
      gain += overdue > 0    ? Walk::kNoRecord
              : lateness > 0 ? preferences_[own].late
                             : -preferences_[own].early;
      step = std::min({step, times_[own] - held_[own].floor,
                       overdue > 0    ? overdue
                       : lateness > 0 ? lateness
                                      : INT64_MAX});
      for (const auto& [other, lag] : std::span(held_[own].holders).first(held_[own].num_holders)) {
        if (times_[other] + lag == times_[own] && std::exchange(marks_[other], mark_) != mark_)
          block_.push_back(other);
      }
    }
    steps_ += 6 * std::ssize(block_);
    if (gain <= 0 || step <= 0) return;
    for (const int own : block_) {
      for (const auto& [other, lag] : std::span(held_[own].holders).first(held_[own].num_holders)) {
        if (marks_[other] != mark_) step = std::min(step, times_[own] - times_[other] - lag);
      }
    }
    for (const int own : block_) SetTime(own, times_[own] - step);
  }
}

// Times afresh a window around the touched places, which ends where it can between tasks that do
// not hold each other back.
void ScheduleKeeper::DecodePreferred() {
  constexpr int kWidestMargin = 24;
  const auto is_joined = [&](int place) {
    const int task = kept_list_[place];
    const int previous = kept_list_[place - 1];
    const auto holds = [&](const TaskData::Rival& rival) {
      return rival.task == previous &&
             kept_times_[previous] + 2 * rival.gap_behind >= kept_times_[task];
    };
    steps_ += std::ssize(data_.rivals(task)) / 4;
    return data_.rivals(task).empty() || std::ranges::any_of(data_.rivals(task), holds);
  };
  int first = first_touched_;
  int last = last_touched_;
  while (first > 0 && first > first_touched_ - kWidestMargin && is_joined(first)) --first;
  while (last + 1 < size() && last < last_touched_ + kWidestMargin && is_joined(last + 1)) ++last;
  for (int place = 0; place < first && !machines_.empty(); ++place) Occupy(list_[place]);
  for (int place = first; place <= last; ++place) {
    const int task = list_[place];
    Held& held = held_[task];
    held.floor = std::max(data_[task].release, delays_[task]);
    held.num_holders = 0;
    const auto bound_of = [&](std::pair<int, int64_t> holder) {
      return times_[holder.first] + holder.second;
    };
    int64_t time = std::max(held.floor, preferences_[task].ideal);
    ForEachHolder(task, [&](int other, int64_t lag) {
      std::pair<int, int64_t> holder = {other, lag};
      if (bound_of(holder) <= held.floor) return;
      time = std::max(time, bound_of(holder));
      if (places_[other] >= first && held.num_holders < Held::kMostHolders) {
        held.holders[held.num_holders++] = holder;
        return;
      }
      // The weakest holder only ever moves earlier, so where it is now is a safe floor.
      auto& weakest = *std::ranges::min_element(held.holders, {}, bound_of);
      if (places_[other] >= first && bound_of(weakest) < bound_of(holder))
        std::swap(weakest, holder);
      held.floor = std::max(held.floor, bound_of(holder));
    });
    if (data_[task].has_holes) held.floor = time = Place(task, time, 1, ResourceProfile::kFirst);
    SetTime(task, time);
    Occupy(task);
    PullEarlier(task);
    steps_ += 10 + 3 * std::ssize(data_.rivals(task)) / 2;
  }
  reach_ = last;
  for (int place = first; place <= last; ++place) ExtendReach(list_[place], times_[list_[place]]);
  DecodeEarliest(last + 1);
}

// Places the tasks again as late as they can go, latest first, and lists them in the order that
// gives. Starting them early from that list closes gaps, and never lengthens the schedule (Valls,
// Ballestin and Quintanilla, "Justification and RCPSP: a technique that pays").
void ScheduleKeeper::Justify() {
  const auto length_of = [&](int task) {
    return data_[task].draws.empty() ? 0
                                     : data_[task].draws[0].begin + data_[task].draws[0].duration;
  };
  int64_t makespan = 0;
  keyed_.clear();
  for (int place = 0; place < size(); ++place) {
    const int task = list_[place];
    makespan = std::max(makespan, times_[task] + data_[task].finish);
    int64_t end = times_[task] + length_of(task);
    for (const TaskData::Arc& arc : data_.before(task))
      end = std::max(end, keyed_[places_[arc.task]].first);
    keyed_.emplace_back(end, place);
  }
  std::ranges::sort(keyed_);
  ClearProfile(-1);
  for (int k = size() - 1; k >= 0; --k) {
    const int task = list_[keyed_[k].second];
    int64_t time =
        std::max(std::max(data_[task].finish, length_of(task)) - makespan, -data_[task].deadline);
    int holder = -1;
    for (const TaskData::Arc& arc : data_.after(task)) {
      holder = mirrored_[arc.task] + data_.LagOf(arc) >= time ? arc.task : holder;
      time = std::max(time, mirrored_[arc.task] + data_.LagOf(arc));
    }
    mirrored_[task] =
        Place(task, time, -1, holder < 0 ? ResourceProfile::kFirst : end_steps_[holder]);
  }
  for (int task = 0; task < size(); ++task) {
    keyed_[task] = {-mirrored_[task], task};
    for (const TaskData::Arc& arc : data_.before(task))
      keyed_[task].first = std::max(keyed_[task].first, keyed_[arc.task].first);
  }
  std::ranges::sort(keyed_);
  for (int place = 0; place < size(); ++place) places_[list_[place] = keyed_[place].second] = place;
  steps_ += int64_t{50} * size();
  Touch(0);
  Touch(size() - 1);
  ClearProfile(1);
  DecodeEarliest(0);
}

void ScheduleKeeper::Follow() {
  ReadChanges();
  if (last_touched_ < 0) return;
  std::ranges::fill(machines_, Machine());
  reach_ = last_touched_;
  if (data_.has_profile()) {
    ClearProfile(1);
    DecodeEarliest(0);
    if (makespan_weight_ > 0 && !data_.has_rivals() && !retimed_.empty()) Justify();
  } else if (is_regular()) {
    for (int place = 0; place < first_touched_ && !machines_.empty(); ++place) Occupy(list_[place]);
    steps_ += machines_.empty() ? 0 : first_touched_;
    DecodeEarliest(first_touched_);
  } else {
    DecodePreferred();
  }
  int64_t lateness = lateness_;
  for (const int task : retimed_) {
    const TaskData::Task& own = data_[task];
    lateness += std::max<int64_t>(times_[task] - own.deadline, 0) -
                std::max<int64_t>(kept_times_[task] - own.deadline, 0);
    state_.Set(own.start, std::min(times_[task], own.deadline));
  }
  state_.Report(constraint_, lateness);
  state_.Propagate();
  walk_.meter().Charge(kWorkPerStep * (std::exchange(steps_, 0) + 3 * profile_.TakeWork()));
}

// Neighbours in the list are then neighbours in time. A task passes none that must precede it.
void ScheduleKeeper::SortByTime(int first, int last) {
  for (int place = std::max(first, 1); place <= last; ++place) {
    const int task = list_[place];
    int free = place;
    if (times_[list_[free - 1]] <= times_[task]) continue;
    int floor = 0;
    for (const TaskData::Arc& arc : data_.before(task))
      floor = std::max(floor, places_[arc.task] + 1);
    for (; free > floor && times_[list_[free - 1]] > times_[task]; --free)
      places_[list_[free] = list_[free - 1]] = free;
    places_[list_[free] = task] = free;
    steps_ += 2 + place - free;
    Touch(free);
    Touch(place);
  }
  steps_ += last - first;
}

void ScheduleKeeper::Commit() {
  if (last_touched_ >= 0) {
    SortByTime(first_touched_, std::max(last_touched_, reach_));
    std::copy(&list_[first_touched_], &list_[last_touched_] + 1, &kept_list_[first_touched_]);
    ++version_;
  }
  for (const int task : retimed_) kept_times_[task] = times_[task], is_retimed_[task] = 0;
  lateness_ = state_.degree(constraint_);
  retimed_.clear();
  reread_.clear();
  delayed_.clear();
  last_touched_ = -1;
  num_writes_read_ = 0;
}

void ScheduleKeeper::Rollback() {
  for (int place = first_touched_; place <= last_touched_; ++place)
    places_[list_[place] = kept_list_[place]] = place;
  for (const int task : retimed_) times_[task] = kept_times_[task], is_retimed_[task] = 0;
  for (const int task : reread_) data_.Read(task);
  for (; !delayed_.empty(); delayed_.pop_back())
    delays_[delayed_.back().first] = delayed_.back().second;
  retimed_.clear();
  reread_.clear();
  last_touched_ = -1;
  num_writes_read_ = 0;
}

}  // namespace trailbound::internal::graph
