// Shows that backtracking costs what changed: times push, remove a value, propagate, pop on rings
// of 1,000 and of 100,000 variables.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <vector>

#include "engine/network/network.h"

namespace trailbound::internal {
namespace {

// The same 1,000 variables are used at each size, so that the caches do not decide.
double NanosecondsPerStep(int num_variables) {
  constexpr int kSize = 4;
  constexpr int kSteps = 200'000;
  Meter meter;
  Network network(std::vector<int>(num_variables, kSize), {.top = 1000}, meter);
  const auto clash = Table::Sparse({kSize, kSize}, 0, {0, 0, 1, 1, 2, 2, 3, 3}, {1, 1, 1, 1});
  for (VarId x = 0; x < num_variables; ++x) {
    network.AddUnary(x, std::vector<Cost>{0, 1, 0, 2});
    network.AddBinary(x, (x + 1) % num_variables, clash);
  }
  bool alive = network.Propagate();

  double best = 1e9;
  for (int round = 0; round < 5; ++round) {
    const std::clock_t start = std::clock();
    for (int step = 0; step < kSteps; ++step) {
      const VarId x = step % 1000;
      network.Push();
      alive &= network.state().Remove(x, step % 2 == 0 ? 1 : 3) && network.Propagate();
      network.Pop();
    }
    best =
        std::min(best, 1e9 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / kSteps);
  }
  return alive ? best : -1;
}

}  // namespace
}  // namespace trailbound::internal

int main() {
  const double small = trailbound::internal::NanosecondsPerStep(1'000);
  const double large = trailbound::internal::NanosecondsPerStep(100'000);
  std::printf("1,000 variables: %.0f ns\n100,000 variables: %.0f ns\nratio: %.2f\n", small, large,
              large / small);
  return small > 0 && large > 0 ? 0 : 1;
}
