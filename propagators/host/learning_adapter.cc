#include "propagators/host/learning_adapter.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/learning/constraint.h"
#include "engine/queues.h"

namespace trailbound::internal::learning {
namespace {

class LearningAdapter final : public Constraint, private HostRun {
 public:
  LearningAdapter(Solver& solver, const HostCode& code, std::vector<std::vector<Literal>> values,
                  Shifted cost)
      : HostRun(code, solver.trail()),
        bounds_(solver.bounds()),
        values_(std::move(values)),
        cost_(cost),
        waiting_(arity()) {}

  const char* kind() const override { return "learning.host"; }
  Speed speed() const override { return static_cast<Speed>(code().propagator.priority); }

  void Attach(Solver& solver) override {
    const bool when_fixed = code().propagator.event == trailbound::Event::kFixed;
    for (int i = 0; i < arity(); ++i) {
      waiting_.Push(i);
      for (const Literal value : values_[i])
        solver.Watch((when_fixed ? value : ~value).view, *this, i);
    }
    solver.Watch(-cost_.view, *this, kCost);
  }

  bool Notify(Solver& /*solver*/, int tag, int64_t /*rise*/) override {
    if (tag != kCost) waiting_.Push(tag);
    return true;
  }

  bool Propagate(Solver& solver) override {
    constexpr int kWorkPerChange = 100;  // A guess at what the host's code takes.
    woken_.clear();
    while (!waiting_.empty()) woken_.push_back(waiting_.Pop());
    solver.meter().Charge(kWorkPerChange * std::ssize(woken_));
    const Cost limit = cost_.Upper(bounds_) + 1;
    const Conclusions& found = Run(woken_, limit);

    start_ = bounds_.now();
    if (found.minimum > cost_.Lower(bounds_) &&
        !Conclude(solver, AtLeast(cost_, found.minimum), found.reason, kTrue)) {
      return false;
    }
    const Literal within_limit = ~AtLeast(cost_, limit);
    bool alive = std::ranges::all_of(found.removals, [&](const Removal& removal) {
      return Conclude(solver, ~values_[removal.position][removal.value], removal.reason,
                      within_limit);
    });
    for (int i = 0; i < arity() && found.has_shares; ++i) {
      ForEachShare(i, [&](ValueIndex a, Cost share) {
        if (alive && share >= limit - found.minimum) {
          alive = Conclude(solver, ~values_[i][a], std::nullopt, within_limit);
        }
      });
    }
    return alive;
  }

 private:
  static constexpr int kCost = -1;

  int arity() const { return static_cast<int>(values_.size()); }

  std::span<const Cost> PricesOf(int position) override {
    prices_.clear();
    for (const Literal value : values_[position])
      prices_.push_back(bounds_.IsFalse(value) ? kGone : 0);
    return prices_;
  }

  bool Conclude(Solver& solver, Literal literal, const OwnedReason& positions, Literal also) {
    if (bounds_.IsTrue(literal)) return true;
    reason_.assign(1, also);
    const auto add_losses = [&](int i) {
      solver.meter().Charge(2 * std::ssize(values_[i]));
      for (const Literal value : values_[i]) {
        if (bounds_.IsTrue(~value) && bounds_.TimeOf(~value) < start_) reason_.push_back(~value);
      }
    };
    if (positions) {
      std::ranges::for_each(*positions, add_losses);
    } else {
      for (int i = 0; i < arity(); ++i) add_losses(i);
    }
    return bounds_.Set(literal, reason_);
  }

  Bounds& bounds_;
  std::vector<std::vector<Literal>> values_;
  Shifted cost_;
  Queue waiting_;  // What a failure leaves here is told later, which does no harm.
  std::vector<int> woken_;
  Time start_ = 0;  // Of this run's conclusions, which the host did not see.
  std::vector<Cost> prices_;
  std::vector<Literal> reason_;
};

}  // namespace

void AddHostConstraint(Solver& solver, const HostCode& code,
                       std::vector<std::vector<Literal>> values, Shifted cost) {
  solver.Add(std::make_unique<LearningAdapter>(solver, code, std::move(values), cost));
}

}  // namespace trailbound::internal::learning
