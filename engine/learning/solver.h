// Variables, clauses and constraints, and the loop that takes them to a fixpoint.
//
// Everything is added at the root. A failure there is final: refuted() stays true, and whatever is
// added afterwards is ignored, so a model can be built without checking each step.
#ifndef TRAILBOUND_ENGINE_LEARNING_SOLVER_H_
#define TRAILBOUND_ENGINE_LEARNING_SOLVER_H_

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "base/meter.h"
#include "engine/learning/bounds.h"
#include "engine/learning/clauses.h"
#include "engine/learning/constraint.h"
#include "engine/learning/differences.h"
#include "engine/learning/literal.h"
#include "engine/queues.h"
#include "trail/trail.h"

namespace trailbound::internal::learning {

class Solver {
 public:
  // For tests: is told of literals that no solution is supposed to make all true.
  using Auditor = std::function<void(std::span<const Literal>)>;

  explicit Solver(Meter& meter);

  Bounds& bounds() { return bounds_; }
  const Bounds& bounds() const { return bounds_; }
  Trail& trail() { return trail_; }
  Meter& meter() { return meter_; }
  int level() const { return bounds_.level(); }
  const ClauseStore<View>& boolean_clauses() const { return boolean_clauses_; }
  const ClauseStore<Literal>& mixed_clauses() const { return mixed_clauses_; }
  const Differences& differences() const { return differences_; }
  std::span<const std::unique_ptr<Constraint>> constraints() const { return constraints_; }

  View NewVariable(int64_t low, int64_t high);
  Literal NewBoolean() { return Raised(NewVariable(0, 1)); }
  void AddClause(std::span<const Literal> literals, int glue = kPermanent);
  void AddClause(std::initializer_list<Literal> literals) {
    AddClause(std::span(literals.begin(), literals.size()));
  }
  // If `condition`, then target >= source + lag + offset. With a lag, the three are open and on
  // different variables.
  void AddDifference(View source, int64_t offset, View target, Literal condition = kTrue,
                     View lag = kZero);
  void Add(std::unique_ptr<Constraint> constraint);
  // A literal on a Boolean that is true just when `literal` is.
  Literal AsBoolean(Literal literal);

  // For Constraint::Attach. The constraint is told when the view's lower bound rises.
  void Watch(View view, const Constraint& constraint, int tag = 0);
  void WatchBoth(View view, const Constraint& constraint, int tag = 0) {
    Watch(view, constraint, tag);
    Watch(-view, constraint, tag);
  }
  void Wake(const Constraint& constraint) { queues_[constraint.speed()].Push(constraint.id()); }
  // Has a constraint that watches nothing run once in each Propagate(). Null for none.
  void set_standing(const Constraint* constraint) { standing_ = constraint; }

  // Returns false on a failure. It may end short of the fixpoint once interrupted() holds.
  bool Propagate();
  bool refuted() const { return refuted_; }
  // For good: the meter has stopped, or the solver has outgrown its indices.
  bool interrupted() { return interrupted_ = interrupted_ || meter_.Stopped(); }

  // At a fixpoint.
  void Push() {
    bounds_.Push();
    trail_.Push();
  }
  // Calls before_undo(event) on each event above `level`, latest first.
  template <typename Visit>
  void PopTo(int level, Visit before_undo);
  void PopTo(int level) {
    PopTo(level, [](const Bounds::Event&) {});
  }

  // Appends the reason of `literal`, which the event at `time` made true and was no decision.
  void Explain(Literal literal, Time time, std::vector<Literal>& out) {
    Explain(bounds_.event(time).reason, literal, time, out);
  }
  // After a failure: appends true literals that cannot all hold.
  void ExplainFailure(std::vector<Literal>& out);
  void MarkUsed(Reason reason) {
    if (reason.source == Reason::kBooleanClause) boolean_clauses_.MarkUsed(reason.data);
    if (reason.source == Reason::kMixedClause) mixed_clauses_.MarkUsed(reason.data);
  }

  // Stores a clause and sets its first literal. The rest are false, the second one last.
  void Learn(std::span<const Literal> clause, int glue);
  // At a fixpoint of the root.
  void ReduceClauses();

  void set_auditor(Auditor auditor) { auditor_ = std::move(auditor); }

 private:
  struct Watcher {
    Constraint* constraint;
    int tag;
  };
  struct Listeners {
    int64_t told;  // The lower bound that they know of.
    std::vector<Watcher> watchers;
  };

  void Explain(Reason reason, Literal literal, Time time, std::vector<Literal>& out);
  Reason Store(std::span<const Literal> clause, int glue);
  void Listen(View view);
  bool ReachFixpoint();
  bool PropagateEvents();
  bool Tell(View view, int64_t& work);
  bool MustStop();
  void Audit(Time from, bool consistent);

  Meter& meter_;
  Bounds bounds_;
  Trail trail_;
  ClauseStore<View> boolean_clauses_{bounds_};
  ClauseStore<Literal> mixed_clauses_{bounds_};
  Differences differences_{bounds_};
  std::vector<std::unique_ptr<Constraint>> constraints_;
  std::array<Queue, Constraint::kNumSpeeds> queues_;
  const Constraint* standing_ = nullptr;

  // By view. A Boolean that only Boolean clauses hear of is not `heard_`, and costs nothing more.
  std::vector<uint8_t> heard_;
  std::vector<Listeners> listeners_;
  Time next_for_clauses_ = 0;
  Time next_for_listeners_ = 0;

  bool refuted_ = false;
  bool interrupted_ = false;
  std::vector<Literal> clause_;
  Auditor auditor_;
};

template <typename Visit>
void Solver::PopTo(int level, Visit before_undo) {
  if (level >= bounds_.level()) return;
  bounds_.PopTo(level, [&](const Bounds::Event& event) {
    before_undo(event);
    if (heard_[event.view.index] != 0) listeners_[event.view.index].told = event.old_bound;
  });
  while (trail_.level() > level) trail_.Pop();
  for (Queue& queue : queues_) queue.Clear();
  next_for_clauses_ = next_for_listeners_ = bounds_.now();
}

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_SOLVER_H_
