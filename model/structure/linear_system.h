// Every function that only counts or adds, as one flat list of sums with a penalty each. A rule
// then looks the same whether it was stated as a cardinality, as rows, as a sum or as a clause.
#ifndef TRAILBOUND_MODEL_STRUCTURE_LINEAR_SYSTEM_H_
#define TRAILBOUND_MODEL_STRUCTURE_LINEAR_SYSTEM_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"

namespace trailbound::internal {

// What a linear row costs outside its range.
struct Goal {
  enum class Shape : uint8_t { kLinear, kQuadratic, kStep, kPairs };

  int64_t low = 0;
  int64_t high = 0;
  Cost shortage = 0;  // kForbidden on a hard side.
  Cost excess = 0;
  Shape shape = Shape::kLinear;

  Cost Penalty(int64_t sum) const;
  bool operator==(const Goal&) const = default;
};

class LinearSystem {
 public:
  struct Term {
    ValueIndex value;
    int64_t coefficient;
    bool operator==(const Term&) const = default;
  };
  // One variable's share of a sum: `slope` times its value's index, or else its terms.
  struct Part {
    VarId x = 0;
    int32_t num_terms = 0;
    int64_t first_term = 0;
    int64_t slope = 0;
  };
  struct LinearRow {
    Goal goal;  // A side that no sum can cross costs 0.
    int function = 0;
    int32_t num_parts = 0;
    int64_t first_part = 0;
  };

  // The problem is normal. If the meter stops, some functions are left uncovered.
  LinearSystem(const Problem& problem, Meter& meter);

  int size() const { return static_cast<int>(rows_.size()); }
  const LinearRow& operator[](int t) const { return rows_[t]; }
  // In the order of the function's scope, each variable once.
  std::span<const Part> parts(int t) const {
    return std::span(parts_).subspan(rows_[t].first_part, rows_[t].num_parts);
  }
  // By value, none of them 0.
  std::span<const Term> terms(const Part& part) const {
    return std::span(terms_).subspan(part.first_term, part.num_terms);
  }
  int64_t Coefficient(const Part& part, ValueIndex a) const;
  // Whether the two parts give each value the same coefficient.
  bool Alike(const Part& a, const Part& b) const;
  bool IsHard(int t) const;

  // Whether the function's cost is the total penalty of its linear rows.
  bool Covers(int function) const { return covers_[function]; }
  // They are those from first(function) to before first(function + 1).
  int first(int function) const { return first_[function]; }

 private:
  class Builder;

  std::vector<LinearRow> rows_;
  std::vector<Part> parts_;
  std::vector<Term> terms_;
  std::vector<bool> covers_;
  std::vector<int> first_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_LINEAR_SYSTEM_H_
