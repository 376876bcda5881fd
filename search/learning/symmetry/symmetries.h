// Parts of a problem that it cannot tell apart: variables, rows, tasks, colours, bins or machines.
//
// A symmetry maps each assignment to one of the same total. With the variables in one fixed order,
// the least optimum comes no later than any of its images, so a search may ask that of every
// assignment (Crawford, Ginsberg, Luks and Roy's lex-leader constraints). That loses solutions, so
// it is only for a search that wants one optimum.
#ifndef TRAILBOUND_SEARCH_LEARNING_SYMMETRY_SYMMETRIES_H_
#define TRAILBOUND_SEARCH_LEARNING_SYMMETRY_SYMMETRIES_H_

#include <span>
#include <utility>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "search/learning/encoding/encoding.h"

namespace trailbound::internal::learning {

// Two variables, or one and itself, that change places. So do the values in each pair, of which the
// first is x's and the second y's. Any other value stays as it is.
struct Exchange {
  VarId x = 0;
  VarId y = 0;
  std::vector<std::pair<ValueIndex, ValueIndex>> values;

  // The image's value of x, where y had `b`, and the reverse.
  ValueIndex ForX(ValueIndex b) const;
  ValueIndex ForY(ValueIndex a) const;
};

// In the order of the variables, by x. No y comes before its x.
using Symmetry = std::vector<Exchange>;

// The order depends on the problem alone, so searches that break these can share their clauses.
std::vector<Symmetry> FindSymmetries(const Problem& problem, Meter& meter);

// At the root.
void BreakSymmetry(const Symmetry& symmetry, Encoding& encoding);
// Whether that adds nothing but clauses.
bool BreaksByClauses(const Symmetry& symmetry, const Problem& problem);

// Moves an assignment towards the one of its images that the broken symmetries leave.
void Reorder(std::span<const Symmetry> symmetries, Assignment& assignment, Meter& meter);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_SYMMETRY_SYMMETRIES_H_
