// 64 bits that tell one problem from another. Checkpoints hold them, so they must never change.
//
// Names do not count, nor does how a table is stored. A user's own function is known only by its
// costs on a sample of tuples.
#ifndef TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FINGERPRINT_H_
#define TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FINGERPRINT_H_

#include <cstdint>
#include <functional>
#include <optional>

#include "search/method.h"

namespace trailbound::internal {

// Of the model as it was stated: its domains, functions, expressions and units. What is derived
// from those does not count: `top`, and the bounds of expressions. No limit cuts it short.
uint64_t StatedFingerprint(const Problem& problem);

// Gives the rows that are to be hashed in place of a function, if any.
using RowsInstead = std::function<std::optional<LinearRows>(const Function&)>;
// Of the problem as it would be with that top. The result means nothing if the meter stops.
uint64_t Fingerprint(const Problem& problem, Cost top, Meter& meter, const RowsInstead& rows = {});

// Names a context that has yet to be searched. Contexts with one key can share open nodes, since
// they seek the same solutions of the same problem.
uint64_t KeyOf(const Context& context);

// Whether each variable has a value of its domain.
bool Fits(const Problem& problem, const Assignment& assignment);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FINGERPRINT_H_
