#include "search/graph/invariants/load_profile.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "search/graph/invariants/invariants.h"

namespace trailbound::internal::graph {
namespace {

class LoadProfile final : public Global {
 public:
  LoadProfile(std::vector<Input> inputs, expr::Interval horizon)
      : Global(std::move(inputs)),
        horizon_(horizon),
        loads_(horizon.high - horizon.low + 1),
        placed_(size() / 4) {}

  int64_t Reset(Invariants& invariants) override {
    capacity_ = invariants.value(input(0));
    std::ranges::fill(loads_, 0);
    std::ranges::fill(placed_, Placed());
    dirty_.resize(placed_.size());
    std::iota(dirty_.begin(), dirty_.end(), 0);
    return Update(invariants, 0);
  }

  bool Notify(Invariants& invariants, int position, int64_t /*from*/, int64_t /*to*/) override {
    const int task = (position - 1) / 4;
    if (placed_[task].demand == 0 && invariants.value(Field(task, kPresent)) == 0) return false;
    dirty_.push_back(task);
    return true;
  }

  int64_t Update(Invariants& invariants, int64_t overload) override {
    for (const int task : dirty_) {
      Placed& placed = placed_[task];
      overload += Load(invariants, placed, -placed.demand);
      const auto read = [&](int field) { return invariants.value(Field(task, field)); };
      const auto instant = [&](int64_t time) {
        return std::clamp(time, horizon_.low, horizon_.high) - horizon_.low;
      };
      invariants.Store(placed.begin, instant(read(kStart)));
      invariants.Store(placed.end, instant(read(kStart) + read(kDuration)));
      invariants.Store(placed.demand, read(kPresent) * read(kDemand));
      overload += Load(invariants, placed, placed.demand);
    }
    dirty_.clear();
    return overload;
  }

  // A task that runs in an overload goes elsewhere, or is left out.
  std::optional<Advice> Advise(Invariants& invariants, const Wish& wish,
                               SplitMix& random) override {
    const int n = static_cast<int>(placed_.size());
    const bool prefers_moved = random.Below(2) == 0;
    int chosen = -1;
    for (int k = 0, task = random.Below(n); k < n; ++k, task = task + 1 < n ? task + 1 : 0) {
      const Placed& placed = placed_[task];
      const auto is_over = [&](int64_t load) { return load > capacity_; };
      if (placed.demand == 0 || std::none_of(&loads_[placed.begin], &loads_[placed.end], is_over))
        continue;
      chosen = task;
      const CellId start = Field(task, kStart);
      if (!prefers_moved || invariants.value(start) != invariants.kept(start)) break;
    }
    invariants.Charge(n);
    if (chosen < 0) return Global::Advise(invariants, wish, random);
    const CellId start = Field(chosen, kStart);
    const bool is_optional = invariants.wiring().cells[Field(chosen, kPresent)].bounds.low == 0;
    if (is_optional &&
        (invariants.value(start) != invariants.kept(start) || random.Below(2) == 0)) {
      return Advice{Wish::Equal(Field(chosen, kPresent), 0)};
    }
    return Advice{Wish::Unequal(start, invariants.value(start))};
  }

 private:
  enum : int { kStart, kDuration, kDemand, kPresent };
  struct Placed {
    int64_t begin = 0;
    int64_t end = 0;
    int64_t demand = 0;
  };

  CellId Field(int task, int field) const { return input(1 + 4 * task + field); }

  // Returns what the overload rises by.
  int64_t Load(Invariants& invariants, const Placed& placed, int64_t demand) {
    int64_t rise = 0;
    for (int64_t t = placed.begin; demand != 0 && t < placed.end; ++t) {
      rise += std::max(loads_[t] + demand, capacity_) - std::max(loads_[t], capacity_);
      invariants.Store(loads_[t], loads_[t] + demand);
    }
    invariants.Charge(5 + 3 * (placed.end - placed.begin));
    return rise;
  }

  expr::Interval horizon_;
  int64_t capacity_ = 0;
  std::vector<int64_t> loads_;
  std::vector<Placed> placed_;
  std::vector<int> dirty_;
};

}  // namespace

std::optional<expr::Interval> ShortHorizonOf(const expr::Graph& graph, expr::Node node) {
  constexpr int64_t kMostInstantsPerTask = 256;
  const expr::Entry& entry = graph[node];
  if (entry.kind != expr::Kind::kTasks && entry.kind != expr::Kind::kOverload) return std::nullopt;
  const expr::Entry& capacity = graph[entry.operands[0]];
  if (capacity.kind != expr::Kind::kConstant || capacity.low < 0) return std::nullopt;
  const bool is_strict = entry.kind == expr::Kind::kTasks &&
                         entry.numbers[0] == static_cast<int64_t>(Tasks::Limit::kStrictNoOverlap);
  const int64_t num_tasks = std::ssize(entry.operands) / 4;
  expr::Interval horizon = {expr::kBeyond, -expr::kBeyond};
  for (size_t i = 1; i < entry.operands.size(); i += 4) {
    const expr::Entry& start = graph[entry.operands[i]];
    const expr::Entry& duration = graph[entry.operands[i + 1]];
    const expr::Entry& demand = graph[entry.operands[i + 2]];
    // Sorting all the tasks again takes about as long as moving one of this length.
    if (duration.low < (is_strict ? 1 : 0) || duration.high > 10 * num_tasks || demand.low < 0 ||
        demand.high > INT32_MAX)
      return std::nullopt;
    horizon = {std::min(horizon.low, start.low),
               std::max(horizon.high, start.high + duration.high)};
  }
  if (num_tasks == 0 || horizon.high - horizon.low > kMostInstantsPerTask * num_tasks)
    return std::nullopt;
  return horizon;
}

std::unique_ptr<Global> MakeLoadProfile(std::vector<Input> inputs, expr::Interval horizon) {
  return std::make_unique<LoadProfile>(std::move(inputs), horizon);
}

}  // namespace trailbound::internal::graph
