// A problem as blocks that share no variable, and sums that link them.
//
// It is a relaxation: a function that is in no block and makes no link is left out, and a penalty
// that is not linear is replaced by a linear one below it. A cell is a variable and a value. Costs
// here are `scale` times the problem's.
#ifndef TRAILBOUND_SEARCH_COLUMNS_SPLIT_H_
#define TRAILBOUND_SEARCH_COLUMNS_SPLIT_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "base/meter.h"
#include "model/structure/lists.h"
#include "model/structure/patterns.h"
#include "search/columns/blocks/program.h"

namespace trailbound::internal {

struct BlockSplit {
  struct Link {
    int64_t low = 0;
    int64_t high = 0;
    Cost shortage = 0;  // For each unit below `low`. Any slope will do for a hard side.
    Cost excess = 0;
    int64_t norm = 1;  // The largest coefficient.
  };
  struct Use {
    int link;
    int64_t coefficient;
  };

  int num_blocks() const { return static_cast<int>(programs.size()); }
  int num_cells() const { return first_cells.back(); }
  int Cell(VarId x, ValueIndex a) const { return variable_cells[x] + static_cast<int>(a); }

  std::vector<BlockProgram> programs;  // A variable that is in no block makes one by itself.
  std::vector<int> first_cells;        // For each block.
  std::vector<int> variable_cells;     // The first of each variable.
  std::vector<Cost> unary;             // For each cell; Pricer::kNever if it is forbidden.
  std::vector<Link> links;
  Lists<Use> uses;    // For each cell.
  Cost constant = 0;  // Not scaled.
  // With multipliers within the slopes, no block's tuple costs more than Pricer::kLargest.
  Cost scale = 1;
  double typical_cost = 1;  // Of the problem's soft costs, on a logarithmic scale.
};

// Empty if the numbers or the domains are too large, or the meter stops. If `is_choosy`, also
// unless several blocks hold most of the variables and nearly every function is kept.
std::optional<BlockSplit> SplitIntoBlocks(const Patterns& patterns, bool is_choosy, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_SPLIT_H_
