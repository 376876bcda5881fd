#include "search/graph/squeeze.h"

#include <algorithm>
#include <cstdlib>

namespace trailbound::internal::graph {
namespace {

std::vector<CellId> CostlyCells(const Wiring& wiring) {
  std::vector<CellId> costly;
  for (CellId cell = 0; cell < wiring.num_cells(); ++cell) {
    if (wiring.cells[cell].weight != 0 || wiring.cells[cell].first_price >= 0)
      costly.push_back(cell);
  }
  return costly;
}

// Of a cell with prices, the nearest cheaper value on one side.
std::optional<Wish> WishToLower(Walk& walk, CellId cell) {
  constexpr int64_t kFurthest = 16;
  const CellSpec& spec = walk.wiring().cells[cell];
  const int64_t value = std::clamp(walk.value(cell), spec.bounds.low, spec.bounds.high);
  if (spec.first_price < 0) {
    if (value == (spec.weight > 0 ? spec.bounds.low : spec.bounds.high)) return std::nullopt;
    return spec.weight > 0 ? Wish{cell, spec.bounds.low, value - 1}
                           : Wish{cell, value + 1, spec.bounds.high};
  }
  const auto price = [&](int64_t number) {
    return walk.wiring().prices[spec.first_price + number - spec.bounds.low] +
           spec.weight * static_cast<double>(number);
  };
  const int64_t step = walk.random().Below(2) == 0 ? 1 : -1;
  for (int64_t other = value + step; other >= spec.bounds.low && other <= spec.bounds.high &&
                                     std::abs(other - value) <= kFurthest;
       other += step) {
    if (price(other) < price(value)) return Wish::Equal(cell, other);
  }
  return std::nullopt;
}

// Of a few terms of the cost, the one that is nearest to being lower, such as the emptiest bin.
std::optional<Wish> NearestWish(Walk& walk, const std::vector<CellId>& costly) {
  constexpr int kDraws = 100;
  const auto distance = [&](const Wish& wish) {
    const CellSpec& spec = walk.wiring().cells[wish.cell];
    const int64_t value = walk.value(
        spec.kind == CellKind::kWithin ? walk.wiring().InputsOf(wish.cell)[0].cell : wish.cell);
    return std::abs(spec.kind == CellKind::kWithin
                        ? value - spec.numbers[0]
                        : value - std::clamp(value, wish.low, wish.high));
  };
  std::optional<Wish> nearest;
  for (int k = 0; k < kDraws; ++k) {
    const std::optional<Wish> wish = WishToLower(walk, walk.random().Pick(costly));
    if (wish && (!nearest || distance(*wish) < distance(*nearest))) nearest = wish;
  }
  return nearest;
}

// Takes the best of several steps towards the wish.
bool StepTowards(Toolkit& toolkit, const Wish& wish) {
  constexpr int kTries = 30;
  Walk& walk = toolkit.walk;
  std::vector<Repairer::Change> best;
  double least = Walk::kNoRecord;
  for (int k = 0; k < kTries; ++k) {
    toolkit.repairer.BeginChain();
    if (!toolkit.repairer.Suggest(wish)) continue;
    toolkit.repairer.MakeSuggested();
    if (walk.Settle() < least && !walk.state().cell_writes().empty()) {
      least = walk.Rise();
      best = toolkit.repairer.changes();
    }
    walk.Abandon();
  }
  for (const auto [x, number] : best) walk.Set(x, number);
  return walk.Judge(Walk::kNoRecord);
}

void Limit(Walk& walk, expr::Interval range) {
  const Bottleneck& extreme = walk.wiring().bottleneck;
  for (int c = extreme.first_constraint; c < extreme.end_constraint; ++c)
    walk.state().SetRange(c, range);
  walk.set_aim(walk.aim());
}

}  // namespace

bool IsOnPlateau(Toolkit& toolkit) {
  constexpr int kSamples = 200;
  constexpr double kLeastFlatPart = 0.5;
  Walk& walk = toolkit.walk;
  if (walk.wiring().bottleneck.cell != kNoCell) return true;
  int flat = 0;
  for (int k = 0; k < kSamples && !toolkit.free.empty(); ++k) {
    const VarId x = walk.random().Pick(toolkit.free);
    walk.Set(x, toolkit.repairer.DrawOther(x));
    walk.Settle();
    flat += walk.state().cost() == walk.state().kept_cost() ? 1 : 0;
    walk.Abandon();
  }
  return flat >= kLeastFlatPart * kSamples;
}

std::optional<double> Squeeze(Toolkit& toolkit, double ceiling) {
  Walk& walk = toolkit.walk;
  if (const Bottleneck& extreme = walk.wiring().bottleneck; extreme.cell != kNoCell) {
    const int64_t value = walk.value(extreme.cell);
    Limit(walk, extreme.is_maximum ? expr::Interval{.high = value - 1}
                                   : expr::Interval{.low = value + 1});
    return Walk::kNoRecord;
  }
  const std::vector<CellId> costly = CostlyCells(walk.wiring());
  walk.set_aim({.softness = 0, .ceiling = ceiling});
  std::optional<Wish> wish;
  for (int64_t steps = std::ssize(toolkit.free);
       steps > 0 && !costly.empty() && walk.state().cost() > ceiling && !walk.meter().Stopped();
       --steps) {
    if (!wish || wish->Allows(walk.value(wish->cell))) wish = NearestWish(walk, costly);
    if (!wish || !StepTowards(toolkit, *wish)) break;
  }
  return walk.state().cost() <= ceiling ? std::optional(ceiling) : std::nullopt;
}

void Release(Walk& walk) { Limit(walk, {}); }

}  // namespace trailbound::internal::graph
