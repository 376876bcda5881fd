// Compound moves: a change, and the repairs that it calls for.
#include <algorithm>
#include <array>

#include "absl/container/flat_hash_map.h"
#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {
namespace {

// The order in which a chain takes up what it has broken. An equality through an element says where
// the change leads. An all-different then says which value comes back.
enum Urgency : uint8_t { kPointer, kDifferent, kEquality, kPair, kOther, kNumUrgencies };

Urgency UrgencyOf(const Invariants& state, const Constraint& constraint) {
  constexpr size_t kMostTerms = 4;
  if (constraint.cell == kNoCell) return kOther;
  if (constraint.matrix != nullptr) return kPair;
  const Wiring& wiring = state.wiring();
  CellId cell = constraint.cell;
  if (wiring.cells[cell].kind == CellKind::kGlobal)
    return state.GlobalOf(cell).IsSymmetric() ? kDifferent : kOther;
  if (constraint.range.low != constraint.range.high) return kOther;
  // Through a test, or the image that stands for one.
  while (wiring.cells[cell].num_inputs == 1) cell = wiring.InputsOf(cell)[0].cell;
  const auto is_element = [&](const Input& input) {
    return wiring.cells[input.cell].kind == CellKind::kElement;
  };
  const std::span<const Input> inputs = wiring.InputsOf(cell);
  if (is_element({cell}) ||
      (inputs.size() <= kMostTerms && std::ranges::any_of(inputs, is_element)))
    return kPointer;
  return inputs.size() <= kMostTerms ? kEquality : kOther;
}

class ChainMove : public Move {
 public:
  ChainMove(Toolkit& toolkit, bool chooses, int longest)
      : toolkit_(toolkit),
        walk_(toolkit.walk),
        state_(walk_.state()),
        repairer_(toolkit.repairer),
        longest_(longest),
        chooses_(chooses) {
    for (const Constraint& constraint : walk_.wiring().constraints)
      urgencies_.push_back(UrgencyOf(state_, constraint));
  }

  bool applies() const {
    return !toolkit_.free.empty() && std::ranges::any_of(urgencies_, [&](Urgency urgency) {
      return chooses_ || urgency != kOther;
    });
  }

  void Step() override {
    constexpr int kMostChoices = 3;
    SplitMix& random = walk_.random();
    repairer_.BeginChain();
    if (!Start()) return walk_.Abandon();
    const double limit = walk_.Limit();
    int links_left = longest_ + 4 * static_cast<int>(repairer_.length());
    choices_left_ = chooses_ ? 1 + random.Below(kMostChoices) : 0;
    follows_pairs_ = toolkit_.permutations.empty() || random.Below(2) == 0;
    seen_ = 0;
    for (std::vector<int>& waiting : waiting_) waiting.clear();
    while (links_left-- > 0 && Link()) continue;
    walk_.Judge(limit);
  }

 protected:
  virtual bool Start() {
    SplitMix& random = walk_.random();
    if (!toolkit_.permutations.empty() && random.Below(4) > 0) {
      const std::span<const Input> inputs = random.Pick(toolkit_.permutations);
      if (!repairer_.Suggest(
              Wish::Equal(random.Pick(inputs).cell, walk_.value(random.Pick(inputs).cell))))
        return false;
      repairer_.MakeSuggested();
      return true;
    }
    const VarId x = random.Pick(toolkit_.free);
    const VarId y = chooses_ && random.Below(2) == 0 ? toolkit_.DrawPartner(x) : x;
    return walk_.value(x) != walk_.value(y) ? toolkit_.Exchange(x, y, /*whole=*/true)
                                            : repairer_.Make(x, repairer_.DrawOther(x));
  }

  Toolkit& toolkit_;
  Walk& walk_;
  Invariants& state_;
  Repairer& repairer_;
  int longest_;

 private:
  // Makes one repair. False if there is none to make.
  bool Link() {
    state_.Propagate();
    for (const std::span<const Invariants::Write> writes = state_.degree_writes();
         seen_ < writes.size(); ++seen_) {
      const auto [c, before] = writes[seen_];
      if (state_.degree(c) > before) waiting_[urgencies_[c]].push_back(c);
    }
    for (int urgency = 0; urgency < kOther; ++urgency) {
      for (std::vector<int>& waiting = waiting_[urgency]; !waiting.empty();) {
        const int c = waiting.back();
        waiting.pop_back();
        if (state_.degree(c) == 0) continue;
        if (IsDecided(c)) {
          repairer_.MakeSuggested();
          return true;
        }
        if (chooses_) waiting_[kOther].push_back(c);
      }
    }
    for (std::vector<int>& waiting = waiting_[kOther]; choices_left_ > 0 && !waiting.empty();
         waiting.pop_back()) {
      if (state_.degree(waiting.back()) == 0) continue;
      --choices_left_;
      return ChooseRepair(waiting.back());
    }
    return false;
  }

  bool IsDecided(int c) {
    if (!repairer_.SuggestFor(c) || repairer_.need() == Repairer::Need::kChosen) return false;
    if (urgencies_[c] == kPair && repairer_.need() == Repairer::Need::kExchange)
      return follows_pairs_ && !chooses_;
    return urgencies_[c] != kPointer || repairer_.goes_through_element();
  }

  bool ChooseRepair(int c) {
    constexpr int kTries = 5;
    const Invariants::Mark mark = state_.mark();
    double least = Walk::kNoRecord;
    for (int k = 0; k < kTries; ++k) {
      if (!repairer_.SuggestFor(c)) continue;
      for (const auto [x, number] : repairer_.changes()) walk_.Set(x, number);
      state_.Propagate();
      if (walk_.Rise() < least) {
        least = walk_.Rise();
        best_ = repairer_.changes();
      }
      state_.Undo(mark);
    }
    // The last repair is made only if it gains.
    if (least >= (choices_left_ > 0 ? Walk::kNoRecord : walk_.Rise())) return false;
    for (const auto [x, number] : best_) repairer_.Make(x, number);
    return true;
  }

  bool chooses_;
  std::vector<Urgency> urgencies_;

  std::array<std::vector<int>, kNumUrgencies> waiting_;
  size_t seen_ = 0;  // Of the constraints' writes.
  int choices_left_ = 0;
  bool follows_pairs_ = true;
  std::vector<Repairer::Change> best_;
};

class CycleMove final : public ChainMove {
 public:
  CycleMove(Toolkit& toolkit, int longest) : ChainMove(toolkit, /*chooses=*/false, longest) {
    const std::vector<std::span<const Input>>& all = toolkit.permutations;
    memberships_ = Lists<int>(walk_.wiring().num_cells(), [&](auto add) {
      for (int g = 0; g < std::ssize(all); ++g) {
        for (const Input& input : all[g]) add(input.cell, g);
      }
    });
  }

 private:
  bool Start() override {
    SplitMix& random = walk_.random();
    const int one = random.Below(static_cast<int>(toolkit_.permutations.size()));
    const int two = random.Below(static_cast<int>(toolkit_.permutations.size()));
    const std::span<const Input> left = toolkit_.permutations[one];
    const std::span<const Input> right = toolkit_.permutations[two];
    if (one == two || left.size() != right.size()) return false;
    const std::vector<int>& opposites = OppositesOf(one, two);
    const int first = random.Below(static_cast<int>(left.size()));
    wishes_.clear();
    int i = first;
    for (int length = longest_; length > 0 && i < std::ssize(left) && opposites[i] >= 0; --length) {
      const CellId own = left[i].cell;
      const CellId other = right[opposites[i]].cell;
      wishes_.insert(wishes_.end(),
                     {Wish::Equal(own, walk_.value(other)), Wish::Equal(other, walk_.value(own))});
      i = static_cast<int>(
          std::ranges::find(left, walk_.value(other),
                            [&](const Input& input) { return walk_.value(input.cell); }) -
          left.begin());
      walk_.meter().Charge(10 + std::ssize(left));
      if (i != first) continue;
      return std::ranges::all_of(wishes_, [&](const Wish& wish) {
        if (!repairer_.Suggest(wish)) return false;
        repairer_.MakeSuggested();
        return true;
      });
    }
    return false;
  }

  // Opposite an input stands the one that is in the same other all-different, or in none, and that
  // has the same rank among those. It is -1 for an input of both.
  const std::vector<int>& OppositesOf(int one, int two) {
    constexpr size_t kMostRemembered = 10'000;
    if (opposites_.size() > kMostRemembered) opposites_.clear();
    const auto [known, is_new] = opposites_.try_emplace({one, two});
    if (!is_new) return known->second;
    const auto ranked = [&](int own, int other) {
      std::vector<std::pair<int, int>> inputs;  // The other all-different, and the position.
      for (int i = 0; const Input& input : toolkit_.permutations[own]) {
        const std::span<const int> all = memberships_[input.cell];
        if (std::ranges::count(all, other) == 0)
          inputs.emplace_back(all.size() == 1 ? -1 : all[all[0] == own ? 1 : 0], i);
        ++i;
      }
      std::ranges::sort(inputs);
      return inputs;
    };
    const auto left = ranked(one, two);
    const auto right = ranked(two, one);
    known->second.assign(toolkit_.permutations[one].size(), -1);
    for (size_t k = 0; k < std::min(left.size(), right.size()); ++k)
      known->second[left[k].second] = right[k].second;
    walk_.meter().Charge(60 * std::ssize(left));
    return known->second;
  }

  Lists<int> memberships_;  // By cell.
  absl::flat_hash_map<std::pair<int, int>, std::vector<int>> opposites_;
  std::vector<Wish> wishes_;
};

std::unique_ptr<Move> IfItApplies(std::unique_ptr<ChainMove> move) {
  return move->applies() ? std::move(move) : nullptr;
}

}  // namespace

std::unique_ptr<Move> MakeChainMove(Toolkit& toolkit, int longest) {
  return IfItApplies(std::make_unique<ChainMove>(toolkit, /*chooses=*/false, longest));
}

std::unique_ptr<Move> MakeEjectionMove(Toolkit& toolkit) {
  constexpr int kLongest = 4;
  return IfItApplies(std::make_unique<ChainMove>(toolkit, /*chooses=*/true, kLongest));
}

std::unique_ptr<Move> MakeCycleMove(Toolkit& toolkit, int longest) {
  return toolkit.permutations.size() < 2 ? nullptr : std::make_unique<CycleMove>(toolkit, longest);
}

}  // namespace trailbound::internal::graph
