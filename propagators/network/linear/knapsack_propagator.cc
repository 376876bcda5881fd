#include "propagators/network/linear/knapsack_propagator.h"

#include <algorithm>
#include <limits>

#include "propagators/network/linear/incremental_knapsack.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

KnapsackPropagator::KnapsackPropagator(State& state, Definition definition,
                                       std::shared_ptr<const DenseRow> row)
    : GlobalPropagator(state, std::move(definition), CostClass::kDag),
      row_(std::move(row)),
      items_(arity()) {}

std::unique_ptr<IncrementalMinimum> KnapsackPropagator::MakeIncremental(
    const Prices& prices) const {
  return MakeIncrementalKnapsack(*row_, prices, state().top(), cap());
}

Cost KnapsackPropagator::Minimum() {
  bool stale = solution_ != trailed_solution_;
  TakeStale([&](int) { stale = true; });
  if (stale) {
    trail().Set(trailed_solution_, ++solution_);
    Solve();
  }
  return std::max(range_bound_, lp_bound_) - projected();
}

void KnapsackPropagator::MinimumPerValue(int position, Cost* out) {
  Minimum();
  const Wide others = total_.least_reduced - items_[position].least_reduced;
  for (const ValueIndex a : domain(position)) {
    const Cost lp_bound = RoundUp(others + Reduced(position, a));
    out[a] = std::max(RangeBound(position, a), lp_bound) - projected();
  }
  Charge(rates::kKnapsackMinima(domain(position).size()));
}

// The shares are the reduced costs of the better bound, rounded down. What is left of any tuple's
// cost is then an integer, and no less than that bound before it was rounded up.
void KnapsackPropagator::Share(Cost minimum) {
  const Cost limit = state().gap() - minimum;
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    Cost* const share = shares(i);
    MinimumPerValue(i, share);
    for (const ValueIndex a : domain(i)) {
      if (Reaches(share[a] - minimum, limit)) {
        share[a] = limit;
      } else if (range_bound_ > lp_bound_) {
        share[a] = -credit(i)[a] - items_[i].cheapest;
      } else {
        share[a] = Saturate((Reduced(i, a) - items_[i].least_reduced) / rate_.units);
      }
    }
  }
}

void KnapsackPropagator::Solve() {
  total_ = {};
  int64_t sum = 0;
  for (int i = 0; i < arity(); ++i) {
    const std::vector<int64_t>& coefficients = row_->coefficients[i];
    Item& item = items_[i] = {.lightest = INT64_MAX, .cheapest = INT64_MAX};
    for (const ValueIndex a : domain(i)) {
      item.lightest = std::min(item.lightest, coefficients[a]);
      item.heaviest = std::max(item.heaviest, coefficients[a]);
      if (-credit(i)[a] >= item.cheapest) continue;
      item.cheapest = -credit(i)[a];
      item.chosen = a;
    }
    total_.lightest += item.lightest;
    total_.heaviest += item.heaviest;
    total_.cheapest += item.cheapest;
    sum += coefficients[item.chosen];
  }
  range_bound_ = total_.cheapest + row_->LeastPenalty(total_.lightest, total_.heaviest);

  direction_ = sum < row_->under.low ? 1 : -1;
  const int64_t target = direction_ > 0 ? row_->under.low : -row_->over.high;
  rate_ = BestRate(target - direction_ * sum);
  total_.least_reduced = Wide{rate_.cost} * target;
  for (int i = 0; i < arity(); ++i) {
    Wide least = Reduced(i, domain(i)[0]);
    for (const ValueIndex a : domain(i)) least = std::min(least, Reduced(i, a));
    items_[i].least_reduced = least;
    total_.least_reduced += least;
  }
  lp_bound_ = RoundUp(total_.least_reduced);
  Charge(rates::kSolveKnapsack(offset(arity())));
}

// Buys the missing units at rising rates, along each position's convex hull.
KnapsackPropagator::Rate KnapsackPropagator::BestRate(int64_t missing) {
  if (missing <= 0) return {};
  const Rate highest = HighestRate();
  upgrades_.clear();
  for (int i = 0; i < arity(); ++i) QueueUpgrade(i);
  while (!upgrades_.empty()) {
    std::pop_heap(upgrades_.begin(), upgrades_.end());
    const int position = upgrades_.back().second;
    upgrades_.pop_back();
    Item& item = items_[position];
    const Rate rate = RateOf(position, item.chosen, item.upgrade);
    if (Wide{rate.cost} * highest.units >= Wide{highest.cost} * rate.units) break;
    missing -= rate.units;
    if (missing <= 0 || state().meter().Stopped()) return rate;
    item.chosen = item.upgrade;
    QueueUpgrade(position);
  }
  return highest;
}

KnapsackPropagator::Rate KnapsackPropagator::HighestRate() const {
  const Cost weight = direction_ > 0 ? row_->under.shortage : row_->over.excess;
  if (weight >= state().top()) return {.cost = cap()};
  if (row_->under.shape != Row::Shape::kStep) return {.cost = std::min(weight, cap())};
  const int64_t farthest =
      direction_ > 0 ? row_->under.low - total_.lightest : total_.heaviest - row_->over.high;
  return {.cost = std::min(weight, cap()), .units = farthest};
}

void KnapsackPropagator::QueueUpgrade(int position) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  Item& item = items_[position];
  double best = kNever;
  // Of equal rates the longest step is best, and the cheapest values are often many.
  int64_t longest = 0;
  for (const ValueIndex a : domain(position)) {
    const Rate rate = RateOf(position, item.chosen, a);
    if (rate.units <= 0) continue;
    const double ratio = static_cast<double>(rate.cost) / static_cast<double>(rate.units);
    if (ratio > best || (ratio == best && rate.units < longest)) continue;
    best = ratio;
    longest = rate.units;
    item.upgrade = a;
  }
  Charge(rates::kQueueUpgrade(domain(position).size()));
  if (best == kNever) return;
  upgrades_.emplace_back(-best, position);
  std::push_heap(upgrades_.begin(), upgrades_.end());
}

KnapsackPropagator::Rate KnapsackPropagator::RateOf(int position, ValueIndex from,
                                                    ValueIndex to) const {
  const std::vector<int64_t>& coefficients = row_->coefficients[position];
  return {.cost = std::max<Cost>(0, credit(position)[from] - credit(position)[to]),
          .units = direction_ * (coefficients[to] - coefficients[from])};
}

Cost KnapsackPropagator::RangeBound(int position, ValueIndex a) const {
  const Item& item = items_[position];
  const int64_t coefficient = row_->coefficients[position][a];
  return total_.cheapest - item.cheapest - credit(position)[a] +
         row_->LeastPenalty(total_.lightest - item.lightest + coefficient,
                            total_.heaviest - item.heaviest + coefficient);
}

// Current costs are never negative, so -kForbidden is as sound as anything below it.
Cost KnapsackPropagator::RoundUp(Wide scaled) const {
  const Wide quotient = (scaled > 0 ? scaled + rate_.units - 1 : scaled) / rate_.units;
  return Saturate(std::max<Wide>(quotient, -kForbidden));
}

}  // namespace trailbound::internal
