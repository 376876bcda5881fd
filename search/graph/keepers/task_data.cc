#include "search/graph/keepers/task_data.h"

#include <algorithm>

namespace trailbound::internal::graph {
namespace {

// Calls visit(task, node) on each node that the task's data depend on. The origin is task n.
void ForEachDatum(const expr::Shop& shop, auto visit) {
  for (const expr::Shop::Precedence& precedence : shop.precedences) {
    for (const expr::Term& term : precedence.lag.terms) visit(precedence.after, term.node);
    for (const expr::Node waiver : precedence.unless) visit(precedence.after, waiver);
  }
  for (const expr::Shop::Separation& separation : shop.separations) {
    for (const expr::Node waiver : separation.unless)
      visit(separation.first, waiver), visit(separation.second, waiver);
  }
  for (const expr::Shop::Resource& resource : shop.resources) {
    for (const expr::Shop::Use& use : resource.uses) {
      for (const expr::Node node : {use.duration, use.demand, use.present})
        visit(use.task < 0 ? shop.size() : use.task, node);
    }
  }
  for (const expr::Shop::Finish& finish : shop.finishes) {
    for (const expr::Term& term : finish.lag.terms) visit(finish.task, term.node);
  }
}

}  // namespace

void TaskData::Request(const expr::Shop& shop, Requests& requests) {
  requests.omitted.insert(requests.omitted.end(), shop.described.begin(), shop.described.end());
  requests.watched.insert(requests.watched.end(), shop.starts.begin(), shop.starts.end());
  ForEachDatum(shop, [&](int /*task*/, expr::Node node) { requests.watched.push_back(node); });
}

TaskData::TaskData(Walk& walk, const expr::Shop& shop)
    : walk_(walk), shop_(shop), tasks_(shop.size() + 1), lags_(shop.precedences.size()) {
  const Wiring& wiring = walk.wiring();
  const int n = size();
  const auto for_each_precedence = [&](bool is_release, auto visit) {
    for (int k = 0; k < std::ssize(shop.precedences); ++k) {
      if ((shop.precedences[k].before == expr::Shop::kOrigin) == is_release)
        visit(shop.precedences[k].before, shop.precedences[k].after, k);
    }
  };
  before_ = Lists<Arc>(n + 1, [&](auto add) {
    for_each_precedence(false, [&](int a, int b, int k) { add(b, Arc{a, k}); });
  });
  after_ = Lists<Arc>(n + 1, [&](auto add) {
    for_each_precedence(false, [&](int a, int b, int k) { add(a, Arc{b, k}); });
  });
  releases_ = Lists<int>(
      n + 1, [&](auto add) { for_each_precedence(true, [&](int, int b, int k) { add(b, k); }); });
  finishes_ = Lists<int>(n + 1, [&](auto add) {
    for (int k = 0; k < std::ssize(shop.finishes); ++k) add(shop.finishes[k].task, k);
  });
  rivals_ = Lists<Rival>(n + 1, [&](auto add) {
    for (int k = 0; k < std::ssize(shop.separations); ++k) {
      const auto& [first, second, gap, reverse_gap, unless] = shop.separations[k];
      add(first, Rival{second, unless.empty() ? -1 : k, reverse_gap, gap});
      add(second, Rival{first, unless.empty() ? -1 : k, gap, reverse_gap});
    }
  });
  uses_ = Lists<Use>(n + 1, [&](auto add) {
    for (int r = 0; r < std::ssize(shop.resources); ++r) {
      for (const auto& [task, offset, duration, demand, present] : shop.resources[r].uses) {
        has_profile_ |= task < 0 || !shop.resources[r].is_unary;
        add(task < 0 ? n : task,
            Use{r, offset, wiring.CellOf(duration), wiring.CellOf(demand), wiring.CellOf(present)});
      }
    }
  });
  readers_ = Lists<int>(wiring.num_cells(), [&](auto add) {
    ForEachDatum(shop, [&](int task, expr::Node node) { add(wiring.CellOf(node), task); });
  });
  for (int task = 0; task < n; ++task) {
    Task& own = tasks_[task];
    own.start = wiring.CellOf(shop.starts[task]);
    own.deadline = walk.domain(own.start).high();
    own.has_holes = walk.domain(own.start).has_holes();
    walk.Own(own.start);
  }
  FindModes();
}

void TaskData::FindModes() {
  constexpr size_t kMostCells = 200;
  const Wiring& wiring = walk_.wiring();
  std::vector<std::vector<VarId>> modes(size());
  for (int task = 0; task < size(); ++task) {
    std::vector<CellId> below;
    for (const Use& use : uses_[task])
      below.insert(below.end(), {use.duration, use.demand, use.present});
    for (const Rival& rival : rivals_[task]) {
      if (!uses_[task].empty() || rival.waivers < 0 || below.size() > kMostCells) continue;
      for (const expr::Node waiver : shop_.separations[rival.waivers].unless)
        below.push_back(wiring.CellOf(waiver));
    }
    for (size_t k = 0; k < below.size() && k < 4 * kMostCells; ++k) {
      if (walk_.IsFree(below[k]) && std::ranges::count(modes[task], below[k]) == 0)
        modes[task].push_back(below[k]);
      for (const Input& input : wiring.InputsOf(below[k])) below.push_back(input.cell);
    }
  }
  modes_ = Lists<VarId>(size(), [&](auto add) {
    for (int task = 0; task < size(); ++task) {
      for (const VarId x : modes[task]) add(task, x);
    }
  });
}

int64_t TaskData::ValueOf(const expr::LinearSum& lag) const {
  int64_t value = lag.constant;
  for (const auto [node, coefficient] : lag.terms)
    value += coefficient * walk_.value(walk_.wiring().CellOf(node));
  return value;
}

bool TaskData::AnyHolds(const std::vector<expr::Node>& conditions) const {
  return std::ranges::any_of(
      conditions, [&](expr::Node node) { return walk_.value(walk_.wiring().CellOf(node)) != 0; });
}

void TaskData::Read(int task) {
  Task& own = tasks_[task];
  const auto lag_of = [&](int k) {
    return AnyHolds(shop_.precedences[k].unless) ? kWaived : ValueOf(shop_.precedences[k].lag);
  };
  for (const Arc& arc : before_[task]) lags_[arc.lag] = lag_of(arc.lag);
  own.release = task < size() ? walk_.domain(own.start).low() : 0;
  for (const int k : releases_[task]) own.release = std::max(own.release, lag_of(k));
  own.finish = kWaived;
  for (const int k : finishes_[task])
    own.finish = std::max(own.finish, ValueOf(shop_.finishes[k].lag));

  for (const Stay& stay : own.stays) workload_ -= stay.end - stay.begin;
  own.stays.clear();
  own.draws.clear();
  for (const Use& use : uses_[task]) {
    if (walk_.value(use.present) == 0) continue;
    const int64_t duration = walk_.value(use.duration);
    if (duration < (shop_.resources[use.resource].is_strict && !has_profile_ ? 0 : 1)) continue;
    if (!has_profile_) {
      own.stays.push_back({use.resource, use.offset, use.offset + duration});
      workload_ += duration;
      continue;
    }
    if (own.draws.empty() || own.draws.back().begin != use.offset ||
        own.draws.back().duration != duration) {
      own.draws.push_back({use.offset, duration});
    }
    own.draws.back().needs.push_back({use.resource, walk_.value(use.demand)});
  }
  walk_.meter().Charge(20 + 10 * std::ssize(before_[task]) + 3 * std::ssize(uses_[task]));
}

}  // namespace trailbound::internal::graph
