// Variables and their values.
#ifndef TRAILBOUND_VARIABLE_H_
#define TRAILBOUND_VARIABLE_H_

#include <compare>
#include <cstdint>

namespace trailbound {

// A value as the user gave it. In a model read from a file, a variable's values are 0, 1, 2...
using Value = int64_t;

// A variable of a model. It converts neither to nor from a number silently.
class Var {
 public:
  // No variable: every call refuses it.
  constexpr Var() = default;
  // The variable that was added `index`-th, counting from 0.
  constexpr explicit Var(int index) : index_(index) {}

  // Its place in the model, and in every assignment.
  constexpr int index() const { return index_; }
  // The order of creation.
  friend constexpr auto operator<=>(Var, Var) = default;  // NOLINT(modernize-use-nullptr)

 private:
  int index_ = -1;
};

// One value of one variable.
struct Literal {
  Var variable;
  Value value = 0;

  // By variable, then by value.
  friend constexpr auto operator<=>(const Literal&, const Literal&) = default;
};

}  // namespace trailbound

#endif  // TRAILBOUND_VARIABLE_H_
