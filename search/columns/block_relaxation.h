// The bound of column generation, at each node of a search that someone else leads. A node starts
// from its parent's columns and duals.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BLOCK_RELAXATION_H_
#define TRAILBOUND_SEARCH_COLUMNS_BLOCK_RELAXATION_H_

#include <memory>
#include <optional>
#include <vector>

#include "engine/network/relaxation.h"
#include "model/structure/patterns.h"
#include "search/columns/column_generation.h"

namespace trailbound::internal {

class BlockRelaxation final : public Relaxation {
 public:
  // Null if the problem has no split into blocks. It is normal, and it and the meter outlive this.
  static std::unique_ptr<BlockRelaxation> Make(const Problem& problem, Meter& meter);
  BlockRelaxation(const Problem& problem, Meter& meter, BlockSplit split);

  Cost Propagate(State& state) override;
  // At a fixpoint: the part of each value in the mixtures, for each variable in turn.
  std::vector<double> Fractions();

 private:
  void GoToNode();

  Incumbent cutoff_;  // It is offered nothing, so it stays at the problem's top.
  Context context_;
  BlockSplit split_;
  ColumnGeneration generation_;
  std::vector<ColumnGeneration::Place> places_;  // The nodes on the way here.
  int32_t num_places_ = 1;                       // On the trail.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BLOCK_RELAXATION_H_
