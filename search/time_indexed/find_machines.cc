#include "search/time_indexed/find_machines.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <variant>

#include "model/evaluate.h"
#include "search/time_indexed/tuning.h"
#include "search/time_indexed/work_rates.h"

namespace trailbound::internal {
namespace {

// It starts at the number of the variable at its position, plus the offset.
struct ExclusiveTask {
  int position = 0;
  int64_t duration = 0;
  int64_t offset = 0;
};

struct ExclusiveTasks {
  std::vector<ExclusiveTask> tasks;
  bool is_whole = true;  // That they run one at a time is all that the function says.

  void Consider(ExclusiveTask task, int64_t demand, int64_t capacity) {
    const bool is_exclusive = task.duration > 0 && 2 * demand > capacity;
    if (is_exclusive) tasks.push_back(task);
    is_whole &= is_exclusive && demand <= capacity;
  }
};

// The tasks of fixed length that always take over half of a hard resource.
ExclusiveTasks ExclusiveTasksOf(const Function& function, Cost top) {
  ExclusiveTasks found;
  const auto* form = std::get_if<Tasks>(&function.form);
  if (form == nullptr || !form->enforcement.IsAlwaysHard(top)) return found;
  const bool is_shared = form->limit == Tasks::Limit::kCapacity;
  std::vector<bool> is_start(function.arity());
  for (const auto& [start, duration, demand, present] : form->tasks) {
    if (start.is_constant() || is_start[start.position] || !duration.is_constant() ||
        !present.AlwaysHolds() ||
        (is_shared && !(demand.is_constant() && form->capacity.is_constant()))) {
      found.is_whole = false;
      continue;
    }
    is_start[start.position] = true;
    found.Consider({start.position, duration.offset, start.offset}, is_shared ? demand.offset : 1,
                   is_shared ? form->capacity.offset : 1);
  }
  return found;
}

// The times origin + k * tick, for k up to `length`, hold every start and end.
struct MachineClock {
  int64_t origin = INT64_MAX;
  int64_t tick = 0;
  Wide length = 0;
};

MachineClock FitClock(const Function& function, const std::vector<ExclusiveTask>& tasks) {
  MachineClock clock;
  int64_t last_end = INT64_MIN;
  Wide busy = 0;
  for (const auto [i, duration, offset] : tasks) {
    clock.origin = std::min(clock.origin, function.numbers[i].min() + offset);
    last_end = std::max(last_end, function.numbers[i].max() + offset + duration);
    busy += duration;
  }
  for (const auto [i, duration, offset] : tasks) {
    const Numbering& starts = function.numbers[i];
    clock.tick = std::gcd(clock.tick, duration);
    for (ValueIndex a = 0; a < starts.size && clock.tick != 1; ++a) {
      clock.tick = std::gcd(clock.tick, starts[a] + offset - clock.origin);
    }
  }
  clock.length = std::max<Wide>(last_end - clock.origin, busy) / clock.tick;
  return clock;
}

class MachineFinder {
 public:
  MachineFinder(const Problem& problem, Cost upper_bound, Meter& meter)
      : problem_(problem),
        upper_bound_(upper_bound),
        meter_(meter),
        cells_left_(Param<"time_indexed.max_starts">(meter)),
        unary_(problem.num_variables()),
        is_taken_(problem.num_variables()) {}

  MachineRelaxation Find() && {
    found_.cheapest.assign(problem_.num_variables(), 0);
    std::vector<const Function*> wide;
    for (const Function& function : problem_.functions) {
      if (function.arity() == 0) AddConstant(Evaluate(function, {}));
      if (function.arity() == 1) unary_[function.scope[0]].push_back(&function);
      if (function.arity() > 1) wide.push_back(&function);
    }
    // Larger machines have the first claim on a variable's costs.
    std::stable_sort(wide.begin(), wide.end(),
                     [](auto* a, auto* b) { return a->arity() > b->arity(); });
    found_.is_whole = true;
    for (const Function* function : wide) found_.is_whole &= AddMachine(*function);
    for (VarId x = 0; x < problem_.num_variables() && !found_.machines.empty(); ++x) {
      const ValueIndex size = problem_.variables[x].size;
      if (is_taken_[x] || unary_[x].empty() || size > cells_left_) continue;
      cells_left_ -= size;
      TakeCosts(x);
    }
    return std::move(found_);
  }

 private:
  struct Candidate {
    OneMachine::Job job;
    VarId variable = 0;
    std::vector<ValueIndex> values;
    int due = 0;  // The last end at which it costs nothing.
  };

  void AddConstant(Cost cost) { found_.constant = SaturatingAdd(found_.constant, cost); }

  // A variable's unary costs above their least. A second taker learns only which are forbidden.
  std::vector<Cost> TakeCosts(VarId x) {
    if (meter_.Stopped()) return {};
    std::vector<Cost> costs(problem_.variables[x].size);
    for (ValueIndex a = 0; a < costs.size(); ++a) {
      for (const Function* function : unary_[x]) {
        costs[a] = SaturatingAdd(costs[a], Evaluate(*function, Tuple(&a, 1)));
      }
    }
    meter_.Charge(rates::kListStarts(costs.size() * (1 + unary_[x].size())));
    const auto cheapest = std::min_element(costs.begin(), costs.end());
    const Cost least = *cheapest;
    found_.cheapest[x] = cheapest - costs.begin();
    for (Cost& cost : costs) {
      cost = cost >= upper_bound_ ? kForbidden : is_taken_[x] ? 0 : cost - least;
    }
    if (!is_taken_[x]) AddConstant(least);
    is_taken_[x] = true;
    return costs;
  }

  Candidate MakeCandidate(const Function& function, ExclusiveTask task, const MachineClock& clock) {
    const Numbering& starts = function.numbers[task.position];
    const auto ticks = [&](int64_t time) { return static_cast<int>(time / clock.tick); };
    const int size = ticks(starts.max() + task.offset - clock.origin) + 1;
    const int duration = ticks(task.duration);
    Candidate candidate = {.job = {duration, std::vector<Cost>(size, kForbidden)},
                           .variable = function.scope[task.position],
                           .values = std::vector<ValueIndex>(size, kNoValue)};
    const std::vector<Cost> costs = TakeCosts(candidate.variable);
    for (ValueIndex a = 0; a < costs.size(); ++a) {
      const int t = ticks(starts[a] + task.offset - clock.origin);
      candidate.job.costs[t] = costs[a];
      candidate.values[t] = a;
      if (costs[a] == 0) candidate.due = std::max(candidate.due, t + duration);
    }
    return candidate;
  }

  // Returns whether the function became a machine, with all its tasks.
  bool AddMachine(const Function& function) {
    const auto [tasks, is_whole] = ExclusiveTasksOf(function, upper_bound_);
    const auto has_costs = [&](const ExclusiveTask& task) {
      const VarId x = function.scope[task.position];
      return !is_taken_[x] && !unary_[x].empty();
    };
    if (tasks.size() < 2 || std::ranges::none_of(tasks, has_costs)) return false;
    const MachineClock clock = FitClock(function, tasks);
    const Wide cells = clock.length * (tasks.size() + 1);
    constexpr int64_t kBytesPerCell = 80;
    if (cells > cells_left_ || !meter_.TryMemory(kBytesPerCell * static_cast<int64_t>(cells))) {
      return false;
    }
    cells_left_ -= static_cast<int64_t>(cells);

    std::vector<Candidate> candidates;
    Cost unit = 0;
    for (const ExclusiveTask& task : tasks) {
      candidates.push_back(MakeCandidate(function, task, clock));
      for (const Cost cost : candidates.back().job.costs) {
        if (cost < kForbidden && unit != 1) unit = std::gcd(unit, cost);
      }
    }
    if (unit == 0) return false;
    std::stable_sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
      return std::tie(a.due, a.job.duration) < std::tie(b.due, b.job.duration);
    });
    std::vector<OneMachine::Job> jobs;
    std::vector<VarId> variables;
    std::vector<std::vector<ValueIndex>> values;
    for (Candidate& candidate : candidates) {
      for (Cost& cost : candidate.job.costs) cost = cost < kForbidden ? cost / unit : cost;
      jobs.push_back(std::move(candidate.job));
      variables.push_back(candidate.variable);
      values.push_back(std::move(candidate.values));
    }
    found_.machines.push_back({OneMachine(jobs), unit, std::move(variables), std::move(values)});
    meter_.Charge(rates::kListStarts(cells));
    return is_whole;
  }

  const Problem& problem_;
  const Cost upper_bound_;
  Meter& meter_;
  int64_t cells_left_;
  std::vector<std::vector<const Function*>> unary_;
  std::vector<bool> is_taken_;
  MachineRelaxation found_;
};

}  // namespace

bool HasMachine(const Problem& problem) {
  return std::ranges::any_of(problem.functions, [&](const Function& function) {
    return ExclusiveTasksOf(function, problem.top).tasks.size() > 1;
  });
}

MachineRelaxation FindMachines(const Problem& problem, Cost upper_bound, Meter& meter) {
  MachineRelaxation found = MachineFinder(problem, upper_bound, meter).Find();
  // Once the meter has stopped, costs were left unread.
  return meter.Stopped() ? MachineRelaxation() : std::move(found);
}

}  // namespace trailbound::internal
