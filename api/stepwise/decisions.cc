#include "api/stepwise/decisions.h"

#include <algorithm>
#include <numeric>

#include "api/solving/conditions.h"
#include "api/solving/quick_xplain.h"

namespace trailbound::api {
namespace {

class Replay final : public ConflictOracle {
 public:
  Replay(Stepper& stepper, const ModelData& model, const std::vector<Condition>& conditions)
      : stepper_(stepper) {
    for (const Condition& condition : conditions) {
      decisions_.push_back(ToAssumption(model, condition));
    }
  }

  void Include(std::span<const int> places) override {
    stepper_.Push();
    for (const int place : places) stepper_.Impose(decisions_[place]);
  }
  void DropLast() override { stepper_.Pop(); }
  bool InConflict() override { return !stepper_.Propagate(); }

 private:
  Stepper& stepper_;
  std::vector<internal::Assumption> decisions_;
};

}  // namespace

void Decisions::Pop() {
  log_.resize(marks_.back());
  marks_.pop_back();
}

void Decisions::Clear() {
  log_.clear();
  marks_.clear();
}

void Decisions::Spell(const Kept& decision, std::vector<Condition>& conditions) const {
  const auto& [x, kept] = decision;
  const auto add = [&, x = x](Relation relation, internal::ValueIndex a) {
    conditions.push_back({model_.VarAt(x), relation, model_.ValueAt(x, a)});
  };
  if (kept.size() == 1) return add(Relation::kEqual, kept[0]);
  Stepper::Ends ends = {0, model_.problem.variables[x].size - 1};
  if (model_.IsWide(x)) {
    ends = kept.empty() ? Stepper::Ends(1, 0) : Stepper::Ends(kept.front(), kept.back());
    add(Relation::kAtLeast, ends.first);
    add(Relation::kAtMost, ends.second);
  }
  for (internal::ValueIndex a = ends.first; a <= ends.second; ++a) {
    if (!std::ranges::binary_search(kept, a)) add(Relation::kNotEqual, a);
  }
}

std::vector<Condition> Decisions::Explain(const std::optional<Condition>& denial,
                                          internal::Cost bound) {
  std::vector<Condition> all;
  for (const auto& decision : log_) {
    if (const auto* kept = std::get_if<Kept>(&decision)) Spell(*kept, all);
    if (const auto* condition = std::get_if<Condition>(&decision)) all.push_back(*condition);
  }
  std::vector<int> places(all.size());
  std::iota(places.begin(), places.end(), 0);

  // If the user's code throws, the twin is left half changed, and goes with this pointer.
  std::unique_ptr<Stepper> twin = twin_ ? std::move(twin_) : Stepper::Make(model_, options_);
  twin->Push();
  twin->SetUpperBound(bound);
  if (denial) twin->Impose(ToAssumption(model_, *denial));
  Replay replay(*twin, model_, all);
  std::vector<Condition> needed;
  for (const int place : QuickXplain(replay, places)) needed.push_back(all[place]);
  twin->Pop();
  twin_ = std::move(twin);
  return needed;
}

}  // namespace trailbound::api
