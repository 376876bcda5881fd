// Shortest paths in a LayeredGraph, from a forward and a backward table that live on the trail.
//
// The tables are brought up to date lazily, and only as far as a question needs. A change travels
// from layer to layer until one comes out as it was. A sweep along the scope, in either direction,
// therefore computes each layer at most twice.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYERED_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYERED_PROPAGATOR_H_

#include <vector>

#include "propagators/network/dag/layer_steps.h"
#include "propagators/network/dag/layered_graph.h"
#include "propagators/network/global_propagator.h"

namespace trailbound::internal {

class LayeredPropagator final : public GlobalPropagator {
 public:
  LayeredPropagator(State& state, Definition definition, LayeredGraph graph);

  const char* kind() const override { return "layered_graph"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  bool exact() const override { return graph_.exact; }

 private:
  // The cheapest paths between one end of the graph and each state. Boundary i comes before
  // position i.
  struct Table {
    std::vector<Cost> costs;
    std::vector<Trail::Stamp> stamps;  // By boundary.
    std::vector<int32_t> stale;        // By position: its layer must be crossed again.
    int32_t frontier = 0;              // The boundaries from the table's end to this one are right.
  };

  std::unique_ptr<IncrementalMinimum> MakeIncremental(const Prices& prices) const override;
  void Invalidate();
  void MarkStale(Table& table, int position);
  template <bool kForward>
  bool Advance(int boundary);
  template <bool kForward>
  bool Cross(int position);

  LayeredGraph graph_;
  LayerSteps steps_;
  Table forward_;
  Table backward_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYERED_PROPAGATOR_H_
