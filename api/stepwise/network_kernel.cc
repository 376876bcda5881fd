#include "api/stepwise/network_kernel.h"

#include <algorithm>
#include <utility>

#include "lp/network_lp.h"
#include "search/columns/block_relaxation.h"
#include "search/presolve/normalize.h"
#include "search/tree/assemble.h"

namespace trailbound::api {

NetworkKernel::NetworkKernel(const internal::Problem& problem, const internal::Options& options,
                             internal::Cost headroom, internal::Meter& meter)
    : normal_(internal::Normalize(problem, meter)) {
  if (meter.Stopped()) normal_.functions.clear();
  normal_.top = std::min(problem.top, internal::SaturatingAdd(normal_.top, headroom));
  for (const internal::Variable& variable : normal_.variables) {
    first_places_.push_back(first_places_.back() + variable.size);
  }

  internal::Plan plan = internal::MakePlan(normal_, options);
  while (!plan.dac_order.empty() && plan.dac_order.size() < normal_.num_variables()) {
    plan.dac_order.push_back(static_cast<internal::VarId>(plan.dac_order.size()));
  }
  std::unique_ptr<internal::Relaxation> blocks;
  if (options.conjoin == internal::Conjoin::kBlocks)
    blocks = internal::BlockRelaxation::Make(normal_, meter);
  if (blocks != nullptr) plan.lp = internal::LpMode::kOff;
  network_ = internal::Assemble(normal_, plan, meter);
  if (blocks != nullptr) network_->SetRelaxation(std::move(blocks));
  for (internal::VarId x = 0; x < normal_.num_variables(); ++x) {
    for (const internal::ValueIndex a : domain(x).RemovedSince(domain(x).capacity()))
      removals_.emplace_back(x, a);
  }
  network_->state().LogRemovals(&removals_);
}

void NetworkKernel::Push() {
  removals_.clear();
  network_->Push();
}

void NetworkKernel::Pop() {
  removals_.clear();
  estimates_.clear();
  network_->Pop();
}

void NetworkKernel::SetUpperBound(internal::Cost bound) {
  network_->SetUpperBound(bound);
  if (bound >= seen_bound_) return;
  network_->state().trail().Set(seen_bound_, bound);
  network_->WakeForUpperBound();
}

bool NetworkKernel::Apply(const Step& step) {
  estimates_.clear();
  internal::State& state = network_->state();
  if (const Step::Costs* const added = step.costs()) {
    const std::vector<internal::Cost>& costs = added->table->costs();
    return state.AddUnary(step.x, [&](internal::ValueIndex a) { return costs[a]; });
  }
  const auto* const decision = std::get_if<Step::Decision>(&step.change);
  if (decision != nullptr && decision->stated.relation == Relation::kNotEqual) {
    return decision->assumption.value < 0 || state.Remove(step.x, decision->assumption.value);
  }
  return Keep(step.x, [&](internal::ValueIndex a) { return step.Allows(a); });
}

bool NetworkKernel::Propagate() {
  estimates_.clear();
  return network_->Propagate();
}

internal::Cost NetworkKernel::BoundWith(internal::VarId x, internal::ValueIndex a) {
  return std::max(network_->BoundWith(x, a), has_relaxation() ? EstimateOf(x, a).bound : 0);
}

internal::ValueIndex NetworkKernel::BestValue(internal::VarId x) {
  internal::ValueIndex best = network_->BestValue(x);
  if (!has_relaxation()) return best;
  for (const internal::ValueIndex a : domain(x)) {
    if (Fraction(x, a) > Fraction(x, best)) best = a;
  }
  return best;
}

const NetworkKernel::Estimate& NetworkKernel::EstimateOf(internal::VarId x,
                                                         internal::ValueIndex a) {
  if (estimates_.empty()) ReadRelaxation();
  return estimates_[PlaceOf(x, a)];
}

// After a pop the LP still holds a deeper node's optimum, so it is solved again first.
void NetworkKernel::ReadRelaxation() {
  estimates_.resize(num_places());
  internal::State& state = network_->state();
  if (state.meter().Stopped()) return;
  if (auto* const blocks = dynamic_cast<internal::BlockRelaxation*>(network_->relaxation())) {
    const std::vector<double> fractions = blocks->Fractions();
    for (size_t place = 0; place < fractions.size(); ++place)
      estimates_[place].fraction = fractions[place];
    return;
  }
  auto& relaxation = dynamic_cast<internal::NetworkLp&>(*network_->relaxation());
  if (relaxation.Solve(state) >= state.upper_bound() || !relaxation.lp().is_optimal()) return;
  internal::CertifiedLp& lp = relaxation.lp();
  for (internal::VarId x = 0; x < state.num_variables(); ++x) {
    for (const internal::ValueIndex a : domain(x)) {
      const int column = lp.program().Indicator(x, a);
      if (!lp.Allows(column)) continue;
      estimates_[PlaceOf(x, a)] = {lp.values()[column], lp.certificate().BoundWith(column)};
    }
  }
}

}  // namespace trailbound::api
