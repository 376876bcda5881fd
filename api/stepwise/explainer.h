// Turns what a stepper has recorded into the host's own conditions, and makes them fewer.
//
// The network keeps no reasons, only how many steps each removal came after. Reduced costs then
// pick from those steps: see penalty_network.h. On request, a second stepper denies the claim and
// replays parts of the answer, by QuickXplain. A host that never asks pays for neither.
#ifndef TRAILBOUND_API_STEPWISE_EXPLAINER_H_
#define TRAILBOUND_API_STEPWISE_EXPLAINER_H_

#include <memory>
#include <optional>
#include <vector>

#include "api/stepwise/penalty_network.h"
#include "api/stepwise/stepper.h"
#include "trailbound/engine.h"

namespace trailbound::api {

Step StepOf(const ModelData& model, const Condition& condition);
// Appends conditions that together say what a step does to its variable's values.
void Spell(const ModelData& model, const Step& step, std::vector<Condition>& conditions);

class Explainer {
 public:
  // The stepper was made from `setup`, and outlives this.
  Explainer(Stepper::Setup setup, Stepper& stepper) : setup_(std::move(setup)), stepper_(stepper) {}

  // Some of the host's decisions, in their order, under which each solution that is cheaper than
  // the upper bound meets the fact. With no fact, none is cheaper than the lower bound.
  std::vector<Condition> Explain(const std::optional<Condition>& fact, Effort effort);

 private:
  void Narrow(Grounds& grounds, const std::optional<internal::Assumption>& denial,
              internal::Cost bound);
  std::vector<Condition> ToConditions(Grounds grounds) const;
  std::vector<Condition> Minimize(const std::vector<Condition>& reason,
                                  const std::optional<Condition>& denial, internal::Cost bound);

  Stepper::Setup setup_;
  Stepper& stepper_;
  std::optional<std::unique_ptr<PenaltyNetwork>> penalties_;  // Null if there can be none.
  std::unique_ptr<Stepper> twin_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_EXPLAINER_H_
