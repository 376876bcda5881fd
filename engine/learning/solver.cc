#include "engine/learning/solver.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal::learning {
namespace {

// Work, in nanoseconds. An event's share includes undoing it.
constexpr int kWorkPerEvent = 30;
constexpr int kWorkPerNotice = 8;
constexpr int kWorkPerRun = 20;
constexpr int kWorkPerVariable = 200;
constexpr int kWorkPerAddedLiteral = 40;

// Beyond these, places in the log or in a clause store would not fit 32 bits.
constexpr int64_t kMaxLogBytes = int64_t{1} << 30;
constexpr int64_t kMaxClauseBytes = int64_t{8} << 30;

}  // namespace

Solver::Solver(Meter& meter) : meter_(meter), heard_(2), listeners_(2) {
  boolean_clauses_.AddVariable();
  mixed_clauses_.AddVariable();
}

View Solver::NewVariable(int64_t low, int64_t high) {
  meter_.Charge(kWorkPerVariable);
  refuted_ |= low > high;
  const View view = bounds_.Add(low, std::max(low, high));
  boolean_clauses_.AddVariable();
  mixed_clauses_.AddVariable();
  heard_.resize(heard_.size() + 2);
  listeners_.resize(listeners_.size() + 2);
  return view;
}

void Solver::Listen(View view) {
  if (std::exchange(heard_[view.index], 1) == 0) listeners_[view.index].told = bounds_.Lower(view);
}

void Solver::Watch(View view, const Constraint& constraint, int tag) {
  if (bounds_.IsFixed(view)) return;
  Listen(view);
  listeners_[view.index].watchers.push_back({constraints_[constraint.id()].get(), tag});
}

Reason Solver::Store(std::span<const Literal> clause, int glue) {
  if (std::ranges::all_of(clause, [&](Literal l) { return bounds_.IsBoolean(l.view); })) {
    return boolean_clauses_.Add(clause, glue);
  }
  // A view that is first heard of here may be raised already, by events that can be undone.
  for (const Literal literal : clause) Listen(-literal.view);
  return mixed_clauses_.Add(clause, glue);
}

void Solver::AddClause(std::span<const Literal> literals, int glue) {
  if (refuted_ || interrupted()) return;
  meter_.Charge(kWorkPerAddedLiteral * std::ssize(literals));
  clause_.clear();
  for (const Literal literal : literals) {
    if (bounds_.IsTrue(literal)) return;
    if (!bounds_.IsFalse(literal)) clause_.push_back(literal);
  }
  // Of several literals on one view, the weakest comes first and stays.
  std::sort(clause_.begin(), clause_.end());
  const auto same_view = [](Literal a, Literal b) { return a.view == b.view; };
  clause_.erase(std::unique(clause_.begin(), clause_.end(), same_view), clause_.end());
  for (size_t i = 1; i < clause_.size(); ++i) {
    const Literal opposite = ~clause_[i - 1];
    if (clause_[i].view == opposite.view && clause_[i].bound <= opposite.bound) return;
  }
  if (clause_.size() >= 2) {
    Store(clause_, glue);
  } else {
    refuted_ = clause_.empty() || !bounds_.Set(clause_[0], Reason{});
  }
}

Literal Solver::AsBoolean(Literal literal) {
  if (bounds_.IsTrue(literal)) return kTrue;
  if (bounds_.IsFalse(literal)) return kFalse;
  if (bounds_.IsBoolean(literal.view)) return literal;
  const Literal boolean = NewBoolean();
  AddClause({~boolean, literal});
  AddClause({boolean, ~literal});
  return boolean;
}

void Solver::AddDifference(View source, int64_t offset, View target, Literal condition, View lag) {
  if (refuted_ || interrupted() || bounds_.IsFalse(condition)) return;
  if (bounds_.Upper(source) + bounds_.Upper(lag) + offset <= bounds_.Lower(target)) return;
  if (source == target) return AddClause({~condition, offset <= 0 ? kTrue : kFalse});
  if (bounds_.IsFixed(source)) {
    return AddClause({~condition, AtLeast(target, bounds_.Lower(source) + offset)});
  }
  if (bounds_.IsFixed(target)) {
    return AddClause({~condition, AtMost(source, bounds_.Lower(target) - offset)});
  }
  meter_.Charge(kWorkPerVariable);
  const View boolean = AsBoolean(condition).view;
  for (const View view : {source, -target, lag, boolean}) Listen(view);
  refuted_ = !differences_.Add(source, offset, target, lag, boolean);
}

void Solver::Add(std::unique_ptr<Constraint> constraint) {
  // A constraint starts from the present bounds, so it must not be told of earlier events.
  if (refuted_ || !PropagateEvents()) {
    refuted_ = true;
    return;
  }
  Constraint& added = *constraints_.emplace_back(std::move(constraint));
  added.id_ = static_cast<int>(constraints_.size()) - 1;
  for (Queue& queue : queues_) queue.Reserve(added.id_ + 1);
  added.counts_ = &meter_.statistics().propagators[added.kind()];
  added.Attach(*this);
  Wake(added);
}

inline bool Solver::Tell(View view, int64_t& work) {
  Listeners& listeners = listeners_[view.index];
  const int64_t old_bound = listeners.told;
  const int64_t rise = bounds_.Lower(view) - old_bound;
  if (rise == 0) return true;
  listeners.told += rise;
  work += kWorkPerNotice * (1 + std::ssize(listeners.watchers));
  for (const Watcher& watcher : listeners.watchers) {
    if (watcher.constraint->Notify(*this, watcher.tag, rise)) Wake(*watcher.constraint);
  }
  return differences_.Propagate(view, work) && mixed_clauses_.Propagate(view, old_bound, work);
}

bool Solver::MustStop() {
  interrupted_ |= bounds_.LogBytes() > kMaxLogBytes ||
                  boolean_clauses_.Bytes() + mixed_clauses_.Bytes() > kMaxClauseBytes;
  return interrupted();
}

// Boolean clauses run ahead of everything else.
bool Solver::PropagateEvents() {
  constexpr int64_t kWorkBetweenChecks = 1'000'000;
  int64_t work = 0;
  bool consistent = true;
  while (consistent && next_for_listeners_ < bounds_.now()) {
    if (next_for_clauses_ < bounds_.now()) {
      const View view = bounds_.event(next_for_clauses_++).view;
      work += kWorkPerEvent;
      consistent = bounds_.Truth(view) == 0 || boolean_clauses_.Propagate(view, 0, work);
      continue;
    }
    const View view = bounds_.event(next_for_listeners_++).view;
    if (heard_[view.index] == 0) continue;
    consistent = Tell(view, work);
    if (work > kWorkBetweenChecks) {
      meter_.Charge(std::exchange(work, 0));
      if (MustStop()) break;
    }
  }
  meter_.Charge(work);
  return consistent;
}

bool Solver::ReachFixpoint() {
  constexpr int kRunsBetweenChecks = 64;
  for (int64_t runs = 1;; ++runs) {
    if (!PropagateEvents()) return false;
    if (next_for_listeners_ < bounds_.now()) return true;
    if (level() == 0) {
      bounds_.ForgetEvents();
      next_for_clauses_ = next_for_listeners_ = 0;
    }
    const auto queue = std::ranges::find_if_not(queues_, &Queue::empty);
    if (queue == queues_.end() || (runs % kRunsBetweenChecks == 0 && MustStop())) return true;
    meter_.Charge(kWorkPerRun);
    Constraint& constraint = *constraints_[queue->Pop()];
    const Time before = bounds_.now();
    const bool consistent = constraint.Propagate(*this);
    ++constraint.counts_->calls;
    constraint.counts_->removals += bounds_.now() - before;
    constraint.counts_->failures += consistent ? 0 : 1;
    if (!consistent) return false;
  }
}

bool Solver::Propagate() {
  if (refuted_) return false;
  if (interrupted_) return true;
  const Time from = next_for_listeners_;
  differences_.StartRound();
  if (standing_ != nullptr) Wake(*standing_);
  const bool consistent = ReachFixpoint();
  refuted_ = !consistent && level() == 0;
  if (auditor_ && level() > 0) Audit(from, consistent);
  return consistent;
}

void Solver::Explain(Reason reason, Literal literal, Time time, std::vector<Literal>& out) {
  switch (reason.source) {
    case Reason::kDecision:
      return;
    case Reason::kImplication:
      return out.push_back(Raised({reason.data}));
    case Reason::kBooleanClause:
      return boolean_clauses_.Explain(reason.data, literal.view, out);
    case Reason::kMixedClause:
      return mixed_clauses_.Explain(reason.data, literal.view, out);
    case Reason::kArc:
    case Reason::kBrokenArc:
      return differences_.Explain(reason, literal, time, out);
    case Reason::kListed:
      for (const Literal listed : bounds_.Listed(reason.data)) out.push_back(listed);
      return;
    default:
      return constraints_[reason.source]->Explain(*this, reason.data, literal, time, out);
  }
}

void Solver::ExplainFailure(std::vector<Literal>& out) {
  const auto [literal, reason] = bounds_.failure();
  // A reason that does not shrink with its literal goes with the weakest opposite bound.
  const bool lifts = reason.source >= 0 || reason.source == Reason::kArc;
  const Literal opposite = lifts ? bounds_.Ceiling(literal.view) : ~literal;
  MarkUsed(reason);
  Explain(reason, ~opposite, bounds_.now(), out);
  out.push_back(opposite);
}

// A reason with a literal that was not true in time is reported as the empty set, which is wrong
// wherever there is a solution.
void Solver::Audit(Time from, bool consistent) {
  std::vector<Literal> nogood;
  const auto report = [&](Time time, std::span<const Literal> more) {
    const bool timely = std::ranges::all_of(
        nogood, [&](Literal l) { return bounds_.IsTrue(l) && bounds_.TimeOf(l) < time; });
    nogood.insert(nogood.end(), more.begin(), more.end());
    auditor_(timely ? nogood : std::span<const Literal>());
    nogood.clear();
  };
  for (Time time = from; time < bounds_.now(); ++time) {
    const Bounds::Event event = bounds_.event(time);
    if (event.reason.source == Reason::kDecision) continue;
    for (const int64_t bound : {bounds_.LowerAt(event.view, time + 1), event.old_bound + 1}) {
      Explain({event.view, bound}, time, nogood);
      report(time, {{~Literal{event.view, bound}}});
    }
  }
  if (consistent) return;
  ExplainFailure(nogood);
  report(bounds_.now(), {});
}

void Solver::Learn(std::span<const Literal> clause, int glue) {
  if (auditor_) {
    clause_.clear();
    for (const Literal literal : clause) clause_.push_back(~literal);
    auditor_(clause_);
  }
  bounds_.Set(clause[0], clause.size() == 1 ? Reason{} : Store(clause, glue));
}

void Solver::ReduceClauses() {
  const bool scarce = meter_.MemoryIsTight();
  int64_t work = 0;
  boolean_clauses_.Reduce(scarce, work);
  mixed_clauses_.Reduce(scarce, work);
  meter_.Charge(work);
}

}  // namespace trailbound::internal::learning
