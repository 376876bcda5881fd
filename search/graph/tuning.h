// The parameters of local search on the expression graph.
#ifndef TRAILBOUND_SEARCH_GRAPH_TUNING_H_
#define TRAILBOUND_SEARCH_GRAPH_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchGraphTuning[] = {
    SwitchRow("method.graph", true, "Local search on the expression graph"),
    SwitchRow("graph.routes", true, "Moves that keep a circuit whole, with loads and times computed along it"),
    SwitchRow("graph.schedules", true, "Moves on a list of the tasks, from which their starts are computed"),
    SwitchRow("graph.machines", true, "Moves of critical tasks, judged by heads and tails"),
    SwitchRow("graph.delays", true, "Moves that hold a task back"),
    SwitchRow("graph.swaps", true, "Swaps of two values"),
    SwitchRow("graph.insertions", true, "Moves one item of a permutation to another place, and shifts those between"),
    SwitchRow("graph.repairs", true, "The best of several repairs of a broken constraint"),
    SwitchRow("graph.chains", true, "Compound moves: a change, and then each repair that it forces"),
    SwitchRow("graph.cycles", true, "Exchanges along a cycle between two all-differents"),
    SwitchRow("graph.ejections", true, "Ejection chains: a change, and then each time the best of a few repairs"),
    SwitchRow("graph.screening", true, "Kempe chains and swaps that are first priced on the costs of pairs alone"),
    SwitchRow("graph.stretches", true, "Setting, reversing, shifting and swapping stretches of a row"),
    SwitchRow("graph.crosses", true, "Swaps of a stretch between two rows"),
    SwitchRow("graph.squeezes", true, "On a plateau, demands a better cost and repairs what that breaks"),
    RealRow("graph.even_part", 0.15, 0.01, 1, "The part of the work that the kinds of move share evenly"),
    RealRow("graph.greed", 0.5, 0, 2, "Kinds of move share the other work in proportion to their gains to this power"),
    IntegerRow("graph.first_run", 20000, 100, 1e6, "The work of the first run, for each variable"),
    RealRow("graph.run_growth", 1.8, 1, 4, "How much longer each run is than the last"),
    RealRow("graph.hot", 1, 0.001, 100, "The first temperature, as a multiple of a large rise in cost by one move"),
    RealRow("graph.cold", 0.1, 0.001, 1, "The last temperature, as a multiple of the least rise in cost by one move"),
    RealRow("graph.repair_heat", 0.05, 0, 1, "The temperature while repairing, as a part of a typical violation"),
    RealRow("graph.breakout", 0.3, 0.001, 10, "The weight added to a constraint that stays broken under repair, as a part of its first weight"),
    IntegerRow("graph.tick", 100, 10, 1e4, "The work between changes of the weights, for each variable"),
    IntegerRow("graph.ticks", 2000, 10, 1e6, "The most changes of the weights in one run"),
    RealRow("graph.feasible_part", 0.4, 0.01, 0.99, "The part of the time for which the weights aim to leave nothing broken"),
    RealRow("graph.hardening", 0.03, 0.001, 0.5, "The part by which the weights of a family of constraints grow at each change that finds one of them broken"),
    IntegerRow("graph.patience", 30, 10, 1e5, "After this many changes of the weights with something broken, the search goes back to a solution"),
    RealRow("graph.weight_growth", 0.05, 0, 1, "The part by which a broken constraint's own weight grows at each change of the weights"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchGraphTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_GRAPH_TUNING_H_
