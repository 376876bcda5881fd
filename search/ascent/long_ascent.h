// Dual ascent for as long as it gains. On tables it nears the LP's bound far sooner than a simplex
// or a first-order method does, and presolve stops it after its first few iterations.
#ifndef TRAILBOUND_SEARCH_ASCENT_LONG_ASCENT_H_
#define TRAILBOUND_SEARCH_ASCENT_LONG_ASCENT_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// Null where dual ascent does not apply.
std::unique_ptr<Method> MakeLongAscent(const Context& context);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ASCENT_LONG_ASCENT_H_
