// Large neighbourhood search inside one solver that learns clauses, for rules over integers and
// wide domains. A step builds nothing: it assumes what it keeps of the best solution, and what it
// learns serves the later steps. Of times it may keep the order, and leave the values open.
#ifndef TRAILBOUND_SEARCH_NEIGHBOURHOODS_ASSUMED_H_
#define TRAILBOUND_SEARCH_NEIGHBOURHOODS_ASSUMED_H_

#include <memory>

#include "model/structure/patterns.h"
#include "search/method.h"

namespace trailbound::internal {

// The patterns outlive it.
std::unique_ptr<Method> MakeAssumedLns(const Context& context, const Patterns& patterns);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_NEIGHBOURHOODS_ASSUMED_H_
