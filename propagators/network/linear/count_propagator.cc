#include "propagators/network/linear/count_propagator.h"

#include <algorithm>
#include <utility>

#include "propagators/network/flow/incremental_flow.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {
namespace {

std::vector<Cost> PenaltyOfEachCount(const DenseRow& row) {
  std::vector<Cost> penalties;
  const int64_t unit = row.largest_sum / row.arity();
  for (int k = 0; k <= row.arity(); ++k) penalties.push_back(row.Penalty(k * unit));
  return penalties;
}

// A step towards a forbidden count is steeper than any other.
std::vector<Wide> SlopesBetween(const std::vector<Cost>& penalties, Cost top) {
  const size_t best = std::ranges::min_element(penalties) - penalties.begin();
  std::vector<Wide> slopes;
  for (size_t k = 0; k + 1 < penalties.size(); ++k) {
    const bool forbidden = std::max(penalties[k], penalties[k + 1]) >= top;
    slopes.push_back(!forbidden ? penalties[k + 1] - penalties[k]
                                : (k < best ? -kForbidden : kForbidden));
  }
  return slopes;
}

}  // namespace

bool CountPropagator::Suits(const DenseRow& row, Cost top) {
  const int64_t unit = row.largest_sum / row.arity();
  for (const std::vector<int64_t>& column : row.coefficients) {
    for (const int64_t coefficient : column) {
      if (coefficient != 0 && coefficient != unit) return false;
    }
  }
  return std::ranges::is_sorted(SlopesBetween(PenaltyOfEachCount(row), top));
}

CountPropagator::CountPropagator(State& state, Definition definition, const DenseRow& row)
    : CountPropagator(state, std::move(definition), row, PenaltyOfEachCount(row)) {}

CountPropagator::CountPropagator(State& state, Definition definition, const DenseRow& row,
                                 const std::vector<Cost>& penalties)
    : GlobalPropagator(state, std::move(definition), CostClass::kCounting),
      constant_(std::ranges::min(penalties)),
      cost_(0, SlopesBetween(penalties, state.top()), cap()),
      offers_(arity()),
      differences_(arity()) {
  for (const std::vector<int64_t>& column : row.coefficients) {
    for (const int64_t coefficient : column) counted_.push_back(coefficient != 0 ? 1 : 0);
  }
}

// A count is a flow with one node besides the sink.
std::unique_ptr<IncrementalMinimum> CountPropagator::MakeIncremental(const Prices& prices) const {
  constexpr int kCounted = 1;
  return MakeIncrementalFlow({.num_nodes = 2,
                              .nodes = {counted_.begin(), counted_.end()},
                              .num_suppliers = arity(),
                              .links = {{kCounted, FlowNetwork::kSink, cost_}},
                              .constant = constant_},
                             prices);
}

Cost CountPropagator::Minimum() {
  bool stale = solution_ != trailed_solution_;
  TakeStale([&](int) { stale = true; });
  if (stale) {
    trail().Set(trailed_solution_, ++solution_);
    Solve();
  }
  return minimum_ - projected();
}

void CountPropagator::Solve() {
  int count = 0;
  int undecided = 0;
  Cost total = constant_;
  for (int i = 0; i < arity(); ++i) {
    const uint8_t* const counted = &counted_[offset(i)];
    const Cost* const credits = credit(i);
    Offer offer = {kNoOffer, kNoOffer};
    for (const ValueIndex a : domain(i)) {
      offer.uncounted = std::min(offer.uncounted, -credits[a] + counted[a] * (2 * kNoOffer));
      offer.counted = std::min(offer.counted, -credits[a] + (1 - counted[a]) * (2 * kNoOffer));
    }
    offers_[i] = offer;
    if (offer.uncounted == kNoOffer) {
      total += offer.counted;
      ++count;
      continue;
    }
    total += offer.uncounted;
    if (offer.counted != kNoOffer) differences_[undecided++] = offer.counted - offer.uncounted;
  }
  Cost* const differences = differences_.data();
  std::sort(differences, differences + undecided);
  int taken = 0;
  for (; taken < undecided && differences[taken] + cost_.Slope(count) < 0; ++taken, ++count) {
    total += differences[taken];
  }
  minimum_ = total + static_cast<Cost>(cost_.At(count));
  Charge(rates::kSolveCount(arity(), offset(arity())));

  // Where no position can leave or join the count, the slope on that side does not matter.
  const Cost below = cost_.Slope(count - 1);
  const Cost above = cost_.Slope(count);
  if (taken == 0) {
    fair_price_ = low_price_ = high_price_ = above;
  } else if (taken == undecided) {
    fair_price_ = low_price_ = high_price_ = below;
  } else {
    low_price_ = std::max(-differences[taken], below);
    high_price_ = std::min(-differences[taken - 1], above);
    fair_price_ = (low_price_ + high_price_) / 2;
  }
}

CountPropagator::Offer CountPropagator::Surcharges(int position, Cost low, Cost high) const {
  const auto [uncounted, counted] = offers_[position];
  if (uncounted == kNoOffer || counted == kNoOffer) return {-uncounted, -counted};
  const Cost difference = counted - uncounted;
  return {std::max<Cost>(0, -difference - low) - uncounted,
          std::max<Cost>(0, difference + high) - counted};
}

void CountPropagator::MinimumPerValue(int position, Cost* out) {
  const Cost minimum = Minimum();
  const Offer extra = Surcharges(position, low_price_, high_price_);
  for (const ValueIndex a : domain(position)) {
    out[a] = minimum - credit(position)[a] +
             (counted_[offset(position) + a] != 0 ? extra.counted : extra.uncounted);
  }
}

void CountPropagator::Share(Cost minimum) {
  const Cost limit = state().gap() - minimum;
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    const Offer fair = Surcharges(i, fair_price_, fair_price_);
    const Offer full = Surcharges(i, low_price_, high_price_);
    const Cost extras[2][2] = {{fair.uncounted, full.uncounted}, {fair.counted, full.counted}};
    const uint8_t* const counted = &counted_[offset(i)];
    const Cost* const credits = credit(i);
    Cost* const share = shares(i);
    for (const ValueIndex a : domain(i)) {
      const Cost* const extra = extras[counted[a]];
      share[a] = Reaches(extra[1] - credits[a], limit) ? limit : extra[0] - credits[a];
    }
  }
}

}  // namespace trailbound::internal
