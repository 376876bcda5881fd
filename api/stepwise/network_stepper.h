// The stepwise engine, on a network with soft arc consistency.
//
// Each level of the network has a frame that says what was assumed there: the values that the host
// took out, and the tightest upper bound in force. All that was deduced up to a level holds
// wherever the assumptions up to it do, which is how SetDomains finds its starting point. The root
// assumes nothing, so the host's own level 0 lies above it.
#ifndef TRAILBOUND_API_STEPWISE_NETWORK_STEPPER_H_
#define TRAILBOUND_API_STEPWISE_NETWORK_STEPPER_H_

#include <memory>
#include <vector>

#include "api/stepwise/stepper.h"
#include "engine/network/network.h"

namespace trailbound::api {

class NetworkStepper final : public Stepper {
 public:
  NetworkStepper(const ModelData& model, const internal::Options& options);

  int level() const override { return static_cast<int>(frames_.size()) - hidden_frames_; }
  void Push() override;
  void Pop() override;
  void Impose(const internal::Assumption& assumption) override;
  void Restrict(internal::VarId x, const Indices& kept) override;
  bool Propagate() override;
  bool SetDomains(const std::vector<Indices>& domains, internal::Cost bound) override;

  internal::Cost LowerBound() const override { return network_->LowerBound(); }
  bool Contains(internal::VarId x, internal::ValueIndex a) const override {
    return a >= 0 && network_->state().domain(x).Contains(a);
  }
  Ends EndsOf(internal::VarId x) const override;
  Indices Domain(internal::VarId x) const override;
  internal::Cost UnaryCost(internal::VarId x, internal::ValueIndex a) const override;
  std::vector<Pair> Removed() const override { return removed_; }

 private:
  struct Frame {
    std::vector<Pair> excluded;
    internal::Cost bound = internal::kForbidden;
  };

  template <typename Change>
  void Apply(Change change);
  template <typename IsKept>
  void Keep(internal::VarId x, IsKept is_kept);
  void OpenFrame();
  void CloseFrame();
  bool FixCopies();

  internal::Problem normal_;  // It may have more variables than the host's.
  internal::Meter meter_;
  std::unique_ptr<internal::Network> network_;
  internal::Cost propagated_bound_ = root_bound_;  // On the trail: what the functions have seen.

  std::vector<Frame> frames_;
  int hidden_frames_ = 0;
  std::vector<Pair> removed_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_NETWORK_STEPPER_H_
