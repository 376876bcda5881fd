// Small random problems with a few overlapping global functions of one kind.
#ifndef TRAILBOUND_TESTS_PROPAGATORS_RANDOM_FORMS_H_
#define TRAILBOUND_TESTS_PROPAGATORS_RANDOM_FORMS_H_

#include <cstdint>

#include "model/problem.h"

namespace trailbound::internal {

enum class FormKind {
  kCardinality,
  kCardinalityVar,
  kSame,
  kDistinctCount,
  kAutomaton,
  kGrammar,
  kExtremum,
  kCount,
  kSmallRows,
  kLargeRows,
  kOpaque,
};

// Costs are small multiples of `unit`, and some weights are forbidden.
Problem RandomFormProblem(FormKind kind, uint64_t seed, Cost unit);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_PROPAGATORS_RANDOM_FORMS_H_
