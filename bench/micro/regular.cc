// Shows that propagating a regular function takes time linear in its length.
//
// The automaton accepts words whose symbols add up to a multiple of its number of states, so a
// change to one variable reaches every layer. A step fixes a variable, propagates, and backtracks.
#include <cstdio>
#include <ctime>
#include <random>
#include <vector>

#include "engine/network/network.h"
#include "propagators/network/globals.h"

namespace trailbound::internal {
namespace {

constexpr int kNumValues = 5;
constexpr int kNumStates = 16;

Function SumModuloStates(int length, std::mt19937& random) {
  Automaton form = {.start_costs = std::vector<Cost>(kNumStates, kForbidden), .substitution = 10};
  form.start_costs[0] = 0;
  form.final_costs = form.start_costs;
  for (int q = 0; q < kNumStates; ++q) {
    for (Symbol s = 0; s < kNumValues; ++s) {
      form.arcs.push_back({q, s, (q + s) % kNumStates, static_cast<Cost>(random() % 10)});
    }
  }
  Function function = {.form = form};
  for (VarId x = 0; x < length; ++x) function.scope.push_back(x);
  return function;
}

// Processor time for each step, or a negative number if a step fails, which none should.
double MicrosecondsPerStep(int length, bool auto_consistency) {
  std::mt19937 random(1);
  const Function function = SumModuloStates(length, random);
  Meter meter;
  Network network(std::vector<int>(length, kNumValues), {.top = 1'000'000}, meter);
  for (VarId x = 0; x < length; ++x) {
    std::vector<Cost> costs(kNumValues);
    for (Cost& cost : costs) cost = static_cast<Cost>(random() % 10);
    network.AddUnary(x, costs);
  }
  AddGlobal(network, function, Consistency::kFullDirectional, auto_consistency);
  if (!network.Propagate()) return -1;

  const int steps = 100'000 / length;
  const std::clock_t start = std::clock();
  for (int step = 0; step < steps; ++step) {
    const auto x = static_cast<VarId>(random() % length);
    const auto a = static_cast<ValueIndex>(random() % kNumValues);
    network.Push();
    if (!network.state().Assign(x, a) || !network.Propagate()) return -1;
    network.Pop();
  }
  return 1e6 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / steps;
}

}  // namespace
}  // namespace trailbound::internal

int main() {
  std::printf("Microseconds a step, and for each variable\n%6s %19s %19s\n", "length", "FDGAC*",
              "pooled move");
  for (const int length : {50, 100, 200, 500}) {
    std::printf("%6d", length);
    for (const bool auto_consistency : {false, true}) {
      const double time = trailbound::internal::MicrosecondsPerStep(length, auto_consistency);
      if (time < 0) return 1;
      std::printf(" %11.1f %7.3f", time, time / length);
    }
    std::printf("\n");
  }
  return 0;
}
