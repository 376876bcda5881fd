#include "engine/learning/cdcl.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

constexpr int64_t kRecentConflicts = 32;
constexpr int64_t kUsualConflicts = 8192;
constexpr int kWorkPerConflict = 300;
constexpr int kWorkPerDecision = 40;

}  // namespace

void RestartRule::Record(int glue) {
  ++conflicts_;
  ++since_restart_;
  const auto window = [&](int64_t size) { return static_cast<double>(std::min(conflicts_, size)); };
  recent_glue_ += (glue - recent_glue_) / window(kRecentConflicts);
  usual_glue_ += (glue - usual_glue_) / window(kUsualConflicts);
}

void RestartRule::Restart() {
  since_restart_ = 0;
  if (!is_patient_) return;
  const bool ends_round = (round_ & -round_) == run_;
  round_ += ends_round ? 1 : 0;
  run_ = ends_round ? 1 : 2 * run_;
}

bool RestartRule::Due(const Meter& meter) const {
  if (is_patient_) return since_restart_ >= run_ * Param<"learning.patient_conflicts">(meter);
  return since_restart_ >= Param<"learning.restart_conflicts">(meter) &&
         recent_glue_ > Param<"learning.restart_margin">(meter) * usual_glue_;
}

void Cdcl::Backtrack(int level) {
  branching_.Grow();
  solver_.PopTo(level, [&](const Bounds::Event& event) { branching_.BeforeUndo(event.view); });
}

void Cdcl::Assume(std::span<const Literal> assumptions) {
  Restart();
  assumptions_.assign(assumptions.begin(), assumptions.end());
}

// The others stay in place, which spares propagating them again.
bool Cdcl::AssumeToo(Literal assumption) {
  Backtrack(base_level());
  if (solver_.bounds().IsFalse(assumption)) return false;
  assumptions_.push_back(assumption);
  if (solver_.level() > 0) solver_.bounds().Set(assumption, Reason{});
  return true;
}

// Each is propagated before the next is made, which keeps cores small.
bool Cdcl::PlaceAssumptions() {
  Bounds& bounds = solver_.bounds();
  solver_.Push();
  for (const Literal assumption : assumptions_) {
    if (bounds.IsFalse(assumption)) {
      core_ = analysis_.DecisionsBehind({{~assumption}});
      core_.push_back(assumption);
      return false;
    }
    bounds.Set(assumption, Reason{});
    if (!solver_.Propagate()) return Resolve();
  }
  return true;
}

// After a failure: learns and jumps back, or else finds the core and returns false.
bool Cdcl::Resolve() {
  core_.clear();
  if (solver_.refuted()) return false;
  ++conflicts_;
  solver_.meter().CountBacktrack();
  solver_.meter().Charge(kWorkPerConflict);
  conflict_.clear();
  solver_.ExplainFailure(conflict_);
  const int level = analysis_.LevelOf(conflict_);
  if (level <= base_level()) {
    core_ = analysis_.DecisionsBehind(conflict_);
    return false;
  }
  if (!analysis_.Learn(conflict_)) return true;
  const Bounds& bounds = solver_.bounds();
  branching_.Bump(analysis_.involved(), bounds.event(bounds.StartOf(level)).view);
  if (restarts_.is_patient() && bounds.StartOf(level) > longest_trail_)
    branching_.TargetTrail(longest_trail_ = bounds.StartOf(level));
  restarts_.Record(analysis_.glue());
  Backtrack(analysis_.backjump_level());
  solver_.Learn(analysis_.clause(), analysis_.glue());
  if (on_learned_) on_learned_(analysis_.clause(), analysis_.glue());
  return true;
}

// Reductions grow apart, so the store grows as the square root of the conflicts.
void Cdcl::Reduce() {
  constexpr int64_t kConflictsBeforeMemoryCheck = 256;
  const int64_t since = conflicts_ - last_reduction_;
  const bool due = since >= Param<"learning.reduction_conflicts">(solver_.meter()) +
                                Param<"learning.reduction_growth">(solver_.meter()) * reductions_;
  if (!due && !(since == kConflictsBeforeMemoryCheck && solver_.meter().MemoryIsTight())) return;
  Restart();
  solver_.ReduceClauses();
  last_reduction_ = conflicts_;
  ++reductions_;
}

Cdcl::Verdict Cdcl::Run(int64_t until_work, int64_t max_conflicts, int64_t max_quiet) {
  Meter& meter = solver_.meter();
  const int64_t first_conflict = conflicts_;
  branching_.Grow();
  int64_t quiet = 0;
  for (bool alive = true; alive;) {
    if (!solver_.Propagate()) {
      quiet = 0;
      alive = Resolve();
      continue;
    }
    if (solver_.interrupted() || meter.work() >= until_work ||
        conflicts_ - first_conflict >= max_conflicts || quiet >= max_quiet) {
      return Verdict::kPaused;
    }
    if (restarts_.Due(meter)) {
      restarts_.Restart();
      Backtrack(base_level());
    }
    Reduce();
    if (solver_.level() < base_level()) {
      alive = PlaceAssumptions();
      continue;
    }
    std::optional<Literal> decision = guide_ ? guide_() : std::nullopt;
    if (!decision.has_value()) decision = branching_.Next();
    if (!decision.has_value()) return Verdict::kSolution;
    ++quiet;
    meter.CountNode();
    meter.Charge(kWorkPerDecision);
    solver_.Push();
    solver_.bounds().Set(*decision, Reason{});
  }
  Restart();
  if (core_.empty()) solver_.AddClause({});
  return Verdict::kRefuted;
}

}  // namespace trailbound::internal::learning
