// Raises the lower bound of a table network towards that of its LP, by sequential reweighted
// message passing (Kolmogorov, "A New Look at Reweighted Message Passing"), in integers.
//
// Each step moves cost between a table and a unary cost, or into the bound, and leaves none below
// zero. So whenever it stops, the bound holds and the moved costs are an equivalent problem.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_DUAL_ASCENT_H_
#define TRAILBOUND_SEARCH_PRESOLVE_DUAL_ASCENT_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "search/method.h"
#include "search/presolve/preprocess.h"

namespace trailbound::internal {

class DualAscent {
 public:
  // Null unless all functions are tables of moderate size, and costs leave room for signed sums.
  static std::unique_ptr<DualAscent> Make(const Context& context);
  DualAscent(const Context& context, std::vector<std::shared_ptr<const Table>> tables);

  // One pass forwards and one backwards. Removes the values that cannot beat the incumbent, and
  // gives it the bound and a decoded solution.
  void Iterate();

  // Costs here are the problem's times this, which makes room for fractions.
  Cost scale() const { return Cost{1} << shift_; }
  Cost scaled_bound() const { return bound_; }
  int64_t num_values() const { return num_values_; }

  // The problem on the values that are left. Either with the costs as moved, and scaled, or with
  // the costs as given. The incumbent must be open.
  Reduction WithMovedCosts() const { return Rewrite(true); }
  Reduction WithGivenCosts() const { return Rewrite(false); }

 private:
  // One position of one table.
  struct Slot {
    VarId x;
    int32_t table;
    int64_t stride;
    int64_t deltas;  // Where its values' deltas start: what each has taken out of the table.
  };
  struct TableState {
    const Cost* costs;
    int32_t first_slot;
    int32_t arity;
    VarId lowest;
    VarId highest;
  };
  struct PartialTuple {
    int64_t offset;
    Cost deltas;
  };

  std::span<const ValueIndex> Values(VarId x) const {
    return {values_.data() + first_value_[x], static_cast<size_t>(num_left_[x])};
  }
  Cost Scaled(Cost cost) const { return std::min(cost, cap_) << shift_; }
  Cost Limit() const;
  void Pass(bool forward, bool decode);
  void Visit(VarId x, bool forward, bool decode);
  template <bool kGivenDecoded>
  void AddMinima(int slot, bool forward, Cost* sums);
  bool Settle(VarId x);
  Reduction Rewrite(bool moved) const;

  const Context context_;
  std::vector<std::shared_ptr<const Table>> dense_;  // For each function.
  int shift_ = 0;
  Cost cap_ = 0;
  Cost bound_ = 0;
  Cost limit_ = 0;  // Scaled totals from here up are not sought.
  int64_t num_values_ = 0;
  int64_t passes_ = 0;
  bool overflowing_ = false;

  std::vector<TableState> tables_;
  std::vector<Slot> slots_;
  std::vector<int32_t> first_incident_;  // For each variable, into incident_.
  std::vector<int32_t> incident_;        // Slots, variable by variable.
  std::vector<int64_t> first_value_;     // For each variable, into values_ and unary_.
  std::vector<int> num_left_;
  std::vector<ValueIndex> values_;  // Those that are left, in order.
  std::vector<Cost> unary_;
  std::vector<Cost> deltas_;

  Assignment decoded_;
  Assignment offered_;
  std::vector<PartialTuple> partial_;
  std::vector<Cost> scratch_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_DUAL_ASCENT_H_
