// Where each arc of a circuit makes a time rise from one node to the next, as setups and travel do,
// the last node's time is at least the sum of the rises. Precedences alone see that only along the
// arcs that are already chosen.
#ifndef TRAILBOUND_SEARCH_LEARNING_ENCODING_TOUR_LENGTH_H_
#define TRAILBOUND_SEARCH_LEARNING_ENCODING_TOUR_LENGTH_H_

#include "search/learning/encoding/encoding.h"

namespace trailbound::internal::learning {

// After the functions are encoded. It takes the hard circuits in which the time rises on all arcs
// but those at one node, the depot.
void AddTourLengths(Encoding& encoding);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_ENCODING_TOUR_LENGTH_H_
