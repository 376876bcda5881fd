// Makes nodes in their canonical shapes. The graph's own normal form looks one level down; these
// look further, which is worth it once a rule has changed what is below.
#ifndef TRAILBOUND_MODEL_REWRITE_SIMPLIFY_H_
#define TRAILBOUND_MODEL_REWRITE_SIMPLIFY_H_

#include <vector>

#include "model/rewrite/conditions.h"

namespace trailbound::internal::rewrite {

// Opens inner sums where terms then cancel or combine, and gathers the terms on each variable.
Node SimpleSum(Graph& graph, std::vector<Term> terms, Wide constant = 0);
// Tests what is under an absolute value or a lookup, and gives a clause coefficients of 1.
Node SimpleWithin(Graph& graph, Node node, IntervalSet set);
// Leaves out a constant that an operand of a minimum or maximum can only equal or beat, and
// tabulates a piecewise linear function.
Node SimpleOperation(Graph& graph, Operator op, std::vector<Node> operands);
// One clause, with the literals of the clauses in it.
Node SimpleAny(Graph& graph, const Literals& literals);

Node NodeOf(Graph& graph, Literal literal);
// Says that the node has one of the variable's values.
Node InDomainOf(Graph& graph, Node variable, Node node);

// Appends conditions that all hold just when this one does, and are no conjunctions.
void AppendConjuncts(Graph& graph, Node condition, std::vector<Node>& conjuncts);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_SIMPLIFY_H_
