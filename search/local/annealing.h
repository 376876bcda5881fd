// Simulated annealing over changes of one value and swaps of two, for good solutions early on.
#ifndef TRAILBOUND_SEARCH_LOCAL_ANNEALING_H_
#define TRAILBOUND_SEARCH_LOCAL_ANNEALING_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// It takes any normal problem, and never proves anything. It gives up once its runs, which grow
// ever longer, have stopped improving on the incumbent. Null if a domain is empty.
std::unique_ptr<Method> MakeAnnealing(const Task& task);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_ANNEALING_H_
