// The moves of a few consecutive variables of a row.
#include <algorithm>

#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {
namespace {

constexpr int64_t kWorkPerDraft = 30;

// Collects a move's changes, and makes them only if every variable has its new number.
class Draft {
 public:
  explicit Draft(Toolkit& toolkit) : toolkit_(toolkit), walk_(toolkit.walk) {}

  bool is_valid() const { return is_valid_; }
  void Put(VarId x, int64_t number) {
    if (number == walk_.value(x)) return;
    is_valid_ = is_valid_ && walk_.IsFree(x) && walk_.domain(x).Contains(number);
    changes_.push_back({x, number});
  }
  // A companion comes along where it can.
  void Copy(VarId from, VarId to) {
    Put(to, walk_.value(from));
    const VarId u = toolkit_.rows.companions[from];
    const VarId v = toolkit_.rows.companions[to];
    if (u >= 0 && v >= 0) changes_.push_back({v, walk_.value(u)});
  }
  void Exchange(std::span<const VarId> left, std::span<const VarId> right) {
    for (size_t k = 0; k < left.size() && is_valid_; ++k) {
      Copy(left[k], right[k]);
      Copy(right[k], left[k]);
    }
  }

  void Submit() {
    walk_.meter().Charge(kWorkPerDraft + 4 * std::ssize(changes_));
    if (is_valid_ && !changes_.empty()) {
      for (const auto [x, number] : changes_) walk_.Set(x, number);
      walk_.Judge(walk_.Limit());
    }
    changes_.clear();
    is_valid_ = true;
  }

 private:
  Toolkit& toolkit_;
  Walk& walk_;
  std::vector<Repairer::Change> changes_;
  bool is_valid_ = true;
};

std::vector<std::span<const VarId>> FreeRows(const Toolkit& toolkit) {
  std::vector<std::span<const VarId>> rows;
  for (const std::vector<VarId>& row : toolkit.rows.variables) {
    if (std::ranges::any_of(row, [&](VarId x) { return toolkit.walk.IsFree(x); }))
      rows.emplace_back(row);
  }
  return rows;
}

class StretchMove final : public Move {
 public:
  explicit StretchMove(Toolkit& toolkit)
      : walk_(toolkit.walk), rows_(FreeRows(toolkit)), draft_(toolkit) {}

  void Step() override {
    enum { kSet, kSwap, kReverse, kShift, kNumKinds };
    constexpr int kLongestSet = 4;
    constexpr int kLongestTurn = 12;
    SplitMix& random = walk_.random();
    const std::span<const VarId> row = random.Pick(rows_);
    const int n = static_cast<int>(row.size());
    const int kind = random.Below(kNumKinds + 2) % kNumKinds;
    const int longest = kind <= kSwap ? kLongestSet : random.Below(8) == 0 ? n : kLongestTurn;
    const int length = std::min(n, 2 + random.Below(longest - 1));
    const int begin = random.Below(n - length + 1);
    const std::span<const VarId> stretch = row.subspan(begin, length);
    if (kind == kSet) {
      // Often a neighbouring run grows over it.
      const int beside = std::clamp(random.Below(2) == 0 ? begin - 1 : begin + length, 0, n - 1);
      const int64_t number =
          random.Below(2) == 0 ? walk_.value(row[beside]) : walk_.domain(stretch[0]).Draw(random);
      for (const VarId x : stretch) draft_.Put(x, number);
    } else if (kind == kSwap) {
      const int other = random.Below(n - length + 1);
      if (std::abs(other - begin) >= length) draft_.Exchange(stretch, row.subspan(other, length));
    } else {
      const int turn = random.Below(2) == 0 ? (random.Below(2) == 0 ? 1 : length - 1)
                                            : 1 + random.Below(length - 1);
      for (int k = 0; k < length && draft_.is_valid(); ++k) {
        draft_.Copy(stretch[kind == kReverse ? length - 1 - k : (k + turn) % length], stretch[k]);
      }
    }
    draft_.Submit();
  }

 private:
  Walk& walk_;
  std::vector<std::span<const VarId>> rows_;
  Draft draft_;
};

class CrossMove final : public Move {
 public:
  explicit CrossMove(Toolkit& toolkit)
      : walk_(toolkit.walk), rows_(FreeRows(toolkit)), draft_(toolkit) {}

  void Step() override {
    constexpr int kLongest = 10;
    SplitMix& random = walk_.random();
    const std::span<const VarId> one = random.Pick(rows_);
    const std::span<const VarId> two = random.Pick(rows_);
    const int n = static_cast<int>(std::min(one.size(), two.size()));
    const int length = 1 + random.Below(random.Below(16) == 0 ? n : kLongest);
    // A stretch may hang over either end, so that the ends are as likely to be in it.
    const int begin = random.Below(n + length - 1) - (length - 1);
    const int first = std::max(begin, 0);
    if (one.data() != two.data())
      draft_.Exchange(one.subspan(first, std::min(begin + length, n) - first), two.subspan(first));
    draft_.Submit();
  }

 private:
  Walk& walk_;
  std::vector<std::span<const VarId>> rows_;
  Draft draft_;
};

}  // namespace

std::unique_ptr<Move> MakeStretchMove(Toolkit& toolkit) {
  return FreeRows(toolkit).empty() ? nullptr : std::make_unique<StretchMove>(toolkit);
}

std::unique_ptr<Move> MakeCrossMove(Toolkit& toolkit) {
  return FreeRows(toolkit).size() < 2 ? nullptr : std::make_unique<CrossMove>(toolkit);
}

}  // namespace trailbound::internal::graph
