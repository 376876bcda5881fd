// A relaxation as a constraint that explains itself.
//
// Each run ends in one exact inequality, whose coefficients are reduced costs. That is propagated
// and explained like any other: it raises the objective's bound, and moves the bounds of the
// variables whose reduced costs are too high. A reason names only variables that have one.
#ifndef TRAILBOUND_SEARCH_LEARNING_RELAXATION_DUAL_CONSTRAINT_H_
#define TRAILBOUND_SEARCH_LEARNING_RELAXATION_DUAL_CONSTRAINT_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/learning/branching.h"
#include "engine/learning/constraint.h"
#include "propagators/learning/integer/linear.h"
#include "trail/reversible.h"

namespace trailbound::internal::learning {

// It watches nothing, and runs while it is the solver's standing constraint.
class DualConstraint : public Constraint {
 public:
  // It does not run down to this level. Under many assumptions, level 1 would be a run for each.
  void set_idle_level(int level) { idle_level_ = level; }
  // Leans the search towards the relaxation's optimum, and may name the next decision.
  virtual std::optional<Literal> Advise(Branching& branching) = 0;
  // From 0 to 1: how often its runs have ended in a failure, since the last call.
  double TakeYield();

  Speed speed() const override { return kSlowest; }
  void Attach(Solver& /*solver*/) override {}
  void Explain(Solver& solver, int32_t data, Literal literal, Time time,
               std::vector<Literal>& out) override;

 protected:
  // The terms add up to at most the bound. Each has its own variable and a positive coefficient.
  struct Inequality {
    std::vector<LinearSum::Term> terms;
    Wide bound = 0;
    bool is_sorted = false;

    void Add(int variable, int64_t coefficient);
  };

  int idle_level() const { return idle_level_; }
  void CountRun() { ++runs_; }
  // An empty one, for the caller to fill and then Enforce().
  Inequality& NewInequality();
  // Fails if it is broken. If it `prunes`, it also moves bounds.
  bool Enforce(Solver& solver, bool prunes);

 private:
  int idle_level_ = -1;
  int64_t runs_ = 0;
  int64_t failures_ = 0;
  std::vector<Inequality> derived_;  // A stack of those that are the reason of some event.
  Reversible<int32_t> num_derived_;
  SumExplainer explainer_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_RELAXATION_DUAL_CONSTRAINT_H_
