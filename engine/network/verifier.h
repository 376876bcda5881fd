// Checks a network at its fixpoint against the definitions, by enumeration. It is for small tests.
#ifndef TRAILBOUND_ENGINE_NETWORK_VERIFIER_H_
#define TRAILBOUND_ENGINE_NETWORK_VERIFIER_H_

#include <string>
#include <vector>

#include "engine/network/network.h"
#include "model/problem.h"

namespace trailbound::internal {

// Each check returns the first fault that it finds, or an empty string.
class Verifier {
 public:
  // No variable of the network is eliminated.
  explicit Verifier(Network& network) : network_(network), state_(network.state()) {}

  // Every assignment of the current domains totals what it does in `problem`, no current cost is
  // negative, and the lower bound is one.
  std::string CheckEquivalence(const Problem& problem) const;

  // Each propagator's answers are the minima, or at most those when it is not exact.
  std::string CheckAnswers() const;

  // NC*, and each edge's and exact propagator's own consistency.
  std::string CheckConsistency() const;

 private:
  // An edge or a propagator as the list of its allowed tuples.
  struct Listing {
    std::vector<VarId> scope;
    std::vector<Assignment> tuples;
    std::vector<Cost> costs;
  };

  Listing List(const Propagator& function) const;
  Listing List(const Arc& arc) const;
  // The least cost with x = a, counting the unary costs of `providers`.
  Cost Least(const Listing& listing, VarId x, ValueIndex a,
             const std::vector<VarId>& providers = {}) const;
  std::string CheckNode(VarId x) const;
  std::string CheckFunction(const Listing& listing, Consistency consistency) const;
  std::string CheckExistential(VarId x) const;
  bool CanBeExact(const Propagator& function) const;

  Network& network_;
  const State& state_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_VERIFIER_H_
