// The variables that others define, so that a search need not choose them.
//
// Either hard functions leave such a variable one value at most, or they hold it back in one
// direction and every other function gains by its going that way. Giving it the first value that
// they allow then loses no optimum.
#ifndef TRAILBOUND_MODEL_STRUCTURE_DEFINITIONS_H_
#define TRAILBOUND_MODEL_STRUCTURE_DEFINITIONS_H_

#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/linear_system.h"

namespace trailbound::internal {

struct Defined {
  VarId y = 0;
  bool descending = false;  // Its values are tried from the last.
  // The hard linear rows and the other functions that must allow the value.
  std::vector<int> linear_rows;
  std::vector<int> functions;
  std::vector<VarId> inputs;  // Their other variables.
  // If one binary table defines it: its value for each of the input's, or kNoValue.
  std::vector<ValueIndex> image;
};

// The result of a hard element or operation that is always enforced; or null.
const Operand* ResultOf(const Function& function, Cost top);
// Its value nearest to the one that the others call for. The values are consecutive numbers.
ValueIndex ComputeResult(const Function& function, Tuple tuple);

// Each comes after those of its inputs.
std::vector<Defined> FindDefined(const Problem& problem, const LinearSystem& linear, Meter& meter);

// How a cost can change as one variable's value index grows, as a set of bits.
enum Trend : int { kFlat = 0, kRises = 1, kFalls = 2, kEitherWay = 3 };
Trend TrendOf(const LinearSystem& linear, int t, const LinearSystem::Part& part, ValueIndex size);
Trend TrendOf(const Table& table, int position, Cost top);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_DEFINITIONS_H_
