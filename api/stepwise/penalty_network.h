// Finds which of the host's removals a deduction rests on, from reduced costs.
//
// This second network is never told of a removal. The value gets a large penalty instead, so that
// every cost move stays true of all assignments: cost + penalties ≥ c0 + unary costs. A value's
// unary cost less its penalty is then its reduced cost, and a bound rests only on the removals
// whose penalties the moves have drawn on. It follows the host's steps only when it is asked, so
// all the questions about one node share one propagation.
#ifndef TRAILBOUND_API_STEPWISE_PENALTY_NETWORK_H_
#define TRAILBOUND_API_STEPWISE_PENALTY_NETWORK_H_

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "api/stepwise/stepper.h"
#include "engine/network/network.h"

namespace trailbound::api {

class PenaltyNetwork {
 public:
  // Null if the penalties could overflow. The stepper outlives the result.
  static std::unique_ptr<PenaltyNetwork> Make(Stepper& stepper, const internal::Options& options);
  PenaltyNetwork(Stepper& stepper, internal::Problem problem, const internal::Options& options);

  // Parts of the first `num_steps` under which no assignment that costs less than `bound` meets the
  // denial, if there is one. Nothing if the reduced costs do not show that.
  std::optional<std::vector<Exclusion>> Explain(int num_steps,
                                                const std::optional<internal::Assumption>& denial,
                                                internal::Cost bound);

 private:
  struct Penalty {
    internal::Cost amount = 0;  // On the trail.
    int step = 0;               // That brought it.
  };
  // Of one variable's reduced costs.
  struct Least {
    internal::VarId x;
    internal::Cost kept;  // Among the values that have no penalty.
    internal::Cost any;
  };

  Penalty& PenaltyOf(internal::VarId x, internal::ValueIndex a) {
    return penalties_[stepper_.network().PlaceOf(x, a)];
  }
  bool GoTo(int num_steps);
  template <typename Allows>
  bool Penalize(internal::VarId x, Allows allows, int step);
  std::optional<std::vector<Exclusion>> Read(const std::optional<internal::Assumption>& denial,
                                             internal::Cost bound);

  Stepper& stepper_;
  internal::Problem problem_;
  internal::Meter meter_;
  std::unique_ptr<internal::Network> network_;
  bool is_feasible_ = true;
  internal::Cost root_c0_ = 0;
  std::vector<int> levels_;  // The number of steps that each has taken in.
  std::vector<Penalty> penalties_;
  std::vector<internal::VarId> penalized_;
  int32_t num_penalized_ = 0;  // On the trail.
  std::vector<Least> leasts_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_PENALTY_NETWORK_H_
