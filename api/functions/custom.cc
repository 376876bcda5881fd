#include "api/functions/custom.h"

#include <algorithm>

#include "api/errors.h"
#include "api/model/units.h"
#include "model/units.h"

namespace trailbound::api {
namespace {

class UserOracle final : public internal::Oracle {
 public:
  UserOracle(const ModelData& data, const std::vector<internal::VarId>& scope, Custom custom)
      : custom_(std::move(custom)),
        units_({.decimals = data.problem.units.decimals}),
        mode_(data.round ? CostReader::Mode::kRound : CostReader::Mode::kExact),
        values_(data.ValuesOfEach(scope)) {}

  internal::Cost Evaluate(internal::Tuple tuple) const override {
    std::vector<Value> values(tuple.size());
    for (size_t i = 0; i < values.size(); ++i) values[i] = values_[i][tuple[i]];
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
        priced[i].push_back({values_[i][a], Cost::Decimal(price, units_.decimals)});
      }
    }
    Cost least = custom_.minimum(priced);
    if (least.is_forbidden()) return CostAccess::IsMinusInfinity(least) ? -kNoTuple : kNoTuple;
    if (const auto cut = CostAccess::TooFine(least)) {
      least = Cost::Decimal(*cut - 1, Cost::kMaxDecimals);
    }
    // Rounding down keeps it a lower bound.
    const std::optional<internal::Wide> scaled =
        least.decimals() <= units_.decimals
            ? least.Scaled(units_.decimals)
            : internal::ParseDecimal(least.ToString(), units_.decimals, internal::Rounding::kDown);
    if (!scaled) Refuse("a custom function's minimum is " + least.ToString());
    return std::clamp(*scaled, -kNoTuple, kNoTuple);
  }

 private:
  Custom custom_;
  internal::Units units_;
  CostReader::Mode mode_;
  std::vector<std::vector<Value>> values_;  // [position][index]
};

}  // namespace

std::shared_ptr<const internal::Oracle> MakeOracle(const ModelData& data,
                                                   const std::vector<internal::VarId>& scope,
                                                   const Custom& custom) {
  if (!custom.cost) Refuse("a custom function needs its `cost`");
  return std::make_shared<UserOracle>(data, scope, custom);
}

}  // namespace trailbound::api
