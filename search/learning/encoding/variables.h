// A problem's variables in the learning engine. Each gets only what its functions ask for: an
// integer for its index, a Boolean for each value, or both with clauses between them.
#ifndef TRAILBOUND_SEARCH_LEARNING_ENCODING_VARIABLES_H_
#define TRAILBOUND_SEARCH_LEARNING_ENCODING_VARIABLES_H_

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "engine/learning/branching.h"
#include "engine/learning/solver.h"
#include "model/problem.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

class Variables {
 public:
  Variables(const Problem& problem, Solver& solver);

  // ---- These may add to the solver, so they are for the root ----

  View Index(VarId x);
  // For each value, that x takes it. The domain must be small enough to list.
  const std::vector<Literal>& Values(VarId x);
  // A literal on a Boolean, as are the next two. It lists no other value.
  Literal Equals(VarId x, ValueIndex a);
  Literal EqualsNumber(VarId x, const Numbering& numbering, int64_t number);
  // The values are distinct and in order.
  Literal IsOneOf(VarId x, std::vector<ValueIndex> values);
  // An integer that is numbers[a] when x is a.
  Shifted Mapped(VarId x, const std::vector<int64_t>& numbers);
  // The view's number for each value of x, if Mapped() made it or its negation. Otherwise empty.
  std::vector<int64_t> MappingTo(View view, VarId x) const;
  Shifted Number(VarId x, const Numbering& numbering);
  void AddNumber(LinearSum& sum, VarId x, const Numbering& numbering, int64_t coefficient);
  // Makes at_least[k] hold just when x takes a value of groups[k] or a later one. at_least[0] is
  // true, and there is one more, which is false.
  void AddLadder(VarId x, const std::vector<std::vector<ValueIndex>>& groups,
                 std::span<const Literal> at_least);
  // Gives an integer to each variable that has nothing yet.
  void Finish();

  // Sums that are 0 in every solution. Clauses see to that; these are for the LP.
  std::vector<LinearSum>& equations() { return equations_; }
  const std::vector<LinearSum>& equations() const { return equations_; }

  // ---- After Finish ----

  bool HasValues(VarId x) const { return !encoded_[leaders_[x]].values.empty(); }
  bool HasIndex(VarId x) const { return encoded_[leaders_[x]].index != kZero || size(x) == 1; }
  // When every variable of the solver is fixed.
  Assignment Solution() const;
  // Has the first dive give the variables values, in the problem's order.
  void Prioritize(Branching& branching) const;
  // Has the search lean towards an assignment, and towards the precedences that hold in it.
  void Target(const Assignment& assignment, Branching& branching) const;

 private:
  struct Encoded {
    View index = kZero;
    std::vector<Literal> values;
  };

  ValueIndex size(VarId x) const { return problem_.variables[x].size; }
  void Link(View index, ValueIndex a, Literal equals);
  void Equate(View view, std::span<const Literal> values, std::span<const int64_t> numbers);

  const Problem& problem_;
  Solver& solver_;
  std::vector<VarId> leaders_;  // Whose encoding each variable shares: mostly its own.
  std::vector<Encoded> encoded_;
  std::map<std::pair<VarId, ValueIndex>, Literal> single_values_;
  std::map<std::pair<VarId, std::vector<ValueIndex>>, Literal> sets_;
  std::map<std::pair<VarId, std::vector<int64_t>>, View> mapped_;
  std::vector<LinearSum> equations_;
};

// The values that share a number, by rising number.
std::vector<std::vector<ValueIndex>> GroupValues(std::span<const int64_t> numbers);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_ENCODING_VARIABLES_H_
