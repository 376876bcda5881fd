// Kempe chains.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "search/local/moves/move.h"

namespace trailbound::internal {
namespace {

bool ForbidsEquals(const Patterns& patterns, const Function& function) {
  const VarId x = function.scope[0];
  int shared = 0;
  for (ValueIndex a = 0; a < patterns.problem.variables[x].size; ++a) {
    const std::array pair = {a, patterns.labels.Translate(x, a, function.scope[1])};
    if (pair[1] == kNoValue) continue;
    if (function.table()->At(pair) < patterns.problem.top) return false;
    ++shared;
  }
  return shared > 2;
}

// The graph of disequalities and the variables of each label are bit sets.
class KempeMove final : public Move {
 public:
  explicit KempeMove(Walk& walk)
      : walk_(walk),
        patterns_(walk.landscape().patterns()),
        words_((patterns_.problem.variables.size() + 63) / 64) {
    const Problem& problem = patterns_.problem;
    for (int f = 0; f < problem.functions.size(); ++f) {
      const Function& function = problem.functions[f];
      if (function.table() != nullptr && function.arity() == 2) {
        if (ForbidsEquals(patterns_, function)) AddClique(function.scope);
      } else if (IsAllDifferent(f)) {
        AddClique(function.scope);
      }
      walk.meter().Charge(100);
    }
    for (const VarId x : walk.landscape().free()) {
      if (neighbours_.empty() || std::ranges::max(Row(neighbours_, x)) == 0) continue;
      variables_.push_back(x);
      for (ValueIndex a = 0; a < problem.variables[x].size; ++a) {
        num_labels_ = std::max(num_labels_, patterns_.labels.Of(x, a) + 1);
      }
    }
  }

  // In one clique alone, a chain is a swap.
  bool applies() const {
    constexpr ValueIndex kMostLabels = 4096;
    return num_cliques_ > 1 && !variables_.empty() && num_labels_ <= kMostLabels;
  }

  void Step() override {
    if (version_ != walk_.version()) ListHolders();
    SplitMix& random = walk_.random();
    const Labels& labels = patterns_.labels;
    const VarId first = random.Pick(variables_);
    const ValueIndex to = random.Below(static_cast<int>(patterns_.problem.variables[first].size));
    const ValueIndex one = labels.Of(first, walk_.values()[first]);
    const ValueIndex two = labels.Of(first, to);
    if (one == two || !Grow(first, one, two) || chain_.size() == 1 || !walk_.Attempt(chain_)) {
      return walk_.meter().Charge(25);
    }
    for (const Change& change : chain_) {
      Flip(Row(holders_, one), change.x);
      Flip(Row(holders_, two), change.x);
    }
    version_ = walk_.version();
  }

 private:
  std::span<uint64_t> Row(std::vector<uint64_t>& sets, int64_t index) const {
    return std::span(sets).subspan(index * words_, words_);
  }
  static void Flip(std::span<uint64_t> set, VarId x) { set[x / 64] ^= uint64_t{1} << x % 64; }

  bool IsAllDifferent(int f) const {
    const LinearSystem& linear = patterns_.linear;
    if (!std::holds_alternative<Cardinality>(patterns_.problem.functions[f].form)) return false;
    for (int t = linear.first(f); t < linear.first(f + 1); ++t) {
      if (linear[t].goal.high > 1 || linear[t].goal.excess != kForbidden) return false;
    }
    return linear.first(f) < linear.first(f + 1);
  }

  void AddClique(std::vector<VarId> scope) {
    std::erase_if(scope, [&](VarId x) { return !walk_.landscape().IsFree(x); });
    if (scope.size() < 2) return;
    ++num_cliques_;
    neighbours_.resize(words_ * patterns_.problem.variables.size());
    for (const VarId x : scope) {
      for (const VarId y : scope) Row(neighbours_, x)[y / 64] |= uint64_t{x != y} << y % 64;
    }
    walk_.meter().Charge(2 * std::ssize(scope) * std::ssize(scope));
  }

  void ListHolders() {
    holders_.assign(num_labels_ * words_, 0);
    for (const VarId x : variables_)
      Flip(Row(holders_, patterns_.labels.Of(x, walk_.values()[x])), x);
    version_ = walk_.version();
    walk_.meter().Charge(3 * std::ssize(variables_) + std::ssize(holders_) / 4);
  }

  // False if a variable of the chain lacks its other value.
  bool Grow(VarId first, ValueIndex one, ValueIndex two) {
    const Labels& labels = patterns_.labels;
    left_.resize(2 * words_);
    std::ranges::copy(Row(holders_, one), Row(left_, 0).begin());
    std::ranges::copy(Row(holders_, two), Row(left_, 1).begin());
    Flip(Row(left_, 0), first);
    chain_.assign(1, {first, labels.Find(first, two)});
    bool is_valid = true;
    for (size_t k = 0; k < chain_.size() && is_valid; ++k) {
      const VarId x = chain_[k].x;
      const bool goes_to_two = labels.Of(x, chain_[k].value) == two;
      const std::span<uint64_t> left = Row(left_, goes_to_two ? 1 : 0);
      const std::span<const uint64_t> neighbours = Row(neighbours_, x);
      for (size_t word = 0; word < words_; ++word) {
        uint64_t met = left[word] & neighbours[word];
        for (left[word] ^= met; met != 0; met &= met - 1) {
          const auto y = static_cast<VarId>(64 * word + std::countr_zero(met));
          chain_.push_back({y, labels.Find(y, goes_to_two ? one : two)});
          is_valid &= chain_.back().value != kNoValue;
        }
      }
    }
    walk_.meter().Charge(std::ssize(chain_) * (12 + 2 * static_cast<int64_t>(words_)));
    return is_valid;
  }

  Walk& walk_;
  const Patterns& patterns_;
  size_t words_;
  int num_cliques_ = 0;
  ValueIndex num_labels_ = 0;
  std::vector<VarId> variables_;
  std::vector<uint64_t> neighbours_;
  std::vector<uint64_t> holders_;
  int64_t version_ = -1;  // Of the walk, when holders_ was right.
  std::vector<uint64_t> left_;
  std::vector<Change> chain_;
};

}  // namespace

std::unique_ptr<Move> MakeKempeMove(Walk& walk) {
  constexpr int kMostVariables = 20'000;
  if (walk.values().size() > kMostVariables) return nullptr;
  auto move = std::make_unique<KempeMove>(walk);
  return move->applies() ? std::move(move) : nullptr;
}

}  // namespace trailbound::internal
