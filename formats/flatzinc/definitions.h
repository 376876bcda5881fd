// Chooses which variables are expressions of others. MiniZinc names every subexpression, and
// undoing that lets the lowering see a soft rule as one term of the objective.
#ifndef TRAILBOUND_FORMATS_FLATZINC_DEFINITIONS_H_
#define TRAILBOUND_FORMATS_FLATZINC_DEFINITIONS_H_

#include <vector>

#include "formats/flatzinc/document.h"
#include "formats/flatzinc/predicates/predicates.h"

namespace trailbound::internal::flatzinc {

struct Definition {
  enum class Kind {
    kNone,
    kControl,  // Whether all the statements hold.
    kResult,   // The statement's function.
    kSolved,   // The equation, solved for it.
    kLeast,    // The least value that its domain and the inequalities allow.
    kMost,
  };
  Kind kind = Kind::kNone;
  std::vector<int> statements;  // These then say nothing more, unless it is a slack.
  // A slack stays a variable. Its definition is only its best value.
  bool is_slack = false;
};

struct Definitions {
  std::vector<Definition> of;  // By variable.
  std::vector<int> order;      // Of those defined, each after what it depends on.
};

Definitions FindDefinitions(const Document& document, const std::vector<Statement>& statements);

// Finds the variables that are best at one end of what some statements allow: slacks, and the
// controls of half-reified constraints. Stored solutions leave these out, so the choice must never
// change. `definitions` is in order, and is not afterwards.
void DefineSlacks(const Document& document, const std::vector<Statement>& statements,
                  Definitions& definitions);

// Calls visit(variable) on each occurrence in the statement, but for its control.
template <typename Visit>
void ForEachVariable(const Document& document, const Statement& statement, Visit visit) {
  const auto take = [&](Datum datum) {
    if (datum.is_variable()) visit(static_cast<int>(datum.number));
  };
  for (size_t i = 0; i < statement.arguments.size(); ++i) {
    const Datum argument = statement.arguments[i];
    const char letter = statement.predicate->signature[i];
    take(argument);
    if (letter != 'V' && letter != 'B') continue;
    for (const Datum entry : document.arrays[argument.number]) take(entry);
  }
}

// The coefficient of a variable that occurs just once. Otherwise 0.
int64_t SoleCoefficient(const LinearTest& test, int variable);

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_DEFINITIONS_H_
