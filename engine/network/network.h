// A constraint network under search: its state, its cost functions, and the loop that wakes them.
//
// Functions are added at the root, before the first Propagate(). After any failure the caller pops;
// a failure at the root is final.
#ifndef TRAILBOUND_ENGINE_NETWORK_NETWORK_H_
#define TRAILBOUND_ENGINE_NETWORK_NETWORK_H_

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "engine/network/consistency.h"
#include "engine/network/costs/binary_tables.h"
#include "engine/network/costs/gains.h"
#include "engine/network/costs/max_tree.h"
#include "engine/network/costs/min_plus.h"
#include "engine/network/graph.h"
#include "engine/network/propagator.h"
#include "engine/network/relaxation.h"
#include "engine/network/state.h"
#include "engine/queues.h"
#include "model/table.h"

namespace trailbound::internal {

struct NetworkSettings {
  Cost top = kMaxCost;
  Cost granularity = 1;  // Every total that is not forbidden is a multiple of this.
  Consistency binary_consistency = Consistency::kExistential;  // kArc or stronger.
  std::vector<VarId> dac_order;
  InstructionSet instruction_set = BestInstructionSet();
};

class Network {
 public:
  Network(std::span<const int> sizes, const NetworkSettings& settings, Meter& meter);

  // ---- Building ----

  void AddConstant(Cost cost);
  void AddUnary(VarId x, std::span<const Cost> costs);
  // At most one for each pair of variables.
  void AddBinary(VarId x, VarId y, const std::shared_ptr<const Table>& table);
  void Add(std::unique_ptr<Propagator> propagator, Consistency consistency);
  void SetRelaxation(std::unique_ptr<Relaxation> relaxation);

  // ---- Searching ----

  // Domains are narrowed through this. If that fails, pop; if not, Propagate().
  State& state() { return state_; }
  const State& state() const { return state_; }
  const Graph& graph() const { return graph_; }
  Relaxation* relaxation() const { return relaxation_.get(); }

  int level() const { return graph_.level(); }
  // Only at a fixpoint: events are not on the trail.
  void Push();
  void Pop();

  // Seeks only totals below `bound`. Pop() does not undo this.
  void SetUpperBound(Cost bound);
  // Wakes the functions that may remove a value under the present gap. A pooled move leaves some of
  // a value's cost inside the function, where node consistency does not see it.
  void WakeForUpperBound();
  // No solution in the current domains is below this, unless it reaches the upper bound.
  Cost LowerBound() const;
  // The same, for those with a value that is left. It may be below LowerBound().
  Cost BoundWith(VarId x, ValueIndex a) const;
  // A value of least BoundWith(): the support, unless a function follows the variable's costs.
  ValueIndex BestValue(VarId x) const;

  // Runs to the fixpoint, or returns false. When the meter stops it, it returns true early: the
  // bound then holds, but functions on fixed variables may be uncounted.
  [[nodiscard]] bool Propagate();

  // Propagates, and eliminates variables that have at most two neighbours. Their values can then
  // not be restricted or counted, so this is only for a search that wants one optimum, below the
  // root.
  [[nodiscard]] bool PropagateAndEliminate();

  // Each variable's support, and the best values for the eliminated ones. With no future variable
  // left, this is a solution of cost c0.
  Assignment CurrentAssignment() const;

 private:
  friend class Verifier;

  bool Fixpoint(bool eliminate);
  template <typename Call>
  bool Counted(PropagatorCounts& counts, Call call);
  bool Step(bool eliminate, bool& idle);
  bool DispatchEvents(int running = -1);
  void WakeFunctions(VarId x, int events, int running);
  void Wake(int function);
  bool Run(int function);
  bool Enforce(int function);
  bool Finish(int function);
  bool ReduceToBinary(int function);
  void WakeEdge(VarId x, VarId y);
  bool EliminateCandidates();
  bool Directional() const;
  void ChooseProviders(VarId x);
  bool EnforceExistential(VarId x);
  bool RaiseRelaxedBound(Cost bound);
  bool Relax();
  void ClearQueues();

  State state_;
  Graph graph_;
  std::unique_ptr<BinaryTables> binaries_;
  std::unique_ptr<Relaxation> relaxation_;
  Gains gains_;
  MaxTree hidden_costs_{0};  // By function, as each last said.
  Consistency binary_consistency_;
  Cost granularity_;
  std::vector<VarId> by_rank_;
  std::vector<VarId> eliminated_;
  int32_t num_eliminated_ = 0;  // On the trail.
  bool has_existential_functions_ = false;
  bool has_followers_ = false;  // Functions that follow costs.

  PropagatorCounts& binary_counts_;
  PropagatorCounts& existential_counts_;
  PropagatorCounts* relaxation_counts_ = nullptr;

  Queue arc_queue_;
  Heap directional_queue_;  // Of ranks.
  Queue existential_queue_;
  std::array<Queue, kNumCostClasses> function_queues_;
  std::vector<int> bound_watchers_;  // The functions under strong ∅IC.

  Cost relaxed_bound_ = 0;       // On the trail.
  Cost watched_gap_ = 0;         // On the trail: the gap that bound_watchers_ last saw.
  int64_t extensions_left_ = 0;  // The moves with extension that this fixpoint may still make.
  bool failed_at_root_ = false;
  Assignment tuple_;
  std::vector<Cost> costs_;

  // The cost-providing partition of one variable's neighbours, beyond those of its edges.
  struct Provision {
    int function;
    int position;  // The variable's own.
    int begin;     // In providers_, which holds positions.
    int end;
  };
  std::vector<Provision> provisions_;
  std::vector<int> providers_;
  std::vector<uint64_t> provider_marks_;
  uint64_t provider_mark_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_NETWORK_H_
