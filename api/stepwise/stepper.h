// The stepwise engine, in indices and internal costs. Engine says what each call means.
//
// It logs the host's steps, applies each to both kernels, and lets those trade removals until
// neither has any. Each level has a frame, which tells what was assumed there: some steps, and the
// tightest upper bound in force. All that was deduced up to a level holds wherever the assumptions
// up to it do, which is how SetDomains finds its starting point. The root assumes nothing, so the
// host's own level 0 lies above it.
#ifndef TRAILBOUND_API_STEPWISE_STEPPER_H_
#define TRAILBOUND_API_STEPWISE_STEPPER_H_

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "api/model/model_data.h"
#include "api/stepwise/call_limits.h"
#include "api/stepwise/division.h"
#include "api/stepwise/interval_kernel.h"
#include "api/stepwise/network_kernel.h"
#include "api/stepwise/nogoods.h"
#include "api/stepwise/step.h"

namespace trailbound::api {

class Stepper final : private Nogoods::Domains {
 public:
  // All that it refers to outlives the stepper.
  struct Setup {
    const ModelData& model;            // Flat.
    const internal::Problem& problem;  // The model's, with any assumptions.
    const internal::Options& options;
    internal::Cost headroom = 0;  // For the costs that steps may add.
    std::function<void(double)> on_tick;
  };

  explicit Stepper(const Setup& setup);

  CallLimits& limits() { return limits_; }
  // A limit has stopped it for good. What it says still holds, but it propagates no more.
  bool interrupted() const { return limits_.are_reached() || has_outgrown_intervals_; }
  NetworkKernel& network() { return network_; }
  bool has_intervals() const { return intervals_.has_value(); }
  bool IsListed(internal::VarId x) const { return division_.is_listed[x]; }

  int level() const { return static_cast<int>(frames_.size()) - hidden_frames_; }
  const std::vector<Step>& steps() const { return steps_; }
  // How many of the first steps have stood since the last call.
  int TakeNumUnchanged() { return std::exchange(num_unchanged_, num_steps()); }
  // Of the steps' costs: their shifts, and what is left of the headroom.
  internal::Wide shift() const { return frames_.back().shift; }
  internal::Cost room() const { return frames_.back().room; }

  // The network has them, but its relaxation does not.
  bool has_added_costs() const { return room() < headroom_; }

  // No looser than the options' own.
  internal::Cost Attainable(internal::Cost bound) const { return std::min(bound, root_bound_); }
  internal::Cost upper_bound() const { return upper_bound_; }
  // A looser one is sound only once the levels that knew the tighter one are closed.
  void SetUpperBound(internal::Cost bound) { upper_bound_ = bound; }

  void Push();
  void Pop();
  // Costs fit in room(), and have a shift only while there is no upper bound.
  void Apply(Step step);
  // For good, at every level. Like a step, it waits for a propagation.
  void AddNogood(Nogoods::Conditions clause);
  const Nogoods& nogoods() const { return nogoods_; }
  // After pops: enforces the nogoods that were added further down. The next propagation reports it.
  void CatchUp();
  bool Propagate();
  // Propagates, unless that would change nothing.
  void Settle();
  bool SetDomains(const std::vector<Indices>& domains, internal::Cost bound);
  // On a new stepper: takes the other's steps and levels, but not its upper bound.
  void Replay(const Stepper& other);
  // Has the next propagation report the values that the other has, and this has not.
  void ReportLossesSince(const Stepper& other);

  bool failed() const { return failed_at_ != kNever; }

  // ---- Unless it has failed ----

  internal::Cost LowerBound() const;
  bool Contains(internal::VarId x, internal::ValueIndex a) const;
  // The least and the greatest index left.
  Ends EndsOf(internal::VarId x) const;
  Indices Domain(internal::VarId x) const;
  // By the last propagation, from the host's variables that are not wide.
  const std::vector<IndexPair>& removed() const { return removed_; }

  // ---- What was recorded of why. No step is later than the deduction. ----

  // The fact holds of every value left.
  Grounds GroundsOf(const internal::Assumption& fact);
  // Of the failure, or else of the lower bound.
  Grounds GroundsOfBound();

 private:
  static constexpr int kNever = INT32_MAX;

  struct Frame {
    int first_step = 0;
    internal::Cost bound = internal::kForbidden;
    internal::Wide shift = 0;
    internal::Cost room = 0;
    std::optional<internal::Cost> exact_cost;  // Once the host's variables are all fixed.
  };

  int num_steps() const { return static_cast<int>(steps_.size()); }
  void OpenFrame();
  void CloseFrame();
  void Require(bool holds);
  void ImposeBound();
  bool Admits(const internal::Assumption& condition) const override;
  bool Deduce(const internal::Assumption& condition) override;
  bool ReachFixpoint();
  bool Trade();
  bool ExportRemovals();
  bool ImportFrom(std::span<const internal::VarId> changed);
  std::optional<internal::Cost> ExactCost();

  const ModelData& model_;
  const internal::Problem& problem_;
  CallLimits limits_;
  Division division_;
  NetworkKernel network_;
  std::optional<IntervalKernel> intervals_;
  Nogoods nogoods_;
  const internal::Cost root_bound_;
  const internal::Cost headroom_;
  internal::Cost upper_bound_;

  std::vector<Step> steps_;
  int num_unchanged_ = 0;
  std::vector<Frame> frames_;
  int hidden_frames_ = 0;
  // The number of frames that were open at the failure. The kernels have none for those since.
  int failed_at_ = kNever;
  bool pending_ = false;    // The kernels are not at a fixpoint.
  bool is_behind_ = false;  // Nor are the nogoods, though the host has changed nothing.
  bool has_outgrown_intervals_ = false;

  size_t num_exported_ = 0;  // Of the network's removals.
  IntervalKernel::Time imported_until_ = 0;
  // On the trail, by the network's place of a value: it went under so many steps, or kNever.
  std::vector<int32_t> removed_under_;
  std::vector<IndexPair> removed_;
  std::vector<IndexPair> unreported_;  // Lost since then, but not by the host's decision.
  internal::VarId last_unfixed_ = 0;   // Where to start looking for one.
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_STEPPER_H_
