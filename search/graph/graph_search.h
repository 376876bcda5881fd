// Local search on a problem as it was stated. Only the user's free variables are searched, and no
// helper variable is ever made. docs/local-search.md describes it.
#ifndef TRAILBOUND_SEARCH_GRAPH_GRAPH_SEARCH_H_
#define TRAILBOUND_SEARCH_GRAPH_GRAPH_SEARCH_H_

#include <memory>

#include "model/structure/structure.h"
#include "search/method.h"
#include "search/run/offer.h"

namespace trailbound::internal {

Offer OfferGraphSearch(Structure& structure);
// It proves nothing. Null if the meter stops.
std::unique_ptr<Method> MakeGraphSearch(const Context& context, Structure& structure);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_GRAPH_GRAPH_SEARCH_H_
