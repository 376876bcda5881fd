// The moves on a list of tasks.
#include <algorithm>
#include <bit>

#include "search/graph/keepers/schedule.h"

namespace trailbound::internal::graph {
namespace {

constexpr int64_t kWorkPerDraw = 40;

// Gives one of the task's modes another value.
bool ChangeMode(ScheduleKeeper& schedule, int task) {
  Walk& walk = schedule.walk();
  const VarId x = walk.random().Pick(schedule.data().modes(task));
  const int64_t number = walk.domain(x).Draw(walk.random());
  if (number == walk.value(x)) return false;
  walk.Set(x, number);
  walk.state().Propagate();
  schedule.ReadChanges();
  return true;
}

class ShiftMove final : public Move {
 public:
  explicit ShiftMove(ScheduleKeeper& schedule)
      : schedule_(schedule),
        data_(schedule.data()),
        walk_(schedule.walk()),
        random_(walk_.random()) {}

  void Step() override {
    const int task = random_.Below(schedule_.size());
    walk_.meter().Charge(kWorkPerDraw);
    const bool has_new_mode =
        !data_.modes(task).empty() && random_.Below(2) == 0 && ChangeMode(schedule_, task);
    const int from = schedule_.PlaceOf(task);
    const int place = DrawPlace(task);
    const int other = schedule_.At(place);
    const bool is_shifted = place != from && schedule_.Shift(task, place);
    if (is_shifted && random_.Below(3) == 0) schedule_.Shift(other, from);
    is_shifted || has_new_mode ? void(walk_.Judge(walk_.Limit())) : walk_.Abandon();
  }

 private:
  // Passing a task that it shares nothing with would change nothing, so only the others count.
  int DrawPlace(int task) {
    const int n = schedule_.size();
    const int step = random_.Below(2) == 0 ? 1 : -1;
    const int scale = random_.Below(
        random_.Below(static_cast<int>(std::bit_width(static_cast<unsigned>(n)))) + 1);
    int left = 1 + random_.Below((data_.has_profile() ? 8 : 2) << scale);
    const auto& stays = data_[task].stays;
    const auto shares = [&](const TaskData::Stay& stay) {
      return std::ranges::count(stays, stay.machine, &TaskData::Stay::machine) > 0;
    };
    int place = schedule_.PlaceOf(task);
    int looks = 0;
    for (int next = place + step; left > 0 && next >= 0 && next < n; next += step, ++looks) {
      if (!stays.empty() && std::ranges::none_of(data_[schedule_.At(next)].stays, shares)) continue;
      place = next;
      --left;
    }
    walk_.meter().Charge(int64_t{3} * looks);
    return place;
  }

  ScheduleKeeper& schedule_;
  const TaskData& data_;
  Walk& walk_;
  SplitMix& random_;
};

// The estimates are those of Balas and Vazacopoulos, "Guided Local Search with Shifting Bottleneck
// for Job Shop Scheduling": the longest path through the tasks whose order changes.
class MachineMove final : public Move {
 public:
  explicit MachineMove(ScheduleKeeper& schedule)
      : schedule_(schedule),
        data_(schedule.data()),
        walk_(schedule.walk()),
        random_(walk_.random()),
        tails_(schedule.size()),
        ranks_(schedule.size()),
        queues_(data_.num_machines()) {}

  void Step() override {
    if (version_ != schedule_.version()) Survey();
    walk_.meter().Charge(kWorkPerDraw);
    const bool is_critical = !critical_.empty() && random_.Below(4) > 0;
    const int task = is_critical ? random_.Pick(critical_) : random_.Below(schedule_.size());
    if (data_[task].stays.size() != 1) return;
    const int machine = data_[task].stays[0].machine;
    const double guide = schedule_.guide();
    const bool changes_mode = !data_.modes(task).empty() && random_.Below(is_critical ? 2 : 8) > 0;
    if (changes_mode && !ChangeMode(schedule_, task)) return;
    const double limit = walk_.Limit();
    if (data_[task].stays.size() != 1) return void(walk_.Judge(limit));

    const Target target =
        data_[task].stays[0].machine == machine ? WithinMachine(task) : OnOtherMachine(task);
    // A path that is shorter than the makespan may not shorten it.
    const int64_t rise = std::max<int64_t>(target.estimate - makespan_, 0);
    const double least =
        walk_.aim().softness *
        (schedule_.makespan_weight() * static_cast<double>(rise) + schedule_.guide() - guide);
    const bool is_worthwhile = least - walk_.state().penalty() <= limit;
    is_worthwhile&& Enter(task, target) ? void(walk_.Judge(limit)) : walk_.Abandon();
  }

 private:
  // Between two tasks of a machine. Either may be -1.
  struct Target {
    int before = -1;
    int after = -1;
    int64_t estimate = INT64_MAX / 2;
  };

  const TaskData::Stay& StayOf(int task, int machine) const {
    return *std::ranges::find(data_[task].stays, machine, &TaskData::Stay::machine);
  }
  // By its precedences alone: when it can start, and how long is left from then.
  int64_t HeadOf(int task) const {
    int64_t head = data_[task].release;
    for (const TaskData::Arc& arc : data_.before(task))
      head = std::max(head, schedule_.TimeOf(arc.task) + data_.LagOf(arc));
    return head;
  }
  int64_t TailOf(int task) const {
    int64_t tail = data_[task].finish;
    for (const TaskData::Arc& arc : data_.after(task))
      tail = std::max(tail, data_.LagOf(arc) + tails_[arc.task]);
    return tail;
  }

  // The queues are in reverse.
  void Survey() {
    version_ = schedule_.version();
    for (std::vector<int>& queue : queues_) queue.clear();
    machine_tails_.assign(queues_.size(), TaskData::kWaived);
    makespan_ = 0;
    for (int place = schedule_.size() - 1; place >= 0; --place) {
      const int task = schedule_.At(place);
      int64_t tail = TailOf(task);
      for (const TaskData::Stay& stay : data_[task].stays)
        tail = std::max(tail, stay.end + machine_tails_[stay.machine]);
      for (const TaskData::Stay& stay : data_[task].stays) {
        machine_tails_[stay.machine] = tail - stay.begin;
        ranks_[task] = static_cast<int>(queues_[stay.machine].size());
        queues_[stay.machine].push_back(task);
      }
      tails_[task] = tail;
      const int64_t length = schedule_.TimeOf(task) + tail;
      if (length > makespan_) critical_.clear();
      makespan_ = std::max(makespan_, length);
      if (length == makespan_) critical_.push_back(task);
    }
    walk_.meter().Charge(int64_t{12} * schedule_.size());
  }

  // The longest path through `order`, if it stood between the two.
  int64_t Estimate(int machine, int before, std::span<const int> order, int after) {
    int64_t free =
        before < 0 ? TaskData::kWaived : schedule_.TimeOf(before) + StayOf(before, machine).end;
    heads_.clear();
    for (const int task : order) {
      heads_.push_back(std::max(HeadOf(task), free - StayOf(task, machine).begin));
      free = heads_.back() + StayOf(task, machine).end;
    }
    int64_t rest = after < 0 ? TaskData::kWaived : tails_[after] - StayOf(after, machine).begin;
    int64_t longest = 0;
    for (size_t k = order.size(); k-- > 0;) {
      const int64_t tail = std::max(TailOf(order[k]), StayOf(order[k], machine).end + rest);
      rest = tail - StayOf(order[k], machine).begin;
      longest = std::max(longest, heads_[k] + tail);
    }
    walk_.meter().Charge(20 * std::ssize(order));
    return longest;
  }

  Target WithinMachine(int task) {
    constexpr int kFurthest = 8;
    const int machine = data_[task].stays[0].machine;
    const std::vector<int>& queue = queues_[machine];
    const auto at = [&](int rank) {
      return rank >= 0 && rank < std::ssize(queue) ? queue[rank] : -1;
    };
    const int own = ranks_[task];
    const int distance = 1 + random_.Below(random_.Below(kFurthest) + 1);
    const bool is_later = random_.Below(2) == 0;
    const int far = is_later ? own - distance : own + distance;
    if (at(far) < 0) return {};
    order_.clear();
    if (!is_later) order_.push_back(task);
    for (int rank = is_later ? own - 1 : far; rank >= (is_later ? far : own + 1); --rank)
      order_.push_back(queue[rank]);
    if (is_later) order_.push_back(task);
    const int64_t estimate =
        Estimate(machine, at(std::max(own, far) + 1), order_, at(std::min(own, far) - 1));
    return is_later ? Target{at(far), -1, estimate} : Target{-1, at(far), estimate};
  }

  Target OnOtherMachine(int task) {
    const TaskData::Stay& stay = data_[task].stays[0];
    const std::vector<int>& queue = queues_[stay.machine];
    const int64_t head = HeadOf(task);
    const int64_t tail = TailOf(task);
    Target best;
    for (int rank = 0, ties = 0; rank <= std::ssize(queue); ++rank) {
      const int before = rank < std::ssize(queue) ? queue[rank] : -1;
      const int after = rank > 0 ? queue[rank - 1] : -1;
      const int64_t free =
          before < 0 ? head
                     : schedule_.TimeOf(before) + StayOf(before, stay.machine).end - stay.begin;
      const int64_t rest =
          after < 0 ? tail : stay.end + tails_[after] - StayOf(after, stay.machine).begin;
      const int64_t estimate = std::max(head, free) + std::max(tail, rest);
      ties = estimate < best.estimate ? 1 : ties + (estimate == best.estimate ? 1 : 0);
      if (estimate <= best.estimate && random_.Below(ties) == 0) best = {before, after, estimate};
      if (free <= head) break;
    }
    walk_.meter().Charge(4 * std::ssize(queue));
    return best;
  }

  bool Enter(int task, const Target& target) {
    if (target.estimate == Target().estimate) return false;
    if (target.before >= 0 && schedule_.PlaceOf(task) < schedule_.PlaceOf(target.before)) {
      return schedule_.Shift(task, schedule_.PlaceOf(target.before));
    }
    return target.after < 0 || schedule_.PlaceOf(task) < schedule_.PlaceOf(target.after) ||
           schedule_.Shift(task, schedule_.PlaceOf(target.after));
  }

  ScheduleKeeper& schedule_;
  const TaskData& data_;
  Walk& walk_;
  SplitMix& random_;
  int64_t version_ = -1;
  int64_t makespan_ = 0;
  std::vector<int64_t> tails_;
  std::vector<int> ranks_;  // In its queue.
  std::vector<std::vector<int>> queues_;
  std::vector<int> critical_;
  std::vector<int64_t> machine_tails_;
  std::vector<int64_t> heads_;
  std::vector<int> order_;
};

class DelayMove final : public Move {
 public:
  explicit DelayMove(ScheduleKeeper& schedule) : schedule_(schedule), walk_(schedule.walk()) {}

  void Step() override {
    SplitMix& random = walk_.random();
    const int task = random.Below(schedule_.size());
    const int64_t room = schedule_.data()[task].deadline - schedule_.data()[task].release;
    const int bits = random.Below(
        static_cast<int>(std::bit_width(static_cast<uint64_t>(std::max<int64_t>(room, 1)))));
    const int64_t distance = 1 + Domain::DrawBelow(int64_t{1} << bits, random);
    const int kind = random.Below(3);
    schedule_.Delay(task, kind == 0 ? TaskData::kWaived
                                    : schedule_.TimeOf(task) + (kind == 1 ? distance : -distance));
    // A delay that gains nothing would only be in the way later, unless it is the only way to be
    // early.
    constexpr double kLeastGain = 1e-6;
    const bool must_gain = kind > 0 && (schedule_.is_regular() || !schedule_.data().has_profile());
    walk_.Judge(must_gain ? -kLeastGain : walk_.Limit());
  }

 private:
  ScheduleKeeper& schedule_;
  Walk& walk_;
};

}  // namespace

std::unique_ptr<Move> MakeShiftMove(ScheduleKeeper& schedule) {
  return std::make_unique<ShiftMove>(schedule);
}

std::unique_ptr<Move> MakeMachineMove(ScheduleKeeper& schedule) {
  const bool applies = schedule.makespan_weight() > 0 && schedule.data().num_machines() > 0;
  return applies ? std::make_unique<MachineMove>(schedule) : nullptr;
}

std::unique_ptr<Move> MakeDelayMove(ScheduleKeeper& schedule) {
  const bool has_other_rules = schedule.walk().wiring().constraints.size() > 1;
  return has_other_rules || schedule.makespan_weight() == 0 ? std::make_unique<DelayMove>(schedule)
                                                            : nullptr;
}

}  // namespace trailbound::internal::graph
