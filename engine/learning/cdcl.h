// Conflict-driven search for one solution, under assumptions. It can pause between any two steps.
//
// The assumptions share level 1, so a restart keeps them, and a failure there yields a core.
// Nothing that is learned depends on them.
#ifndef TRAILBOUND_ENGINE_LEARNING_CDCL_H_
#define TRAILBOUND_ENGINE_LEARNING_CDCL_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "engine/learning/analysis.h"
#include "engine/learning/branching.h"
#include "engine/learning/literal.h"
#include "engine/learning/solver.h"

namespace trailbound::internal::learning {

// Restarts when the latest clauses have more glue than usual (Audemard and Simon). A patient
// rule instead waits for runs whose lengths are Luby's sequence.
class RestartRule {
 public:
  void Record(int glue);
  bool Due(const Meter& meter) const;
  void Restart();
  bool is_patient() const { return is_patient_; }
  void set_patient(bool is_patient) { is_patient_ = is_patient; }

 private:
  double recent_glue_ = 0;
  double usual_glue_ = 0;
  int64_t conflicts_ = 0;
  int64_t since_restart_ = 0;
  bool is_patient_ = false;
  int64_t round_ = 1;  // With the next, Knuth's way to Luby's sequence.
  int64_t run_ = 1;
};

class Cdcl {
 public:
  enum class Verdict {
    kSolution,  // Every variable is fixed.
    kRefuted,   // See core().
    kPaused,
  };
  using ClauseListener = std::function<void(std::span<const Literal>, int glue)>;
  // Gives an open literal, or nothing to leave the decision to the activities.
  using Guide = std::function<std::optional<Literal>()>;

  explicit Cdcl(Solver& solver, uint64_t seed = 0)
      : solver_(solver), analysis_(solver), branching_(solver, seed) {}

  Branching& branching() { return branching_; }
  int64_t conflicts() const { return conflicts_; }
  // What sets the pace of reductions, for a search that is saved and goes on later.
  auto Counters() { return std::tie(conflicts_, last_reduction_, reductions_); }
  void set_on_learned(ClauseListener listener) { on_learned_ = std::move(listener); }
  void set_guide(Guide guide) { guide_ = std::move(guide); }

  // For a first solution that is hard to find. The search seldom restarts, and targets the longest
  // trail that has had no conflict since this call (Biere and Fleury).
  void Persevere(bool perseveres) {
    restarts_.set_patient(perseveres);
    longest_trail_ = 0;
  }

  // Goes to the root, where the solver can be added to.
  void Restart() { Backtrack(0); }
  void Assume(std::span<const Literal> assumptions);
  // After a solution. Returns false, and adds nothing, if the others rule it out at once.
  bool AssumeToo(Literal assumption);
  // Pauses once the meter reads `until_work`, after `max_conflicts`, after `max_quiet` decisions in
  // a row without one, or if it is interrupted.
  Verdict Run(int64_t until_work = INT64_MAX, int64_t max_conflicts = INT64_MAX,
              int64_t max_quiet = INT64_MAX);
  // Assumptions that cannot all hold, each perhaps weakened. Empty if there is no solution at all.
  const std::vector<Literal>& core() const { return core_; }

 private:
  void Backtrack(int level);
  bool PlaceAssumptions();
  bool Resolve();
  void Reduce();
  int base_level() const { return assumptions_.empty() ? 0 : 1; }

  Solver& solver_;
  Analysis analysis_;
  Branching branching_;
  RestartRule restarts_;
  ClauseListener on_learned_;
  Guide guide_;
  std::vector<Literal> assumptions_;
  std::vector<Literal> conflict_;
  std::vector<Literal> core_;
  int64_t conflicts_ = 0;
  int64_t last_reduction_ = 0;  // In conflicts.
  int64_t reductions_ = 0;
  Time longest_trail_ = 0;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_CDCL_H_
