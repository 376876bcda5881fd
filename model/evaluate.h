// What any function can be asked, whatever its form. Its cost comes from its definition, with no
// propagation, and is the judge of every other layer.
#ifndef TRAILBOUND_MODEL_EVALUATE_H_
#define TRAILBOUND_MODEL_EVALUATE_H_

#include <cstdint>
#include <memory>
#include <span>

#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal {

// `tuple` has one value per position of the scope. Saturates at kForbidden.
Cost Evaluate(const Function& function, Tuple tuple);

// `assignment` has one value per variable of the problem.
Cost EvaluateIn(const Function& function, Tuple assignment);

// The sum over all functions, saturating at kForbidden. The caller compares it with `top`.
Cost TotalCost(const Problem& problem, Tuple assignment);

// Whether it holds or does not, over integers: see forms/rule.h.
bool IsRule(const Function& function);

// For people: "table", "cardinality", "automaton"...
const char* KindOf(const Function& function);

// A cost that was `top` or more is `top` * `scale` or more, which must not exceed kMaxCost.
Function ScaleFunction(Function function, Cost scale, Cost top);

// The ways in which a layer takes a form that it does not know. The first is as rows over value
// indicators: this is their terms and two for each row, or kForbidden if the form has none.
int64_t ExpandedSize(const Function& function);
// Sets that size, in a valid function whose numbers are new.
void CountExpansion(Function& function);
// Only if that size is at most kMaxExpansion.
LinearRows Expand(const Function& function);
// The second is as a dense table. The caller checks that NumTuples(sizes) is affordable.
std::shared_ptr<const Table> Tabulate(const Function& function, std::span<const int> sizes);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_EVALUATE_H_
