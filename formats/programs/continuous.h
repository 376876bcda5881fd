// Rids a program of its continuous columns, where that loses no optimum.
#ifndef TRAILBOUND_FORMATS_PROGRAMS_CONTINUOUS_H_
#define TRAILBOUND_FORMATS_PROGRAMS_CONTINUOUS_H_

#include "formats/programs/program.h"
#include "formats/text/scanner.h"

namespace trailbound::internal {

// A column that must be whole, or is best so, becomes an integer. One that an equation defines is
// replaced by its definition: it stays continuous, in no row. Throws if any other is left. Returns
// whether every solution is kept. The program's entries are merged, and stay so.
bool RemoveContinuousColumns(IntegerProgram& program, Scanner& in);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_PROGRAMS_CONTINUOUS_H_
