#include "api/functions/custom.h"

#include <algorithm>
#include <functional>

#include "api/errors.h"
#include "api/model/units.h"
#include "model/units.h"
#include "propagators/host/host_run.h"

namespace trailbound::api {
namespace {

// Rounding down keeps it a lower bound.
internal::Wide ScaledMinimum(Cost least, int decimals) {
  constexpr internal::Wide kNoTuple = internal::Oracle::kNoTuple;
  if (least.is_forbidden()) return CostAccess::IsMinusInfinity(least) ? -kNoTuple : kNoTuple;
  if (const auto cut = CostAccess::TooFine(least)) {
    least = Cost::Decimal(*cut - 1, Cost::kMaxDecimals);
  }
  const std::optional<internal::Wide> scaled =
      least.decimals() <= decimals
          ? least.Scaled(decimals)
          : internal::ParseDecimal(least.ToString(), decimals, internal::Rounding::kDown);
  if (!scaled) Refuse("a custom function's minimum is " + least.ToString());
  return std::clamp(*scaled, -kNoTuple, kNoTuple);
}

// A tuple's total is at least each of its values' minima, and so at least their mean. That gives
// every position that is not fixed an equal share.
void PropagateMinima(const decltype(Custom::minima)& find, int arity, int decimals,
                     Propagation& run) {
  constexpr internal::Cost kFarBelow = -internal::kMaxCost;  // No tuple's prices add up to less.
  std::vector<std::vector<PricedValue>> priced(arity);
  int num_open = 0;
  for (int i = 0; i < arity; ++i) {
    for (const auto [value, price] : run.choices(i))
      priced[i].push_back({value, Cost::Decimal(price, decimals)});
    num_open += priced[i].size() > 1 ? 1 : 0;
  }
  const std::vector<std::vector<Cost>> answers = find(priced);
  const auto has_same_size = [](const auto& given, const auto& asked) {
    return given.size() == asked.size();
  };
  if (!std::ranges::equal(answers, priced, has_same_size)) {
    Refuse("a custom function's `minima` must give one for each choice of each variable");
  }
  std::vector<std::vector<int64_t>> minima(arity);
  int64_t least = kFarBelow;
  for (int i = 0; i < arity; ++i) {
    for (const Cost& answer : answers[i]) {
      minima[i].push_back(
          internal::Saturate(std::max<internal::Wide>(ScaledMinimum(answer, decimals), kFarBelow)));
    }
    least = std::max(least, std::ranges::min(minima[i]));
  }
  run.SetMinimum(least);
  for (int i = 0; i < arity; ++i) {
    for (size_t k = 0; k < minima[i].size(); ++k) {
      if (minima[i][k] >= run.limit()) run.Remove(i, priced[i][k].value);
      minima[i][k] = std::max<int64_t>(minima[i][k] - least, 0) / std::max(num_open, 1);
    }
    run.Share(i, minima[i]);
  }
}

class UserOracle final : public internal::HostOracle {
 public:
  UserOracle(const ModelData& data, const std::vector<internal::VarId>& scope, Custom custom)
      : custom_(std::move(custom)),
        units_({.decimals = data.problem.units.decimals}),
        mode_(data.round ? CostReader::Mode::kRound : CostReader::Mode::kExact),
        code_{PropagatorOf(custom_, units_.decimals), data.ValuesOfEach(scope)} {}

  const internal::HostCode* code() const override {
    return code_.propagator.run ? &code_ : nullptr;
  }

  internal::Cost Evaluate(internal::Tuple tuple) const override {
    std::vector<Value> values(tuple.size());
    for (size_t i = 0; i < values.size(); ++i) values[i] = code_.values[i][tuple[i]];
    const Cost cost = custom_.cost(values);
    if (cost < 0 || (cost.is_nan() && !CostAccess::TooFine(cost))) {
      Refuse("a custom function returned " + cost.ToString() + ", not a penalty");
    }
    return CostReader(units_, mode_).Penalty(cost);
  }

  bool has_minimum() const override { return custom_.minimum != nullptr; }

  internal::Wide Minimum(std::span<const std::vector<Choice>> choices) const override {
    std::vector<std::vector<PricedValue>> priced(choices.size());
    for (size_t i = 0; i < choices.size(); ++i) {
      priced[i].reserve(choices[i].size());
      for (const auto& [a, price] : choices[i]) {
        priced[i].push_back({code_.values[i][a], Cost::Decimal(price, units_.decimals)});
      }
    }
    return ScaledMinimum(custom_.minimum(priced), units_.decimals);
  }

 private:
  Custom custom_;
  internal::Units units_;
  CostReader::Mode mode_;
  internal::HostCode code_;
};

}  // namespace

Propagator PropagatorOf(const Custom& custom, int decimals) {
  constexpr int kLastPriority = 2;
  const Propagator& own = custom.propagator;
  if (own.num_cells < 0) Refuse("a propagator's number of cells is negative");
  if (own.priority < 0 || own.priority > kLastPriority)
    Refuse("a propagator's priority is from 0 to 2");
  if (own.event < Event::kFixed || own.event > Event::kPrice) Refuse("there is no such event");
  if (own.run || !custom.minima) return own;
  return {.run = std::bind_front(PropagateMinima, custom.minima,
                                 static_cast<int>(custom.scope.size()), decimals),
          .priority = kLastPriority};
}

std::shared_ptr<const internal::Oracle> MakeOracle(const ModelData& data,
                                                   const std::vector<internal::VarId>& scope,
                                                   const Custom& custom) {
  if (!custom.cost) Refuse("a custom function needs its `cost`");
  Custom placed = custom;
  placed.scope.resize(scope.size());  // One from a snapshot has lost its own.
  return std::make_shared<UserOracle>(data, scope, std::move(placed));
}

}  // namespace trailbound::api
