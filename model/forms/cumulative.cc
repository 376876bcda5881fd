#include "model/forms/cumulative.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/limits.h"

namespace trailbound::internal {
namespace {

// The times at which some task may start or end. The load is constant between two of them.
std::vector<int64_t> Breakpoints(const Resource& form, std::span<const Numbering> numbers) {
  std::vector<int64_t> times;
  for (int i = 0; i < numbers.size(); ++i) {
    for (ValueIndex a = 0; a < numbers[i].size; ++a) {
      times.insert(times.end(), {numbers[i][a], numbers[i][a] + form.tasks[i].duration});
    }
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

// Calls visit(position, value, first, end) with the stretches between breakpoints that each start
// of each task with a demand would occupy.
template <typename Visit>
void ForEachStart(const Resource& form, std::span<const Numbering> numbers,
                  const std::vector<int64_t>& times, Visit visit) {
  const auto stretch = [&](int64_t t) {
    return std::ranges::lower_bound(times, t) - times.begin();
  };
  for (int i = 0; i < numbers.size(); ++i) {
    for (ValueIndex a = 0; a < numbers[i].size && form.tasks[i].demand > 0; ++a) {
      visit(i, a, stretch(numbers[i][a]), stretch(numbers[i][a] + form.tasks[i].duration));
    }
  }
}

}  // namespace

Cost Resource::Overload(std::span<const int64_t> starts) const {
  std::vector<std::pair<int64_t, int64_t>> steps;  // A time, and how the load changes.
  steps.reserve(2 * tasks.size());
  for (size_t i = 0; i < tasks.size(); ++i) {
    steps.emplace_back(starts[i], tasks[i].demand);
    steps.emplace_back(starts[i] + tasks[i].duration, -tasks[i].demand);
  }
  std::sort(steps.begin(), steps.end());
  Cost overload = 0;
  int64_t load = 0;
  for (size_t k = 0; k + 1 < steps.size(); ++k) {
    load += steps[k].second;
    if (load <= capacity) continue;
    overload = Saturate(overload + Wide{load - capacity} * (steps[k + 1].first - steps[k].first));
  }
  return overload;
}

Cost Resource::Evaluate(const Arguments& arguments) const {
  std::vector<int64_t> starts(tasks.size());
  for (int i = 0; i < arguments.arity(); ++i) starts[i] = arguments.NumberAt(i);
  return SaturatingMultiply(weight, Overload(starts));
}

void Resource::Validate(FormChecker& check) const {
  if (!check.Require(tasks.size() == check.arity(), "each variable needs one task")) return;
  check.Require(capacity >= 0 && weight >= 0, "the capacity or the weight is negative");
  Wide demands = 0;
  for (const Task& task : tasks) {
    demands += task.demand;
    check.Require(task.duration >= 0 && task.duration <= kHorizon && task.demand >= 0 &&
                      demands <= kMaxRowSum,
                  "a duration or a demand is negative or too large");
  }
  check.InRange("the capacity", capacity, 0, kMaxRowSum);
  check.Costs({weight});
  check.HasNumbers(kHorizon);
}

// Checkpoints hold the top, so wherever there are rows the ceiling is theirs, as is the hash.
Cost Resource::Ceiling(const Ceilings& ceilings) const {
  if (weight >= ceilings.top) return 0;
  if (expanded_size <= kMaxExpansion) return Expand(ceilings.numbers).Ceiling(ceilings);
  Cost energy = 0;
  for (const Task& task : tasks) energy = Saturate(energy + Wide{task.duration} * task.demand);
  return ceilings.Times(weight, energy);
}

void Resource::Scale(const Scaler& scale) { scale(weight); }

LinearRows Resource::Expand(std::span<const Numbering> numbers) const {
  const std::vector<int64_t> times = Breakpoints(*this, numbers);
  std::vector<Row> rows(times.size() - 1);
  ForEachStart(*this, numbers, times, [&](int i, ValueIndex a, int64_t first, int64_t end) {
    for (int64_t k = first; k < end; ++k) rows[k].terms.push_back({i, a, tasks[i].demand});
  });
  for (size_t k = 0; k < rows.size(); ++k) {
    rows[k].high = capacity;
    rows[k].shortage = rows[k].excess = SaturatingMultiply(weight, times[k + 1] - times[k]);
    rows[k].Trim();
  }
  std::erase_if(rows, [](const Row& row) { return row.terms.empty(); });
  return {std::move(rows)};
}

int64_t Resource::CountExpansion(std::span<const Numbering> numbers) const {
  Wide values = 0;
  Wide fewest = 0;  // A task with consecutive starts covers its own later ones.
  Wide magnitude = 0;
  for (int i = 0; i < numbers.size(); ++i) {
    values += numbers[i].size;
    if (values > kMaxExpansion / 2) return kForbidden;
    const Wide covering = std::min(numbers[i].size, tasks[i].duration);
    if (numbers[i].listed == nullptr && tasks[i].demand > 0)
      fewest += numbers[i].size * covering / 2;
    magnitude += covering * tasks[i].demand;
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
