// Compiles a problem, its expressions and its plain functions, into cells.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_COMPILE_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_COMPILE_H_

#include <memory>
#include <vector>

#include "base/meter.h"
#include "model/structure/structure.h"
#include "search/graph/invariants/wiring.h"

namespace trailbound::internal::graph {

// What the structures that keep themselves true ask of the compiler.
struct Requests {
  std::vector<expr::Node> watched;  // Each gets a cell.
  std::vector<expr::Node> omitted;  // Required conditions that need none.
  int num_constraints = 0;          // Their own, which come first.
};

// The structure's problem and the meter outlive the result. Null if the meter stops.
std::unique_ptr<Wiring> Compile(Structure& structure, const Requests& requests, Meter& meter);

// The part of that for the problem's plain functions, once every variable has its definition.
void CompileFunctions(const Problem& problem, Wiring& wiring, Meter& meter);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_COMPILE_H_
