// The contract of a hard constraint in the learning engine: it propagates, and says why.
//
// A reason is a set of literals that were true before the event, and that imply it in every
// solution. A constraint lists it at once, through Bounds::Set, or gives Lazy(data) and is asked
// later, if ever. It must fail, at the latest, when all its variables are fixed and break it.
#ifndef TRAILBOUND_ENGINE_LEARNING_CONSTRAINT_H_
#define TRAILBOUND_ENGINE_LEARNING_CONSTRAINT_H_

#include <cstdint>
#include <vector>

#include "base/statistics.h"
#include "engine/learning/bounds.h"
#include "engine/learning/literal.h"

namespace trailbound::internal::learning {

class Solver;

class Constraint {
 public:
  // A constraint runs only when no quicker one waits.
  enum Speed { kQuick, kSlow, kSlowest, kNumSpeeds };

  virtual ~Constraint() = default;

  // Its name in the statistics.
  virtual const char* kind() const = 0;
  virtual Speed speed() const { return kQuick; }
  // Called once, at a fixpoint of the root, to ask for Solver::Watch.
  virtual void Attach(Solver& solver) = 0;
  // The view that is watched under `tag` has risen by `rise`, whoever raised it. Returns whether
  // to run. It may change the constraint's trailed state, but no bound.
  virtual bool Notify(Solver& /*solver*/, int /*tag*/, int64_t /*rise*/) { return true; }
  // Returns false just when a Bounds::Set did.
  virtual bool Propagate(Solver& solver) = 0;
  // Appends a reason, true at `time`, for `literal`. That is what was set, or a weaker bound.
  virtual void Explain(Solver& /*solver*/, int32_t /*data*/, Literal /*literal*/, Time /*time*/,
                       std::vector<Literal>& /*out*/) {}

  int id() const { return id_; }

 protected:
  Reason Lazy(int32_t data) const { return {id_, data}; }

 private:
  friend class Solver;

  int id_ = 0;
  PropagatorCounts* counts_ = nullptr;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_CONSTRAINT_H_
