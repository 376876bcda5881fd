// A block as a shortest path problem with resources. Functions on nearby variables make up the
// diagram, and each wide sum is a resource that a path uses up.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BLOCKS_PROGRAM_H_
#define TRAILBOUND_SEARCH_COLUMNS_BLOCKS_PROGRAM_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "base/meter.h"
#include "model/structure/blocks.h"
#include "model/structure/patterns.h"
#include "search/columns/blocks/diagram.h"

namespace trailbound::internal {

struct BlockProgram {
  struct Budget {
    auto operator<=>(const Budget&) const = default;

    std::vector<int> uses;        // For each cell; none is negative.
    std::vector<Cost> penalties;  // For each total use. Any larger one is forbidden.
    // The totals that are not forbidden, and within them those that cost nothing.
    int low = 0;
    int high = 0;
    int free_low = 0;
    int free_high = -1;
    // For each node, the least and the most that a path from it uses.
    std::vector<int> least;
    std::vector<int> most;
    int shift = 0;  // Of its field, in a word of all the totals.
    uint64_t mask = 0;
  };

  // A cell is a layer and a value.
  int Cell(int layer, ValueIndex a) const { return first_cells[layer] + static_cast<int>(a); }
  int num_cells() const { return first_cells.back(); }

  std::vector<VarId> variables;  // One for each layer.
  std::vector<int> functions;    // Those whose costs it has. It leaves out soft unary costs.
  std::vector<int> first_cells;
  Diagram diagram;
  std::vector<Budget> budgets;
};

// One for each of those blocks whose hard functions it can take, and most of the others. Some are
// left out if the meter stops.
std::vector<BlockProgram> MakeBlockPrograms(const Patterns& patterns,
                                            const std::vector<Block>& blocks, Meter& meter);
inline std::vector<BlockProgram> MakeBlockPrograms(const Patterns& patterns, Meter& meter) {
  return MakeBlockPrograms(patterns, FindBlocks(patterns, meter), meter);
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BLOCKS_PROGRAM_H_
