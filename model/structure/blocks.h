// Blocks: disjoint sets of variables, each with the functions that lie wholly within it, such as
// one nurse's days with her automaton, counts and hours. The other functions link the blocks.
#ifndef TRAILBOUND_MODEL_STRUCTURE_BLOCKS_H_
#define TRAILBOUND_MODEL_STRUCTURE_BLOCKS_H_

#include <vector>

#include "base/meter.h"
#include "model/structure/patterns.h"

namespace trailbound::internal {

struct Block {
  std::vector<VarId> variables;  // In the order in which a dynamic program should read them.
  std::vector<int> functions;    // None is a unary table.
};

std::vector<Block> FindBlocks(const Patterns& patterns, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_BLOCKS_H_
