// A network's domains and costs in the user's terms, for a branching rule.
#ifndef TRAILBOUND_API_SOLVING_NETWORK_VIEW_H_
#define TRAILBOUND_API_SOLVING_NETWORK_VIEW_H_

#include <vector>

#include "api/errors.h"
#include "api/model/model_data.h"
#include "api/model/units.h"
#include "engine/network/network.h"
#include "trailbound/options.h"

namespace trailbound::api {

// A unary cost adds to c0, and the bound may be above c0 already.
inline internal::Cost CostAboveBound(const internal::Network& network, internal::VarId x,
                                     internal::ValueIndex a) {
  return std::max<internal::Cost>(network.BoundWith(x, a) - network.LowerBound(), 0);
}

// The network's first variables are the model's, with the same values, and it has not failed.
class NetworkView final : public Node {
 public:
  NetworkView(const ModelData& data, const internal::Network& network)
      : data_(data), network_(network) {}

  Cost Bound() const override { return UserTotal(data_.problem.units, network_.LowerBound()); }

  absl::StatusOr<std::vector<Value>> Domain(Var x) const override {
    return Guard([&] {
      const internal::SparseSet& left = network_.state().domain(data_.IdOf(x));
      std::vector<Value> values(left.begin(), left.end());
      std::sort(values.begin(), values.end());
      for (Value& value : values) value = data_.ValueAt(x.index(), static_cast<int>(value));
      return values;
    });
  }

  absl::StatusOr<Cost> UnaryCost(Var x, Value value) const override {
    return Guard([&] {
      const internal::State& state = network_.state();
      const internal::ValueIndex a = data_.IndexOf(data_.IdOf(x), value);
      if (!state.domain(x.index()).Contains(a)) return Cost::Forbidden();
      return UserPenalty(data_.problem.units, CostAboveBound(network_, x.index(), a));
    });
  }

 private:
  const ModelData& data_;
  const internal::Network& network_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_NETWORK_VIEW_H_
