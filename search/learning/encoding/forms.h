// How each form is encoded. One that has no overload here goes through its definition.
#ifndef TRAILBOUND_SEARCH_LEARNING_ENCODING_FORMS_H_
#define TRAILBOUND_SEARCH_LEARNING_ENCODING_FORMS_H_

#include <span>

#include "model/problem.h"
#include "search/learning/encoding/encoding.h"

namespace trailbound::internal::learning {

void EncodeTable(Encoding& encoding, std::span<const VarId> scope, const Table& table);
void EncodeDefinition(Encoding& encoding, const Function& function);
// Before any element is encoded, so that one whose result is another's index sees it listed.
void ListIndex(Encoding& encoding, const Function& function, const ElementOf& form);

void Encode(Encoding& encoding, const Function& function, const LinearRows& form);
void Encode(Encoding& encoding, const Function& function, const Linear& form);
void Encode(Encoding& encoding, const Function& function, const Cardinality& form);
void Encode(Encoding& encoding, const Function& function, const CardinalityVar& form);
void Encode(Encoding& encoding, const Function& function, const Same& form);
void Encode(Encoding& encoding, const Function& function, const DistinctCount& form);
void Encode(Encoding& encoding, const Function& function, const Extremum& form);
void Encode(Encoding& encoding, const Function& function, const Automaton& form);
void Encode(Encoding& encoding, const Function& function, const ClauseOf& form);
void Encode(Encoding& encoding, const Function& function, const ElementOf& form);
void Encode(Encoding& encoding, const Function& function, const IntegerOperation& form);
void Encode(Encoding& encoding, const Function& function, const Tour& form);
void Encode(Encoding& encoding, const Function& function, const Tasks& form);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_ENCODING_FORMS_H_
