#include "model/forms/opaque.h"

#include <algorithm>
#include <utility>

#include "model/table.h"

namespace trailbound::internal {
namespace {

class ScaledOracle final : public Oracle {
 public:
  ScaledOracle(std::shared_ptr<const Oracle> oracle, Cost scale)
      : oracle_(std::move(oracle)), scale_(scale) {}

  Cost Evaluate(Tuple tuple) const override {
    const Cost cost = oracle_->Evaluate(tuple);
    return cost >= kMaxCost ? kForbidden : SaturatingMultiply(cost, scale_);
  }
  Cost MaxAllowedCost() const override {
    return SaturatingMultiply(oracle_->MaxAllowedCost(), scale_);
  }

 private:
  std::shared_ptr<const Oracle> oracle_;
  Cost scale_;
};

}  // namespace

Cost Opaque::Evaluate(const Arguments& arguments) const {
  return oracle->Evaluate(arguments.tuple);
}
void Opaque::Validate(FormChecker& check) const {
  check.Require(oracle != nullptr, "the oracle is null");
}
Cost Opaque::Ceiling(const Ceilings& /*ceilings*/) const { return oracle->MaxAllowedCost(); }
void Opaque::Scale(const Scaler& scale) {
  oracle = std::make_shared<ScaledOracle>(oracle, scale.scale);
}

}  // namespace trailbound::internal
