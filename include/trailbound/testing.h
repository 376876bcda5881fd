// Tests a model or a cost function against brute force. It works in any test framework: a fault
// comes back as a status that says what was done and what was wrong. In Bazel it is
// @trailbound//:testing.
#ifndef TRAILBOUND_TESTING_H_
#define TRAILBOUND_TESTING_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "absl/status/status.h"
#include "trailbound/model.h"
#include "trailbound/options.h"

namespace trailbound {

// Under those options, compares the optimum, the enumeration and a seeded walk of the stepwise
// engine with the costs of all the model's assignments, of which there may be a million.
absl::Status CompareWithBruteForce(const Model& model, const Options& options = {},
                                   uint64_t seed = 0);

// The random networks that a cost function is tried in.
struct TestNetworks {
  int count = 20;
  int arity = 5;                          // Of the function. Each network has one variable more.
  std::vector<Value> values = {0, 1, 2};  // Of each variable.
  int decimals = 0;
  uint64_t seed = 0;
};

// Puts what `make` returns for a scope in random networks, twice in each, among random tables, and
// compares each with brute force under every consistency. For a Custom function with a `minimum`,
// it also checks that this is a lower bound, under random choices and prices. For one with
// `minima` or a propagator, it checks each conclusion and reason, in both kinds of search.
absl::Status TestCostFunction(const std::function<CostFunction(const std::vector<Var>&)>& make,
                              const TestNetworks& networks = {});

}  // namespace trailbound

#endif  // TRAILBOUND_TESTING_H_
