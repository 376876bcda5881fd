// The parameters of local search.
#ifndef TRAILBOUND_SEARCH_LOCAL_TUNING_H_
#define TRAILBOUND_SEARCH_LOCAL_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchLocalTuning[] = {
    SwitchRow("method.critical_path", true, "Tabu search on the critical path of a shop"),
    SwitchRow("local.repairs", true, "The best of many moves for a broken constraint"),
    SwitchRow("local.swaps", true, "Swaps of two values"),
    SwitchRow("local.slides", true, "Changes that keep the value of one defined variable"),
    SwitchRow("local.stretches", true, "Setting, reversing, shifting and swapping stretches of a sequence"),
    SwitchRow("local.crosses", true, "Swaps of a stretch between two sequences"),
    SwitchRow("local.windows", true, "Long permutations under sliding windows"),
    SwitchRow("local.kempe", true, "Kempe chains"),
    SwitchRow("local.orders", true, "Moves on the order of tasks"),
    SwitchRow("local.blocks", true, "A block's cheapest tuple as a move"),
    RealRow("local.even_part", 0.3, 0.01, 1, "The part of the work that the kinds of move share evenly"),
    IntegerRow("local.first_run", 10000, 100, 1e6, "The work of the first run, for each variable"),
    RealRow("local.run_growth", 1.7, 1, 4, "How much longer each run is than the last"),
    RealRow("local.hot", 3, 0.01, 100, "The first temperature, as a multiple of a large rise in cost by one move"),
    RealRow("local.cold", 0.1, 0.01, 1, "The last temperature, as a multiple of the least rise in cost by one move"),
    RealRow("local.weight", 20, 0.1, 100, "A hard constraint's first weight, as a multiple of a large change in the soft costs"),
    RealRow("local.breakout", 0.3, 0.001, 10, "Before a first solution, the weight added to a constraint that stays broken, as a part of its first weight"),
    RealRow("local.repair_heat", 0.05, 0, 1, "The temperature before a first solution, as a part of a hard constraint's weight"),
    IntegerRow("local.tick", 200, 10, 1e4, "The work between changes of the weights, for each variable"),
    RealRow("local.weight_growth", 0.2, 0.01, 1, "The part by which a broken constraint's weight grows at each change of the weights"),
    IntegerRow("local.tabu_tenure", 6, 1, 50, "The fewest iterations for which a reversed pair stays so"),
    IntegerRow("local.tabu_patience", 30, 1, 1000, "Iterations without a gain that end a round, for each task"),
    IntegerRow("local.tabu_kicks", 10, 1, 100, "The most random moves that begin a round"),
    RealRow("local.tabu_slack", 0.005, 0, 0.1, "How much worse a round's best may be, and still start the next"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchLocalTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_TUNING_H_
