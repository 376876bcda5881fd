// Bounds that are read straight off a problem's expressions, one for each structure.
//
// Each keeps one structure and some terms of the objective, and drops all else, so that a side
// constraint can weaken it and never make it wrong. Floating point only suggests multipliers: every
// bound is computed from them in integers. Each method ends once it can gain no more.
#ifndef TRAILBOUND_SEARCH_RELAXATIONS_RELAXATIONS_H_
#define TRAILBOUND_SEARCH_RELAXATIONS_RELAXATIONS_H_

#include <memory>

#include "model/structure/structure.h"
#include "search/method.h"
#include "search/run/offer.h"

namespace trailbound::internal {

// A maker is called only if its offer fits.

// The bins that the items need: by total size, and then by Gilmore and Gomory's LP.
Offer OfferBinBound(Structure& structure);
std::unique_ptr<Method> MakeBinBound(const Context& context, Structure& structure);

// A makespan, by the longest chain and by the energy that tasks with alternatives need.
Offer OfferEnergyBound(Structure& structure);
std::unique_ptr<Method> MakeEnergyBound(const Context& context, Structure& structure);

// The length of routes, by the LP of their degrees with subtour and capacity cuts.
Offer OfferRouteBound(Structure& structure);
std::unique_ptr<Method> MakeRouteBound(const Context& context, Structure& structure);

// Terms on pairs of variables that all differ, by Gilmore and Lawler's assignments.
Offer OfferAssignmentBound(Structure& structure);
std::unique_ptr<Method> MakeAssignmentBound(const Context& context, Structure& structure);

// Groups of terms that share no variable, each by its own cheapest tuple.
Offer OfferGroupBound(Structure& structure);
std::unique_ptr<Method> MakeGroupBound(const Context& context, Structure& structure);

inline constexpr MethodSpec kRelaxations[] = {
    {"bin_bound", true, OfferBinBound, MakeBinBound},
    {"energy_bound", true, OfferEnergyBound, MakeEnergyBound},
    {"route_bound", true, OfferRouteBound, MakeRouteBound},
    {"assignment_bound", true, OfferAssignmentBound, MakeAssignmentBound},
    {"group_bound", true, OfferGroupBound, MakeGroupBound},
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RELAXATIONS_RELAXATIONS_H_
