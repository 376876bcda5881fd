// The closed set of forms that a cost function takes. Every keyword of every format maps onto one.
// forms/form.h says what a form is.
#ifndef TRAILBOUND_MODEL_FORMS_H_
#define TRAILBOUND_MODEL_FORMS_H_

#include <variant>

#include "model/forms/automaton.h"
#include "model/forms/circuit.h"
#include "model/forms/clause.h"
#include "model/forms/counts.h"
#include "model/forms/element.h"
#include "model/forms/extension.h"
#include "model/forms/extremum.h"
#include "model/forms/grammar.h"
#include "model/forms/linear.h"
#include "model/forms/opaque.h"
#include "model/forms/operation.h"
#include "model/forms/rows.h"
#include "model/forms/tasks.h"

namespace trailbound::internal {

using Form = std::variant<Extension, Cardinality, CardinalityVar, Same, DistinctCount, Automaton,
                          Grammar, Extremum, LinearRows, Opaque, Linear, ClauseOf, ElementOf,
                          IntegerOperation, Tour, Tasks>;

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_H_
