// One function for each kind of constraint, which takes that kind's message.
#ifndef TRAILBOUND_FORMATS_CPSAT_CONSTRAINTS_H_
#define TRAILBOUND_FORMATS_CPSAT_CONSTRAINTS_H_

#include "formats/cpsat/builder.h"
#include "formats/cpsat/message.h"

namespace trailbound::internal::cpsat {

// arithmetic.cc
void AddBoolOr(Builder& builder, const Message& message);
void AddBoolAnd(Builder& builder, const Message& message);
void AddBoolXor(Builder& builder, const Message& message);
void AddAtMostOne(Builder& builder, const Message& message);
void AddExactlyOne(Builder& builder, const Message& message);
void AddLinear(Builder& builder, const Message& message);
void AddMaximum(Builder& builder, const Message& message);
void AddProduct(Builder& builder, const Message& message);
void AddQuotient(Builder& builder, const Message& message);
void AddRemainder(Builder& builder, const Message& message);

// relations.cc
void AddAllDifferent(Builder& builder, const Message& message);
void AddElement(Builder& builder, const Message& message);
void AddInverse(Builder& builder, const Message& message);
void AddTable(Builder& builder, const Message& message);
void AddAutomaton(Builder& builder, const Message& message);

// scheduling.cc
expr::Activity AddInterval(Builder& builder, const Message& message);
void AddNoOverlap(Builder& builder, const Message& message);
void AddNoOverlap2d(Builder& builder, const Message& message);
void AddCumulative(Builder& builder, const Message& message);
void AddReservoir(Builder& builder, const Message& message);

// routing.cc
void AddCircuit(Builder& builder, const Message& message);
// It looks for a limit on the number of routes among what is required so far.
void AddRoutes(Builder& builder, const Message& message);

// objective.cc. Each takes the whole objective's message.
ObjectiveScale AddIntegerObjective(Builder& builder, const Message& message);
ObjectiveScale AddRealObjective(Builder& builder, const Message& message);

}  // namespace trailbound::internal::cpsat

#endif  // TRAILBOUND_FORMATS_CPSAT_CONSTRAINTS_H_
