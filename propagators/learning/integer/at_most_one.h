// At most one of several Booleans is true.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_AT_MOST_ONE_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_AT_MOST_ONE_H_

#include <span>
#include <utility>
#include <vector>

#include "engine/learning/constraint.h"
#include "engine/learning/solver.h"

namespace trailbound::internal::learning {

// The literals are on Booleans, and may repeat. A few of them become binary clauses.
void AddAtMostOne(Solver& solver, std::vector<Literal> literals);
inline void AddExactlyOne(Solver& solver, std::vector<Literal> literals) {
  solver.AddClause(literals);
  AddAtMostOne(solver, std::move(literals));
}

class AtMostOne final : public Constraint {
 public:
  explicit AtMostOne(std::vector<View> raised) : raised_(std::move(raised)) {}

  std::span<const View> raised() const { return raised_; }

  const char* kind() const override { return "learning.at_most_one"; }
  void Attach(Solver& solver) override;
  bool Notify(Solver& solver, int tag, int64_t rise) override;
  bool Propagate(Solver& solver) override;

 private:
  std::vector<View> raised_;
  int latest_ = 0;  // A hint: the one that was last raised.
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_AT_MOST_ONE_H_
