// One reader per format. Each consumes all its input, and throws a FormatError at the first fault.
#ifndef TRAILBOUND_FORMATS_READERS_H_
#define TRAILBOUND_FORMATS_READERS_H_

#include "formats/flatzinc/solutions.h"
#include "formats/integer_problem.h"
#include "formats/text/scanner.h"
#include "model/problem.h"

namespace trailbound::internal {

Problem ReadWcsp(Scanner& in);
Problem ReadCfn(Scanner& in);
Problem ReadUai(Scanner& in);
Problem ReadLogUai(Scanner& in);
Problem ReadCnf(Scanner& in);
Problem ReadWcnf(Scanner& in);
Problem ReadOpb(Scanner& in);  // And .wbo.
Problem ReadQpbo(Scanner& in);
IntegerProblem ReadFlatZinc(Scanner& in);
IntegerProblem ReadLp(Scanner& in);
IntegerProblem ReadMps(Scanner& in);

// Adds a hard unary function for each observed variable.
void ReadEvidence(Scanner& in, Problem& problem);

// If it may be partial, a variable that is left out gets -1. `layout` may be null.
Assignment ReadAssignment(Scanner& in, const Problem& problem, bool may_be_partial,
                          const flatzinc::SolutionLayout* layout);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_READERS_H_
