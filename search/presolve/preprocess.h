// Makes a problem smaller without changing its optimum. It discards solutions that are no better
// than others, so it is of no use for enumeration.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_PREPROCESS_H_
#define TRAILBOUND_SEARCH_PRESOLVE_PREPROCESS_H_

#include <optional>

#include "base/meter.h"
#include "model/problem.h"
#include "search/presolve/history.h"

namespace trailbound::internal {

struct Reduction {
  // Normal, with costs on the same scale, and a top no higher than the upper bound. It may have no
  // variables; its constant is then the optimum, or is forbidden.
  Problem problem;
  History history;  // history.Restore(solution) solves the original, at the same cost.
};

// The problem is normal. The work is at most proportional to its size. Wide tables come out as
// AbsorbIntoWideTables() leaves them. Returns nothing if the meter stops.
std::optional<Reduction> Preprocess(const Problem& problem, Cost upper_bound, Meter& meter);

// These two move costs between tables, and keep the variables, their values, and every total below
// `top`. They return nothing if they have nothing to do, or the meter stops.
// Small tables of arity three or more take in those within their scopes, which tightens a dual
// bound.
std::optional<Problem> AbsorbIntoWideTables(const Problem& problem, Meter& meter);
// They give what they can to binary tables, which suits soft arc consistency.
std::optional<Problem> ProjectWideTables(const Problem& problem, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_PREPROCESS_H_
