#include "api/stepwise/penalty_network.h"

#include <algorithm>
#include <utility>

#include "search/tree/assemble.h"

namespace trailbound::api {

using internal::ValueIndex;
using internal::VarId;

// With a penalty of `top` on each variable, a solution must still be below this network's own top.
std::unique_ptr<PenaltyNetwork> PenaltyNetwork::Make(Stepper& stepper,
                                                     const internal::Options& options) {
  constexpr internal::Cost kMostTop = internal::Cost{1} << 50;
  const internal::Problem& source = stepper.network().problem();
  const internal::Cost top = internal::SaturatingMultiply(source.top, source.num_variables() + 1);
  if (top > kMostTop) return nullptr;
  internal::Problem problem = source;
  problem.top = top;
  return std::make_unique<PenaltyNetwork>(stepper, std::move(problem), options);
}

PenaltyNetwork::PenaltyNetwork(Stepper& stepper, internal::Problem problem,
                               const internal::Options& options)
    : stepper_(stepper),
      problem_(std::move(problem)),
      penalties_(stepper.network().num_places()),
      penalized_(problem_.num_variables()) {
  meter_.Configure(options.parameters);
  network_ = internal::Assemble(problem_, {}, meter_);
  is_feasible_ = network_->Propagate();
  root_c0_ = network_->state().c0();
}

std::optional<std::vector<Exclusion>> PenaltyNetwork::Explain(
    int num_steps, const std::optional<internal::Assumption>& denial, internal::Cost bound) {
  if (!is_feasible_ || !GoTo(num_steps)) return std::nullopt;
  std::optional<std::vector<Exclusion>> found = Read(denial, bound);
  if (found || !denial) return found;
  // The functions may hold more of the denied values' cost than the unary costs show.
  network_->Push();
  const auto meets_denial = [&](ValueIndex a) { return denial->Allows(a); };
  if (Penalize(denial->variable, meets_denial, num_steps) && network_->Propagate())
    found = Read(denial, bound);
  network_->Pop();
  return found;
}

// False if the network fails, as added costs can make it.
bool PenaltyNetwork::GoTo(int num_steps) {
  const int most = std::min(num_steps, stepper_.TakeNumUnchanged());
  for (; !levels_.empty() && levels_.back() > most; levels_.pop_back()) network_->Pop();
  const int first = levels_.empty() ? 0 : levels_.back();
  if (first == num_steps) return true;
  network_->Push();
  bool alive = true;
  for (int place = first; place < num_steps && alive; ++place) {
    const Step& step = stepper_.steps()[place];
    if (!stepper_.IsListed(step.x)) continue;
    if (const Step::Costs* const added = step.costs()) {
      alive = network_->state().AddUnary(step.x,
                                         [&](ValueIndex a) { return added->table->costs()[a]; });
    } else {
      alive = Penalize(
          step.x, [&](ValueIndex a) { return step.Allows(a); }, place);
    }
  }
  if (!alive || !network_->Propagate()) {
    network_->Pop();
    return false;
  }
  levels_.push_back(num_steps);
  return true;
}

// The penalty is the least that lifts any assignment to the upper bound. More would only take the
// cost moves longer.
template <typename Allows>
bool PenaltyNetwork::Penalize(VarId x, Allows allows, int step) {
  internal::State& state = network_->state();
  const internal::Cost top = stepper_.network().problem().top;
  const internal::Cost amount =
      std::max<internal::Cost>(1, std::min(stepper_.upper_bound(), top) - root_c0_);
  bool is_first = true;
  for (ValueIndex a = 0; a < state.domain(x).capacity(); ++a)
    is_first &= PenaltyOf(x, a).amount == 0;
  bool is_penalized = false;
  const bool alive = state.AddUnary(x, [&](ValueIndex a) -> internal::Cost {
    Penalty& penalty = PenaltyOf(x, a);
    if (allows(a) || penalty.amount > 0) return 0;
    state.trail().Set(penalty.amount, amount);
    penalty.step = step;
    is_penalized = true;
    return amount;
  });
  if (is_first && is_penalized) {
    penalized_[num_penalized_] = x;
    state.trail().Set(num_penalized_, num_penalized_ + 1);
  }
  return alive;
}

// What the sum has to spare pays for leaving out the variables whose removals add least to it.
std::optional<std::vector<Exclusion>> PenaltyNetwork::Read(
    const std::optional<internal::Assumption>& denial, internal::Cost bound) {
  const internal::State& state = network_->state();
  const auto for_each_reduced_cost = [&](VarId x, auto visit) {
    for (const ValueIndex a : state.domain(x)) {
      if (denial && denial->variable == x && !denial->Allows(a)) continue;
      visit(a, state.unary(x)[a] - PenaltyOf(x, a).amount);
    }
  };
  leasts_.clear();
  internal::Wide spare = state.c0() - std::min(bound, stepper_.network().problem().top);
  const auto add = [&](VarId x) {
    Least least = {x, internal::kForbidden, internal::kForbidden};
    for_each_reduced_cost(x, [&](ValueIndex a, internal::Cost reduced) {
      if (PenaltyOf(x, a).amount == 0) internal::Lower(least.kept, reduced);
      internal::Lower(least.any, reduced);
    });
    spare += least.kept;
    leasts_.push_back(least);
  };
  if (denial) add(denial->variable);
  for (const VarId x : std::span(penalized_).first(num_penalized_)) {
    if (!denial || x != denial->variable) add(x);
  }
  if (spare < 0) return std::nullopt;

  std::ranges::sort(leasts_, {},
                    [](const Least& least) { return std::pair(least.kept - least.any, least.x); });
  std::vector<Exclusion> needed;
  for (const auto& [x, kept, any] : leasts_) {
    if (kept - any <= spare) {
      spare -= kept - any;
      continue;
    }
    for_each_reduced_cost(x, [&, x = x, kept = kept](ValueIndex a, internal::Cost reduced) {
      if (reduced < kept) needed.push_back({PenaltyOf(x, a).step, {a, a}});
    });
  }
  return needed;
}

}  // namespace trailbound::api
