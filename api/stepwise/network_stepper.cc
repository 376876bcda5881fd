#include "api/stepwise/network_stepper.h"

#include <algorithm>

#include "api/solving/network_view.h"
#include "search/presolve/normalize.h"
#include "search/tree/assemble.h"

namespace trailbound::api {
namespace {

using internal::ValueIndex;
using internal::VarId;

bool IsListed(const std::vector<ValueIndex>& ascending, ValueIndex a) {
  return std::binary_search(ascending.begin(), ascending.end(), a);
}

}  // namespace

NetworkStepper::NetworkStepper(const ModelData& model, const internal::Options& options)
    : Stepper(model, options),
      normal_(internal::Normalize(model.problem)),
      network_(internal::Assemble(normal_, internal::MakePlan(normal_, options), meter_)) {
  Propagate();
  OpenFrame();
  hidden_frames_ = 1;
}

// Makes a change to the network under the current bound. False from it is failure.
template <typename Change>
void NetworkStepper::Apply(Change change) {
  if (failed()) return;
  if (!frames_.empty()) frames_.back().bound = std::min(frames_.back().bound, upper_bound_);
  network_->SetUpperBound(upper_bound_);
  if (upper_bound_ < propagated_bound_) {
    network_->state().trail().Set(propagated_bound_, upper_bound_);
    network_->WakeForUpperBound();
  }
  pending_ = true;
  if (!change(network_->state())) failed_at_ = static_cast<int>(frames_.size());
}

void NetworkStepper::OpenFrame() {
  if (!failed()) network_->Push();
  frames_.emplace_back();
}

void NetworkStepper::CloseFrame() {
  if (static_cast<int>(frames_.size()) <= failed_at_) {
    network_->Pop();
    failed_at_ = kNever;
  }
  frames_.pop_back();
  pending_ = false;
}

void NetworkStepper::Push() {
  if (pending_) Propagate();
  removed_.clear();
  OpenFrame();
}

void NetworkStepper::Pop() {
  removed_.clear();
  CloseFrame();
}

template <typename IsKept>
void NetworkStepper::Keep(VarId x, IsKept is_kept) {
  Apply([&](internal::State& state) {
    return state.RemoveIf(x, [&](ValueIndex a) {
      if (is_kept(a)) return false;
      frames_.back().excluded.emplace_back(x, a);
      return true;
    });
  });
}

void NetworkStepper::Impose(const internal::Assumption& assumption) {
  const VarId x = assumption.variable;
  if (assumption.relation != internal::Condition::Relation::kNotEqual) {
    return Keep(x, [&](ValueIndex a) { return assumption.Allows(a); });
  }
  Apply([&](internal::State& state) {
    if (!Contains(x, assumption.value)) return true;
    frames_.back().excluded.emplace_back(x, assumption.value);
    return state.Remove(x, assumption.value);
  });
}

void NetworkStepper::Restrict(VarId x, const Indices& kept) {
  Keep(x, [&](ValueIndex a) { return IsListed(kept, a); });
}

bool NetworkStepper::Propagate() {
  removed_.clear();
  Apply([&](internal::State& state) {
    state.LogRemovals(&removed_);
    const bool alive = network_->Propagate() && FixCopies();
    state.LogRemovals(nullptr);
    return alive;
  });
  pending_ = false;
  std::erase_if(removed_, [&](Pair pair) { return pair.first >= model_.num_own(); });
  return !failed();
}

// The ties between a variable and its copies or helpers may be propagated weakly, inside an LP for
// one. Yet the bound must be exact once the host's variables are fixed.
bool NetworkStepper::FixCopies() {
  internal::State& state = network_->state();
  const internal::SparseSet& future = state.future();
  const auto is_copy = [&](VarId x) { return x >= model_.num_own(); };
  if (future.size() == 0 || !std::all_of(future.begin(), future.end(), is_copy)) return true;

  internal::Assignment values(model_.num_own());
  for (VarId x = 0; x < model_.num_own(); ++x) values[x] = state.support(x);
  values = internal::WithCopies(model_.problem, model_.WithHelpers(std::move(values)));
  for (VarId x = model_.num_own(); x < state.num_variables(); ++x) {
    if (!state.Assign(x, values[x])) return false;
  }
  return network_->Propagate();
}

bool NetworkStepper::SetDomains(const std::vector<std::vector<ValueIndex>>& domains,
                                internal::Cost bound) {
  const auto still_holds = [&](const Frame& frame) {
    return frame.bound >= bound &&
           std::none_of(frame.excluded.begin(), frame.excluded.end(),
                        [&](Pair pair) { return IsListed(domains[pair.first], pair.second); });
  };
  const size_t kept =
      std::find_if_not(frames_.begin(), frames_.end(), still_holds) - frames_.begin();
  while (!frames_.empty() && (frames_.size() > kept || failed() || pending_)) CloseFrame();
  // A frame that excludes nothing is dropped too, or repeated calls would pile them up.
  while (!frames_.empty() && frames_.back().excluded.empty()) CloseFrame();

  upper_bound_ = bound;
  OpenFrame();
  hidden_frames_ = static_cast<int>(frames_.size());
  for (VarId x = 0; x < model_.num_own(); ++x) Restrict(x, domains[x]);
  if (!Propagate()) return false;

  removed_ = Missing(domains);
  return true;
}

Stepper::Ends NetworkStepper::EndsOf(VarId x) const {
  const internal::SparseSet& left = network_->state().domain(x);
  const auto [least, greatest] = std::minmax_element(left.begin(), left.end());
  return {*least, *greatest};
}

Stepper::Indices NetworkStepper::Domain(VarId x) const {
  const internal::SparseSet& left = network_->state().domain(x);
  Indices indices(left.begin(), left.end());
  std::sort(indices.begin(), indices.end());
  return indices;
}

internal::Cost NetworkStepper::UnaryCost(VarId x, ValueIndex a) const {
  return CostAboveBound(*network_, x, a);
}

}  // namespace trailbound::api
