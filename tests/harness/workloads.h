// Problems of a fair size, each of which suits one method.
#ifndef TRAILBOUND_TESTS_HARNESS_WORKLOADS_H_
#define TRAILBOUND_TESTS_HARNESS_WORKLOADS_H_

#include "model/problem.h"

namespace trailbound::internal {

// Each worker has wishes and a number of days to work, and each day wants its shifts covered.
Problem Shifts(int seed);

// One machine, on which each job pays for its distance from a due date.
Problem EarlyAndLateJobs(int count, int longest);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_HARNESS_WORKLOADS_H_
