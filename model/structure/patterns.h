// All that the local search and the decomposition read off a model, found once.
#ifndef TRAILBOUND_MODEL_STRUCTURE_PATTERNS_H_
#define TRAILBOUND_MODEL_STRUCTURE_PATTERNS_H_

#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/definitions.h"
#include "model/structure/labels.h"
#include "model/structure/linear_system.h"
#include "model/structure/sequences.h"

namespace trailbound::internal {

struct Patterns {
  // The problem is normal, and outlives this. If the meter stops, this is of no use.
  Patterns(const Problem& normal, Meter& meter)
      : problem(normal),
        linear(normal, meter),
        labels(normal, meter),
        sequences(FindSequences(normal, linear, meter)),
        defined(FindDefined(normal, linear, meter)) {}

  const Problem& problem;
  LinearSystem linear;
  Labels labels;
  Sequences sequences;
  std::vector<Defined> defined;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_PATTERNS_H_
