// A propagator for any function, known only by its cost for a full tuple.
//
// While more than a few hundred tuples are left it answers 0, and after that it visits them all.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_ENUMERATION_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_ENUMERATION_H_

#include <vector>

#include "propagators/network/global_propagator.h"

namespace trailbound::internal {

class EnumerationPropagator : public GlobalPropagator {
 public:
  EnumerationPropagator(State& state, Definition definition);

  const char* kind() const override { return "enumeration"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  bool exact() const override { return false; }
  bool Enforce(Consistency consistency) override {
    return Waits() || GlobalPropagator::Enforce(consistency);
  }

 protected:
  // Whether every answer would be 0.
  virtual bool Waits() const { return !FewTuples(); }
  bool FewTuples() const;

 private:
  template <typename Visit>
  void ForEachTuple(Visit visit);

  Assignment tuple_;
  std::vector<int> sizes_;  // Of the current domains.
  Assignment indices_;      // Of the tuple's values in their domains.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_ENUMERATION_H_
