// The rules, in the order in which they are tried. Each is in the file of its name, which says why
// it is sound.
//
// A rule proposes its changes to the draft, and returns how many things it found. One that finds
// none should not edit the draft, since that copies the graph.
#ifndef TRAILBOUND_MODEL_REWRITE_RULES_RULES_H_
#define TRAILBOUND_MODEL_REWRITE_RULES_RULES_H_

#include "model/rewrite/draft.h"

namespace trailbound::internal::rewrite {

int SplitDeviations(Draft& draft);
int DefineGates(Draft& draft);
int JoinExactChoices(Draft& draft);
int SolveEquations(Draft& draft);
int FixBooleans(Draft& draft);
int MergeAlternatives(Draft& draft);
int JoinCases(Draft& draft);
int ResolveSwitches(Draft& draft);
int DropCoveredClauses(Draft& draft);
int DefineSlacks(Draft& draft);
int JoinOptionalChoices(Draft& draft);
int DropImpliedRows(Draft& draft);
int JoinCounts(Draft& draft);
int DropImpliedCounts(Draft& draft);
int CountDistinctValues(Draft& draft);
int SplitTaskPairs(Draft& draft);
int JoinSeparations(Draft& draft);
int JoinPairs(Draft& draft);
int TightenDomains(Draft& draft);

struct Rule {
  const char* name;
  int (*apply)(Draft&);
  const char* finds;
};

// clang-format off
inline constexpr Rule kRules[] = {
    {"deviations", SplitDeviations, "pairs of a shortage and an excess become maxima"},
    {"gates", DefineGates, "sets of clauses become definitions or choices"},
    {"choices", JoinExactChoices, "groups of Booleans become variables"},
    {"equations", SolveEquations, "variables are replaced by their definitions"},
    {"units", FixBooleans, "Booleans are fixed"},
    {"alternatives", MergeAlternatives, "variables of optional tasks are replaced by shared ones"},
    {"cases", JoinCases, "families of implications become elements"},
    {"switches", ResolveSwitches, "Booleans that choose between two rows become disjunctions"},
    {"covered_clauses", DropCoveredClauses, "clauses hold whatever some variable takes"},
    {"slacks", DefineSlacks, "slacks become the maxima or conditions that they stand for"},
    {"choices", JoinOptionalChoices, "groups with at most one true become variables"},
    {"implied_rows", DropImpliedRows, "rows follow from those on their terms"},
    {"counts", JoinCounts, "families of counts become all-different"},
    {"implied_counts", DropImpliedCounts, "rows follow from an all-different or a circuit"},
    {"distinct", CountDistinctValues, "sums become numbers of distinct values"},
    {"task_pairs", SplitTaskPairs, "no-overlaps of two tasks become disjunctions"},
    {"separations", JoinSeparations, "cliques become all-different or no-overlap"},
    {"pairs", JoinPairs, "variables join the one that they are always read with"},
    {"domains", TightenDomains, "wide domains are tightened"},
};
// clang-format on

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_RULES_RULES_H_
