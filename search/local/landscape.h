// A full assignment, its energy, and what a move would add to it.
//
// The energy is the soft costs plus each hard constraint's weight times its degree of violation. It
// only guides a search, so it is a double. A move sets free variables, and the defined ones follow.
#ifndef TRAILBOUND_SEARCH_LOCAL_LANDSCAPE_H_
#define TRAILBOUND_SEARCH_LOCAL_LANDSCAPE_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/meter.h"
#include "base/split_mix.h"
#include "model/structure/lists.h"
#include "model/structure/patterns.h"
#include "search/annealing/violations.h"
#include "search/local/rules.h"
#include "search/local/trackers/linear_tracker.h"
#include "search/local/trackers/pair_tracker.h"
#include "search/local/trackers/tracker.h"

namespace trailbound::internal {

struct Change {
  VarId x;
  ValueIndex value;
};

class Landscape {
 public:
  // The arguments outlive this.
  Landscape(const Patterns& patterns, Meter& meter);

  // The defined variables' values are computed. The weights stay.
  void Reset(const Assignment& values);

  const Patterns& patterns() const { return patterns_; }
  const Assignment& values() const { return values_; }
  double energy() const { return energy_; }
  const LinearTracker& linear() const { return linear_; }
  const PairTracker& pairs() const { return pairs_; }
  const Rules& rules() const { return rules_; }
  const Violations& violations() const { return violations_; }
  bool is_feasible() const { return violations_.broken().empty(); }
  // The degrees of violation added up, without their weights.
  double TotalViolation() const;

  // The variables that a move may set, of those that have a choice.
  std::span<const VarId> free() const { return free_; }
  bool IsFree(VarId x) const { return !rules_.Defines(x); }
  // Only unary costs and binary tables depend on it, so Peek() is quick.
  bool IsPlain(VarId x) const { return is_plain_[x] != 0; }
  // Nothing but linear rows and unary costs depends on it.
  bool IsOnlyInRows(VarId x) const;

  // Stages changes of distinct free variables, and returns what they add to the energy. One of
  // Commit() and Rollback() must follow.
  double Try(std::span<const Change> changes);
  void Commit();
  void Rollback();
  // What has been staged, with the defined variables.
  std::span<const Shift> staged() const { return shifts_; }
  // What one change would add.
  double Peek(Change change) {
    if (is_plain_[change.x] != 0) {
      return pairs_.Score(change.x, change.value) - pairs_.Score(change.x, values_[change.x]);
    }
    const double step = Try({&change, 1});
    Rollback();
    return step;
  }
  // What the functions outside a set would add if `x` alone took a value. Nothing follows it.
  double Price(Change change, const std::vector<bool>& is_inside);

  void SetWeight(int c, double weight);
  // From the next Reset().
  void SetAllWeights(double weight);
  // A free variable on which a broken constraint depends, likely one that can repair it; or -1.
  VarId Culprit(int c, SplitMix& random) const;

 private:
  struct Watched {
    std::unique_ptr<Tracker> tracker;
    int function = 0;
    Assignment tuple;
    std::vector<Shift> shifts;
    Grade grade;
    Grade tried;
  };
  struct Membership {
    int watched;
    int position;
  };

  void AddFunction(int f);
  void Stage(VarId x, ValueIndex value);
  void StageInTrackers(VarId x, ValueIndex from, ValueIndex to);
  void StageDefined();
  double Energy(int w, const Grade& grade) const {
    return grade.cost + violations_.weight(first_watched_ + w) * grade.violation;
  }
  double TryTracker(int w);

  const Patterns& patterns_;
  const Problem& problem_;
  Meter& meter_;
  Violations violations_;
  LinearTracker linear_;
  PairTracker pairs_;
  Rules rules_;
  std::vector<Watched> watched_;
  int first_watched_ = 0;  // The constraint of the first.
  Lists<Membership> memberships_;
  std::vector<VarId> free_;
  std::vector<uint8_t> is_plain_;  // Only its scores depend on it.
  double constant_ = 0;
  bool has_tables_ = false;

  Assignment values_;
  double energy_ = 0;

  std::vector<Shift> shifts_;
  std::vector<int> places_;  // Of each variable in shifts_, or -1.
  std::vector<int> staged_watched_;
  double staged_change_ = 0;
  size_t staged_work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_LANDSCAPE_H_
