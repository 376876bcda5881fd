// What a form is written with. A form is one kind of cost function: plain data, and four methods.
//
//   Cost Evaluate(const Arguments&) const;      Its cost on one tuple, from the definition.
//   void Validate(FormChecker&) const;          The invariants that every later layer relies on.
//   Cost Ceiling(const Ceilings&) const;        At least every cost below the top that it can take.
//   void Scale(const Scaler&);                  Multiplies its costs.
//
// A form speaks of positions in its function's scope. It reads each by its ValueIndex, by its
// Symbol if it compares values across variables, or by its number if it does arithmetic. Every cost
// in a form lies in [0, kForbidden].
#ifndef TRAILBOUND_MODEL_FORMS_FORM_H_
#define TRAILBOUND_MODEL_FORMS_FORM_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "absl/status/status.h"
#include "base/hashing.h"
#include "model/cost.h"

namespace trailbound::internal {

// Sums of coefficients times numbers, and their bounds, stay within this.
inline constexpr int64_t kMaxRowSum = int64_t{1} << 60;

// The number that each value of one variable stands for: consecutive ones, or a list.
struct Numbering {
  ValueIndex size = 0;
  int64_t first = 0;
  std::shared_ptr<const std::vector<int64_t>> listed;  // Distinct, in any order; or null.

  int64_t operator[](ValueIndex a) const { return listed == nullptr ? first + a : (*listed)[a]; }
  int64_t min() const { return listed == nullptr ? first : std::ranges::min(*listed); }
  int64_t max() const { return listed == nullptr ? first + size - 1 : std::ranges::max(*listed); }
};

// One tuple, as a form reads it.
struct Arguments {
  Tuple tuple;
  std::span<const std::vector<Symbol>> symbols;
  std::span<const Numbering> numbers;

  int arity() const { return static_cast<int>(tuple.size()); }
  Symbol SymbolAt(int i) const {
    return symbols.empty() ? static_cast<Symbol>(tuple[i]) : symbols[i][tuple[i]];
  }
  int64_t NumberAt(int i) const { return numbers[i][tuple[i]]; }
};

// Remembers the first fault.
class Checker {
 public:
  bool Require(bool holds, const char* fault);
  bool InRange(const char* what, int64_t value, int64_t low, int64_t high);
  const absl::Status& status() const { return status_; }

 private:
  absl::Status status_;
};

class FormChecker : public Checker {
 public:
  FormChecker(std::span<const int> sizes, std::span<const Numbering> numbers)
      : sizes_(sizes), numbers_(numbers) {}

  int arity() const { return static_cast<int>(sizes_.size()); }
  std::span<const int> sizes() const { return sizes_; }
  std::span<const Numbering> numbers() const { return numbers_; }

  template <typename List = std::initializer_list<Cost>>
  void Costs(const List& costs) {
    for (const Cost cost : costs) InRange("a cost", cost, 0, kForbidden);
  }
  template <typename T>
  bool HasOnePerValue(const std::vector<std::vector<T>>& rows) const {
    return std::ranges::equal(rows, sizes_, [](auto& row, int size) { return row.size() == size; });
  }
  // For a form that does arithmetic: each position has its numbers, none beyond `magnitude`.
  bool HasNumbers(int64_t magnitude);

 private:
  std::span<const int> sizes_;
  std::span<const Numbering> numbers_;
};

// A weight of `top` or more adds nothing to a ceiling: paying it once is forbidden.
struct Ceilings {
  Cost top = kMaxCost;
  int64_t arity = 0;
  std::span<const Numbering> numbers;

  Cost Allowed(Cost cost) const { return cost < top ? cost : 0; }
  Cost Times(Cost weight, Wide count) const {
    return SaturatingMultiply(Allowed(weight), std::max<Wide>(count, 0));
  }
  Cost Largest(const std::vector<Cost>& costs) const {
    Cost largest = 0;
    for (const Cost cost : costs) largest = std::max(largest, Allowed(cost));
    return largest;
  }
};

// A cost that was `top` or more stays forbidden.
struct Scaler {
  Cost scale = 1;
  Cost top = kMaxCost;

  void operator()(Cost& cost) const { cost = cost >= top ? kForbidden : cost * scale; }
  void operator()(std::vector<Cost>& costs) const {
    for (Cost& cost : costs) (*this)(cost);
  }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_FORM_H_
