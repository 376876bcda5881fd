// Puts a network together: one propagator for each function of a problem.
#ifndef TRAILBOUND_SEARCH_TREE_ASSEMBLE_H_
#define TRAILBOUND_SEARCH_TREE_ASSEMBLE_H_

#include <memory>
#include <string>
#include <vector>

#include "engine/network/network.h"
#include "model/problem.h"
#include "search/run/options.h"

namespace trailbound::internal {

// How to propagate, with nothing left to choose.
struct Plan {
  Consistency tables = Consistency::kExistential;
  Consistency globals = Consistency::kFullDirectional;
  // No consistency was asked for, so a propagator may do something cheaper that pays better.
  bool auto_consistency = true;
  LpMode lp = LpMode::kOff;         // Never kAuto.
  Conjoin conjoin = Conjoin::kAll;  // Never kAuto.
  std::vector<VarId> dac_order;     // Empty, or a permutation of the variables.
  Cost upper_bound = kForbidden;    // The network never seeks totals from here up.
  Cost granularity = 1;
  InstructionSet instruction_set = BestInstructionSet();
};

// Follows the options, and fills in what they leave open from the problem's structure alone.
Plan MakePlan(const Problem& problem, const Options& options);

// For people.
std::string Describe(const Plan& plan);

// The problem is normal (see search/presolve/normalize.h), and it and the meter outlive the
// network. The network is not yet propagated. If the meter stops, it may lack functions; if not
// even its domains fit in memory, this throws std::bad_alloc.
std::unique_ptr<Network> Assemble(const Problem& problem, const Plan& plan, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_ASSEMBLE_H_
