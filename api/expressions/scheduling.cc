// Calendars, alternatives and setups. python/trailbound/_scheduling.py builds the same expressions.
#include <algorithm>
#include <optional>
#include <utility>

#include "api/expressions/expr_data.h"
#include "trailbound/patterns.h"

namespace trailbound::ex {
namespace {

// Nothing if two overlap, or one ends before it begins.
std::optional<std::vector<Break>> InOrder(std::vector<Break> breaks) {
  std::erase_if(breaks, [](const Break& pause) { return pause.begin == pause.end; });
  std::ranges::sort(breaks, {}, &Break::begin);
  Value last_end = kNoLow;
  for (const auto& [begin, end] : breaks) {
    if (begin < last_end || end < begin) return std::nullopt;
    last_end = end;
  }
  return breaks;
}

Expr BadBreaks() { return api::Faulty("breaks must not overlap, nor end before they begin"); }

bool IsAlwaysPresent(const Task& task) {
  const api::ExprData* const present = api::ExprData::Of(task.present);
  const Value* const number = present == nullptr ? nullptr : std::get_if<Value>(&present->leaf);
  return number != nullptr && *number == 1;
}

}  // namespace

std::vector<Task> WithBreaks(std::vector<Task> tasks, const std::vector<Break>& breaks,
                             const Expr& capacity) {
  const std::optional<std::vector<Break>> ordered = InOrder(breaks);
  if (!ordered) return {{BadBreaks()}};
  for (const auto& [begin, end] : *ordered) tasks.push_back({begin, Expr(end) - begin, capacity});
  return tasks;
}

// It counts in working time, in which a break is an instant, and adds each break that it passes.
Task Pausing(const Expr& start, const Expr& work, const std::vector<Break>& breaks) {
  const std::optional<std::vector<Break>> ordered = InOrder(breaks);
  if (!ordered) return {BadBreaks()};
  Expr done = start + work;
  for (const auto& [begin, end] : *ordered) done -= Min({Max({start, begin}), end}) - begin;
  Expr finish = done;
  Expr paused;
  for (const auto& [begin, end] : *ordered) {
    finish += (done > begin - paused) * (Expr(end) - begin);
    paused += Expr(end) - begin;
  }
  return {start, Max({finish - start, work})};
}

Task Spanning(const Expr& start, const Expr& end) { return {start, end - start}; }

std::vector<Task> Alternatives(const Expr& start, const std::vector<Expr>& durations,
                               const Expr& choice) {
  std::vector<Task> tasks;
  tasks.reserve(durations.size());
  for (int k = 0; k < std::ssize(durations); ++k) {
    tasks.push_back({.start = start, .duration = durations[k], .present = choice == k});
  }
  return tasks;
}

Expr NoOverlapWithSetups(const std::vector<Task>& tasks, const Matrix& setup) {
  const int64_t n = std::ssize(tasks);
  if (n > 0 && setup.shape() != std::vector{n, n}) {
    return api::Faulty("the setup times must have a row and a column for each task");
  }
  const auto precedes = [&](int64_t a, int64_t b) {
    return tasks[a].end() + Expr(setup.entries()[a * n + b]) <= tasks[b].start;
  };
  std::vector<Expr> rules;
  for (int64_t a = 0; a < n; ++a) {
    rules.push_back(Implies(tasks[a].present, tasks[a].duration >= 0));
    for (int64_t b = a + 1; b < n; ++b) {
      std::vector<Expr> ways = {precedes(a, b), precedes(b, a)};
      for (const int64_t i : {a, b}) {
        if (!IsAlwaysPresent(tasks[i])) ways.push_back(!tasks[i].present);
      }
      rules.push_back(Any(std::move(ways)));
    }
  }
  return All(std::move(rules));
}

// Fixed tasks fill what each stretch of time lacks of the largest capacity.
Expr CumulativeByTime(std::vector<Task> tasks, const std::vector<Value>& capacities) {
  if (capacities.empty() || std::ranges::min(capacities) < 0) {
    return api::Faulty("there must be at least one capacity, and none may be negative");
  }
  const int64_t horizon = std::ssize(capacities);
  const Value most = std::ranges::max(capacities);
  std::vector<Expr> rules;
  rules.reserve(tasks.size() + 1);
  for (const Task& task : tasks) {
    rules.push_back(Implies(task.present, task.start >= 0 && task.end() <= horizon));
  }
  for (int64_t begin = 0, end = 0; begin < horizon; begin = end) {
    while (end < horizon && capacities[end] == capacities[begin]) ++end;
    if (capacities[begin] < most) tasks.push_back({begin, end - begin, most - capacities[begin]});
  }
  rules.push_back(Cumulative(tasks, most));
  return All(std::move(rules));
}

}  // namespace trailbound::ex
