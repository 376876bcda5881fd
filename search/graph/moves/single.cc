// The moves that change, swap or insert one variable.
#include <algorithm>

#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {
namespace {

constexpr int64_t kWorkPerDraw = 20;

class ChangeMove final : public Move {
 public:
  explicit ChangeMove(Toolkit& toolkit) : toolkit_(toolkit), walk_(toolkit.walk) {}

  void Step() override {
    const VarId x = walk_.random().Pick(toolkit_.free);
    walk_.Set(x, toolkit_.repairer.DrawOther(x));
    const VarId companion = toolkit_.rows.companions[x];
    if (companion >= 0 && walk_.random().Below(2) == 0)
      walk_.Set(companion, walk_.domain(companion).Draw(walk_.random()));
    walk_.Judge(walk_.Limit());
  }

 private:
  Toolkit& toolkit_;
  Walk& walk_;
};

class SwapMove final : public Move {
 public:
  explicit SwapMove(Toolkit& toolkit) : toolkit_(toolkit), walk_(toolkit.walk) {}

  void Step() override {
    SplitMix& random = walk_.random();
    const VarId x = random.Pick(toolkit_.grouped);
    const VarId y = toolkit_.DrawPartner(x);
    walk_.meter().Charge(kWorkPerDraw);
    if (walk_.value(x) == walk_.value(y)) return;
    toolkit_.repairer.BeginChain();
    const int64_t radix = toolkit_.radices[x];
    const int64_t difference = radix > 0 ? walk_.value(y) % radix - walk_.value(x) % radix : 0;
    bool is_made = false;
    if (radix > 0 && radix == toolkit_.radices[y] && random.Below(2) == 0) {
      // Only the quotients or only the remainders.
      const int64_t step =
          random.Below(2) == 0 ? difference : walk_.value(y) - walk_.value(x) - difference;
      is_made = walk_.Set(x, walk_.value(x) + step) && walk_.Set(y, walk_.value(y) - step);
    } else {
      is_made = toolkit_.Exchange(x, y, random.Below(4) > 0);
    }
    is_made ? void(walk_.Judge(walk_.Limit())) : walk_.Abandon();
  }

 private:
  Toolkit& toolkit_;
  Walk& walk_;
};

class InsertionMove final : public Move {
 public:
  explicit InsertionMove(Toolkit& toolkit) : walk_(toolkit.walk) {
    for (const std::span<const Input> inputs : toolkit.permutations) {
      const auto is_place = [&](const Input& input) {
        return walk_.IsFree(input.cell) && walk_.domain(input.cell).size() <= std::ssize(inputs);
      };
      if (std::ranges::all_of(inputs, is_place)) orders_.push_back(inputs);
    }
  }

  bool applies() const { return !orders_.empty(); }

  void Step() override {
    constexpr int kFurthest = 8;
    SplitMix& random = walk_.random();
    const std::span<const Input> order = random.Pick(orders_);
    const VarId x = random.Pick(order).cell;
    const int64_t from = walk_.value(x);
    const int64_t direction = random.Below(2) == 0 ? 1 : -1;
    const int64_t distance =
        2 + random.Below(random.Below(4) == 0 ? static_cast<int>(order.size()) : kFurthest);
    bool is_made = walk_.Set(x, from + direction * distance);
    for (size_t i = 0; i < order.size() && is_made; ++i) {
      const VarId y = order[i].cell;
      const int64_t ahead = direction * (walk_.value(y) - from);
      if (y != x && ahead > 0 && ahead <= distance)
        is_made = walk_.Set(y, walk_.value(y) - direction);
    }
    walk_.meter().Charge(2 * std::ssize(order));
    is_made ? void(walk_.Judge(walk_.Limit())) : walk_.Abandon();
  }

 private:
  Walk& walk_;
  std::vector<std::span<const Input>> orders_;
};

}  // namespace

std::unique_ptr<Move> MakeChangeMove(Toolkit& toolkit) {
  return toolkit.free.empty() ? nullptr : std::make_unique<ChangeMove>(toolkit);
}

std::unique_ptr<Move> MakeSwapMove(Toolkit& toolkit) {
  return toolkit.grouped.empty() ? nullptr : std::make_unique<SwapMove>(toolkit);
}

std::unique_ptr<Move> MakeInsertionMove(Toolkit& toolkit) {
  auto move = std::make_unique<InsertionMove>(toolkit);
  return move->applies() ? std::move(move) : nullptr;
}

}  // namespace trailbound::internal::graph
