#include "search/time_indexed/find_machines.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <variant>

#include "base/work_rates.h"
#include "model/evaluate.h"
#include "search/time_indexed/tuning.h"

namespace trailbound::internal {
namespace {

// The positions of the tasks that take over half of a hard resource.
std::vector<int> ExclusiveTasks(const Function& function, Cost top) {
  const auto* resource = std::get_if<Resource>(&function.form);
  if (resource == nullptr || resource->weight < top) return {};
  std::vector<int> positions;
  for (int i = 0; i < function.arity(); ++i) {
    const Resource::Task& task = resource->tasks[i];
    if (task.duration > 0 && 2 * task.demand > resource->capacity) positions.push_back(i);
  }
  return positions;
}

// The times origin + k * tick, for k up to `length`, hold every start and end.
struct MachineClock {
  int64_t origin = INT64_MAX;
  int64_t tick = 0;
  Wide length = 0;
};

MachineClock FitClock(const Function& function, const std::vector<int>& positions) {
  const std::vector<Resource::Task>& tasks = std::get<Resource>(function.form).tasks;
  MachineClock clock;
  int64_t last_end = INT64_MIN;
  Wide busy = 0;
  for (const int i : positions) {
    clock.origin = std::min(clock.origin, function.numbers[i].min());
    last_end = std::max(last_end, function.numbers[i].max() + tasks[i].duration);
    busy += tasks[i].duration;
  }
  for (const int i : positions) {
    const Numbering& starts = function.numbers[i];
    clock.tick = std::gcd(clock.tick, tasks[i].duration);
    for (ValueIndex a = 0; a < starts.size && clock.tick != 1; ++a) {
      clock.tick = std::gcd(clock.tick, starts[a] - clock.origin);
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

  Candidate MakeCandidate(const Function& function, int position, const MachineClock& clock) {
    const Numbering& starts = function.numbers[position];
    const auto ticks = [&](int64_t time) { return static_cast<int>(time / clock.tick); };
    const int size = ticks(starts.max() - clock.origin) + 1;
    const int duration = ticks(std::get<Resource>(function.form).tasks[position].duration);
    Candidate candidate = {.job = {duration, std::vector<Cost>(size, kForbidden)},
                           .variable = function.scope[position],
                           .values = std::vector<ValueIndex>(size, kNoValue)};
    const std::vector<Cost> costs = TakeCosts(candidate.variable);
    for (ValueIndex a = 0; a < costs.size(); ++a) {
      const int t = ticks(starts[a] - clock.origin);
      candidate.job.costs[t] = costs[a];
      candidate.values[t] = a;
      if (costs[a] == 0) candidate.due = std::max(candidate.due, t + duration);
    }
    return candidate;
  }

  // Returns whether the function became a machine, with all its tasks.
  bool AddMachine(const Function& function) {
    const std::vector<int> positions = ExclusiveTasks(function, upper_bound_);
    const auto has_costs = [&](int i) {
      return !is_taken_[function.scope[i]] && !unary_[function.scope[i]].empty();
    };
    if (positions.size() < 2 || std::ranges::none_of(positions, has_costs)) return false;
    const MachineClock clock = FitClock(function, positions);
    const Wide cells = clock.length * (positions.size() + 1);
    constexpr int64_t kBytesPerCell = 80;
    if (cells > cells_left_ || !meter_.TryMemory(kBytesPerCell * static_cast<int64_t>(cells))) {
      return false;
    }
    cells_left_ -= static_cast<int64_t>(cells);

    std::vector<Candidate> candidates;
    Cost unit = 0;
    for (const int i : positions) {
      candidates.push_back(MakeCandidate(function, i, clock));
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
    return positions.size() == function.arity();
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
    return ExclusiveTasks(function, problem.top).size() > 1;
  });
}

MachineRelaxation FindMachines(const Problem& problem, Cost upper_bound, Meter& meter) {
  MachineRelaxation found = MachineFinder(problem, upper_bound, meter).Find();
  // Once the meter has stopped, costs were left unread.
  return meter.Stopped() ? MachineRelaxation() : std::move(found);
}

}  // namespace trailbound::internal
