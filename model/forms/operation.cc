#include "model/forms/operation.h"

#include <algorithm>
#include <cstdlib>

#include "boost/container/small_vector.hpp"

namespace trailbound::internal {
namespace {

std::optional<int64_t> IfReachable(Wide number) {
  if (Magnitude(number) > 2 * kMaxNumber) return std::nullopt;
  return static_cast<int64_t>(number);
}

std::optional<int64_t> IntegerPower(int64_t base, int64_t exponent) {
  if (exponent == 0) return 1;
  if (base == 0) return exponent > 0 ? std::optional<int64_t>(0) : std::nullopt;
  if (std::abs(base) == 1) return exponent % 2 == 0 ? 1 : base;
  if (exponent < 0) return 0;
  std::optional<int64_t> power = 1;
  for (; exponent > 0 && power; --exponent) power = IfReachable(Wide{*power} * base);
  return power;
}

}  // namespace

std::optional<int64_t> IntegerOperation::Apply(Operator op, std::span<const int64_t> numbers) {
  const int64_t first = numbers.front();
  const int64_t last = numbers.back();
  switch (op) {
    case Operator::kMinimum:
      return std::ranges::min(numbers);
    case Operator::kMaximum:
      return std::ranges::max(numbers);
    case Operator::kAbsolute:
      return std::abs(first);
    case Operator::kProduct:
      return IfReachable(Wide{first} * last);
    case Operator::kPower:
      return IntegerPower(first, last);
    default:
      if (last == 0) return std::nullopt;
      return op == Operator::kQuotient ? first / last : first % last;
  }
}

std::optional<int64_t> IntegerOperation::Compute(const Arguments& arguments) const {
  boost::container::small_vector<int64_t, 16> numbers;
  for (const Operand& operand : operands) numbers.push_back(operand.In(arguments));
  return Apply(op, {numbers.data(), numbers.size()});
}

Cost IntegerOperation::Violation(const Arguments& arguments) const {
  const std::optional<int64_t> number = Compute(arguments);
  return number ? std::abs(*number - result.In(arguments)) : 1;
}

void IntegerOperation::Validate(FormChecker& check) const {
  enforcement.Validate(check);
  check.InRange("the number of operands", std::ssize(operands), op <= Operator::kAbsolute ? 1 : 2,
                op < Operator::kAbsolute    ? kMaxArity
                : op == Operator::kAbsolute ? 1
                                            : 2);
  result.Validate(check);
  for (const Operand& operand : operands) operand.Validate(check);
}

}  // namespace trailbound::internal
