#include "lp/network_lp.h"

#include <utility>

#include "lp/linearize.h"
#include "lp/work_rates.h"

namespace trailbound::internal {

LinearProgram Linearize(const Problem& problem, Meter& meter) {
  return Linearize(problem, AllFunctions(problem), /*compact=*/false, meter);
}

LinearProgram Linearize(const Problem& problem, std::span<const Function* const> functions,
                        bool compact, Meter& meter) {
  LinearProgram program = Linearize(problem, functions, compact, [&](int64_t work) {
    meter.Charge(work);
    // Writing a term takes about as many units of work as it leaves bytes.
    return !meter.Stopped() && meter.NeedMemory(work);
  });
  // Loading what there is would take long, and nobody will solve it.
  return meter.Stopped() ? Linearize(problem, {}, compact) : std::move(program);
}

Cost NetworkLp::Solve(State& state, int64_t work) {
  basis_.Sync(lp_);
  for (VarId x = 0; x < state.num_variables(); ++x) lp_.SetDomain(x, state.domain(x));
  const int64_t solves = lp_.num_solves();
  const Cost bound = lp_.Solve(state.upper_bound(), work);
  if (bound >= state.upper_bound()) {
    basis_.Spoil();
  } else if (lp_.num_solves() != solves) {
    basis_.Save(state.trail(), lp_);
    lp_.certificate().AddSplitGains(lp_.uppers());
  }
  return bound;
}

Cost NetworkLp::Propagate(State& state) {
  const Cost cutoff = state.upper_bound();
  if (rows_ && !rows_->Propagate(state)) return cutoff;
  if (lp_.is_optimal() && settled_removals_ == state.num_removals() &&
      settled_solves_ == lp_.num_solves() && settled_cutoff_ == cutoff) {
    return lp_.certificate().bound();
  }
  const Cost bound = Solve(state);
  if (bound >= cutoff) return bound;
  for (int i = state.future().size(); i-- > 0;) {
    const VarId x = state.future()[i];
    const int first = lp_.program().Indicator(x, 0);
    const auto is_too_costly = [&](ValueIndex a) {
      return !lp_.Allows(first + a) || lp_.certificate().BoundWith(first + a) >= cutoff;
    };
    const int size = state.domain(x).size();
    state.meter().Charge(rates::kReducedCostFixing(size));
    if (!state.RemoveIf(x, is_too_costly)) return cutoff;
    if (state.domain(x).size() < size) lp_.SetDomain(x, state.domain(x));
  }
  state.trail().Set(settled_removals_, state.num_removals());
  settled_solves_ = lp_.num_solves();
  settled_cutoff_ = cutoff;
  return bound;
}

}  // namespace trailbound::internal
