// Chooses decisions: the variable most active in recent conflicts, at the value it last had.
//
// An integer starts out passive: it waits until every other variable is fixed, and then takes its
// lower bound. That is all that a start time needs once the orders are known. An integer joins the
// others when such a decision fails, and is then split at the bound that a conflict last named.
#ifndef TRAILBOUND_ENGINE_LEARNING_BRANCHING_H_
#define TRAILBOUND_ENGINE_LEARNING_BRANCHING_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/learning/bounds.h"
#include "engine/learning/literal.h"
#include "engine/learning/solver.h"
#include "trail/reversible.h"

namespace trailbound::internal::learning {

class Branching {
 public:
  static constexpr int64_t kNoValue = INT64_MIN;

  Branching(Solver& solver, uint64_t seed)
      : solver_(solver), bounds_(solver.bounds()), seed_(seed) {}

  // Takes in the variables created since the last call.
  void Grow();
  // An open literal, or nothing if every variable is fixed.
  std::optional<Literal> Next();

  void BeforeUndo(View view) {
    Choice& choice = choices_[view.variable()];
    if (bounds_.IsFixed(view)) choice.saved = bounds_.Lower(View::Of(view.variable()));
    if (view == choice.member) groups_[choice.group].saved = view;
    if (choice.place == kOutside) Insert(view.variable());
  }
  // After a conflict at the level of `decision`.
  void Bump(std::span<const Literal> involved, View decision);

  // Before any conflict: puts a Boolean after those enlisted so far, and before all others.
  void Enlist(View boolean);
  // The view's lower bound is the value to try first, until the search has seen another.
  void PreferLow(View view) {
    ChoiceOf(view).saved = view.negated() ? -bounds_.Lower(view) : bounds_.Lower(view);
    ChoiceOf(view).prefers_high = view.negated();
  }
  // The value to try first whenever targets are followed, or kNoValue. The view is not negated.
  void Target(View view, int64_t value) { ChoiceOf(view).target = value; }
  // The same, until the search has seen another value, for when they are not.
  void Suggest(View view, int64_t value) { ChoiceOf(view).saved = value; }
  // Targets the values that the Booleans had at `time`.
  void TargetTrail(Time time);
  // Just one of these holds: they are the values of a variable.
  void Group(std::span<const Literal> values);
  // Whether a decision on such a value must give its variable one. Ruling values out one by one
  // is best for proofs, but slow to reach a solution.
  void GiveValues(bool gives) { gives_values_ = gives; }
  double activity(View view) const { return activities_[view.variable()]; }
  void FollowTargets(bool follow) { follow_targets_ = follow; }

 private:
  static constexpr int32_t kOutside = -1;
  static constexpr int32_t kPassive = -2;

  struct Choice {
    int64_t saved = kNoValue;
    int64_t target = kNoValue;
    int64_t split = kNoValue;  // The least value of the upper part.
    int32_t place = kOutside;  // In the heap.
    int32_t group = 0;
    View member = kZero;        // Rises when it is the group's value; kZero if it is in none.
    bool prefers_high = false;  // While it is passive.
  };
  struct Values {
    std::vector<View> members;
    View saved = kZero;
  };
  struct Ranked {
    double activity;
    int32_t variable;
  };

  Choice& ChoiceOf(View view) {
    if (view.variable() >= std::ssize(choices_)) Grow();
    return choices_[view.variable()];
  }
  Literal Split(View view) const;
  Literal ValueFor(const Choice& choice) const;
  void Insert(int32_t variable);
  void SiftUp(int32_t place, Ranked item);
  void RemoveTop();

  Solver& solver_;
  const Bounds& bounds_;
  uint64_t seed_;
  std::vector<Choice> choices_;  // By variable.
  std::vector<Values> groups_;
  std::vector<double> activities_;
  std::vector<Ranked> heap_;  // Holds every open variable that is not passive.
  std::vector<View> integers_;
  Reversible<int32_t> num_fixed_integers_;  // A prefix of them.
  int64_t num_enlisted_ = 0;
  int64_t num_conflicts_ = 0;
  double increment_ = 1;
  bool follow_targets_ = true;
  bool gives_values_ = false;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_BRANCHING_H_
