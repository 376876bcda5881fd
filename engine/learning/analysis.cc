#include "engine/learning/analysis.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerReasonLiteral = 14;
constexpr int kEventsPerLiteral = 16;  // Passing over so many takes as long.
constexpr int kLiteralsBetweenChecks = 10'000;
constexpr int kMaxMinimizeDepth = 60;
constexpr int64_t kNoBound = INT64_MIN;
constexpr Time kNever = INT32_MAX;

}  // namespace

int Analysis::LevelOf(std::span<const Literal> literals) const {
  Time latest = kAtRoot;
  for (const Literal literal : literals) latest = std::max(latest, bounds_.TimeOf(literal));
  return latest == kAtRoot ? 0 : bounds_.event(latest).level;
}

void Analysis::Begin() {
  if (std::ssize(notes_) < bounds_.now()) notes_.resize(2 * bounds_.now());
  if (std::ssize(first_at_) <= bounds_.level()) first_at_.resize(2 * bounds_.level() + 1, kNever);
  strongest_.resize(2 * bounds_.num_variables(), kNoBound);
}

void Analysis::End() {
  for (const Time time : noted_) notes_[time].state = kUnseen;
  noted_.clear();
  solver_.meter().Charge(kWorkPerReasonLiteral * std::exchange(work_, 0));
}

inline Time Analysis::Need(Literal literal) {
  const Time time = bounds_.TimeOf(literal);
  if (time == kAtRoot) return kAtRoot;
  Note& note = notes_[time];
  if (note.state == kNeeded) {
    note.bound = std::max(note.bound, literal.bound);
    return kAtRoot;
  }
  note = {literal.bound, kNeeded};
  noted_.push_back(time);
  return time;
}

Time Analysis::ResolveToUip(std::span<const Literal> conflict) {
  const int level = LevelOf(conflict);
  const Time start = bounds_.StartOf(level);
  Time time = level == bounds_.level() ? bounds_.now() : bounds_.StartOf(level + 1);
  reasons_.assign(conflict.begin(), conflict.end());
  earlier_.clear();
  for (int open = 0;;) {
    work_ += std::ssize(reasons_) + 2;
    for (const Literal literal : reasons_) {
      const Time needed = Need(literal);
      if (needed >= start) {
        ++open;
      } else if (needed != kAtRoot) {
        earlier_.push_back(needed);
      }
    }
    reasons_.clear();
    const Time last = time;
    while (notes_[--time].state != kNeeded) {
    }
    work_ += (last - time) / kEventsPerLiteral;
    if (--open == 0) return time;
    if (work_ > kLiteralsBetweenChecks) {
      solver_.meter().Charge(kWorkPerReasonLiteral * std::exchange(work_, 0));
      if (solver_.interrupted()) return kAtRoot;
    }
    solver_.MarkUsed(bounds_.event(time).reason);
    solver_.Explain(Needed(time), time, reasons_);
  }
}

// Whether the literal's reason follows from the clause's literals of earlier events.
bool Analysis::ReasonIsImplied(Literal literal, Time time, int depth) {
  const Bounds::Event& event = bounds_.event(time);
  // An event of some level rests on an earlier one there, in all but rare cases.
  if (event.reason.source == Reason::kDecision || time <= first_at_[event.level] ||
      depth > kMaxMinimizeDepth) {
    return false;
  }
  const size_t begin = reasons_.size();
  solver_.Explain(literal, time, reasons_);
  const size_t end = reasons_.size();
  work_ += static_cast<int64_t>(end - begin);
  bool implied = true;
  for (size_t i = begin; i < end && implied; ++i) {
    const Literal cause = reasons_[i];
    if (strongest_[cause.view.index] >= cause.bound) continue;
    const Time when = bounds_.TimeOf(cause);
    if (when == kAtRoot) continue;
    const Note note = notes_[when];
    if (note.state == kImplied && note.bound >= cause.bound) continue;
    implied = note.state != kNotImplied && ReasonIsImplied(cause, when, depth + 1);
    if (note.state == kUnseen) noted_.push_back(when);
    if (note.state == kUnseen || (implied && note.state == kImplied)) {
      notes_[when] = {cause.bound, implied ? kImplied : kNotImplied};
    }
  }
  reasons_.resize(begin);
  return implied;
}

// In the order of time, so that no two literals are dropped for each other's sake.
void Analysis::Minimize() {
  std::sort(earlier_.begin(), earlier_.end());
  for (const Time time : earlier_) {
    Time& first = first_at_[bounds_.event(time).level];
    first = std::min(first, time);
  }
  for (const Time time : earlier_) {
    const Literal literal = Needed(time);
    const bool implied = ReasonIsImplied(literal, time, 0);
    notes_[time].state = implied ? kImplied : kNotImplied;
    if (!implied) strongest_[literal.view.index] = literal.bound;
  }
}

// Latest first, so the first literal on each view is its strongest, and the others are left out.
void Analysis::MakeClause(Time uip) {
  clause_.assign(1, ~Needed(uip));
  strongest_[Needed(uip).view.index] = kNoBound;
  backjump_level_ = 0;
  glue_ = 0;
  int last_level = 0;
  for (auto it = earlier_.rbegin(); it != earlier_.rend(); ++it) {
    const int level = bounds_.event(*it).level;
    first_at_[level] = kNever;
    const Literal literal = Needed(*it);
    if (strongest_[literal.view.index] != literal.bound) continue;
    strongest_[literal.view.index] = kNoBound;
    clause_.push_back(~literal);
    backjump_level_ = std::max(backjump_level_, level);
    glue_ += std::exchange(last_level, level) != level ? 1 : 0;
  }
}

bool Analysis::Learn(std::span<const Literal> conflict) {
  Begin();
  const Time uip = ResolveToUip(conflict);
  if (uip == kAtRoot) {
    End();
    return false;
  }
  involved_.clear();
  for (const Time time : noted_) involved_.push_back(Needed(time));
  Minimize();
  MakeClause(uip);
  End();
  return true;
}

std::vector<Literal> Analysis::DecisionsBehind(std::span<const Literal> literals) {
  Begin();
  std::vector<Literal> decisions;
  reasons_.assign(literals.begin(), literals.end());
  earlier_.clear();  // A heap of the events still to explain.
  while (true) {
    work_ += 2 * std::ssize(reasons_);
    for (const Literal literal : reasons_) {
      if (const Time needed = Need(literal); needed != kAtRoot) {
        earlier_.push_back(needed);
        std::push_heap(earlier_.begin(), earlier_.end());
      }
    }
    reasons_.clear();
    if (earlier_.empty()) break;
    std::pop_heap(earlier_.begin(), earlier_.end());
    const Time time = earlier_.back();
    earlier_.pop_back();
    if (bounds_.event(time).reason.source == Reason::kDecision) decisions.push_back(Needed(time));
    solver_.Explain(Needed(time), time, reasons_);
  }
  End();
  return decisions;
}

}  // namespace trailbound::internal::learning
