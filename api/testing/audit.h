// Checks each conclusion of a host's propagator against every tuple. Throws on a fault.
#ifndef TRAILBOUND_API_TESTING_AUDIT_H_
#define TRAILBOUND_API_TESTING_AUDIT_H_

#include "api/testing/census.h"
#include "trailbound/functions.h"

namespace trailbound::api {

// The same function, whose propagator or `minima`, if it has one, is checked at each run. `domains`
// has all the values of each position.
Custom Audited(Custom custom, Domains domains, int decimals);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_TESTING_AUDIT_H_
