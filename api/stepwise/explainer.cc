#include "api/stepwise/explainer.h"

#include <algorithm>
#include <numeric>

#include "api/solving/conditions.h"
#include "api/solving/quick_xplain.h"

namespace trailbound::api {
namespace {

bool TakesOutAny(const internal::Assumption& assumption, Ends values) {
  const auto [low, high] = values;
  return !assumption.Allows(low) || !assumption.Allows(high) ||
         !assumption.Allows(std::clamp(assumption.value, low, std::max(low, high)));
}

class Replay final : public ConflictOracle {
 public:
  Replay(Stepper& stepper, const ModelData& model, const std::vector<Condition>& conditions)
      : stepper_(stepper), model_(model), conditions_(conditions) {}

  void Include(std::span<const int> places) override {
    stepper_.Push();
    for (const int place : places) stepper_.Apply(StepOf(model_, conditions_[place]));
  }
  void DropLast() override { stepper_.Pop(); }
  bool InConflict() override { return !stepper_.Propagate(); }

 private:
  Stepper& stepper_;
  const ModelData& model_;
  const std::vector<Condition>& conditions_;
};

}  // namespace

Step StepOf(const ModelData& model, const Condition& condition) {
  return {condition.variable.index(), Step::Decision{condition, ToAssumption(model, condition)}};
}

void Spell(const ModelData& model, const Step& step, std::vector<Condition>& conditions) {
  if (const auto* const decision = std::get_if<Step::Decision>(&step.change)) {
    return conditions.push_back(decision->stated);
  }
  const auto* const kept = std::get_if<Indices>(&step.change);
  if (kept == nullptr) return;
  const auto add = [&](Relation relation, internal::ValueIndex a) {
    conditions.push_back({model.VarAt(step.x), relation, model.ValueAt(step.x, a)});
  };
  if (kept->size() == 1) return add(Relation::kEqual, kept->front());
  Ends ends = {0, model.problem.variables[step.x].size - 1};
  if (model.IsWide(step.x)) {
    ends = kept->empty() ? Ends(1, 0) : Ends(kept->front(), kept->back());
    add(Relation::kAtLeast, ends.first);
    add(Relation::kAtMost, ends.second);
  }
  for (internal::ValueIndex a = ends.first; a <= ends.second; ++a) {
    if (!step.Allows(a)) add(Relation::kNotEqual, a);
  }
}

std::vector<Condition> Explainer::Explain(const std::optional<Condition>& fact, Effort effort) {
  const ModelData& model = setup_.model;
  internal::Cost bound = stepper_.upper_bound();
  if (!fact && !stepper_.failed()) bound = std::min(bound, stepper_.LowerBound());
  const std::optional<Condition> denial = fact ? std::optional(Negation(*fact)) : std::nullopt;
  Grounds grounds =
      fact ? stepper_.GroundsOf(ToAssumption(model, *fact)) : stepper_.GroundsOfBound();
  const bool is_listed = denial && stepper_.IsListed(denial->variable.index());
  if (is_listed || !denial) {
    Narrow(grounds, denial ? std::optional(ToAssumption(model, *denial)) : std::nullopt, bound);
  }
  const std::vector<Condition> reason = ToConditions(std::move(grounds));
  return effort == Effort::kMinimal ? Minimize(reason, denial, bound) : reason;
}

void Explainer::Narrow(Grounds& grounds, const std::optional<internal::Assumption>& denial,
                       internal::Cost bound) {
  if (grounds.num_whole <= 1) return;
  int num_steps = grounds.num_whole;
  for (const Exclusion& part : grounds.parts) num_steps = std::max(num_steps, part.step + 1);
  if (!penalties_) penalties_ = PenaltyNetwork::Make(stepper_, setup_.options);
  if (*penalties_ == nullptr) return;
  if (auto parts = (*penalties_)->Explain(num_steps, denial, bound))
    grounds = {0, *std::move(parts)};
}

std::vector<Condition> Explainer::ToConditions(Grounds grounds) const {
  const ModelData& model = setup_.model;
  std::vector<Condition> reason;
  for (int place = 0; place < grounds.num_whole; ++place)
    Spell(model, stepper_.steps()[place], reason);

  std::erase_if(grounds.parts,
                [&](const Exclusion& part) { return part.step < grounds.num_whole; });
  std::ranges::sort(grounds.parts, {}, &Exclusion::step);
  for (auto part = grounds.parts.begin(); part != grounds.parts.end();) {
    const int place = part->step;
    const auto end = std::ranges::upper_bound(grounds.parts, place, {}, &Exclusion::step);
    const auto is_idle = [&](const Condition& condition) {
      const internal::Assumption assumption = ToAssumption(model, condition);
      return std::none_of(part, end, [&](const Exclusion& needed) {
        return TakesOutAny(assumption, needed.values);
      });
    };
    const auto first = std::ssize(reason);
    Spell(model, stepper_.steps()[place], reason);
    if (std::ssize(reason) > first + 1) {
      reason.erase(std::remove_if(reason.begin() + first, reason.end(), is_idle), reason.end());
    }
    part = end;
  }
  return reason;
}

// A set that fails in the replay accounts for the claim, and so does the whole reason, which is all
// that QuickXplain needs.
std::vector<Condition> Explainer::Minimize(const std::vector<Condition>& reason,
                                           const std::optional<Condition>& denial,
                                           internal::Cost bound) {
  if (twin_ == nullptr || twin_->interrupted()) twin_ = std::make_unique<Stepper>(setup_);
  twin_->limits().StartCall();
  const auto& nogoods = stepper_.nogoods().clauses();
  for (size_t i = twin_->nogoods().clauses().size(); i < nogoods.size(); ++i)
    twin_->AddNogood(nogoods[i]);
  twin_->Push();
  for (const Step& step : stepper_.steps()) {
    if (step.costs() != nullptr) twin_->Apply(step);
  }
  twin_->SetUpperBound(bound);
  if (denial) twin_->Apply(StepOf(setup_.model, *denial));

  std::vector<int> places(reason.size());
  std::iota(places.begin(), places.end(), 0);
  Replay replay(*twin_, setup_.model, reason);
  std::vector<Condition> needed;
  for (const int place : QuickXplain(replay, places)) needed.push_back(reason[place]);
  twin_->Pop();
  twin_->SetUpperBound(twin_->Attainable(internal::kMaxCost));
  return needed;
}

}  // namespace trailbound::api
