// 64 bits that tell one problem from another. Checkpoints hold them, so they must never change.
#ifndef TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FINGERPRINT_H_
#define TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FINGERPRINT_H_

#include <cstdint>

#include "search/method.h"

namespace trailbound::internal {

// As in model/fingerprint.h. The result means nothing if the meter stops.
uint64_t Fingerprint(const Problem& problem, Meter& meter);
// What release 0.1.0 wrote instead, which lists every value of every sum and so is slow.
uint64_t ExpandedFingerprint(const Problem& problem);

// Names a context that has yet to be searched. Contexts with one key can share open nodes, since
// they seek the same solutions of the same problem.
uint64_t KeyOf(const Context& context);

// Whether each variable has a value of its domain.
bool Fits(const Problem& problem, const Assignment& assignment);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FINGERPRINT_H_
