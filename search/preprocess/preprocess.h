// Makes a problem smaller without changing its optimum. It discards solutions that are no better
// than others, so it is of no use for enumeration.
#ifndef TRAILBOUND_SEARCH_PREPROCESS_PREPROCESS_H_
#define TRAILBOUND_SEARCH_PREPROCESS_PREPROCESS_H_

#include "engine/meter.h"
#include "model/problem.h"
#include "search/preprocess/history.h"

namespace trailbound::internal {

// What becomes of the tables of arity three or more.
enum class WideTables {
  kKeep,
  kAbsorb,   // They take in the tables within their scopes, which tightens a dual bound.
  kProject,  // They give what they can to binary tables, which suits soft arc consistency.
};

struct Reduction {
  // Normal, with costs on the same scale, and a top no higher than the upper bound. It may have no
  // variables; its constant is then the optimum, or is forbidden.
  Problem problem;
  History history;  // history.Restore(solution) solves the original, at the same cost.
};

// The problem is normal. The work is at most proportional to its size, and a stopped meter only
// makes the result larger.
Reduction Preprocess(const Problem& problem, Cost upper_bound, Meter& meter,
                     WideTables wide_tables = WideTables::kProject);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PREPROCESS_PREPROCESS_H_
