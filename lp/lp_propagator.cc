#include "lp/lp_propagator.h"

#include <algorithm>
#include <climits>
#include <cmath>

#include "lp/work_rates.h"

namespace trailbound::internal {

// The program numbers its indicators as offset() does.
LpPropagator::LpPropagator(State& state, Conjunction conjunction, Mode mode, SimplexFactory factory)
    : Propagator(state, conjunction.scope(), CostClass::kLp),
      conjunction_(std::move(conjunction)),
      mode_(mode),
      lp_(conjunction_.Linearize(state.meter()), state.meter(), std::move(factory)),
      own_costs_(lp_.program().costs.begin(), lp_.program().costs.begin() + offset(arity())),
      supports_(offset(arity())) {}

// No current cost is negative, whatever the LP says (the thesis's Theorem 4.20).
Cost LpPropagator::CurrentCost(Cost objective) const {
  return objective >= kForbidden ? kForbidden : std::max<Cost>(objective - projected(), 0);
}

// Brings the program to the current domains and deltas, and solves it with no variable singled out.
Cost LpPropagator::SolveRoot(bool with_unary_costs) {
  basis_.Sync(lp_);
  for (int i = 0; i < arity(); ++i) {
    lp_.SetDomain(i, domain(i));
    for (const ValueIndex a : domain(i)) {
      const Cost lent = with_unary_costs ? unary(i)[a] : 0;
      lp_.SetCost(offset(i) + a, own_costs_[offset(i) + a] - delta(i)[a] + lent);
    }
  }
  const int64_t solves = lp_.num_solves();
  const Cost bound = lp_.Solve(Cutoff());
  if (lp_.num_solves() != solves) basis_.Save(trail(), lp_);
  return bound;
}

void LpPropagator::Remember(Support support) {
  const auto shared = std::make_shared<const Support>(std::move(support));
  for (const auto& [indicator, weight] : shared->weights) {
    if (weight > 1 - 1e-9) supports_[indicator] = shared;
  }
}

void LpPropagator::RememberOptimum() {
  if (!lp_.is_optimal()) return;
  Support support = {.original_cost = lp_.objective()};
  for (int i = 0; i < arity(); ++i) {
    for (const ValueIndex a : domain(i)) {
      const double weight = lp_.values()[offset(i) + a];
      if (weight < 1e-9) continue;
      support.weights.emplace_back(offset(i) + a, weight);
      support.original_cost += weight * static_cast<double>(delta(i)[a]);
    }
  }
  Remember(std::move(support));
}

// Whether the support still stands, at a current cost that rounds up to at most `cost`.
bool LpPropagator::CostsAtMost(const Support* support, Cost cost, int unary_after_rank) const {
  if (support == nullptr) return false;
  state().meter().Charge(rates::kCheckLpSupport(std::ssize(support->weights)));
  double total = support->original_cost - static_cast<double>(projected());
  // Past this, doubles cannot tell one unit of cost.
  constexpr double kLargest = 1e14;
  double magnitude = std::abs(total);
  for (const auto& [indicator, weight] : support->weights) {
    const int i = lp_.program().VariableOf(indicator);
    const ValueIndex a = indicator - offset(i);
    if (!domain(i).Contains(a)) return false;
    const Cost lent = state().rank(scope()[i]) > unary_after_rank ? unary(i)[a] : 0;
    total += weight * static_cast<double>(lent - delta(i)[a]);
    magnitude = std::max(magnitude, std::abs(total));
  }
  return magnitude < kLargest && total < static_cast<double>(cost) + 0.002;
}

bool LpPropagator::HasSupports(int position, bool full) {
  const int rank = full ? state().rank(scope()[position]) : INT_MAX;
  return std::ranges::all_of(domain(position), [&](ValueIndex a) {
    return CostsAtMost(supports_[offset(position) + a].get(), 0, rank);
  });
}

void LpPropagator::Fix(int position, ValueIndex a) {
  for (const ValueIndex b : domain(position)) lp_.Allow(offset(position) + b, b == a);
}

// The least objective of a tuple within the LP's domains, or `cutoff` if that is less.
Cost LpPropagator::BranchAndBound(Cost cutoff) {
  const Cost bound = lp_.Solve(cutoff);
  if (bound >= cutoff || state().meter().Stopped()) return std::min(bound, cutoff);

  Assignment tuple(arity());
  int loosest = -1;
  for (int i = 0; i < arity(); ++i) {
    const auto weight = [&](int p, ValueIndex a) {
      return lp_.Allows(offset(p) + a) ? lp_.values()[offset(p) + a] : -1e300;
    };
    tuple[i] = std::ranges::max(domain(i), {}, [&](ValueIndex a) { return weight(i, a); });
    const bool is_open = std::ranges::count_if(domain(i), [&](ValueIndex a) {
                           return lp_.Allows(offset(i) + a);
                         }) > 1;
    if (is_open && (loosest < 0 || weight(i, tuple[i]) < weight(loosest, tuple[loosest]))) {
      loosest = i;
    }
  }
  state().meter().Charge(rates::kBranchOnLp(offset(arity())));
  if (const Cost original = Evaluate(tuple); original < state().top()) {
    Support support = {.original_cost = static_cast<double>(original)};
    Cost objective = original;
    for (int i = 0; i < arity(); ++i) {
      support.weights.emplace_back(offset(i) + tuple[i], 1);
      objective -= delta(i)[tuple[i]];
    }
    if (objective < cutoff) Remember(std::move(support));
    cutoff = std::min(cutoff, objective);
  }
  if (bound >= cutoff || loosest < 0) return cutoff;

  const int chosen = offset(loosest) + tuple[loosest];
  std::vector<int> others;
  for (int j = offset(loosest); j < offset(loosest + 1); ++j) {
    if (j != chosen && lp_.Allows(j)) others.push_back(j);
  }
  for (const int j : others) lp_.Allow(j, false);
  cutoff = BranchAndBound(cutoff);
  for (const int j : others) lp_.Allow(j, true);
  if (bound >= cutoff) return cutoff;
  lp_.Allow(chosen, false);
  cutoff = BranchAndBound(cutoff);
  lp_.Allow(chosen, true);
  return cutoff;
}

Cost LpPropagator::Minimize(Cost cutoff) {
  if (mode_ == Mode::kExact) return BranchAndBound(cutoff);
  const Cost bound = lp_.Solve(cutoff);
  RememberOptimum();
  return bound;
}

Cost LpPropagator::Minimum() {
  const Cost bound = SolveRoot(/*with_unary_costs=*/false);
  return CurrentCost(bound >= Cutoff() ? bound : Minimize(Cutoff()));
}

// The reduced costs of one solve bound every value from below. Only a value whose support costs
// more than that needs a solve of its own.
void LpPropagator::MinimumPerValue(int position, Cost* out) {
  SolveRoot(/*with_unary_costs=*/false);
  if (mode_ != Mode::kExact) RememberOptimum();
  for (const ValueIndex a : domain(position)) {
    const int indicator = offset(position) + a;
    out[a] =
        lp_.Allows(indicator) ? CurrentCost(lp_.certificate().BoundWith(indicator)) : kForbidden;
  }
  for (const ValueIndex a : domain(position)) {
    if (out[a] >= state().gap() || state().meter().Stopped()) continue;
    if (CostsAtMost(supports_[offset(position) + a].get(), out[a], INT_MAX)) continue;
    Fix(position, a);
    out[a] = std::max(out[a], CurrentCost(Minimize(Cutoff())));
  }
}

// With the unary costs counted in, each tuple costs at least the bound plus its values' gains. So
// the gains can replace the unary costs, and the bound can go to c0.
bool LpPropagator::Enforce(Consistency consistency) {
  if (mode_ != Mode::kDual || consistency == Consistency::kNode) {
    return Propagator::Enforce(consistency);
  }
  bool extends = consistency >= Consistency::kFullDirectional;
  for (int i = 0; i < arity(); ++i) extends = extends && CanExtend(i);
  const Cost rise = CurrentCost(SolveRoot(extends));
  if (rise >= state().gap()) return false;

  // Costs that are traded without raising c0 could be traded back for ever.
  const bool moves = rise > 0 && rise <= cap() - projected();
  const Certificate& certificate = lp_.certificate();
  const Cost cutoff = Cutoff();
  Cost* const amounts = scratch();
  for (int i = 0; i < arity(); ++i) {
    if (moves) {
      for (const ValueIndex a : domain(i)) {
        const Cost gain = lp_.Allows(offset(i) + a) ? certificate.Gain(offset(i) + a) : kForbidden;
        amounts[a] = gain - (extends ? unary(i)[a] : 0);
      }
      if (!Project(i, amounts)) return false;
    }
    const auto is_too_costly = [&](ValueIndex a) {
      return !lp_.Allows(offset(i) + a) || certificate.BoundWith(offset(i) + a) >= cutoff;
    };
    if (!RemoveIf(i, is_too_costly)) return false;
  }
  return !moves || ProjectToC0(rise);
}

}  // namespace trailbound::internal
