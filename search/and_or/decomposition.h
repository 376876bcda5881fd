// The method for table networks of small width: dynamic programming where it is affordable, and
// otherwise AND/OR search under mini-bucket bounds that grow with the work given.
#ifndef TRAILBOUND_SEARCH_AND_OR_DECOMPOSITION_H_
#define TRAILBOUND_SEARCH_AND_OR_DECOMPOSITION_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// It does nothing until its first turn, and gives up at once if there are global functions or the
// width is too large. A turn that overruns is made up for by the next ones.
std::unique_ptr<Method> MakeDecompositionSearch(const Context& context);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_DECOMPOSITION_H_
