// Expressions over a model's variables, for Model::Require, Penalize, Minimize and Reward.
//
//   model.Require(x + y <= 10, "budget");
//   model.PenalizePerUnit(ex::Count(ex::List(week), Named("off")) >= 2, 4, "two days off");
//   model.Minimize(ex::Max({x + 3, y + 5}));
//
// Every expression is an integer. A condition is one whose values are 0 and 1. Building one never
// fails: the model checks it when it is given. A value that is undefined, as by a divisor of 0 or
// an index out of range, makes the nearest condition around it false, and does not count in a
// branch that is not taken. An undefined term of the objective forbids. See patterns.h for more.
#ifndef TRAILBOUND_EXPRESSIONS_H_
#define TRAILBOUND_EXPRESSIONS_H_

#include <concepts>
#include <cstdint>
#include <iterator>
#include <limits>
#include <memory>
#include <ranges>
#include <vector>

#include "trailbound/cost.h"
#include "trailbound/model.h"
#include "trailbound/variable.h"

namespace trailbound {

namespace api {
struct ExprData;
}  // namespace api

// Immutable, cheap to copy, and of no model in particular.
class Expr {
 public:
  // Zero.
  Expr() = default;
  // A variable's value.
  Expr(Var x);  // NOLINT(google-explicit-constructor)
  // A number; or Named("night"), to compare with a variable that has that value.
  template <std::integral Integer>
  Expr(Integer number)  // NOLINT(google-explicit-constructor)
      : Expr(Constant(number > 0 && static_cast<Value>(number) < 0
                          ? std::numeric_limits<Value>::max()
                          : static_cast<Value>(number))) {}
  // A decimal number, which may be added to or multiply a term of the objective.
  explicit Expr(const Cost& number);
  template <std::floating_point Real>
  Expr(Real number)  // NOLINT(google-explicit-constructor)
      : Expr(Cost(static_cast<double>(number))) {}
  // Two bare Vars compare by their places, and give a bool. Write ex::Eq(x, y) or the like.
  Expr(bool) = delete;

 private:
  friend struct api::ExprData;
  static Expr Constant(Value number);

  std::shared_ptr<api::ExprData> data_;
};

// Arithmetic, as in C++: a quotient rounds towards 0, and a remainder has the dividend's sign.
Expr operator+(Expr a, Expr b);
Expr operator-(Expr a, Expr b);
Expr operator-(Expr a);
Expr operator*(Expr a, Expr b);
Expr operator/(Expr a, Expr b);
Expr operator%(Expr a, Expr b);
Expr& operator+=(Expr& a, Expr b);
Expr& operator-=(Expr& a, Expr b);

// Comparisons, unless both sides are bare Vars.
Expr operator==(Expr a, Expr b);
Expr operator!=(Expr a, Expr b);
Expr operator<(Expr a, Expr b);
Expr operator<=(Expr a, Expr b);
Expr operator>(Expr a, Expr b);
Expr operator>=(Expr a, Expr b);

// Of conditions.
Expr operator!(Expr a);
Expr operator&&(Expr a, Expr b);
Expr operator||(Expr a, Expr b);

namespace ex {

// A list of variables or numbers, as the functions below take it.
template <typename Range>
std::vector<Expr> List(const Range& items) {
  return std::vector<Expr>(std::begin(items), std::end(items));
}

// Comparisons that serve for two bare Vars as well. Eq and Ne go by name where both have names.
Expr Eq(Expr a, Expr b);
Expr Ne(Expr a, Expr b);
Expr Lt(Expr a, Expr b);
Expr Le(Expr a, Expr b);
Expr Gt(Expr a, Expr b);
Expr Ge(Expr a, Expr b);
// low <= a <= high.
Expr Between(Expr a, Expr low, Expr high);
// Whether `a` is one of the values.
Expr In(Expr a, const std::vector<Value>& values);

// Of conditions.
Expr All(std::vector<Expr> conditions);
Expr Any(std::vector<Expr> conditions);
Expr Implies(Expr condition, Expr consequence);
// `then` where the condition holds, and `otherwise` elsewhere.
Expr IfElse(Expr condition, Expr then, Expr otherwise);

// Min and Max need at least one item.
Expr Sum(std::vector<Expr> items);
Expr Min(std::vector<Expr> items);
Expr Max(std::vector<Expr> items);
Expr Abs(Expr a);
Expr Pow(Expr base, Expr exponent);
// entries[index], counting from 0.
Expr At(std::vector<Expr> entries, Expr index);

// Numbers in one or two dimensions, which a model stores once however often they are indexed. If
// they have decimals, an entry serves only in a term of the objective.
class Matrix {
 public:
  // From a list of numbers, or a list of such lists.
  template <std::ranges::forward_range Range>
  explicit Matrix(const Range& items) : shape_{std::ranges::distance(items)} {
    bool is_ragged = false;
    for (const auto& item : items) {
      if constexpr (std::ranges::range<decltype(item)>) {
        if (shape_.size() == 1) shape_.push_back(std::ranges::distance(item));
        is_ragged |= std::ranges::distance(item) != shape_[1];
        entries_.insert(entries_.end(), std::begin(item), std::end(item));
      } else {
        entries_.emplace_back(item);
      }
    }
    Finish(is_ragged);
  }

  // The entry there, counting from 0.
  Expr operator()(Expr index) const;
  Expr operator()(Expr row, Expr column) const;

  const std::vector<int64_t>& shape() const { return shape_; }
  // Row after row.
  const std::vector<Cost>& entries() const { return entries_; }

 private:
  void Finish(bool is_ragged);

  std::vector<int64_t> shape_;
  std::vector<Cost> entries_;
  Expr leaf_;
};

// How many of the items equal `value`.
Expr Count(std::vector<Expr> items, const Expr& value);
// How many different values the items take.
Expr Distinct(std::vector<Expr> items);
// Whether no two items are equal.
Expr AllDifferent(std::vector<Expr> items);
// Whether going from each node i to successors[i] is one tour through them all. With `optional`, a
// node that is its own successor is left out.
Expr Circuit(std::vector<Expr> successors, bool optional = false);

// Runs over [start, start + duration), if it is present.
struct Task {
  Expr start;
  Expr duration = 1;
  Expr demand = 1;
  Expr present = 1;

  Expr end() const { return start + duration; }
};
// Whether no two tasks run at once. Demands do not count.
Expr NoOverlap(const std::vector<Task>& tasks);
// Whether the running tasks never demand more than the capacity.
Expr Cumulative(const std::vector<Task>& tasks, Expr capacity);

}  // namespace ex
}  // namespace trailbound

#endif  // TRAILBOUND_EXPRESSIONS_H_
