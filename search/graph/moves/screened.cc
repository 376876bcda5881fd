// Moves that are first priced on the matrices alone. In the cold most end there, for a small part
// of what staging them costs.
#include <algorithm>
#include <bit>

#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {
namespace {

class ScreenedMove : public Move {
 public:
  explicit ScreenedMove(Toolkit& toolkit)
      : toolkit_(toolkit), walk_(toolkit.walk), scores_(*toolkit.scores) {}

  // In batches, since catching up reads every site.
  void Step() override {
    constexpr int64_t kWorkPerDraw = 12;
    Meter& meter = walk_.meter();
    scores_.CatchUp();
    for (const int64_t end = meter.work() + 1000 + int64_t{8} * scores_.num_sites();
         meter.work() < end;) {
      meter.Charge(kWorkPerDraw);
      if (!Draw()) continue;
      const double limit = walk_.Limit();
      if (walk_.aim().softness * scores_.Rise(shifts_) <= limit && Try(limit)) scores_.CatchUp();
    }
  }

 protected:
  // Fills in the shifts. False if they would make two rivals equal, or cannot be made.
  virtual bool Draw() = 0;

  Toolkit& toolkit_;
  Walk& walk_;
  PairScores& scores_;
  std::vector<PairScores::Shift> shifts_;

 private:
  bool Try(double limit) {
    Repairer& repairer = toolkit_.repairer;
    repairer.BeginChain();
    moved_.clear();
    for (const auto [site, label] : shifts_) {
      if (!repairer.Suggest(Wish::Equal(scores_.cell(site), scores_.ValueOf(label)))) {
        walk_.Abandon();
        return false;
      }
      repairer.MakeSuggested();
      moved_.push_back(repairer.changes()[0].x);
    }
    walk_.state().Propagate();
    for (size_t k = 0; k < moved_.size() && walk_.Rise() > limit && !walk_.is_probing(); ++k)
      Reseat(moved_[k]);
    return walk_.Judge(limit);
  }

  // Where a variable is one part of a pair, as a period is with a room, gives the other part the
  // best of a few values.
  void Reseat(VarId moved) {
    constexpr int64_t kMostTries = 8;
    const int64_t radix = toolkit_.radices[moved];
    const VarId x = radix > 0 ? moved : toolkit_.rows.companions[moved];
    if (x < 0 || !walk_.IsFree(x)) return;
    Invariants& state = walk_.state();
    const Invariants::Mark mark = state.mark();
    const int64_t present = walk_.value(x);
    const int64_t choices = radix > 0 ? radix : walk_.domain(x).size();
    const int64_t first = Domain::DrawBelow(choices, walk_.random());
    int64_t best = present;
    double least = walk_.Rise();
    for (int64_t k = 0; k < std::min(choices, kMostTries); ++k) {
      const int64_t rank = (first + k) % choices;
      const int64_t number =
          radix > 0 ? present - present % radix + rank : walk_.domain(x).At(rank);
      if (number == present || !walk_.Set(x, number)) continue;
      state.Propagate();
      if (walk_.Rise() < least) least = walk_.Rise(), best = number;
      state.Undo(mark);
    }
    walk_.Set(x, best);
    state.Propagate();
  }

  std::vector<VarId> moved_;
};

// One site takes another label, its rivals there take the first, and so on.
class KempeMove final : public ScreenedMove {
 public:
  KempeMove(Toolkit& toolkit, size_t longest) : ScreenedMove(toolkit), longest_(longest) {}

 private:
  bool Draw() override {
    const int first = walk_.random().Below(scores_.num_sites());
    const int labels[] = {scores_.label(first), walk_.random().Below(scores_.num_labels())};
    if (labels[0] == labels[1] || !scores_.Has(first, labels[1])) return false;
    const size_t words = scores_.Rivals(first).size();
    taken_.assign(words, 0);
    taken_[first / 64] = uint64_t{1} << first % 64;
    shifts_.assign(1, {first, labels[1]});
    bool is_valid = true;
    size_t k = 0;
    for (; k < shifts_.size() && is_valid; ++k) {
      const auto [site, label] = shifts_[k];
      const int vacated = labels[0] + labels[1] - label;
      const std::span<const uint64_t> rivals = scores_.Rivals(site);
      const std::span<const uint64_t> holders = scores_.Holders(label);
      for (size_t word = 0; word < words; ++word) {
        uint64_t met = rivals[word] & holders[word] & ~taken_[word];
        for (taken_[word] |= met; met != 0; met &= met - 1) {
          shifts_.push_back({static_cast<int>(64 * word) + std::countr_zero(met), vacated});
          is_valid = is_valid && scores_.Has(shifts_.back().site, vacated);
        }
      }
      is_valid = is_valid && shifts_.size() <= longest_;
    }
    walk_.meter().Charge(static_cast<int64_t>(k * (8 + words) + 5 * shifts_.size()));
    return is_valid;
  }

  size_t longest_;
  std::vector<uint64_t> taken_;
};

class ScreenedSwapMove final : public ScreenedMove {
 public:
  using ScreenedMove::ScreenedMove;

 private:
  bool Draw() override {
    const int one = walk_.random().Below(scores_.num_sites());
    const int two = walk_.random().Below(scores_.num_sites());
    shifts_ = {{one, scores_.label(two)}, {two, scores_.label(one)}};
    return shifts_[0].label != shifts_[1].label && Fits(shifts_[0], two) && Fits(shifts_[1], one);
  }

  bool Fits(PairScores::Shift shift, int leaving) const {
    const std::span<const uint64_t> rivals = scores_.Rivals(shift.site);
    const std::span<const uint64_t> holders = scores_.Holders(shift.label);
    walk_.meter().Charge(3 + std::ssize(rivals));
    for (int word = 0; word < std::ssize(rivals); ++word) {
      const uint64_t left = word == leaving / 64 ? uint64_t{1} << leaving % 64 : 0;
      if ((rivals[word] & holders[word] & ~left) != 0) return false;
    }
    return scores_.Has(shift.site, shift.label);
  }
};

}  // namespace

std::unique_ptr<Move> MakeKempeMove(Toolkit& toolkit, int longest) {
  return toolkit.scores ? std::make_unique<KempeMove>(toolkit, longest) : nullptr;
}

std::unique_ptr<Move> MakeScreenedSwapMove(Toolkit& toolkit) {
  return toolkit.scores ? std::make_unique<ScreenedSwapMove>(toolkit) : nullptr;
}

}  // namespace trailbound::internal::graph
