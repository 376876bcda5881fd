#include "search/time_indexed/orders.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "search/time_indexed/work_rates.h"

namespace trailbound::internal {
namespace {

MachineSchedule TimeExactly(const std::vector<int>& order, const OneMachine& machine) {
  const int count = machine.num_tasks();
  // least[k][w]: the first k tasks, with at most w idle units before the last of them.
  std::vector<std::vector<Cost>> least(count + 1, std::vector<Cost>(machine.slack() + 1));
  int busy = 0;
  for (int k = 0; k < count; busy += machine.duration(order[k++])) {
    Cost best = kForbidden;
    for (int waited = 0; waited <= machine.slack(); ++waited) {
      Lower(best, least[k][waited] + machine.cost(order[k], busy + waited));
      least[k + 1][waited] = best;
    }
  }
  if (least[count].back() == kForbidden) return {};

  MachineSchedule schedule = {least[count].back(), std::vector<int>(count)};
  for (int k = count, waited = machine.slack(); k > 0; --k) {
    while (waited > 0 && least[k][waited - 1] == least[k][waited]) --waited;
    busy -= machine.duration(order[k - 1]);
    schedule.starts[order[k - 1]] = busy + waited;
  }
  return schedule;
}

// A change to the tasks at places `first` to `last` of an order. Those between shift as one, idle
// time and all, so nothing outside moves.
struct Reordering {
  enum Kind { kFirstToEnd, kLastToFront, kSwap };

  // Calls visit(task, its new start), and stops if that returns false.
  template <typename Visit>
  void Place(const std::vector<int>& order, const std::vector<int>& starts,
             const OneMachine& machine, Visit visit) const {
    const int head = order[first], tail = order[last];
    const int begin = starts[head], end = starts[tail] + machine.duration(tail);
    const bool moves_head = kind != kLastToFront, moves_tail = kind != kFirstToEnd;
    const int shift =
        (moves_tail ? machine.duration(tail) : 0) - (moves_head ? machine.duration(head) : 0);
    if (moves_head && !visit(head, end - machine.duration(head))) return;
    if (moves_tail && !visit(tail, begin)) return;
    for (int k = first + (moves_head ? 1 : 0); k <= last - (moves_tail ? 1 : 0); ++k) {
      if (!visit(order[k], starts[order[k]] + shift)) return;
    }
  }

  Kind kind;
  int first, last;
};

std::vector<int> OrderOf(const std::vector<int>& starts) {
  std::vector<int> order(starts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int task) { return starts[task]; });
  return order;
}

// Makes every change of two places that far apart which gains. Returns whether one did.
bool Sweep(int distance, std::vector<int>& starts, const OneMachine& machine) {
  std::vector<int> order = OrderOf(starts);
  bool has_gained = false;
  for (int first = 0; first + distance < machine.num_tasks(); ++first) {
    for (const auto kind : {Reordering::kFirstToEnd, Reordering::kLastToFront, Reordering::kSwap}) {
      const Reordering change = {kind, first, first + distance};
      Cost gain = 0;
      change.Place(order, starts, machine, [&](int task, int start) {
        const Cost cost = machine.cost(task, start);
        gain = cost == kForbidden ? 0 : gain + machine.cost(task, starts[task]) - cost;
        return cost < kForbidden;
      });
      if (gain <= 0) continue;
      change.Place(order, starts, machine, [&](int task, int start) {
        starts[task] = start;
        return true;
      });
      std::ranges::sort(order.begin() + first, order.begin() + change.last + 1, {},
                        [&](int task) { return starts[task]; });
      has_gained = true;
    }
  }
  return has_gained;
}

}  // namespace

MachineSchedule ScheduleFrom(const std::vector<int>& order, const OneMachine& machine, int64_t work,
                             Meter& meter) {
  const int64_t count = machine.num_tasks();
  const int64_t end = meter.work() + work;
  meter.Charge(2 * rates::kTimeOrder(count, count * machine.slack()));
  std::vector<int> starts = TimeExactly(order, machine).starts;
  if (starts.empty()) return {};
  // Near places cost least to try, so each gain sends it back to those.
  for (int distance = 1; distance < count && meter.work() < end && !meter.Stopped();) {
    meter.Charge(rates::kSweepOrder(count, (count - distance) * (distance + 1)));
    distance = Sweep(distance, starts, machine) ? std::max(distance / 2, 1) : distance + 1;
  }
  return TimeExactly(OrderOf(starts), machine);
}

// The machine's time has a rent. It falls to 0 at the end of a busy stretch, and over each task by
// what a unit's delay would cost that task, so that no task gains by a small shift. A task's price
// is the least that it can pay in cost and rent.
TaskPrices PricesAround(const MachineSchedule& schedule, const OneMachine& machine, Meter& meter) {
  TaskPrices prices(machine.num_tasks() + 1);
  if (schedule.starts.empty()) return prices;
  meter.Charge(rates::kTimeOrder(machine.num_tasks(), prices.size() * machine.horizon()));
  std::vector<double> rent(machine.horizon() + 1);
  const std::vector<int> order = OrderOf(schedule.starts);
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    const int start = schedule.starts[*task], duration = machine.duration(*task);
    const Cost later = start + 1 < machine.horizon() ? machine.cost(*task, start + 1) : kForbidden;
    const Cost earlier = start > 0 ? machine.cost(*task, start - 1) : kForbidden;
    const Cost here = machine.cost(*task, start);
    const Cost slope = later < kForbidden     ? later - here
                       : earlier < kForbidden ? here - earlier
                                              : 0;
    for (int t = start + duration - 1; t >= start; --t) {
      rent[t] = std::max(rent[t + 1] + static_cast<double>(slope) / duration, 0.0);
    }
  }
  std::exclusive_scan(rent.begin(), rent.end(), rent.begin(), 0.0);
  const Cost most = machine.max_price() / machine.scale();
  for (const int task : order) {
    auto least = static_cast<double>(most);
    for (int t = 0; t + machine.duration(task) <= machine.horizon(); ++t) {
      least = std::min(least, static_cast<double>(machine.cost(task, t)) +
                                  rent[t + machine.duration(task)] - rent[t]);
    }
    prices[task] = std::llround(least * static_cast<double>(machine.scale()));
  }
  return prices;
}

}  // namespace trailbound::internal
