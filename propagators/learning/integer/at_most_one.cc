#include "propagators/learning/integer/at_most_one.h"

#include <memory>

namespace trailbound::internal::learning {

void AddAtMostOne(Solver& solver, std::vector<Literal> literals) {
  constexpr size_t kMaxPairwise = 6;
  std::erase_if(literals, [&](Literal literal) { return solver.bounds().IsFalse(literal); });
  if (literals.size() <= kMaxPairwise) {
    for (size_t i = 0; i < literals.size(); ++i) {
      for (size_t j = 0; j < i; ++j) solver.AddClause({~literals[i], ~literals[j]});
    }
    return;
  }
  std::vector<View> raised;
  raised.reserve(literals.size());
  for (const Literal literal : literals) raised.push_back(literal.view);
  solver.Add(std::make_unique<AtMostOne>(std::move(raised)));
}

void AtMostOne::Attach(Solver& solver) {
  for (int i = 0; i < std::ssize(raised_); ++i) {
    solver.Watch(raised_[i], *this, i);
    if (solver.bounds().Truth(raised_[i]) > 0) latest_ = i;
  }
}

bool AtMostOne::Notify(Solver&, int tag, int64_t) {
  latest_ = tag;
  return true;
}

bool AtMostOne::Propagate(Solver& solver) {
  Bounds& bounds = solver.bounds();
  if (bounds.Truth(raised_[latest_]) <= 0) return true;
  solver.meter().Charge(2 * std::ssize(raised_));
  const Reason reason = {Reason::kImplication, raised_[latest_].index};
  for (int i = 0; i < std::ssize(raised_); ++i) {
    const int truth = bounds.Truth(raised_[i]);
    if (truth == 0) bounds.Raise(-raised_[i], reason);
    if (truth > 0 && i != latest_) return bounds.Fail(Raised(-raised_[i]), reason);
  }
  return true;
}

}  // namespace trailbound::internal::learning
