// The moves that start from a broken constraint or from a term of the cost.
#include <algorithm>
#include <cmath>

#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {
namespace {

// Where no repair gains, the constraint's weight may rise, as in Morris's breakout method.
class RepairMove final : public Move {
 public:
  explicit RepairMove(Toolkit& toolkit)
      : toolkit_(toolkit), walk_(toolkit.walk), repairer_(toolkit.repairer) {}

  void Step() override {
    constexpr int kTries = 12;
    constexpr int64_t kWorkPerStep = 30;
    walk_.meter().Charge(kWorkPerStep);
    if (walk_.is_feasible() || walk_.is_probing()) return;
    const int c = walk_.random().Pick(walk_.state().broken());
    least_ = Walk::kNoRecord;
    for (int k = 0; k < kTries; ++k) {
      repairer_.BeginChain();
      if (!repairer_.SuggestFor(c)) continue;
      tried_ = repairer_.changes();
      if (k % 2 == 1) SwapWithPartner();
      Consider();
    }
    if (least_ < Walk::kNoRecord) {
      for (const auto [x, number] : best_) walk_.Set(x, number);
      if (walk_.Judge(walk_.Limit()) && least_ < 0) return;
    }
    if (walk_.breakout() > 0)
      walk_.SetWeight(c, walk_.state().weight(c) + walk_.breakout() * toolkit_.unit_weights[c]);
  }

 private:
  // In place of the suggested number, the variable takes a partner's, and gives it its own.
  void SwapWithPartner() {
    constexpr int kDraws = 8;
    const auto [x, wanted] = tried_[0];
    VarId y = toolkit_.DrawPartner(x);
    for (int k = 0; k < kDraws && walk_.value(y) != wanted; ++k) y = toolkit_.DrawPartner(x);
    if (walk_.value(y) == walk_.value(x) || !walk_.domain(x).Contains(walk_.value(y)) ||
        !walk_.domain(y).Contains(walk_.value(x)))
      return;
    tried_ = {{x, walk_.value(y)}, {y, walk_.value(x)}};
  }

  void Consider() {
    for (const auto [x, number] : tried_) walk_.Set(x, number);
    const double rise = walk_.Settle();
    if (rise < least_ && !walk_.state().cell_writes().empty()) {
      least_ = rise;
      best_ = tried_;
    }
    walk_.Abandon();
  }

  Toolkit& toolkit_;
  Walk& walk_;
  Repairer& repairer_;
  std::vector<Repairer::Change> tried_;
  std::vector<Repairer::Change> best_;
  double least_ = 0;
};

class ReliefMove final : public Move {
 public:
  ReliefMove(Toolkit& toolkit, std::vector<CellId> costly)
      : walk_(toolkit.walk), repairer_(toolkit.repairer), costly_(std::move(costly)) {}

  void Step() override {
    constexpr int64_t kWorkPerLook = 60;
    walk_.meter().Charge(kWorkPerLook);
    const std::optional<Wish> wish = WishToLower(walk_, walk_.random().Pick(costly_));
    repairer_.BeginChain();
    if (!wish || !repairer_.Suggest(*wish)) return;
    repairer_.MakeSuggested();
    walk_.Judge(walk_.Limit());
  }

 private:
  Walk& walk_;
  Repairer& repairer_;
  std::vector<CellId> costly_;
};

}  // namespace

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

std::unique_ptr<Move> MakeRepairMove(Toolkit& toolkit) {
  return toolkit.walk.wiring().constraints.empty() ? nullptr
                                                   : std::make_unique<RepairMove>(toolkit);
}

std::unique_ptr<Move> MakeReliefMove(Toolkit& toolkit) {
  std::vector<CellId> costly = CostlyCells(toolkit.walk.wiring());
  std::erase_if(costly, [&](CellId cell) { return cell < toolkit.walk.wiring().num_variables(); });
  return costly.empty() || toolkit.free.empty()
             ? nullptr
             : std::make_unique<ReliefMove>(toolkit, std::move(costly));
}

}  // namespace trailbound::internal::graph
