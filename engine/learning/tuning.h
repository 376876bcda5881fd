// The parameters of the learning kernel and its propagators.
#ifndef TRAILBOUND_ENGINE_LEARNING_TUNING_H_
#define TRAILBOUND_ENGINE_LEARNING_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kEngineLearningTuning[] = {
    RealRow("learning.activity_decay", 0.95, 0.5, 0.999, "Multiplies the activities at each conflict"),
    IntegerRow("learning.restart_conflicts", 20, 1, 1e6, "The fewest conflicts between two restarts"),
    IntegerRow("learning.patient_conflicts", 200, 1, 1e6, "The fewest between two restarts of a search that perseveres towards a first solution"),
    RealRow("learning.restart_margin", 1.1, 0, 10, "A restart needs recent clauses to have this many times the usual glue"),
    IntegerRow("learning.reduction_conflicts", 1500, 1, 1e6, "The conflicts before the clause store is first halved"),
    IntegerRow("learning.reduction_growth", 100, 1, 1e5, "How many more there are before each later halving"),
    IntegerRow("learning.wide_domain", 256, 1, 1e6, "A sum of three variables, two of them this wide, is a precedence with a lag"),
    IntegerRow("learning.max_ordered_tasks", 300, 0, 2000, "Up to this many tasks on a machine, each pair has a Boolean for its order"),
    IntegerRow("learning.matching_patience", 30, 0, 1e4, "The search for Hall sets is skipped for a while unless one run in this many finds one that prunes; 0 turns it off"),
    IntegerRow("learning.edge_finding_patience", 10, 0, 1e4, "Edge finding is skipped for a while unless one run in this many tightens a bound; 0 turns it off"),
};
// clang-format on
TB_DECLARE_TUNING(kEngineLearningTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_LEARNING_TUNING_H_
