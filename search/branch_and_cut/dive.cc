#include "search/branch_and_cut/dive.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "search/branch_and_cut/reliability_brancher.h"
#include "search/branch_and_cut/tuning.h"

namespace trailbound::internal {
namespace {

// A step that raises the objective by this part of itself may be a blunder.
constexpr double kSteepRise = 0.003;

// A value that takes little room in the rows, like 0 in a set partition, would settle little.
std::optional<Decision> HeaviestFraction(NetworkLp& relaxation, const State& state) {
  constexpr double kLeastPressure = 0.2;  // As a part of the variable's greatest.
  const CertifiedLp& lp = relaxation.lp();
  std::optional<Decision> best;
  double heaviest = kWholeWeight;
  for (const VarId x : state.future()) {
    const int first = lp.program().Indicator(x, 0);
    const auto is_fraction = [&](ValueIndex a) {
      return lp.values()[first + a] > kWholeWeight && lp.values()[first + a] < 1 - kWholeWeight;
    };
    double greatest = 0;
    for (const ValueIndex a : state.domain(x)) {
      if (is_fraction(a)) greatest = std::max(greatest, relaxation.Pressure(first + a));
    }
    for (const ValueIndex a : state.domain(x)) {
      if (!is_fraction(a) || lp.values()[first + a] <= heaviest ||
          relaxation.Pressure(first + a) < kLeastPressure * greatest)
        continue;
      best = {x, a, Decision::kAssign};
      heaviest = lp.values()[first + a];
    }
  }
  return best;
}

bool TryDecision(Network& network, const Decision& decision) {
  network.Push();
  if (decision.ApplyTo(network.state()) && network.Propagate()) return true;
  network.Pop();
  return false;
}

// The decision has just been taken, and leads to no failure.
void TakeTheCheaper(Network& network, const CertifiedLp& lp, const Decision& decision) {
  const double objective = lp.objective();
  network.Pop();
  if (TryDecision(network, decision.Negated())) {
    if (lp.objective() < objective) return;
    network.Pop();
  }
  TryDecision(network, decision);
}

}  // namespace

void Dive(Network& network, NetworkLp& relaxation, Incumbent& incumbent, int64_t work) {
  const CertifiedLp& lp = relaxation.lp();
  const State& state = network.state();
  const int level = network.level();
  const int64_t start = state.meter().work();
  for (int failures = 0; !incumbent.closed() && !state.meter().Stopped();) {
    const std::optional<Decision> decision = HeaviestFraction(relaxation, state);
    if (!decision || state.meter().work() - start > work) {
      incumbent.Offer(RoundSolution(lp, state));
      break;
    }
    const double before = lp.objective();
    const bool is_boolean = state.domain(decision->variable).capacity() == 2;
    if (TryDecision(network, *decision)) {
      if (is_boolean && lp.objective() - before > kSteepRise * (std::abs(before) + 1)) {
        TakeTheCheaper(network, lp, *decision);
      }
      continue;
    }
    if (++failures > Param<"lp.dive_failures">(state.meter()) ||
        !TryDecision(network, decision->Negated()))
      break;
  }
  while (network.level() > level) network.Pop();
}

}  // namespace trailbound::internal
