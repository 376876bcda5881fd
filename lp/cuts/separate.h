// Tightening the program at the root of a search: adding cuts, and dropping what is of no use.
#ifndef TRAILBOUND_LP_CUTS_SEPARATE_H_
#define TRAILBOUND_LP_CUTS_SEPARATE_H_

#include <vector>

#include "lp/certified_lp.h"
#include "lp/cuts/cliques.h"
#include "lp/cuts/rounding.h"

namespace trailbound::internal {

// The clique, cycle and cover inequalities that the LP's optimum violates: all that it finds.
std::vector<Cut> SeparateStructure(const CertifiedLp& lp, ConflictGraph& conflicts, Meter& meter);

// Roundings that the LP's optimum violates: a few deep ones that point different ways.
std::vector<Cut> Separate(CertifiedLp& lp, Meter& meter);

// Adds `cuts` to a solved LP. Makes its domains final, and also fixes the columns that its
// certificate rules out below `cutoff`. Drops fixed columns, rows that cannot bind, and earlier
// cuts that do not bind now.
void Tighten(CertifiedLp& lp, std::vector<Cut> cuts, Cost cutoff, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CUTS_SEPARATE_H_
