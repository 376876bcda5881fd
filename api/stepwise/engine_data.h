// What a public Engine holds: its own model, and a stepper on that. Throws on misuse (errors.h).
//
// A stepper takes nogoods as it stands. When the model changes otherwise, costs outgrow its
// headroom or a limit has stopped it, a new one replays the host's steps. A copy is made in the
// same way.
#ifndef TRAILBOUND_API_STEPWISE_ENGINE_DATA_H_
#define TRAILBOUND_API_STEPWISE_ENGINE_DATA_H_

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "api/solving/request.h"
#include "api/stepwise/explainer.h"
#include "api/stepwise/stepper.h"
#include "trailbound/engine.h"

namespace trailbound::api {

// The name of one of the options that only a search can follow, if any is set.
const char* FirstSearchOption(const Options& options);

class EngineData {
 public:
  EngineData(const Model& source, Options options);
  std::unique_ptr<EngineData> Copy();

  const Model& source() const { return source_; }
  const Options& options() const { return options_; }
  // These four are for after Refresh(). The model is flat.
  const Request& request() const { return *request_; }
  const ModelData& model() const { return *request_->data; }
  Stepper& stepper() const { return *stepper_; }
  Explainer& explainer() const { return *explainer_; }
  // With the shifts of the costs that were added.
  internal::Units units() const;

  // Brings the stepper up to date with the model. If `propagates`, one that a limit has stopped is
  // replaced too. The limits start again.
  void Refresh(bool propagates);
  // Of every stepper so far.
  internal::Outcome Counts() const;

  void Add(const CostFunction& function);
  void AddCosts(std::span<const Table> tables);
  // Returns it in the stepper's terms. One that `may_loosen` is for when every level is closed.
  internal::Cost SetUpperBound(const Cost& bound, bool may_loosen);

  std::atomic<bool> in_use = false;
  bool is_broken = false;  // The user's code threw, and left the stepper half changed.

 private:
  EngineData() = default;
  void Rebuild(const Stepper* old);
  Step ToStep(const Table& table) const;

  Model source_;
  Options options_;
  Cost upper_bound_ = Cost::Forbidden();  // The host's own.
  internal::Cost headroom_ = 0;
  bool has_new_model_ = true;
  bool has_top_as_read_ = false;  // The stepper has.

  std::shared_ptr<const Request> request_;
  std::unique_ptr<Stepper> stepper_;
  std::unique_ptr<Explainer> explainer_;
  internal::Outcome earlier_counts_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_ENGINE_DATA_H_
