// A table of any arity with a cost for every tuple.
//
// Each value caches its last best tuple, and most revisions end once they have checked it.
// Otherwise the value's tuples are scanned, until one of cost 0 turns up.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_TABLE_DENSE_TABLE_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_TABLE_DENSE_TABLE_H_

#include <memory>
#include <vector>

#include "engine/network/propagator.h"
#include "model/table.h"

namespace trailbound::internal {

class DenseTable final : public Propagator {
 public:
  // The table is dense. It sleeps while the current domains hold more than `wake_size` tuples.
  DenseTable(State& state, std::vector<VarId> scope, std::shared_ptr<const Table> table,
             int64_t wake_size);

  Cost Evaluate(Tuple tuple) const override;
  const char* kind() const override { return "dense_table"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  bool HasSupports(int position, bool full) override;
  bool exact() const override { return table_->num_listed() <= wake_size_; }
  bool Enforce(Consistency consistency) override;

 private:
  // A position, as the scans see it.
  struct Axis {
    const SparseSet* values;
    const Cost* deltas;
    int64_t stride;
    int position;
  };

  Axis AxisOf(int position) const {
    return {&domain(position), delta(position), strides_[position], position};
  }
  ValueIndex* SupportOf(int position, ValueIndex a) {
    return &supports_[static_cast<size_t>(offset(position) + a) * arity()];
  }
  Cost CurrentCost(const ValueIndex* tuple) const;
  void Scan(size_t depth, const Cost* costs, Cost moved);
  void ScanPlane(const Axis& rows, const Axis& columns, const Cost* costs, Cost moved);

  std::shared_ptr<const Table> table_;
  const Cost* costs_;
  int64_t wake_size_;
  std::vector<int64_t> strides_;
  std::vector<ValueIndex> supports_;  // Hints, not on the trail.

  // The scan in progress.
  std::vector<Axis> axes_;
  Assignment tuple_;
  ValueIndex* best_tuple_ = nullptr;
  Cost best_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_TABLE_DENSE_TABLE_H_
