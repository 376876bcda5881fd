#include "propagators/network/linear/incremental_knapsack.h"

#include <algorithm>
#include <array>
#include <vector>

#include "propagators/network/summary_tree.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {
namespace {

class IncrementalKnapsack final : public IncrementalMinimum {
 public:
  IncrementalKnapsack(const DenseRow& row, const Prices& prices, Cost top, Cost cap)
      : row_(row), prices_(prices), items_(row.arity()), swaps_(row.arity(), {}) {
    // The penalty is at least this much for each unit by which the sum misses on that side.
    const auto steepest = [&](Cost weight, int64_t farthest) -> Rate {
      if (weight >= top) return {cap};
      const bool is_step = row.under.shape == Row::Shape::kStep;
      return {std::min(weight, cap), is_step ? std::max<int64_t>(farthest, 1) : 1};
    };
    steepest_[kUp] = steepest(row.under.shortage, row.under.low);
    steepest_[kDown] = steepest(row.over.excess, row.largest_sum - row.over.high);
  }

  void Update(int position) override {
    const std::span<const Cost> prices = prices_[position];
    Item item = {.lightest = INT64_MAX, .cheapest = INT64_MAX};
    ValueIndex best = kNoValue;
    for (ValueIndex a = 0; a < std::ssize(prices); ++a) {
      if (prices[a] == Prices::kGone) continue;
      item.lightest = std::min(item.lightest, row_.coefficients[position][a]);
      item.heaviest = std::max(item.heaviest, row_.coefficients[position][a]);
      item.cheapest = std::min(item.cheapest, prices[a]);
      if (best == kNoValue || Reduced(position, a) < Reduced(position, best)) best = a;
    }
    prices_.meter().Charge(rates::kSolveKnapsack(prices.size()));
    Hold(position, item, best);
  }

  Cost Minimum() override {
    MoveRate(kUp);
    MoveRate(kDown);
    const int64_t target = rate_.cost > 0 ? row_.under.low : row_.over.high;
    scaled_bound_ = Wide{total_.price} * rate_.units + rate_.cost * (Wide{target} - total_.weight);
    minimum_ =
        std::max(RoundUp(scaled_bound_),
                 Saturate(total_.cheapest + row_.LeastPenalty(total_.lightest, total_.heaviest)));
    return minimum_;
  }

  Cost ReducedCost(int position, ValueIndex a) override {
    const Item& item = items_[position];
    const int64_t weight = row_.coefficients[position][a];
    const Wide held = Wide{item.price} * rate_.units - Wide{rate_.cost} * item.weight;
    const Cost range_bound = total_.cheapest - item.cheapest + prices_[position][a] +
                             row_.LeastPenalty(total_.lightest - item.lightest + weight,
                                               total_.heaviest - item.heaviest + weight);
    prices_.meter().Charge(rates::kKnapsackMinima(1));
    return std::max({minimum_, range_bound, RoundUp(scaled_bound_ + Reduced(position, a) - held)}) -
           minimum_;
  }

  // Those with a value that leaves the sum too far from its range. The LP's reduced costs at the
  // last pooled move are unary costs, which node consistency sees.
  void FindCostly(Cost limit, std::vector<int>& positions) override {
    const auto may_miss = [&](const Swaps& below) {
      return below.widest > 0 &&
             total_.cheapest + row_.LeastPenalty(total_.lightest + below.widest,
                                                 total_.heaviest - below.widest) >=
                 minimum_ + limit;
    };
    NextSwaps();
    swaps_.Find(may_miss, [&](int position) { positions.push_back(position); });
  }

 private:
  enum Direction { kUp, kDown };

  struct Rate {
    int64_t cost = 0;
    int64_t units = 1;  // Positive.
    bool operator<(const Rate& other) const {
      return Wide{cost} * other.units < Wide{other.cost} * units;
    }
  };
  // Of a position's values, or their sums over the scope.
  struct Item {
    int64_t lightest = 0;
    int64_t heaviest = 0;
    Cost cheapest = 0;
    int64_t weight = 0;  // Of the value held.
    Cost price = 0;
  };
  // To a heavier value or a lighter one. Its rate is the price of each unit moved that way.
  struct Swap {
    Rate rate;
    int position = -1;  // If there is none.
    ValueIndex value = 0;
    bool Beats(const Swap& other) const {
      return position >= 0 && (other.position < 0 || rate < other.rate);
    }
  };
  struct Swaps {
    std::array<Swap, 2> best;  // By direction.
    int64_t widest = 0;        // The most that a position's weights differ.
    void Merge(const Swaps& left, const Swaps& right) {
      for (const Direction way : {kUp, kDown}) {
        best[way] = (right.best[way].Beats(left.best[way]) ? right : left).best[way];
      }
      widest = std::max(left.widest, right.widest);
    }
  };

  // A value's price less its weight's worth, times rate_.units.
  Wide Reduced(int position, ValueIndex a) const {
    return Wide{prices_[position][a]} * rate_.units -
           Wide{rate_.cost} * row_.coefficients[position][a];
  }

  Cost RoundUp(Wide scaled) const {
    const Wide quotient = (scaled > 0 ? scaled + rate_.units - 1 : scaled) / rate_.units;
    return Saturate(std::max<Wide>(quotient, -kForbidden));
  }

  void Hold(int position, Item item, ValueIndex a) {
    item.weight = row_.coefficients[position][a];
    item.price = prices_[position][a];
    for (const auto field :
         {&Item::lightest, &Item::heaviest, &Item::cheapest, &Item::weight, &Item::price}) {
      total_.*field += item.*field - items_[position].*field;
    }
    items_[position] = item;
    swaps_.Mark(position);
  }

  const Swaps& NextSwaps() {
    return swaps_.Root([&](int position, Swaps& leaf) {
      const Item& item = items_[position];
      const std::span<const Cost> prices = prices_[position];
      leaf = {.widest = item.heaviest - item.lightest};
      for (ValueIndex a = 0; a < std::ssize(prices); ++a) {
        const int64_t more = row_.coefficients[position][a] - item.weight;
        if (prices[a] == Prices::kGone || more == 0) continue;
        const Swap swap = {{prices[a] - item.price, std::abs(more)}, position, a};
        Swap& best = leaf.best[more > 0 ? kUp : kDown];
        if (swap.Beats(best)) best = swap;
      }
      prices_.meter().Charge(rates::kSolveKnapsack(prices.size()));
    });
  }

  // Climbs the Lagrangian bound, for as long as the sum misses the edge that the rate stands for.
  void MoveRate(Direction way) {
    const int sign = way == kUp ? 1 : -1;
    while (!prices_.meter().Stopped()) {
      const Rate now = {sign * rate_.cost, rate_.units};
      const bool aims_low = (now.cost >= 0) == (way == kUp);
      const Wide missing =
          sign * (Wide{aims_low ? row_.under.low : row_.over.high} - total_.weight);
      const Rate stop = now.cost < 0 ? Rate{} : steepest_[way];
      if (missing <= 0 || !(now < stop)) return;
      const Swap swap = NextSwaps().best[way];
      const bool swaps = swap.position >= 0 && swap.rate < stop;
      rate_ = swaps ? swap.rate : stop;
      rate_.cost *= sign;
      if (swaps) Hold(swap.position, items_[swap.position], swap.value);
    }
  }

  const DenseRow& row_;
  const Prices& prices_;
  std::array<Rate, 2> steepest_;  // By direction.
  std::vector<Item> items_;
  Item total_;
  SummaryTree<Swaps> swaps_;
  Rate rate_;              // Above 0 it draws the sum up to its range, and below 0 down.
  Wide scaled_bound_ = 0;  // The LP's, times rate_.units.
  Cost minimum_ = 0;
};

}  // namespace

std::unique_ptr<IncrementalMinimum> MakeIncrementalKnapsack(const DenseRow& row,
                                                            const Prices& prices, Cost top,
                                                            Cost cap) {
  return std::make_unique<IncrementalKnapsack>(row, prices, top, cap);
}

}  // namespace trailbound::internal
