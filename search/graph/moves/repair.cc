// The move that starts from a broken constraint.
#include <vector>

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

}  // namespace

std::unique_ptr<Move> MakeRepairMove(Toolkit& toolkit) {
  return toolkit.walk.wiring().constraints.empty() ? nullptr
                                                   : std::make_unique<RepairMove>(toolkit);
}

}  // namespace trailbound::internal::graph
