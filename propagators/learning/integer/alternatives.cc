#include "propagators/learning/integer/alternatives.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/learning/constraint.h"

namespace trailbound::internal::learning {
namespace {

class AtLeastOneOf final : public Constraint {
 public:
  AtLeastOneOf(Shifted result, std::vector<Alternative> alternatives, Literal condition)
      : result_(result), alternatives_(std::move(alternatives)), condition_(condition) {}

  const char* kind() const override { return "learning.alternatives"; }

  void Attach(Solver& solver) override {
    solver.Watch(condition_.view, *this);
    solver.Watch(-result_.view, *this);
    for (const Alternative& alternative : alternatives_) {
      solver.Watch(alternative.value.view, *this);
      solver.Watch(-alternative.open.view, *this);
    }
  }

  // The last run's two alternatives mostly show that there is nothing to do.
  bool Notify(Solver& solver, int /*tag*/, int64_t /*rise*/) override {
    const Bounds& bounds = solver.bounds();
    if (alternatives_.empty()) return true;
    const Alternative& first = alternatives_[least_];
    const Alternative& second = alternatives_[other_];
    if (bounds.IsFalse(first.open) || first.value.Lower(bounds) > result_.Lower(bounds))
      return true;
    const int64_t upper = result_.Upper(bounds);
    if (bounds.IsTrue(first.open) && first.value.Upper(bounds) <= upper) return false;
    return other_ == least_ || bounds.IsFalse(second.open) || second.value.Lower(bounds) > upper;
  }

  bool Propagate(Solver& solver) override {
    Bounds& bounds = solver.bounds();
    if (bounds.IsFalse(condition_)) return true;
    const int64_t lower = result_.Lower(bounds);
    const int64_t upper = result_.Upper(bounds);
    int64_t least = upper + 1;
    int possible = 0;
    const int size = static_cast<int>(alternatives_.size());
    // The scan starts from the least alternative of the last one, and seldom goes far.
    int seen = 0;
    for (int i = least_; seen < size && (least > lower || possible < 2); ++seen) {
      const int64_t value = alternatives_[i].value.Lower(bounds);
      if (value <= upper && !bounds.IsFalse(alternatives_[i].open)) {
        ++possible;
        other_ = value < least ? std::exchange(least_, i) : i;
        least = std::min(least, value);
      }
      i = i + 1 < size ? i + 1 : 0;
    }
    solver.meter().Charge(4 * seen);
    if (possible == 0) return bounds.Set(~condition_, Excluding(solver, upper, kAll));
    if (!bounds.IsTrue(condition_)) return true;
    if (!bounds.Set(AtLeast(result_, least), Lazy(0))) return false;
    const Alternative& last = alternatives_[least_];
    if (possible > 1 || (bounds.IsTrue(last.open) && last.value.Upper(bounds) <= upper))
      return true;
    Excluding(solver, upper, least_).push_back(condition_);
    return bounds.Set(last.open, reason_) && bounds.Set(AtMost(last.value, upper), reason_);
  }

  void Explain(Solver& solver, int32_t, Literal literal, Time time,
               std::vector<Literal>& out) override {
    out.push_back(condition_);
    AppendExclusions(solver, literal.bound + result_.offset - 1, kAll, time, out);
  }

 private:
  static constexpr int kAll = -1;

  // Why no alternative but `spared` was open with a value of at most `upper`.
  void AppendExclusions(Solver& solver, int64_t upper, int spared, Time time,
                        std::vector<Literal>& out) const {
    const Bounds& bounds = solver.bounds();
    solver.meter().Charge(6 * std::ssize(alternatives_));
    for (int i = 0; i < std::ssize(alternatives_); ++i) {
      const Literal above = AtLeast(alternatives_[i].value, upper + 1);
      if (i == spared || bounds.IsRootTrue(above)) continue;
      const Literal closed = ~alternatives_[i].open;
      out.push_back(bounds.LowerAt(closed.view, time) >= closed.bound ? closed : above);
    }
  }

  std::vector<Literal>& Excluding(Solver& solver, int64_t upper, int spared) {
    reason_.assign(1, AtMost(result_, upper));
    AppendExclusions(solver, upper, spared, solver.bounds().now(), reason_);
    return reason_;
  }

  Shifted result_;
  std::vector<Alternative> alternatives_;
  Literal condition_;
  int least_ = 0;  // Hints.
  int other_ = 0;
  std::vector<Literal> reason_;
};

}  // namespace

void AddAtLeastOneOf(Solver& solver, Shifted result, std::vector<Alternative> alternatives,
                     Literal condition) {
  solver.Add(std::make_unique<AtLeastOneOf>(result, std::move(alternatives), condition));
}

}  // namespace trailbound::internal::learning
