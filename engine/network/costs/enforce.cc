#include "engine/network/costs/enforce.h"

#include <algorithm>

#include "boost/container/small_vector.hpp"

namespace trailbound::internal {

bool EnforceStrongZeroInverse(Propagator& function) {
  if (!function.ProjectToC0(function.Minimum())) return false;
  Cost* const minima = function.scratch();
  for (const int i : function.dac_positions()) {
    if (function.domain(i).size() == 1 || function.HasSupports(i, false)) continue;
    if (function.state().meter().Stopped()) break;
    function.MinimumPerValue(i, minima);
    const Cost* const unary = function.unary(i);
    const Cost gap = function.state().gap();
    if (!function.RemoveIf(i, [&](ValueIndex a) { return unary[a] + minima[a] >= gap; })) {
      return false;
    }
  }
  return true;
}

bool FindSupports(Propagator& function) {
  Cost* const minima = function.scratch();
  for (const int i : function.dac_positions()) {
    if (function.domain(i).size() == 1 || function.HasSupports(i, false)) continue;
    if (function.state().meter().Stopped()) break;
    function.MinimumPerValue(i, minima);
    for (const ValueIndex a : function.domain(i)) minima[a] = std::max<Cost>(minima[a], 0);
    if (!function.Project(i, minima)) return false;
  }
  return true;
}

// One sweep: extend every later unary cost, then project on each variable in order.
//
// Until some variable has gained, none is left with less than it had. So the unary costs rise
// lexicographically, even under mere lower bounds, and sweeps cannot undo each other.
bool FindFullSupports(Propagator& function) {
  boost::container::small_vector<int, 64> sweep;
  for (const int i : function.dac_positions()) {
    if (function.domain(i).size() == 1) continue;
    if (sweep.empty() && function.HasSupports(i, true)) continue;
    if (!sweep.empty() && !function.CanExtend(i)) return FindSupports(function);
    sweep.push_back(i);
  }
  for (size_t k = 1; k < sweep.size(); ++k) function.Lend(sweep[k]);

  Cost* const amounts = function.scratch();
  bool gained = false;
  for (const int i : sweep) {
    if (function.state().meter().Stopped()) {
      for (const ValueIndex a : function.domain(i)) amounts[a] = 0;
    } else {
      function.MinimumPerValue(i, amounts);
    }
    const bool lent = i != sweep[0];
    if (lent) function.Repay(i);
    const Cost* const unary = function.unary(i);
    const bool may_lose = gained;
    for (const ValueIndex a : function.domain(i)) {
      const Cost loan = lent ? unary[a] : 0;
      amounts[a] = std::max(amounts[a] - loan, may_lose ? -loan : 0);
      gained |= amounts[a] > 0;
    }
    if (!function.Project(i, amounts)) return false;
  }
  return true;
}

}  // namespace trailbound::internal
