// Every variable's interval, and the log of the events that narrowed it, each with a reason.
//
// The events on one view are chained, latest first, so a bound can be read as it was at any time.
// What is set at the root holds for good: it is logged only until it has been propagated.
#ifndef TRAILBOUND_ENGINE_LEARNING_BOUNDS_H_
#define TRAILBOUND_ENGINE_LEARNING_BOUNDS_H_

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/learning/literal.h"

namespace trailbound::internal::learning {

// A place in the log. At time t, the events before t have happened.
using Time = int32_t;
inline constexpr Time kAtRoot = -1;

class Bounds {
 public:
  struct Event {
    int64_t old_bound;
    View view;
    Time previous;  // On the same view.
    Time far;       // An earlier one on the same view, for skipping along the chain.
    Reason reason;
    int32_t level;
  };
  // A literal that had to hold and could not.
  struct Failure {
    Literal literal;
    Reason reason;
  };

  Bounds() {
    Add(0, 1);
    Set(kTrue, Reason{});
  }

  View Add(int64_t low, int64_t high) {
    const View view = View::Of(num_variables());
    for (const int64_t bound : {low, -high}) {
      lower_.push_back(bound);
      root_.push_back(bound);
      last_.push_back(kAtRoot);
      truth_.push_back(0);
    }
    boolean_.push_back(low == 0 && high == 1 ? 1 : 0);
    return view;
  }

  int num_variables() const { return static_cast<int>(boolean_.size()); }
  bool IsBoolean(View view) const { return boolean_[view.variable()] != 0; }
  int64_t Lower(View view) const { return lower_[view.index]; }
  int64_t Upper(View view) const { return -Lower(-view); }
  int64_t RootLower(View view) const { return root_[view.index]; }
  int64_t RootUpper(View view) const { return -RootLower(-view); }
  bool IsFixed(View view) const { return Lower(view) == Upper(view); }
  bool IsTrue(Literal literal) const { return Lower(literal.view) >= literal.bound; }
  bool IsFalse(Literal literal) const { return IsTrue(~literal); }
  bool IsRootTrue(Literal literal) const { return RootLower(literal.view) >= literal.bound; }
  // Of Raised(boolean): 1, -1, or 0 while it is open.
  int Truth(View boolean) const { return truth_[boolean.index]; }
  const int8_t* truths() const { return truth_.data(); }
  // The literals that state the present bounds.
  Literal Floor(View view) const { return {view, Lower(view)}; }
  Literal Ceiling(View view) const { return Floor(-view); }

  int level() const { return level_; }
  Time now() const { return now_; }
  Time StartOf(int level) const { return marks_[level - 1].time; }
  const Event& event(Time time) const { return events_[time]; }

  int64_t LowerAt(View view, Time time) const {
    int64_t bound = Lower(view);
    for (Time t = last_[view.index]; t >= time; t = events_[t].previous) {
      while (events_[t].far >= time) t = events_[t].far;
      bound = events_[t].old_bound;
    }
    return bound;
  }
  // The event that made a true literal true.
  Time TimeOf(Literal literal) const {
    Time t = last_[literal.view.index];
    while (t != kAtRoot && events_[t].old_bound >= literal.bound) {
      const Time far = events_[t].far;
      t = far != kAtRoot && events_[far].old_bound >= literal.bound ? far : events_[t].previous;
    }
    return t;
  }

  // Each returns false if the literal is false, and then failure() tells of it.
  bool Set(Literal literal, Reason reason) {
    if (IsTrue(literal)) return true;
    if (IsFalse(literal)) return Fail(literal, reason);
    if (IsBoolean(literal.view)) {
      Raise(literal.view, reason);
    } else {
      Log(literal, reason);
    }
    return true;
  }
  bool Set(Literal literal, std::span<const Literal> because) {
    if (IsTrue(literal)) return true;
    const auto at = static_cast<int32_t>(listed_.size());
    listed_.push_back({kZero, std::ssize(because)});
    listed_.insert(listed_.end(), because.begin(), because.end());
    return Set(literal, Reason{Reason::kListed, at});
  }
  bool Set(Literal literal, std::initializer_list<Literal> because) {
    return Set(literal, std::span(because.begin(), because.size()));
  }
  bool Fail(Literal literal, Reason reason) {
    failure_ = {literal, reason};
    return false;
  }
  // The Boolean must be open.
  void Raise(View boolean, Reason reason) {
    truth_[boolean.index] = 1;
    truth_[boolean.index ^ 1] = -1;
    const int64_t bound = Raised(boolean).bound;
    Append({bound - 1, boolean, kAtRoot, kAtRoot, reason, level_}, bound);
  }

  const Failure& failure() const { return failure_; }
  std::span<const Literal> Listed(int32_t at) const {
    return {listed_.data() + at + 1, static_cast<size_t>(listed_[at].bound)};
  }

  void Push() {
    marks_.push_back({now(), listed_.size()});
    ++level_;
  }
  // Calls before_undo(event) on each event above `level`, latest first.
  template <typename Visit>
  void PopTo(int level, Visit before_undo) {
    const Mark mark = marks_[level];
    for (Time t = now(); t-- > mark.time;) {
      const Event& undone = events_[t];
      before_undo(undone);
      const int32_t index = undone.view.index;
      lower_[index] = undone.old_bound;
      last_[index] = undone.previous;
      truth_[index] = truth_[index ^ 1] = 0;
    }
    now_ = mark.time;
    listed_.resize(mark.listed);
    marks_.resize(level);
    level_ = level;
  }
  // At the root, once every event has been propagated.
  void ForgetEvents() {
    now_ = 0;
    listed_.clear();
  }

  int64_t LogBytes() const {
    return static_cast<int64_t>(now_ * sizeof(Event) + listed_.size() * sizeof(Literal));
  }

 private:
  static constexpr int kBlockBits = 8;

  struct Mark {
    Time time;
    size_t listed;
  };

  void Log(Literal literal, Reason reason) {
    const int32_t index = literal.view.index;
    const Time time = now();
    const Time previous = last_[index];
    Append({lower_[index], literal.view, previous, FarOf(previous, time), reason, level_},
           literal.bound);
  }
  // The latest in an earlier block of the log that is no lower, as in a skip list. So a search
  // takes logarithmic time, even where bounds have crept through a wide range.
  Time FarOf(Time previous, Time time) const {
    if (previous >> kBlockBits == time >> kBlockBits) return events_[previous].far;
    const auto height = [](Time t) {
      return std::countr_zero(static_cast<uint32_t>(t >> kBlockBits));
    };
    Time far = previous;
    while (far != kAtRoot && height(far) < height(time)) far = events_[far].far;
    return far;
  }
  [[gnu::always_inline]] void Append(const Event& event, int64_t bound) {
    const int32_t index = event.view.index;
    lower_[index] = bound;
    if (level_ == 0) [[unlikely]] {
      root_[index] = bound;
    } else {
      last_[index] = now_;
    }
    if (now_ == std::ssize(events_)) [[unlikely]]
      Grow();
    events_[now_++] = event;
  }
  [[gnu::noinline]] void Grow() { events_.resize(events_.size() + events_.size() / 2 + 64); }

  // By view.
  std::vector<int64_t> lower_;
  std::vector<int64_t> root_;
  std::vector<Time> last_;
  std::vector<int8_t> truth_;  // Repeats a Boolean's bounds, in the byte that clauses read.
  // By variable.
  std::vector<uint8_t> boolean_;

  std::vector<Event> events_;  // The log is the first `now_` of them.
  Time now_ = 0;
  std::vector<Literal> listed_;  // Each list follows an entry whose bound is its length.
  std::vector<Mark> marks_;
  int level_ = 0;
  Failure failure_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_BOUNDS_H_
