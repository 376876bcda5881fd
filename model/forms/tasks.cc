#include "model/forms/tasks.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace trailbound::internal {
namespace {

using TimedAmount = std::pair<int64_t, int64_t>;

// Each step is a time, and how the load changes.
Cost LoadAbove(int64_t capacity, std::vector<TimedAmount>& steps) {
  std::sort(steps.begin(), steps.end());
  Cost overload = 0;
  Wide load = 0;
  for (size_t k = 0; k + 1 < steps.size(); ++k) {
    load += steps[k].second;
    if (load <= capacity) continue;
    const Cost excess = Saturate(load - capacity);
    overload = Saturate(overload + Wide{excess} * (steps[k + 1].first - steps[k].first));
  }
  return overload;
}

// How far each task starts before the earlier ones end. Each span is a start and a duration.
Cost EarlyStarts(std::vector<TimedAmount>& spans) {
  std::sort(spans.begin(), spans.end());
  Cost total = 0;
  int64_t end = INT64_MIN;
  for (const auto& [start, duration] : spans) {
    if (start < end) total = SaturatingAdd(total, end - start);
    end = std::max(end, start + duration);
  }
  return total;
}

// The times at which some task may start or end. The load is constant between two of them.
std::vector<int64_t> Breakpoints(const Tasks& form, std::span<const Numbering> numbers) {
  std::vector<int64_t> times;
  for (int i = 0; i < numbers.size(); ++i) {
    for (ValueIndex a = 0; a < numbers[i].size; ++a) {
      times.insert(times.end(), {numbers[i][a], numbers[i][a] + form.tasks[i].duration.offset});
    }
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

// Calls visit(position, value, first, end) with the stretches between breakpoints that each start
// of each task with a demand would occupy.
template <typename Visit>
void ForEachStart(const Tasks& form, std::span<const Numbering> numbers,
                  const std::vector<int64_t>& times, Visit visit) {
  const auto stretch = [&](int64_t t) {
    return std::ranges::lower_bound(times, t) - times.begin();
  };
  for (int i = 0; i < numbers.size(); ++i) {
    for (ValueIndex a = 0; a < numbers[i].size && form.tasks[i].demand.offset > 0; ++a) {
      visit(i, a, stretch(numbers[i][a]), stretch(numbers[i][a] + form.tasks[i].duration.offset));
    }
  }
}

}  // namespace

Cost Tasks::Violation(const Arguments& arguments) const {
  const bool shared = limit == Limit::kCapacity;
  const int64_t room = shared ? capacity.In(arguments) : 1;
  Cost negatives = room < 0 ? 1 : 0;
  std::vector<TimedAmount> timed;
  timed.reserve(2 * tasks.size());
  for (const Task& task : tasks) {
    if (!task.present.In(arguments)) continue;
    const int64_t start = task.start.In(arguments);
    const int64_t duration = task.duration.In(arguments);
    const int64_t demand = shared ? task.demand.In(arguments) : 1;
    if (duration < 0 || demand < 0) {
      ++negatives;
    } else if (shared) {
      timed.insert(timed.end(), {{start, demand}, {start + duration, -demand}});
    } else if (duration > 0 || limit == Limit::kStrictNoOverlap) {
      timed.emplace_back(start, duration);
    }
  }
  return SaturatingAdd(negatives, shared ? LoadAbove(room, timed) : EarlyStarts(timed));
}

Cost Tasks::Evaluate(const Arguments& arguments) const {
  return by_overload ? SaturatingMultiply(enforcement.weight, Violation(arguments))
                     : enforcement.Evaluate(*this, arguments);
}

void Tasks::Validate(FormChecker& check) const {
  if (!by_overload) {
    enforcement.Validate(check);
    capacity.Validate(check);
    for (const auto& [start, duration, demand, present] : tasks) {
      for (const Operand& operand : {start, duration, demand}) operand.Validate(check);
      present.Validate(check);
    }
    return;
  }
  if (!check.Require(tasks.size() == check.arity(), "each variable needs one task")) return;
  check.Require(capacity.offset >= 0 && enforcement.weight >= 0,
                "the capacity or the weight is negative");
  Wide demands = 0;
  for (const Task& task : tasks) {
    demands += task.demand.offset;
    check.Require(task.duration.offset >= 0 && task.duration.offset <= kHorizon &&
                      task.demand.offset >= 0 && demands <= kMaxRowSum,
                  "a duration or a demand is negative or too large");
  }
  check.InRange("the capacity", capacity.offset, 0, kMaxRowSum);
  check.Costs({enforcement.weight});
  check.HasNumbers(kHorizon);
}

// No more than all the tasks' energy can be above the capacity.
Cost Tasks::Ceiling(const Ceilings& ceilings) const {
  if (!by_overload) return ceilings.Allowed(enforcement.weight);
  Cost energy = 0;
  for (const Task& task : tasks)
    energy = Saturate(energy + Wide{task.duration.offset} * task.demand.offset);
  return ceilings.Times(enforcement.weight, energy);
}

LinearRows Tasks::Expand(std::span<const Numbering> numbers) const {
  const std::vector<int64_t> times = Breakpoints(*this, numbers);
  std::vector<Row> rows(times.size() - 1);
  ForEachStart(*this, numbers, times, [&](int i, ValueIndex a, int64_t first, int64_t end) {
    for (int64_t k = first; k < end; ++k) rows[k].terms.push_back({i, a, tasks[i].demand.offset});
  });
  for (size_t k = 0; k < rows.size(); ++k) {
    rows[k].high = capacity.offset;
    rows[k].shortage = rows[k].excess =
        SaturatingMultiply(enforcement.weight, times[k + 1] - times[k]);
    rows[k].Trim();
  }
  std::erase_if(rows, [](const Row& row) { return row.terms.empty(); });
  return {std::move(rows)};
}

int64_t Tasks::CountExpansion(std::span<const Numbering> numbers) const {
  if (!by_overload) return kForbidden;
  Wide values = 0;
  Wide fewest = 0;  // A task with consecutive starts covers its own later ones.
  Wide magnitude = 0;
  for (int i = 0; i < numbers.size(); ++i) {
    values += numbers[i].size;
    if (values > kMaxExpansion / 2) return kForbidden;
    const Wide covering = std::min(numbers[i].size, tasks[i].duration.offset);
    if (numbers[i].listed == nullptr && tasks[i].demand.offset > 0)
      fewest += numbers[i].size * covering / 2;
    magnitude += covering * tasks[i].demand.offset;
  }
  if (fewest > kMaxExpansion || magnitude > kMaxRowSum) return kForbidden;
  const std::vector<int64_t> times = Breakpoints(*this, numbers);
  std::vector<int64_t> steps(times.size());
  ForEachStart(*this, numbers, times, [&](int, ValueIndex, int64_t first, int64_t end) {
    ++steps[first];
    --steps[end];
  });
  std::partial_sum(steps.begin(), steps.end(), steps.begin());
  int64_t size = 0;
  for (const int64_t terms : steps) size += terms > 0 ? terms + 2 : 0;
  return size;
}

}  // namespace trailbound::internal
