#include "api/stepwise/stepper.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/evaluate.h"

namespace trailbound::api {

using internal::ValueIndex;
using internal::VarId;

Stepper::Stepper(const Setup& setup)
    : model_(setup.model),
      problem_(setup.problem),
      limits_(setup.options, setup.on_tick),
      division_(problem_, setup.options),
      network_(division_.network, setup.options, setup.headroom, limits_.meter()),
      root_bound_(std::min(setup.options.upper_bound, problem_.top)),
      headroom_(setup.headroom),
      upper_bound_(root_bound_),
      removed_under_(network_.num_places(), kNever) {
  division_.network = {};
  if (division_.intervals) {
    intervals_.emplace(*division_.intervals, root_bound_, limits_.meter());
    if (intervals_->interrupted()) {  // Half a function may forbid too much.
      division_.intervals->functions.clear();
      intervals_.emplace(*division_.intervals, root_bound_, limits_.meter());
    }
  }
  Propagate();
  OpenFrame();
  hidden_frames_ = 1;
  if (!failed()) frames_.back().exact_cost = ExactCost();
}

void Stepper::Require(bool holds) {
  if (!holds && !failed()) failed_at_ = static_cast<int>(frames_.size());
}

void Stepper::OpenFrame() {
  if (!failed()) {
    network_.Push();
    if (intervals_) intervals_->Push();
  }
  num_exported_ = 0;
  if (intervals_) imported_until_ = intervals_->now();
  frames_.push_back(frames_.empty() ? Frame{.bound = root_bound_, .room = headroom_}
                                    : frames_.back());
  frames_.back().first_step = num_steps();
}

void Stepper::CloseFrame() {
  if (std::ssize(frames_) <= failed_at_) {
    network_.Pop();
    if (intervals_) intervals_->Pop();
    failed_at_ = kNever;
  }
  num_exported_ = network_.removals().size();
  if (intervals_) imported_until_ = intervals_->now();
  steps_.resize(frames_.back().first_step);
  num_unchanged_ = std::min(num_unchanged_, num_steps());
  frames_.pop_back();
  unreported_.clear();
  pending_ = is_behind_ = nogoods_.Backtrack(static_cast<int>(frames_.size()));
}

void Stepper::AddNogood(Nogoods::Conditions clause) {
  nogoods_.Add(std::move(clause));
  pending_ = true;
}

void Stepper::CatchUp() {
  if (!is_behind_ || interrupted()) return;
  Propagate();
  unreported_ = std::exchange(removed_, {});
}

bool Stepper::Admits(const internal::Assumption& condition) const {
  const auto& [x, relation, value, ranks] = condition;
  const auto allows = [&](ValueIndex a) { return condition.Allows(a); };
  if (relation == internal::Condition::Relation::kEqual) return Contains(x, value);
  if (IsListed(x)) return std::ranges::any_of(network_.domain(x), allows);
  if (ranks != nullptr) return std::ranges::any_of(Domain(x), allows);
  const auto [low, high] = EndsOf(x);
  return allows(low) || allows(high);
}

bool Stepper::Deduce(const internal::Assumption& condition) {
  if (IsListed(condition.variable))
    return network_.Keep(condition.variable, [&](ValueIndex a) { return condition.Allows(a); });
  intervals_->Import(condition, num_steps());
  return !intervals_->failed();
}

bool Stepper::ReachFixpoint() {
  while (Trade()) {
    if (!nogoods_.has_work()) return true;
    if (!nogoods_.Propagate(*this, static_cast<int>(frames_.size()))) return false;
  }
  return false;
}

void Stepper::Settle() {
  if (pending_ || upper_bound_ < frames_.back().bound) Propagate();
}

void Stepper::Push() {
  Settle();
  removed_.clear();
  unreported_.clear();
  OpenFrame();
}

// The upper bound stays what it was in the user's units.
void Stepper::Pop() {
  const internal::Wide old_shift = shift();
  removed_.clear();
  CloseFrame();
  if (upper_bound_ == internal::kMaxCost) return;
  upper_bound_ =
      internal::Saturate(std::max<internal::Wide>(0, upper_bound_ + old_shift - shift()));
}

void Stepper::ImposeBound() {
  if (!frames_.empty()) frames_.back().bound = std::min(frames_.back().bound, upper_bound_);
  network_.SetUpperBound(upper_bound_);
  pending_ = true;
}

void Stepper::Apply(Step step) {
  const Step& logged = steps_.emplace_back(std::move(step));
  if (const Step::Costs* const costs = logged.costs()) {
    frames_.back().shift += costs->shift;
    frames_.back().room -= costs->most;
  }
  if (failed()) return;
  ImposeBound();
  if (intervals_) intervals_->Apply(logged, num_steps() - 1);
  Require(!intervals_ || !intervals_->failed());
  const size_t first_removal = network_.removals().size();
  if (!failed() && IsListed(logged.x)) Require(network_.Apply(logged));
  for (const IndexPair& removal : std::span(network_.removals()).subspan(first_removal)) {
    if (logged.costs() != nullptr) unreported_.push_back(removal);
  }
  if (!failed()) Require(ExportRemovals());
}

bool Stepper::Propagate() {
  removed_.swap(unreported_);
  unreported_.clear();
  is_behind_ = false;
  if (failed()) return false;
  ImposeBound();
  const size_t first_removal = network_.removals().size();
  const IntervalKernel::Time start = intervals_ ? intervals_->now() : 0;
  Require(ReachFixpoint());
  pending_ = false;
  const std::optional<internal::Cost> exact_cost = failed() ? std::nullopt : ExactCost();
  Require(exact_cost.value_or(0) < upper_bound_);
  if (failed() || frames_.empty()) return !failed();
  frames_.back().exact_cost = exact_cost;

  for (const IndexPair& removal : std::span(network_.removals()).subspan(first_removal)) {
    if (removal.first < model_.num_own()) removed_.push_back(removal);
  }
  if (!intervals_) return true;
  for (const VarId x : intervals_->ChangedSince(start)) {
    if (x < model_.num_own() && !IsListed(x) && !model_.IsWide(x))
      intervals_->ListLosses(x, start, removed_);
  }
  return true;
}

bool Stepper::Trade() {
  if (!intervals_) return network_.Propagate() && ExportRemovals();
  for (;;) {
    intervals_->Propagate(upper_bound_);
    has_outgrown_intervals_ = intervals_->interrupted();
    if (intervals_->failed()) return false;
    std::vector<VarId> changed = intervals_->ChangedSince(imported_until_);
    if (frames_.empty()) {  // The root keeps no events.
      changed.resize(problem_.num_variables());
      std::iota(changed.begin(), changed.end(), 0);
    }
    imported_until_ = intervals_->now();
    if (!ImportFrom(changed) || !network_.Propagate() || !ExportRemovals()) return false;
    if (intervals_->now() == imported_until_ || interrupted()) return true;
  }
}

bool Stepper::ImportFrom(std::span<const VarId> changed) {
  return std::ranges::all_of(changed, [&](VarId x) {
    nogoods_.Wake(x);
    return !IsListed(x) ||
           network_.Keep(x, [&](ValueIndex a) { return intervals_->Contains(x, a); });
  });
}

bool Stepper::ExportRemovals() {
  for (const std::vector<IndexPair>& all = network_.removals(); num_exported_ < all.size();) {
    const auto [x, a] = all[num_exported_++];
    nogoods_.Wake(x);
    network_.network().state().trail().Set(removed_under_[network_.PlaceOf(x, a)], num_steps());
    if (intervals_ && x < problem_.num_variables()) intervals_->Import(x, a, num_steps());
  }
  return !intervals_ || !intervals_->failed();
}

bool Stepper::SetDomains(const std::vector<Indices>& domains, internal::Cost bound) {
  const auto is_denied = [&](const Step& step) {
    return step.costs() != nullptr ||
           !std::ranges::all_of(domains[step.x], [&](ValueIndex a) { return step.Allows(a); });
  };
  const auto num_standing = std::ranges::find_if(steps_, is_denied) - steps_.begin();
  const size_t num_frames = frames_.size();
  const auto is_unsettled = [&] { return pending_ && frames_.size() == num_frames; };
  // A frame that assumes nothing is closed too, or repeated calls would pile them up.
  while (!frames_.empty() &&
         (num_steps() > num_standing || frames_.back().bound < bound ||
          frames_.back().first_step == num_steps() || failed() || is_unsettled())) {
    CloseFrame();
  }

  upper_bound_ = bound;
  // Nogoods that wait are enforced in the new frame, so the one below it may still be behind. It is
  // never the host's again.
  OpenFrame();
  hidden_frames_ = static_cast<int>(frames_.size());
  for (VarId x = 0; x < model_.num_own(); ++x) {
    const auto is_kept = [&](ValueIndex a) { return std::ranges::binary_search(domains[x], a); };
    const bool narrows =
        failed() || !IsListed(x) || !std::ranges::all_of(network_.domain(x), is_kept);
    if (narrows) Apply({x, domains[x]});
  }
  if (!Propagate()) return false;

  removed_.clear();
  for (VarId x = 0; x < model_.num_own(); ++x) {
    for (const ValueIndex a : domains[x]) {
      if (!Contains(x, a)) removed_.emplace_back(x, a);
    }
  }
  return true;
}

void Stepper::Replay(const Stepper& other) {
  size_t next = other.hidden_frames_;
  for (int place = 0; place <= other.num_steps(); ++place) {
    for (; next < other.frames_.size() && other.frames_[next].first_step == place; ++next) Push();
    if (place < other.num_steps()) Apply(other.steps_[place]);
  }
}

void Stepper::ReportLossesSince(const Stepper& other) {
  if (failed() || other.failed()) return;
  unreported_ = other.unreported_;
  for (VarId x = 0; x < model_.num_own(); ++x) {
    for (const ValueIndex a : model_.IsWide(x) ? Indices() : other.Domain(x)) {
      if (!Contains(x, a)) unreported_.emplace_back(x, a);
    }
  }
  removed_.clear();
}

// Of the assignment, once each of the host's variables has one value. The kernels may fall short of
// it: each has only some functions, and helpers and copies may be tied to the rest only weakly.
std::optional<internal::Cost> Stepper::ExactCost() {
  const int count = model_.num_own();
  if (!intervals_ && network_.problem().num_variables() == count) return std::nullopt;
  for (int tries = 0; tries < count; ++tries, last_unfixed_ = (last_unfixed_ + 1) % count) {
    const auto [low, high] = EndsOf(last_unfixed_);
    if (low != high) return std::nullopt;
  }
  internal::Assignment values(count);
  for (VarId x = 0; x < count; ++x) values[x] = EndsOf(x).first;
  internal::Cost total = TotalCost(problem_, model_.WithHelpers(values));
  for (const Step& step : steps_) {
    if (step.costs() != nullptr)
      total = internal::SaturatingAdd(total, step.costs()->table->costs()[values[step.x]]);
  }
  return total;
}

internal::Cost Stepper::LowerBound() const {
  if (frames_.back().exact_cost) return *frames_.back().exact_cost;
  return std::max(network_.LowerBound(),
                  intervals_ ? std::min(intervals_->LowerBound(), upper_bound_) : 0);
}

bool Stepper::Contains(VarId x, ValueIndex a) const {
  return a >= 0 && (IsListed(x) ? network_.domain(x).Contains(a) : intervals_->Contains(x, a));
}

Ends Stepper::EndsOf(VarId x) const {
  if (!IsListed(x)) return intervals_->EndsOf(x);
  const auto [least, greatest] = std::ranges::minmax(network_.domain(x));
  return {least, greatest};
}

Indices Stepper::Domain(VarId x) const {
  if (!IsListed(x)) return intervals_->Domain(x);
  Indices indices(network_.domain(x).begin(), network_.domain(x).end());
  std::ranges::sort(indices);
  return indices;
}

// A host that learns asks after a failure, about facts from before it. Those keep their own
// grounds.
Grounds Stepper::GroundsOf(const internal::Assumption& fact) {
  if (intervals_) {
    if (std::optional<Grounds> traced = intervals_->Explain(fact)) return *std::move(traced);
  }
  int last = IsListed(fact.variable) ? 0 : kNever;
  for (ValueIndex a = 0; a < network_.domain(fact.variable).capacity(); ++a) {
    if (!fact.Allows(a)) last = std::max(last, removed_under_[network_.PlaceOf(fact.variable, a)]);
  }
  if (last != kNever) return {last};
  return failed() ? GroundsOfBound() : Grounds{num_steps()};
}

Grounds Stepper::GroundsOfBound() {
  if (intervals_ && intervals_->failed()) return intervals_->ExplainFailure();
  if (failed())
    return {failed_at_ < std::ssize(frames_) ? frames_[failed_at_].first_step : num_steps()};
  if (intervals_ && intervals_->LowerBound() >= LowerBound())
    return intervals_->ExplainLowerBound();
  return {num_steps()};
}

}  // namespace trailbound::api
