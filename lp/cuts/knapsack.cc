#include "lp/cuts/knapsack.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr Wide kHeaviestKnapsack = Wide{1} << 60;
constexpr int64_t kMostProfit = 1000;
constexpr int kMostValuesPerTerm = 8;
constexpr double kWholeItem = 1e-6;

// Builds an inequality one item at a time. It holds while the items not yet lifted stay as they
// were first fixed: at 1 if their weight was taken from the capacity, and otherwise at 0.
class CoverLifter {
 public:
  CoverLifter(std::span<const LpTerm> cover, int64_t capacity, Meter& meter)
      : capacity_(capacity), meter_(meter) {
    for (const LpTerm& item : cover) Take(item, 1);
    cut_.high = BestProfit(capacity);
  }

  bool Fits(const LpTerm& item) const { return item.coefficient <= capacity_; }
  bool IsTooLarge() const { return cut_.high > kMostProfit || lightest_.size() > 4 * kMostProfit; }

  void LiftUp(const LpTerm& item) {
    Take(item, cut_.high - BestProfit(capacity_ - item.coefficient));
    // With no item left to free, profits past the side are never asked for.
    if (is_free_ && std::ssize(lightest_) > cut_.high + 1) lightest_.resize(cut_.high + 1);
  }
  void LiftDown(const LpTerm& item) {
    capacity_ += item.coefficient;
    const int64_t profit = std::max<int64_t>(BestProfit(capacity_) - cut_.high, 0);
    cut_.high += profit;
    Take(item, profit);
  }
  void EndLiftingDown() { is_free_ = true; }

  Cut& cut() { return cut_; }

 private:
  // -1 if there is no room even for nothing.
  int64_t BestProfit(int64_t room) const {
    return std::ranges::upper_bound(lightest_, room) - lightest_.begin() - 1;
  }

  void Take(const LpTerm& item, int64_t profit) {
    meter_.Charge(rates::kLiftItem(profit > 0 ? lightest_.size() : 0));
    if (profit <= 0) return;
    cut_.terms.push_back({item.column, profit});
    lightest_.resize(lightest_.size() + profit, INT64_MAX);
    for (int64_t p = std::ssize(lightest_) - 1; p > 0; --p) {
      lightest_[p] =
          std::min(lightest_[p], lightest_[std::max<int64_t>(p - profit, 0)] + item.coefficient);
    }
  }

  int64_t capacity_;
  Meter& meter_;
  std::vector<int64_t> lightest_ = {0};  // The least weight that earns at least each profit.
  Cut cut_;
  bool is_free_ = false;
};

}  // namespace

std::optional<KnapsackRow> ReadKnapsack(const LinearProgram& program, const LpRow& row, int sign,
                                        Meter& meter) {
  const int64_t side = sign > 0 ? row.range.high : -row.range.low;
  if (side == kOpenSide || row.splits >= 0) return std::nullopt;
  meter.Charge(2 * std::ssize(row.terms));
  // Most soft rows end here: their other columns can make up for any values.
  const auto others =
      std::ranges::lower_bound(row.terms, program.num_indicators(), {}, &LpTerm::column);
  const LpRange values = program.Activity({row.terms.begin(), others});
  const LpRange help = program.Activity({others, row.terms.end()});
  if ((sign > 0 ? Wide{values.high} + help.low : -Wide{values.low} - help.high) <= side) {
    return std::nullopt;
  }
  KnapsackRow knapsack;
  Wide capacity = side;
  Wide heaviest = 0;
  Wide total = 0;
  std::vector<LpTerm> listed;
  for (auto term = row.terms.begin(); term != row.terms.end();) {
    if (term->column >= program.num_indicators()) {
      const Wide reach = Wide{sign * term->coefficient} * program.uppers[term->column];
      capacity -= std::min<Wide>(reach, 0);
      if (capacity > 8 * kHeaviestKnapsack) return std::nullopt;
      ++term;
      continue;
    }
    const VarId x = program.VariableOf(term->column);
    const int first = program.Indicator(x, 0);
    const int size = program.size(x);
    listed.clear();
    for (; term != row.terms.end() && term->column < first + size; ++term) {
      listed.push_back({term->column, sign * term->coefficient});
    }
    // The values that the row leaves out weigh 0, which matters only if others weigh less.
    int64_t least = std::ranges::min(listed, {}, &LpTerm::coefficient).coefficient;
    if (const int count = static_cast<int>(listed.size()); least < 0) {
      if (size > kMostValuesPerTerm * count) return std::nullopt;
      for (int j = first, k = 0; j < first + size; ++j) {
        k < count&& listed[k].column == j ? void(++k) : listed.push_back({j, 0});
      }
      std::ranges::sort(listed, {}, &LpTerm::column);
    } else if (count < size) {
      least = 0;
    }
    Wide most = 0;
    for (const auto [column, coefficient] : listed) {
      const Wide weight = program.uppers[column] > 0 ? Wide{coefficient} - least : 0;
      if ((total += weight) > kHeaviestKnapsack) return std::nullopt;
      if (weight > 0) knapsack.items.push_back({column, static_cast<int64_t>(weight)});
      most = std::max(most, weight);
    }
    capacity -= least;
    heaviest += most;
  }
  meter.Charge(rates::kReadKnapsack(row.terms.size()));
  if (capacity < 0 || heaviest <= capacity) return std::nullopt;
  knapsack.capacity = static_cast<int64_t>(capacity);
  knapsack.surplus = static_cast<int64_t>(heaviest - capacity);
  return knapsack;
}

std::optional<Cut> LiftCover(const KnapsackRow& knapsack, std::span<const double> values,
                             Meter& meter) {
  std::vector<LpTerm> ones;
  std::vector<LpTerm> fractions;
  std::vector<LpTerm> zeros;
  int64_t room = knapsack.capacity;
  for (const LpTerm& item : knapsack.items) {
    const double value = values[item.column];
    const bool is_one = value > 1 - kWholeItem && item.coefficient <= room;
    (is_one ? ones : value > kWholeItem ? fractions : zeros).push_back(item);
    if (is_one) room -= item.coefficient;
  }
  std::ranges::stable_sort(fractions, std::greater<>(),
                           [&](const LpTerm& item) { return values[item.column]; });
  std::vector<LpTerm> cover;
  int64_t weight = 0;
  auto next = fractions.begin();
  for (; next != fractions.end() && weight <= room; ++next) {
    cover.push_back(*next);
    weight += next->coefficient;
  }
  if (weight <= room || cover.size() > kMostProfit) return std::nullopt;
  fractions.erase(fractions.begin(), next);
  for (size_t k = cover.size(); k-- > 0;) {
    if (weight - cover[k].coefficient <= room) continue;
    weight -= cover[k].coefficient;
    fractions.insert(fractions.begin(), cover[k]);
    cover.erase(cover.begin() + static_cast<int>(k));
  }

  CoverLifter lifter(cover, room, meter);
  std::vector<LpTerm> late;
  for (const LpTerm& item : fractions) {
    if (lifter.IsTooLarge()) return std::nullopt;
    lifter.Fits(item) ? lifter.LiftUp(item) : late.push_back(item);
  }
  for (const LpTerm& item : ones) {
    if (lifter.IsTooLarge()) return std::nullopt;
    lifter.LiftDown(item);
  }
  lifter.EndLiftingDown();
  for (const LpTerm& item : late) lifter.LiftUp(item);
  if (!Measure(lifter.cut(), values)) return std::nullopt;
  for (const LpTerm& item : zeros) lifter.LiftUp(item);
  Measure(lifter.cut(), values);
  return std::move(lifter.cut());
}

}  // namespace trailbound::internal
