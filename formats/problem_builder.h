// Collects what a reader finds into a valid Problem.
//
// Files have negative costs, and bounds beyond ours. Each function is shifted so that its costs
// start at zero, the shifts add up in the offset, and Finish() shows that the problem's `top`
// forbids exactly what the file's bound does.
#ifndef TRAILBOUND_FORMATS_PROBLEM_BUILDER_H_
#define TRAILBOUND_FORMATS_PROBLEM_BUILDER_H_

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/problem.h"

namespace trailbound::internal {

// A cost as a file gives it, scaled to an integer and negated when maximising.
using SignedCost = int64_t;
inline constexpr SignedCost kInfiniteCost = std::numeric_limits<int64_t>::max();

// Throws if `cost` is too large to be a finite SignedCost.
SignedCost ToSignedCost(Wide cost);

class ProblemBuilder {
 public:
  // A table, and what was taken off each of its costs.
  struct ShiftedTable {
    std::shared_ptr<const Table> table;
    SignedCost shift = 0;
  };

  ProblemBuilder() = default;
  // For a network within a network, which draws on the same budget.
  explicit ProblemBuilder(ProblemBuilder* outer);
  ProblemBuilder(const ProblemBuilder&) = delete;
  ProblemBuilder& operator=(const ProblemBuilder&) = delete;

  // The name and the units are the reader's to set.
  Problem& problem() { return problem_; }
  int num_variables() const { return problem_.num_variables(); }
  int size(VarId x) const { return problem_.variables[x].size; }

  VarId AddVariable(Variable variable);

  // These two share a table with an equal one that was made lately.
  ShiftedTable Dense(std::span<const int> sizes, std::span<const SignedCost> costs);
  ShiftedTable Sparse(std::span<const int> sizes, SignedCost default_cost,
                      std::span<const ValueIndex> tuples, std::span<const SignedCost> costs);

  void AddTable(std::vector<VarId> scope, const ShiftedTable& table, std::string name = {});
  // A function that costs `cost` on one tuple, and nothing elsewhere.
  void AddTuple(std::vector<VarId> scope, Tuple tuple, SignedCost cost);
  // A function made from parameters. Its size counts against kMaxFileExpansion.
  void AddExpanded(Function function);
  void AddOffset(Wide cost) { problem_.units.offset += cost; }

  // `cost` - `shift`, which must not be negative, as a cost of a form.
  Cost Shifted(SignedCost cost, SignedCost shift = 0) {
    if (shift == 0 && cost < kMaxCost) return cost;
    if (cost == kInfiniteCost) return kForbidden;
    const Wide shifted = Wide{cost} - shift;
    if (shifted < kMaxCost) return static_cast<Cost>(shifted);
    least_dropped_ = std::min(least_dropped_, shifted);
    return kForbidden;
  }

  // Counts entries that the file does not list one by one.
  void Charge(int64_t entries);
  int64_t charged() const { return *expansion_; }

  // A total of `bound` or more is forbidden. With no bound, every finite total is allowed.
  Problem Finish(std::optional<Wide> bound);

 private:
  static constexpr Wide kBeyondAnyBound = Wide{1} << 126;

  std::shared_ptr<const Table>& CacheSlot(std::span<const int> sizes, std::span<const Cost> costs,
                                          std::span<const ValueIndex> tuples);

  Problem problem_;
  int64_t num_values_ = 0;
  int depth_ = 0;
  int64_t own_expansion_ = 0;
  int64_t* expansion_ = &own_expansion_;
  Wide least_dropped_ = kBeyondAnyBound;             // Of the finite costs that became kForbidden.
  std::vector<std::shared_ptr<const Table>> cache_;  // Direct-mapped, so it never grows.
  std::vector<Cost> shifted_;
  std::vector<SignedCost> expanded_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_PROBLEM_BUILDER_H_
