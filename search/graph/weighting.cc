#include "search/graph/weighting.h"

#include <algorithm>
#include <cmath>

#include "search/graph/tuning.h"

namespace trailbound::internal::graph {
namespace {

constexpr double kWidestRatio = 1e5;

}  // namespace

Weighting::Weighting(Walk& walk, std::span<const double> unit_weights)
    : walk_(walk),
      unit_weights_(unit_weights),
      hardness_(walk.wiring().num_families),
      spells_(hardness_.size()) {}

void Weighting::Reset(double hardness) {
  for (int c = 0; c < std::ssize(unit_weights_); ++c) walk_.state().SetWeight(c, unit_weights_[c]);
  walk_.meter().Charge(5 * std::ssize(unit_weights_));
  std::ranges::fill(hardness_, first_hardness_ = hardness);
  walk_.SetHardness(hardness_);
  refuge_.clear();
  ticks_astray_ = 0;
}

void Weighting::Tick() {
  const Meter& meter = walk_.meter();
  Invariants& state = walk_.state();
  is_broken_.assign(hardness_.size(), false);
  for (const int c : state.broken()) {
    is_broken_[walk_.wiring().constraints[c].family] = true;
    state.SetWeight(c, std::min(state.weight(c) * (1 + Param<"graph.weight_growth">(meter)),
                                kWidestRatio * unit_weights_[c]));
  }
  const double rise = Param<"graph.hardening">(meter);
  const double whole_part =
      std::pow(Param<"graph.feasible_part">(meter), 1 / static_cast<double>(hardness_.size()));
  for (size_t family = 0; family < hardness_.size(); ++family) {
    constexpr double kTicksToDouble = 5;
    const int spell = spells_[family] = is_broken_[family] ? spells_[family] + 1 : 0;
    const double step = spell > 0 ? rise * std::min(1 + spell / kTicksToDouble, 10.0)
                                  : -rise * (1 - whole_part) / whole_part;
    hardness_[family] = std::clamp(hardness_[family] * std::exp(step),
                                   first_hardness_ / kWidestRatio, first_hardness_ * kWidestRatio);
  }
  if (walk_.is_feasible()) {
    hardness_at_refuge_ = hardness_;
    refuge_ = walk_.Numbers();
    ticks_astray_ = 0;
  } else if (++ticks_astray_ > Param<"graph.patience">(meter) && !refuge_.empty()) {
    Retreat();
  }
  walk_.SetHardness(hardness_);
}

// What is still broken at such weights is beyond the moves to repair.
void Weighting::Retreat() {
  constexpr double kLesson = 2;
  ticks_astray_ = 0;
  for (size_t family = 0; family < hardness_.size(); ++family) {
    hardness_[family] = hardness_at_refuge_[family] *= spells_[family] > 0 ? kLesson : 1;
    spells_[family] = 0;
  }
  walk_.GoTo(refuge_, /*is_exact=*/false);
  if (!walk_.is_feasible()) walk_.GoTo(refuge_, /*is_exact=*/true);
}

}  // namespace trailbound::internal::graph
