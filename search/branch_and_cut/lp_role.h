// How much of a solve goes to branch and cut, from the options and the network's structure.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_ROLE_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_ROLE_H_

#include "model/problem.h"
#include "search/run/options.h"

namespace trailbound::internal {

enum class LpRole {
  kNone,
  kTrailing,  // It joins in late, with a small share.
  kEqual,     // It races search by local consistency from the start.
  kLeading,   // It starts, and that search joins in late.
  kDominant,  // The same on a 0-1 program, where its dives also find the best solutions.
  kAlone,     // The options ask for it.
};

LpRole ChooseLpRole(const Problem& problem, const Options& options);

// The work that the others do before a trailing LP starts. It takes several times their memory, so
// a large one waits for a long run, above all on tables, where dual ascent gives much of its bound.
int64_t TrailingLpDelay(const Problem& problem);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_ROLE_H_
