// Paths as an acyclic graph, whose nodes are tasks at their starts and whose arcs say what may come
// next. No arc joins dominated neighbours, and no path has a task twice within three steps.
//
// Sublimating a task splits each node in two, by whether the task has run, and keeps the paths that
// run it once. The graph itself then holds that state, so a node never needs to name it.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_SEQUENCE_GRAPH_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_SEQUENCE_GRAPH_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/meter.h"
#include "search/time_indexed/one_machine.h"
#include "search/time_indexed/paths.h"
#include "search/time_indexed/start_grid.h"

namespace trailbound::internal {

class SequenceGraph final : public PathSet {
 public:
  // Both outlive this.
  SequenceGraph(const OneMachine& machine, Meter& meter) : machine_(machine), meter_(meter) {}

  // These make a graph that keeps the canonical schedule, if the old set has it and it is no longer
  // than `limit`. They return null if that takes over `max_bytes`, or if the meter stops.
  static std::unique_ptr<SequenceGraph> Link(const OneMachine& machine, Meter& meter,
                                             StartGrid& grid, const TaskPrices& prices,
                                             int64_t limit, int64_t max_bytes);
  std::unique_ptr<SequenceGraph> Pruned(const TaskPrices& prices, int64_t limit, int64_t max_bytes);
  std::unique_ptr<SequenceGraph> Sublimated(int task, const TaskPrices& prices, int64_t limit,
                                            int64_t max_bytes);

  TimedPath Shortest(const TaskPrices& prices) override;
  void Prune(const TaskPrices& prices, int64_t limit) override;

  // How many nodes each letter has.
  std::vector<int> CountNodes() const;
  // With what it takes to make the next graph from this one.
  int64_t bytes() const;

  friend void Fields(Wire& wire, SequenceGraph& graph) {
    wire(graph.nodes_, graph.first_arc_, graph.heads_);
  }

 private:
  static constexpr int kNoTask = -1;

  int num_nodes() const { return static_cast<int>(nodes_.size()); }
  std::span<const int> Successors(int node) const {
    return {heads_.data() + first_arc_[node], heads_.data() + first_arc_[node + 1]};
  }
  void MeasureBackwards(const TaskPrices& prices);
  bool MayJoin(int tail, const TwoShortest& before, int head, int64_t limit) const;
  // Closes a node whose arcs are the last in `heads_`, and returns its number.
  int AddNode(const TimedTask& step);
  void Renumber(const std::vector<int>& numbers);

  const OneMachine& machine_;
  Meter& meter_;
  // In order of time. The first and the last are idle letters that stand for the two ends.
  std::vector<TimedTask> nodes_;
  std::vector<int> first_arc_ = {0};
  std::vector<int> heads_;
  std::vector<TwoShortest> to_go_;  // From each node's start, keyed by the task after it.
  TaskPrices measured_at_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_SEQUENCE_GRAPH_H_
