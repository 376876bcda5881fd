// Settings drawn from the parameter table, none of which may change an answer.
#ifndef TRAILBOUND_TESTS_HARNESS_RANDOM_PARAMETERS_H_
#define TRAILBOUND_TESTS_HARNESS_RANDOM_PARAMETERS_H_

#include <cstdint>

#include "base/parameters.h"

namespace trailbound::internal {

// About a third of the rows get a value from their ranges, often an end. The slow checks are on,
// and so is the tree search, so that there is always a proof.
Parameters RandomParameters(uint64_t seed);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_HARNESS_RANDOM_PARAMETERS_H_
