// Solves the parts of a network that share no function one by one, and adds up their results.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_COMPONENTS_H_
#define TRAILBOUND_SEARCH_PRESOLVE_COMPONENTS_H_

#include <functional>
#include <memory>

#include "search/method.h"

namespace trailbound::internal {

using MethodMaker = std::function<std::unique_ptr<Method>(const Context&)>;

// `make` gives a method that closes its incumbent in the end. A connected problem goes straight to
// it.
std::unique_ptr<Method> SplitIntoComponents(const Context& context, const MethodMaker& make);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_COMPONENTS_H_
