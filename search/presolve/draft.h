// A problem while preprocessing rewrites it: a constant, unary costs, and dense factors of arity
// two or more. Tables are replaced and never changed, so those that no rule touches stay shared.
//
// Global functions and large sparse tables pass through as they are. Their variables are pinned:
// they are never eliminated or renumbered, and a removed value stays as a forbidden unary cost.
//
// Once the meter stops, any step may be left half done, and Finish() gives nothing.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_DRAFT_H_
#define TRAILBOUND_SEARCH_PRESOLVE_DRAFT_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "search/presolve/dense.h"
#include "search/presolve/history.h"

namespace trailbound::internal {

class Draft {
 public:
  using FactorId = int32_t;
  static constexpr FactorId kNone = -1;

  // The problem is normal. It and the meter outlive this.
  Draft(const Problem& problem, Cost upper_bound, Meter& meter);

  Meter& meter() { return meter_; }
  Combiner& combiner() { return combiner_; }
  History& history() { return history_; }

  // Any further cost from here up is forbidden. Not positive when there is no solution.
  Cost gap() const { return top_ - constant_; }
  int64_t num_tuples() const { return num_tuples_; }  // In the factors, at the start.

  int size(VarId x) const { return sizes_[x]; }
  // Whether a rule may eliminate `x`, or reason from all of its functions.
  bool is_free(VarId x) const { return !variables_[x].pinned && !variables_[x].gone; }
  // The least is zero. A removed value costs kForbidden until Compact() drops it.
  const std::vector<Cost>& unary(VarId x) const { return variables_[x].unary; }
  int degree(VarId x) const { return variables_[x].degree; }
  const std::vector<FactorId>& FactorsOf(VarId x);

  int num_factors() const { return static_cast<int>(factors_.size()); }
  const Factor& factor(FactorId f) const { return factors_[f]; }  // Its table is null once taken.
  // The smallest factor whose scope includes this one, which is not empty.
  FactorId FindContainer(std::span<const VarId> scope);

  // Adds costs of any arity, into a factor with the same variables if there is one.
  void Add(Factor factor);
  void Add(std::vector<VarId> scope, std::vector<Cost> costs);
  // Adds costs into a factor whose scope includes theirs.
  void AddInto(FactorId container, const Factor& factor);
  Factor Take(FactorId f);
  void RemoveValue(VarId x, ValueIndex a);
  // The caller has taken its factors, accounted for its unary costs, and recorded how to restore
  // it.
  void Retire(VarId x) { variables_[x].gone = true; }

  // Drops the removed values, and the variables with one value left, from every table.
  void Compact();
  // The variables whose costs or factors changed since the last call. At first, all of them.
  std::vector<VarId> TakeTouched();

  // What is left, as a normal problem. The history then leads back from it.
  std::optional<Problem> Finish();

 private:
  struct VariableState {
    std::vector<Cost> unary;
    std::vector<FactorId> factors;  // Those taken stay listed until FactorsOf() is called.
    int degree = 0;
    bool pinned = false;
    bool gone = false;
    bool touched = false;
    bool shrunk = false;
  };

  void Insert(Factor factor);
  void AddUnary(VarId x, std::span<const Cost> costs);
  void Touch(VarId x);
  void MarkShrunk(VarId x);
  Factor WithoutRemovedValues(const Factor& factor);

  const Problem& problem_;
  Meter& meter_;
  Cost top_;
  Cost constant_ = 0;
  int64_t num_tuples_ = 0;
  std::vector<int> sizes_;
  std::vector<VariableState> variables_;
  std::vector<Factor> factors_;
  std::vector<const Function*> passed_through_;
  std::vector<VarId> touched_;
  std::vector<VarId> shrunk_;
  std::vector<std::vector<int64_t>> offsets_;
  Combiner combiner_;
  History history_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_DRAFT_H_
