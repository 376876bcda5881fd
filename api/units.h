// Between the user's costs and the problem's. What does not convert exactly throws (see errors.h).
#ifndef TRAILBOUND_API_UNITS_H_
#define TRAILBOUND_API_UNITS_H_

#include "model/problem.h"
#include "trailbound/cost.h"

namespace trailbound::api {

// A number, times 10^decimals. Its size is at most kMaxCost.
internal::Cost ScaledNumber(const internal::Units& units, const Cost& cost);

// A penalty, in [0, kForbidden]. Penalties have no direction and no offset.
internal::Cost InternalPenalty(const internal::Units& units, const Cost& penalty);
Cost UserPenalty(const internal::Units& units, internal::Cost penalty);

// The internal upper bound that admits just the totals strictly better than `bound`.
internal::Cost InternalBound(const internal::Units& units, const Cost& bound);

// A total, or a bound on totals. From kMaxCost on, that is Forbidden().
Cost UserTotal(const internal::Units& units, internal::Cost total);

// A term of the objective, from its internal cost plus its share of the offset.
Cost UserTerm(const internal::Units& units, internal::Wide term);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_UNITS_H_
