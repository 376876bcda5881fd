// Relaxes a problem to machines that share nothing.
//
// A machine is those tasks of a hard resource of which no two fit at once. Each variable's unary
// costs go to one machine at most, and every other function is dropped. Since no cost is negative,
// the constant and the machines' optima add up to a lower bound.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_FIND_MACHINES_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_FIND_MACHINES_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "search/time_indexed/one_machine.h"

namespace trailbound::internal {

struct FoundMachine {
  OneMachine machine;
  Cost unit = 1;                 // One of the machine's costs is this many of the problem's.
  std::vector<VarId> variables;  // By task.
  std::vector<std::vector<ValueIndex>> values;  // [task][start]
};

struct MachineRelaxation {
  std::vector<FoundMachine> machines;  // Only those that have costs.
  Cost constant = 0;                   // With each variable's least unary cost.
  Assignment cheapest;                 // The values that have those costs.
  bool is_whole = false;               // No function was dropped.
};

// Whether there is any such resource. It takes no longer than a look at each function.
bool HasMachine(const Problem& problem);

// The problem is normal. Only totals below `upper_bound` are kept.
MachineRelaxation FindMachines(const Problem& problem, Cost upper_bound, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_FIND_MACHINES_H_
