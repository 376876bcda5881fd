// The soft local consistencies, weakest first. Each implies those before it.
#ifndef TRAILBOUND_ENGINE_NETWORK_CONSISTENCY_H_
#define TRAILBOUND_ENGINE_NETWORK_CONSISTENCY_H_

namespace trailbound::internal {

enum class Consistency {
  kNode,               // NC*: each variable has a value of cost 0, and none that reaches the bound.
  kZeroInverse,        // ∅IC: each function has a tuple of cost 0.
  kStrongZeroInverse,  // Strong ∅IC: no value reaches the bound with one function's help.
  kArc,                // GAC*: each value is in a tuple of cost 0 of each function.
  kFullDirectional,    // FDGAC*: also when the unary costs of later variables are counted.
  kExistential,        // Weak EDGAC*: also one value of each variable, counting all neighbours'.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_CONSISTENCY_H_
