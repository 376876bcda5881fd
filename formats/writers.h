// One writer per format. Each takes a valid problem, and throws a FormatError for what the format
// cannot hold.
#ifndef TRAILBOUND_FORMATS_WRITERS_H_
#define TRAILBOUND_FORMATS_WRITERS_H_

#include <string>

#include "formats/integer_problem.h"
#include "model/problem.h"

namespace trailbound::internal {

std::string WriteCfn(const Problem& problem);
// The only one that takes expressions. It keeps all names, and the priorities.
std::string WriteFlatZinc(const IntegerProblem& whole);
// These three pass over names.
std::string WriteWcsp(const Problem& problem);
std::string WriteUai(const Problem& problem);
std::string WriteLogUai(const Problem& problem);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_WRITERS_H_
