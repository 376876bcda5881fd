// The rules of preprocessing. Each keeps the optimum, where that is below the draft's top.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_REDUCTIONS_H_
#define TRAILBOUND_SEARCH_PRESOLVE_REDUCTIONS_H_

#include <span>

#include "search/presolve/draft.h"

namespace trailbound::internal {

// Removes the values that one factor, with its variables' unary costs, shows to be forbidden.
void RemoveUnsupportedValues(Draft& draft, Draft::FactorId f);

// Dead-end elimination: removes each value of `x` that another is no worse than, whatever the
// neighbours take (Goldstein's criterion).
void RemoveDominatedValues(Draft& draft, VarId x);

// Replaces `x` by the least cost that it can add to each tuple of its neighbours, if that leaves
// the network no harder. Returns whether it did.
bool EliminateIfCheap(Draft& draft, VarId x);

// Replaces `x` by a neighbour whose value decides it, if no table grows. Returns whether it did.
bool EliminateIfFunctional(Draft& draft, VarId x);

// Whether the two rules below apply. Both make a private copy of a table that may have been shared.
bool IsSmallAndWide(std::span<const int> sizes);

// Adds into a small factor all those whose scopes lie within its own.
void AbsorbContained(Draft& draft, Draft::FactorId f);

// Moves what it can of a small factor's costs to the pairs of its variables, where soft arc
// consistency is cheaper and stronger. A factor that is a sum of binary ones may vanish.
void ProjectOnPairs(Draft& draft, Draft::FactorId f);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_REDUCTIONS_H_
