// Expressions as a model keeps them: as the user wrote them, in one flat list of steps.
#ifndef TRAILBOUND_API_EXPRESSIONS_PROGRAM_H_
#define TRAILBOUND_API_EXPRESSIONS_PROGRAM_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/cost.h"

namespace trailbound::internal::expr {
struct ConstantArray;
}  // namespace trailbound::internal::expr

namespace trailbound::api {

// python/trailbound/_expressions.py lists these in the same order.
enum class Op : int32_t {
  kConstant,
  kVariable,
  kSum,
  kDifference,
  kProduct,
  kQuotient,  // Towards 0.
  kRemainder,
  kFloorQuotient,
  kModulo,
  kPower,
  kAbsolute,
  kMinimum,
  kMaximum,
  kElement,  // The index, then the entries.
  kIfElse,
  kDistinct,
  kMiss,  // The units by which a condition is missed.

  kEqual,  // The first condition.
  kNotEqual,
  kLess,
  kAtMost,
  kBetween,
  kIn,  // What is tested, then the values.
  kNot,
  kAll,
  kAny,
  kImplies,
  kAllDifferent,
  kCircuit,
  kSubcircuit,
  kNoOverlap,  // The capacity, then each task's start, duration, demand and presence.
  kCumulative,
  kAllDifferentExcept,  // The array of free values, then the items.
  kIsRow,               // The array of rows, then the items.
  kAccepts,  // The last condition. The arrays of moves and of finals, the start, then the word.

  // As kIsRow. The number of the row, or of all rows. An array of one axis holds labels, which may
  // be names that no variable has.
  kWhichRow,
  kLookup,        // An array, then an index for each of its axes.
  kFromEnd,       // An index and a size, which is added to the index if that is negative.
  kDistinctRows,  // The width of a row, then the rows' items.
  kArray,         // A place in Program::arrays.

  // These three are only in a Draft.
  kEarlier,    // A step of the model's program.
  kFraction,   // A place in Draft::fractions.
  kFractions,  // A place in Draft::matrices.
};

constexpr bool IsCondition(Op op) { return op >= Op::kEqual && op <= Op::kAccepts; }

// Integers, or the stand-ins of names. The last axis runs fastest.
struct Array {
  std::vector<int64_t> shape;
  std::shared_ptr<const internal::expr::ConstantArray> numbers;
};

// Operands come before their users.
struct Program {
  struct Step {
    Op op = Op::kConstant;
    int32_t count = 0;   // Of operands.
    int64_t number = 0;  // A constant, a VarId, a place, or where the operands start.
  };

  int size() const { return static_cast<int>(steps.size()); }
  std::span<const int32_t> OperandsOf(int step) const {
    if (steps[step].count == 0) return {};
    return std::span(operands).subspan(steps[step].number, steps[step].count);
  }
  const Array& ArrayAt(int step) const { return *arrays[steps[step].number]; }

  // Each of these three gives the new step.
  int32_t Leaf(Op op, int64_t number);
  int32_t Leaf(std::shared_ptr<const Array> array);
  int32_t Apply(Op op, const std::vector<int32_t>& of);
  // Adds the other's steps, or `only` those, and gives where each now is.
  std::vector<int32_t> Append(const Program& other, const std::vector<bool>& only = {});

  std::vector<Step> steps;
  std::vector<int32_t> operands;
  std::vector<std::shared_ptr<const Array>> arrays;
};

// An expression that is required, or that adds weight * its value to what is minimised.
struct Statement {
  int32_t root = 0;  // Its step.
  // The function that holds its number and name. That costs 0, and its offset is at most the least
  // that this can add.
  int function = 0;
  internal::Cost weight = internal::kForbidden;
  int priority = 0;
  // For a file's rule or term, this node of the problem's own expressions stands in for the root.
  int32_t node = -1;

  bool is_required() const { return weight == internal::kForbidden; }
};

// They share one program, so that a part that many of them use is there once.
struct Statements {
  bool empty() const { return list.empty(); }

  Program program;
  std::vector<Statement> list;  // In the order of their functions.
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_PROGRAM_H_
