#include "propagators/learning/integer/definition.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/learning/constraint.h"
#include "trail/reversible.h"

namespace trailbound::internal::learning {
namespace {

class DefinedBound final : public Constraint {
 public:
  DefinedBound(std::vector<Argument> arguments, std::function<int64_t(Tuple)> least, Shifted result)
      : arguments_(std::move(arguments)),
        least_(std::move(least)),
        result_(result),
        tuple_(arguments_.size()) {}

  const char* kind() const override { return "learning.definition"; }
  Speed speed() const override { return kSlowest; }

  void Attach(Solver& solver) override {
    for (const Argument& argument : arguments_) solver.WatchBoth(argument.value.view, *this);
    solver.Watch(-result_.view, *this);
  }

  bool Propagate(Solver& solver) override {
    Bounds& bounds = solver.bounds();
    const int arity = static_cast<int>(arguments_.size());
    const auto next_open = [&](int i) {
      while (i < arity && bounds.IsFixed(arguments_[i].value.view)) ++i;
      return i;
    };
    const int open = next_open(first_open_.get());
    first_open_.Set(solver.trail(), open);
    if (open < arity && (arguments_[open].equals.empty() || next_open(open + 1) < arity)) {
      return true;
    }
    reason_.clear();
    for (int i = 0; i < arity; ++i) {
      if (i == open) continue;
      const auto& [value, equals] = arguments_[i];
      tuple_[i] = value.Lower(bounds);
      if (equals.empty()) {
        reason_.insert(reason_.end(), {bounds.Floor(value.view), bounds.Ceiling(value.view)});
      } else {
        reason_.push_back(equals[tuple_[i]]);
      }
    }
    if (open == arity) return bounds.Set(AtLeast(result_, Evaluate(solver)), reason_);
    const std::vector<Literal>& equals = arguments_[open].equals;
    for (ValueIndex a = 0; a < std::ssize(equals) && !solver.interrupted(); ++a) {
      if (bounds.IsFalse(equals[a])) continue;
      tuple_[open] = a;
      const Literal too_low = ~AtLeast(result_, Evaluate(solver));
      if (!bounds.IsTrue(too_low)) continue;
      reason_.push_back(too_low);
      bounds.Set(~equals[a], reason_);
      reason_.pop_back();
    }
    return true;
  }

 private:
  int64_t Evaluate(Solver& solver) const {
    solver.meter().Charge(100 + 50 * std::ssize(tuple_));
    return least_(tuple_);
  }

  std::vector<Argument> arguments_;
  std::function<int64_t(Tuple)> least_;
  Shifted result_;
  Reversible<int32_t> first_open_;
  Assignment tuple_;
  std::vector<Literal> reason_;
};

}  // namespace

void AddDefinedBound(Solver& solver, std::vector<Argument> arguments,
                     std::function<int64_t(Tuple)> least, Shifted result) {
  solver.Add(std::make_unique<DefinedBound>(std::move(arguments), std::move(least), result));
}

}  // namespace trailbound::internal::learning
