// The parameters of the simplex and the cuts.
#ifndef TRAILBOUND_LP_TUNING_H_
#define TRAILBOUND_LP_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kLpTuning[] = {
    IntegerRow("lp.min_lazy_rows", 500, 0, 1e5, "With this many inequalities, the simplex gets each only once it is violated"),
    IntegerRow("lp.max_boxed_rows", 4000, 0, 1e5, "Larger programs go to Clp, where sparsity matters more than the overhead of a call"),
    IntegerRow("cuts.tableau_rows", 50, 1, 1000, "The rows of the tableau tried in a round"),
    IntegerRow("cuts.per_round", 40, 1, 1000, "The most cuts kept from a round"),
    IntegerRow("cuts.max_terms", 200, 1, 1e5, "A denser cut would slow every later pivot"),
    IntegerRow("cuts.max_combined_terms", 2000, 1, 1e6, "The most terms in the rows that make one cut"),
    RealRow("cuts.max_cosine", 0.8, 0, 1, "A cut more parallel than this to a chosen one is dropped"),
    SwitchRow("cuts.cliques", true, "Cuts from cliques of conflicting values"),
    SwitchRow("cuts.cycles", true, "Cuts from cycles of tables on two Booleans"),
    SwitchRow("cuts.covers", true, "Lifted cover cuts from single rows"),
    SwitchRow("cuts.rows", true, "Cuts by rounding single rows"),
    SwitchRow("cuts.tableau", true, "Cuts by rounding rows of the tableau (Gomory)"),
};
// clang-format on
TB_DECLARE_TUNING(kLpTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_TUNING_H_
