#include "propagators/learning/integer/arithmetic.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "engine/learning/constraint.h"
#include "propagators/learning/integer/alternatives.h"
#include "propagators/learning/integer/linear.h"

namespace trailbound::internal::learning {
namespace {

// z = x * y, none of them negative.
class ProductOfMagnitudes final : public Constraint {
 public:
  ProductOfMagnitudes(Shifted x, Shifted y, Shifted z, Literal condition)
      : x_(x), y_(y), z_(z), condition_(condition) {}

  const char* kind() const override { return "learning.product"; }

  void Attach(Solver& solver) override {
    solver.Watch(condition_.view, *this);
    for (const Shifted factor : {x_, y_, z_}) solver.WatchBoth(factor.view, *this);
  }

  bool Propagate(Solver& solver) override {
    Bounds& bounds = solver.bounds();
    if (bounds.IsFalse(condition_)) return true;
    solver.meter().Charge(60);
    const int64_t least = Times(x_.Lower(bounds), y_.Lower(bounds));
    const int64_t most = Times(x_.Upper(bounds), y_.Upper(bounds));
    return Imply(bounds, AtLeast(z_, least), x_.view, y_.view) &&
           Imply(bounds, AtMost(z_, most), -x_.view, -y_.view) &&
           (is_square() ? TakeRoots(bounds) : Divide(bounds, x_, y_) && Divide(bounds, y_, x_));
  }

 private:
  static int64_t Times(int64_t a, int64_t b) {
    return static_cast<int64_t>(std::min<Wide>(Wide{a} * b, 2 * kMaxBound));
  }

  static int64_t RootOf(int64_t number) {
    auto root = static_cast<int64_t>(std::sqrt(static_cast<double>(number))) + 1;
    while (root * root > number) --root;
    return root;
  }

  bool is_square() const { return x_.view == y_.view && x_.offset == y_.offset; }

  bool TakeRoots(Bounds& bounds) const {
    const int64_t low = z_.Lower(bounds);
    return Imply(bounds, AtMost(x_, RootOf(z_.Upper(bounds))), -z_.view, kZero) &&
           (low == 0 || Imply(bounds, AtLeast(x_, RootOf(low - 1) + 1), z_.view, kZero));
  }

  bool Divide(Bounds& bounds, Shifted factor, Shifted other) const {
    const int64_t low = other.Lower(bounds);
    if (low > 0 && !Imply(bounds, AtMost(factor, z_.Upper(bounds) / low), other.view, -z_.view)) {
      return false;
    }
    const int64_t high = other.Upper(bounds);
    return high == 0 || Imply(bounds, AtLeast(factor, (z_.Lower(bounds) + high - 1) / high),
                              -other.view, z_.view);
  }

  // The literal follows from the condition and the lower bounds of two views.
  bool Imply(Bounds& bounds, Literal literal, View a, View b) const {
    if (bounds.IsTrue(condition_)) {
      return bounds.Set(literal, {bounds.Floor(a), bounds.Floor(b), condition_});
    }
    return !bounds.IsFalse(literal) ||
           bounds.Set(~condition_, {bounds.Floor(a), bounds.Floor(b), ~literal});
  }

  Shifted x_;
  Shifted y_;
  Shifted z_;
  Literal condition_;
};

Shifted MagnitudeOf(Solver& solver, Shifted x) {
  const Bounds& bounds = solver.bounds();
  if (x.Lower(bounds) >= 0) return x;
  if (x.Upper(bounds) <= 0) return -x;
  const Shifted magnitude = {solver.NewVariable(0, std::max(x.Upper(bounds), -x.Lower(bounds)))};
  AddAbsolute(solver, x, magnitude, kTrue);
  return magnitude;
}

// The result is 0, or has the sign of x * y.
void AddSignRule(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition) {
  for (const auto& [a, b, c] :
       {std::array{x, y, result}, {-x, -y, result}, {-x, y, -result}, {x, -y, -result}}) {
    solver.AddClause({~condition, ~AtLeast(a, 0), ~AtLeast(b, 0), AtLeast(c, 0)});
  }
}

// |x| = quotient * |y| + remainder.
void AddDivision(Solver& solver, Shifted x, Shifted y, Shifted result, bool wants_quotient,
                 Literal condition) {
  const Shifted dividend = MagnitudeOf(solver, x);
  const Shifted divisor = MagnitudeOf(solver, y);
  const auto part = [&] { return Shifted{solver.NewVariable(0, dividend.Upper(solver.bounds()))}; };
  const Shifted quotient = wants_quotient ? MagnitudeOf(solver, result) : part();
  const Shifted remainder = wants_quotient ? part() : MagnitudeOf(solver, result);
  const Shifted multiple = part();
  AddProduct(solver, quotient, divisor, multiple, condition);
  AddEqual(solver, LinearSum().Add(multiple, 1).Add(remainder, 1).Add(dividend, -1), 0, condition);
  AddOrder(solver, remainder + 1, divisor, condition);
  AddSignRule(solver, x, wants_quotient ? y : Shifted{kZero, 1}, result, condition);
}

}  // namespace

void AddMinimum(Solver& solver, std::span<const Shifted> operands, Shifted result,
                Literal condition) {
  std::vector<Alternative> alternatives;
  for (const Shifted operand : operands) {
    AddOrder(solver, result, operand, condition);
    alternatives.push_back({operand});
  }
  AddAtLeastOneOf(solver, result, std::move(alternatives), condition);
}

void AddAbsolute(Solver& solver, Shifted x, Shifted result, Literal condition) {
  solver.AddClause({~condition, AtLeast(result, 0)});
  AddMinimum(solver, std::array{x, -x}, -result, condition);
}

void AddProduct(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition) {
  const Bounds& bounds = solver.bounds();
  for (const auto& [factor, other] : {std::pair{x, y}, {y, x}}) {
    const Wide reach = std::max(Magnitude(other.Lower(bounds)), Magnitude(other.Upper(bounds)));
    if (bounds.IsFixed(factor.view) && reach * Magnitude(factor.Lower(bounds)) <= kMaxBound) {
      return AddEqual(solver, LinearSum().Add(other, factor.Lower(bounds)).Add(result, -1), 0,
                      condition);
    }
  }
  AddSignRule(solver, x, y, result, condition);
  const Shifted left = MagnitudeOf(solver, x);
  const Shifted right = x.view == y.view && x.offset == y.offset ? left : MagnitudeOf(solver, y);
  solver.Add(
      std::make_unique<ProductOfMagnitudes>(left, right, MagnitudeOf(solver, result), condition));
}

void AddQuotient(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition) {
  AddDivision(solver, x, y, result, /*wants_quotient=*/true, condition);
}

void AddRemainder(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition) {
  AddDivision(solver, x, y, result, /*wants_quotient=*/false, condition);
}

}  // namespace trailbound::internal::learning
