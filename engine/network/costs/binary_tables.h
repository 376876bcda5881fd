// The fast path for binary tables: AC*, DAC* and EAC* on the graph's edges, a variable at a time.
//
// Costs sit in 32-bit lanes when `top` allows, and else in 64-bit ones. A forbidden pair has a
// finite cost of at least `top`, so all arithmetic is exact. A call that returns false has failed.
#ifndef TRAILBOUND_ENGINE_NETWORK_COSTS_BINARY_TABLES_H_
#define TRAILBOUND_ENGINE_NETWORK_COSTS_BINARY_TABLES_H_

#include <memory>

#include "engine/network/costs/min_plus.h"
#include "engine/network/graph.h"
#include "engine/network/state.h"
#include "engine/queues.h"
#include "model/table.h"

namespace trailbound::internal {

class BinaryTables {
 public:
  // Costs are extended only while the gap is at most this.
  static constexpr Cost kMaxExtension = Cost{1} << 56;
  // The most pairs in a table made during search.
  static constexpr int64_t kMaxNewTable = 4096;

  static std::unique_ptr<BinaryTables> Create(State& state, Graph& graph, InstructionSet set);
  virtual ~BinaryTables() = default;

  // At the root. Edges that are given the same table share its copy. One that does not fit in
  // memory stops the meter, and is left out.
  virtual void Add(VarId x, VarId y, const std::shared_ptr<const Table>& table) = 0;
  // Adds costs[a * (y's initial size) + b], for the current values, to the edge between x and y,
  // which is made if need be.
  virtual void Merge(VarId x, VarId y, const Cost* costs, Culprit source) = 0;
  virtual Cost CurrentCost(const Arc& arc, ValueIndex a, ValueIndex b) const = 0;

  // Turns the edges of a fixed variable into its neighbours' unary costs.
  [[nodiscard]] virtual bool Absorb(VarId x) = 0;
  // Gives the values of x's later neighbours, or of all of them, supports in x.
  [[nodiscard]] virtual bool SupportNeighbours(VarId x, bool only_later) = 0;
  // Gives the values of x's earlier neighbours full supports in x. Adds to `unsupported`, unless
  // that is null, the later neighbours whose own support has none.
  [[nodiscard]] virtual bool FullySupportEarlier(VarId x, Queue* unsupported) = 0;

  // A value with blocked[a] == 0 and a full support in each earlier neighbour, or -1.
  virtual ValueIndex FindExistentialSupport(VarId x, const Cost* blocked) = 0;
  // Gives x's values full supports in its earlier neighbours.
  [[nodiscard]] virtual bool GatherFromEarlier(VarId x) = 0;

  // Replaces the one or two edges of x, and its unary costs, by their minimum over its values.
  [[nodiscard]] virtual bool Eliminate(VarId x) = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_COSTS_BINARY_TABLES_H_
