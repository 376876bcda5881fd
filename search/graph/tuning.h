// The parameters of local search on the expression graph.
#ifndef TRAILBOUND_SEARCH_GRAPH_TUNING_H_
#define TRAILBOUND_SEARCH_GRAPH_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchGraphTuning[] = {
    SwitchRow("method.graph", true, "Local search on the expression graph"),
    SwitchRow("graph.routes", true, "Circuits keep themselves true, and quantities follow along them"),
    SwitchRow("graph.schedules", true, "Starts follow from a list of the tasks"),
    SwitchRow("graph.machines", true, "Moves of critical tasks, judged by heads and tails"),
    SwitchRow("graph.delays", true, "Moves that hold a task back"),
    SwitchRow("graph.swaps", true, "Swaps of two values"),
    SwitchRow("graph.insertions", true, "Moves within an order whose values are places"),
    SwitchRow("graph.repairs", true, "The best of several repairs of a broken constraint"),
    SwitchRow("graph.reliefs", true, "Changes that lower one term of the cost"),
    SwitchRow("graph.chains", true, "Chains of the repairs that leave no choice"),
    SwitchRow("graph.cycles", true, "Exchanges along a cycle between two all-differents"),
    SwitchRow("graph.ejections", true, "Chains that take the best of a few repairs"),
    SwitchRow("graph.stretches", true, "Setting, reversing, shifting and swapping stretches of a row"),
    SwitchRow("graph.crosses", true, "Swaps of a stretch between two rows"),
    SwitchRow("graph.squeezes", true, "On a plateau, demands a better cost and repairs what that breaks"),
    RealRow("graph.even_part", 0.15, 0.01, 1, "The part of the work that the kinds of move share evenly"),
    RealRow("graph.greed", 0.5, 0, 2, "The power of its gains by which a kind of move gets the rest"),
    IntegerRow("graph.first_run", 20000, 100, 1e6, "The work of the first run, for each variable"),
    RealRow("graph.run_growth", 1.8, 1, 4, "How much longer each run is than the last"),
    RealRow("graph.hot", 1, 0.001, 10, "The first temperature, over a large rise of a move"),
    RealRow("graph.cold", 0.1, 0.001, 1, "The last temperature, over the least rise of a move"),
    RealRow("graph.repair_heat", 0.05, 0, 1, "The temperature while repairing, over a typical violation"),
    RealRow("graph.breakout", 0.3, 0.001, 10, "What a constraint that resists repair gains, over its first weight"),
    IntegerRow("graph.tick", 100, 10, 1e4, "The work between changes of the weights, for each variable"),
    IntegerRow("graph.ticks", 2000, 10, 1e6, "The most such changes in a run"),
    RealRow("graph.feasible_part", 0.4, 0.01, 0.99, "The part of the time for which the weights aim to leave nothing broken"),
    RealRow("graph.hardening", 0.03, 0.001, 0.5, "What a family's weights gain at a tick at which one of it is broken"),
    IntegerRow("graph.patience", 30, 10, 1e5, "The ticks with something broken after which the walk goes back to a solution"),
    RealRow("graph.weight_growth", 0.05, 0, 1, "What a broken constraint's own weight then gains"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchGraphTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_GRAPH_TUNING_H_
