// What a checkpoint of version 1 knows of its model. Releases 0.1 and 0.2 wrote those.
#ifndef TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_VERSION_1_H_
#define TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_VERSION_1_H_

#include <cstdint>
#include <optional>

#include "model/problem.h"
#include "search/parallel/checkpoint/file.h"

namespace trailbound::internal {

// How the checkpoint's costs count, if `fingerprint` is one that those releases gave the problem.
// They knew expressions only by their own lowering, so that must happen to be today's.
std::optional<CostFrame> IdentifyVersion1(const Problem& problem, uint64_t fingerprint);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_VERSION_1_H_
