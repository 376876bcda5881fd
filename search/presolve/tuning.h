// The parameters of presolve.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_TUNING_H_
#define TRAILBOUND_SEARCH_PRESOLVE_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchPresolveTuning[] = {
    SwitchRow("presolve.rewriting", true, "Rewrites expressions to a canonical form, such as Booleans to the variable that they spell"),
    RealRow("presolve.choice_cover", 0.75, 0, 1, "A network of Booleans is rewritten too, if more than this part of them are in groups with exactly one true"),
    SwitchRow("presolve.unsupported", true, "Removes the values that one table forbids"),
    SwitchRow("presolve.dominance", true, "Removes dominated values (dead-end elimination)"),
    SwitchRow("presolve.elimination", true, "Eliminates variables whose neighbours fit in a small table"),
    SwitchRow("presolve.functional", true, "Replaces a variable by a neighbour that decides it"),
    SwitchRow("presolve.absorption", true, "Adds tables into small ones that contain their scopes"),
    SwitchRow("presolve.projection", true, "Moves the costs of small wide tables to pairs"),
    SwitchRow("presolve.dual_ascent", true, "Bounds and removes values by dual ascent on the tables"),
    SwitchRow("presolve.components", true, "Solves independent parts apart"),
    IntegerRow("presolve.work_per_tuple", 150, 0, 1e4, "The work that a phase may do for each tuple of the tables"),
    IntegerRow("presolve.max_eliminated_degree", 12, 0, 64, "The most tables on a variable that is eliminated"),
    IntegerRow("presolve.max_elimination_tuples", 1 << 18, 1, 1 << 24, "The most tuples that one elimination visits"),
    IntegerRow("presolve.dominance_rivals", 3, 1, 100, "How many of the most promising values each other is compared with"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchPresolveTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_TUNING_H_
