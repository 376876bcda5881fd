// Every tuning constant and switch, with its default, its range and its meaning.
//
// Read one as Param<"tree.max_dive_backtracks">(meter): a name that is not here does not compile.
// The random tests draw from the whole of each range, so every value in it must be sound. Only
// source files include this, so that a new row rebuilds little.
#ifndef TRAILBOUND_BASE_PARAMETER_TABLE_H_
#define TRAILBOUND_BASE_PARAMETER_TABLE_H_

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <string_view>

#include "base/meter.h"
#include "base/parameters.h"

namespace trailbound::internal {

constexpr ParameterRow SwitchRow(std::string_view name, bool standard, std::string_view meaning) {
  return {name, ParameterRow::kSwitch, standard ? 1.0 : 0.0, 0, 1, meaning};
}
constexpr ParameterRow IntegerRow(std::string_view name, double standard, double least, double most,
                                  std::string_view meaning) {
  return {name, ParameterRow::kInteger, standard, least, most, meaning};
}
constexpr ParameterRow RealRow(std::string_view name, double standard, double least, double most,
                               std::string_view meaning) {
  return {name, ParameterRow::kReal, standard, least, most, meaning};
}

// clang-format off
inline constexpr ParameterRow kParameterTable[] = {
    // ---- The methods, and their turns. Work is in units of about a nanosecond. ----
    SwitchRow("method.tree", true, "Branch and bound with soft arc consistency"),
    SwitchRow("method.lp", true, "Branch and cut on the whole network's LP"),
    SwitchRow("method.stable_set", true, "Clique covers on bit sets, for dense conflict graphs"),
    SwitchRow("method.and_or", true, "AND/OR search on a tree decomposition"),
    SwitchRow("method.local", true, "Local search"),
    SwitchRow("method.neighbourhoods", true, "Large neighbourhood search"),
    IntegerRow("schedule.shortest_turn", 2e5, 1e3, 1e7, "The work of the first turns"),
    IntegerRow("schedule.longest_turn", 5e7, 1e7, 1e10, "The most work in one turn"),
    IntegerRow("schedule.early_proof", 5e7, 1, 1e10, "The work after which searches for solutions may gain on the exact methods"),
    RealRow("schedule.far_proof", 12, 1, 100, "A proof is far off if the gap is this many times the bound's late rise"),
    RealRow("schedule.leading_merit", 200, 1, 1000, "What then multiplies the share of a search that finds solutions"),
    RealRow("schedule.patience", 8, 1, 100, "How many times the work up to its last gain local search keeps that for"),
    IntegerRow("schedule.large_setup", 2e7, 0, 1e12, "Local search goes first where building the exact methods is this much work"),
    IntegerRow("schedule.guided", 4e8, 0, 1e12, "The work that search annotations get first, in free search"),
    IntegerRow("portfolio.local_after", 5e6, 0, 1e9, "The work after which local search joins in, on a small problem"),
    IntegerRow("portfolio.exact_delay", 5, 0, 100, "On a large one the exact methods wait so many times their setup"),
    IntegerRow("schedule.work_without_proof", 1e10, 0, 1e15, "How long heuristics go on in vain, once no exact method fits in memory"),

    // ---- Presolve ----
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

    // ---- The engine and its propagators ----
    SwitchRow("engine.slow_checks", false, "Checks incremental state against a rebuild from scratch"),
    IntegerRow("engine.wide_arity", 1024, 64, 1e6, "A function of this many variables runs only at some depths of a search"),
    IntegerRow("engine.wide_runs", 32, 1, 1e4, "How many depths those are"),
    IntegerRow("engine.extensions", 2000, 0, 1e5, "The moves with extension in one fixpoint, before it settles for GAC*"),
    IntegerRow("engine.extensions_per_function", 30, 0, 1000, "More of them, for each variable and function"),
    SwitchRow("engine.elimination", true, "Eliminates variables with at most two neighbours during search"),
    IntegerRow("pooling.max_idle_moves", 1, 0, 16, "A function's pooled moves between two removals that leave c0 as it is"),
    IntegerRow("pooling.max_moves", 32, 1, 1000, "A function's pooled moves between two removals that raise c0"),
    IntegerRow("enumeration.max_tuples", 256, 1, 1e4, "A function known only by its costs is listed once this few tuples are left"),
    IntegerRow("rows.max_entries", 3e6, 0, 1e9, "Past this many values in a network's propagators, long lists of rows are only checked"),
    IntegerRow("table.wake_size", 2e4, 1, 1e9, "A dense table waits until it has this few tuples left"),

    // ---- Tree search ----
    IntegerRow("tree.max_unsplit_domain", 10, 2, 1e6, "Larger domains are halved"),
    IntegerRow("tree.max_scanned_variables", 2000, 1, 1e9, "The most variables that a choice looks at"),
    SwitchRow("tree.level_on_tables", true, "A consistency that is asked for holds for tables too; if off, they keep EDAC"),
    SwitchRow("tree.last_conflict", true, "Branches again on the variable that last failed"),
    SwitchRow("tree.follow_solution", true, "Tries the best solution's value first"),
    IntegerRow("tree.max_dive_backtracks", 1 << 14, 1, 1e9, "The most backtracks in one dive of best-first search"),
    IntegerRow("tree.trail_megabytes", 96, 0, 1e6, "With a larger trail, branch and bound gets a fiftieth of its share"),
    IntegerRow("tree.work_per_replay", 10, 1, 1000, "Dives lengthen while replay takes more than one part in this of the work"),

    // ---- The LP ----
    SwitchRow("method.ascent", true, "Goes on with dual ascent on a network of tables, for as long as it gains"),
    IntegerRow("ascent.after", 3e8, 0, 1e12, "The work after which that starts"),
    IntegerRow("ascent.least_gain", 500, 1, 1e6, "It ends once twice the iterations gain under one part in this of the bound or the gap"),
    RealRow("ascent.leading_merit", 10, 1, 1000, "Multiplies its share while its bound is the best known"),
    IntegerRow("lp.max_terms", 5e6, 0, 5e7, "Past this many terms, branch and cut leaves the largest functions to their propagators"),
    IntegerRow("lp.min_lazy_rows", 500, 0, 1e5, "With this many inequalities, the simplex gets each only once it is violated"),
    SwitchRow("lp.first_order", true, "A first-order method gives bounds until the root's simplex has finished"),
    IntegerRow("lp.max_leading_terms", 2e6, 0, 5e7, "A larger LP joins in late"),
    IntegerRow("lp.first_order_after", 2e8, 0, 1e15, "The simplex's head start on that method"),
    SwitchRow("lp.compact_tables", true, "Writes tables of conflicts and of two Booleans with no columns for their tuples"),
    SwitchRow("lp.presolve", true, "Tightens coefficients, and merges conflicts into cliques"),
    SwitchRow("lp.propagation", true, "Propagates the LP's rows before each solve"),
    IntegerRow("lp.max_racing_terms", 5e5, 0, 5e7, "A larger LP of mostly hard functions joins in late"),
    RealRow("cuts.strong_round", 0.08, 0.001, 1, "At first, only a round that closes this part of the gap earns another"),
    RealRow("cuts.weak_round", 0.02, 0.001, 1, "Each round in a row that closes less halves the cuts' share of the work"),
    SwitchRow("lp.diving", true, "Looks for solutions by fixing the LP's heaviest fractions"),
    SwitchRow("lp.rins", true, "Searches where the LP and the best solution differ"),
    IntegerRow("lp.dive_failures", 5, 0, 1000, "The failures that end such a dive"),
    IntegerRow("lp.smallest_split_domain", 8, 3, 1e6, "A domain this large may be split at its median weight"),
    IntegerRow("lp.probe_pivots", 10, 1, 1000, "The pivots of one try in strong branching"),
    IntegerRow("lp.probe_lookahead", 4, 1, 100, "The candidates tried after the best so far"),
    IntegerRow("lp.nodes_without_probes", 30, 0, 1e6, "Strong branching does not pay in a tree smaller than this"),
    RealRow("lp.probes_per_node", 0.3, 0, 100, "The tries that each later node pays for"),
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
    RealRow("lp.leading_merit", 4, 0.01, 100, "Multiplies the LP's share while it was the last to raise the bound"),
    RealRow("lp.lagging_merit", 0.5, 0.01, 100, "Multiplies the LP's share while another method was"),

    // ---- Tree decompositions ----
    SwitchRow("method.parts", true, "Adds up the optima of disjoint parts of a network of tables"),
    IntegerRow("parts.after", 5e8, 0, 1e12, "The work after which that starts"),
    RealRow("parts.largest", 0.6, 0.01, 1, "It waits for a better solution once one part has this share of the variables"),
    IntegerRow("parts.repair_work", 2e8, 0, 1e10, "The search for a better solution before two parts become one"),
    RealRow("parts.leading_merit", 50, 1, 1000, "Multiplies its share while its bound is the best known"),
    IntegerRow("and_or.max_cluster_bits", 50, 1, 60, "With more than 2 to this many tuples in the clusters, contexts hardly ever recur"),
    IntegerRow("and_or.first_round_work", 2e6, 1e4, 1e9, "The least work of the first round"),
    IntegerRow("and_or.round_growth", 4, 2, 16, "Multiplies each round's work"),
    IntegerRow("and_or.max_bucket_tuples", 1 << 23, 1, 1 << 26, "The most tuples in a mini-bucket"),
    IntegerRow("and_or.min_recorded_work", 600, 0, 1e6, "A result that took less work is quicker to find again than to look up"),

    // ---- No-overlap with costs on the starts ----
    SwitchRow("method.time_indexed", true, "Shortest paths through time, for tasks that may not overlap"),
    IntegerRow("time_indexed.max_starts", 2e6, 0, 5e7, "The most tasks times units of time, over all machines"),
    IntegerRow("time_indexed.graph_kilobytes", 1 << 17, 0, 1 << 22, "The largest graph of sequences; three may exist at once"),
    IntegerRow("time_indexed.patience", 10, 1, 1000, "The steps between two looks at the prices' progress, besides those for the tasks"),
    RealRow("time_indexed.least_gain", 0.03, 0.001, 1, "The prices are left alone once they close less of the gap between two looks"),
    IntegerRow("time_indexed.steps_per_pruning", 16, 1, 1000, "The changes of prices between two removals by reduced cost"),
    IntegerRow("time_indexed.first_descent", 1e8, 0, 1e10, "The most work on moving and swapping tasks for a first schedule"),
    RealRow("time_indexed.descent_share", 0.2, 0, 10, "That work on later schedules, over the work on paths"),
    RealRow("time_indexed.first_step", 0.02, 0.001, 10, "The first change of prices, over their mean"),
    RealRow("time_indexed.linked_reach", 0.03, 0, 10, "The first ceiling of the graph of neighbours is this part above the bound"),
    RealRow("time_indexed.trial_reach", 0.001, 0, 10, "The first ceiling for sublimation is this part above the bound"),
    RealRow("time_indexed.whole_merit", 10, 0.01, 100, "Multiplies its share when the machines are the whole problem"),

    // ---- Learning ----
    SwitchRow("method.learning", true, "Search with clause learning, on bounds and values"),
    SwitchRow("learning.cores", true, "Raises the bound by unsatisfiable cores"),
    SwitchRow("learning.lp", true, "Prunes by the LP of the linear rows, with reasons from its reduced costs"),
    SwitchRow("learning.lp_cuts", true, "Adds rounding cuts to that LP at the root"),
    IntegerRow("learning.lp_rows", 4000, 1, 1e5, "The most rows that it holds at once"),
    IntegerRow("learning.lp_work", 5e6, 1e3, 1e10, "The most work that it takes at one node"),
    SwitchRow("learning.network", true, "Prunes by flows and dynamic programs, with reasons from their reduced costs"),
    SwitchRow("learning.equivalences", true, "Lets one variable stand for those that must equal it"),
    SwitchRow("learning.probing", true, "Tries each Boolean at the root, for the bounds that hold either way"),
    IntegerRow("learning.shortest_phase", 2e6, 1e3, 1e9, "The least work before cores, descent and the LP change over"),
    SwitchRow("learning.cliques", true, "Gathers binary clauses into at-most-one rows"),
    SwitchRow("learning.symmetry", true, "Orders interchangeable values by their first use"),
    RealRow("learning.activity_decay", 0.95, 0.5, 0.999, "Multiplies the activities at each conflict"),
    IntegerRow("learning.restart_conflicts", 20, 1, 1e6, "The fewest conflicts between two restarts"),
    RealRow("learning.restart_margin", 1.1, 0, 10, "A restart needs recent clauses to have this many times the usual glue"),
    IntegerRow("learning.reduction_conflicts", 1500, 1, 1e6, "The conflicts before the clause store is first halved"),
    IntegerRow("learning.reduction_growth", 100, 1, 1e5, "How many more there are before each later halving"),
    IntegerRow("learning.core_conflicts", 30, 0, 1e5, "The conflicts allowed for showing that a core can do without a literal"),
    IntegerRow("learning.max_tabulated", 1024, 0, 1e6, "A function with no constraint of its own becomes a table up to this many tuples"),
    IntegerRow("learning.element_values", 16, 0, 32, "Up to this many values of its result, an element is clauses and reads no bounds"),
    IntegerRow("learning.wide_domain", 256, 1, 1e6, "A sum of three variables, two of them this wide, is a precedence with a lag"),
    IntegerRow("learning.max_ordered_tasks", 300, 0, 2000, "Up to this many tasks on a machine, each pair has a Boolean for its order"),
    IntegerRow("learning.edge_finding_patience", 10, 0, 1e4, "Edge finding rests unless one run in this many bears fruit; 0 turns it off"),
    IntegerRow("learning.max_shared_size", 8, 0, 100, "The longest clause that a worker passes to the others"),

    // ---- Local search and neighbourhoods ----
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
    RealRow("local.hot", 1, 0.01, 10, "The first temperature, over a large rise of a move"),
    RealRow("local.cold", 0.1, 0.01, 1, "The last temperature, over the least rise of a move"),
    RealRow("local.focus", 0.7, 0, 2, "How strongly work goes to the temperatures at which the energy falls"),
    RealRow("local.stirred", 0.8, 0.1, 1, "The part of the variables whose uphill changes make one stir"),
    IntegerRow("local.stirs", 3, 1, 1000, "The stirs that end a stage early"),
    RealRow("local.weight", 20, 0.1, 100, "A hard constraint's first weight, over a large change of the soft costs"),
    RealRow("local.breakout", 0.3, 0.001, 10, "Before a first solution, what a constraint that resists gains, over its first weight"),
    RealRow("local.mending_heat", 0.05, 0, 1, "The temperature before a first solution, over a hard constraint's weight"),
    IntegerRow("local.tick", 200, 10, 1e4, "The work between changes of the weights, for each variable"),
    RealRow("local.weight_growth", 0.2, 0.01, 1, "What a broken constraint's weight gains at a tick"),
    IntegerRow("local.tabu_tenure", 6, 1, 50, "The fewest iterations for which a reversed pair stays so"),
    IntegerRow("local.tabu_patience", 30, 1, 1000, "Iterations without a gain that end a round, for each task"),
    IntegerRow("local.tabu_kicks", 10, 1, 100, "The most random moves that begin a round"),
    RealRow("local.tabu_slack", 0.005, 0, 0.1, "How much worse a round's best may be, and still start the next"),
    IntegerRow("neighbourhoods.step_work", 2e6, 1e4, 1e9, "The work that a first step may take"),
    RealRow("neighbourhoods.growth", 0.003, 0.001, 1, "What that grows by with each step that gains nothing"),

    // ---- Bounds by decomposition ----
    SwitchRow("method.blocks", true, "Branch and price on blocks of functions"),
    RealRow("blocks.merit", 60, 1, 1000, "What multiplies its share while its bound leads"),
    SwitchRow("blocks.removal", true, "Removes the values that the Lagrangian bound rules out"),
    RealRow("blocks.stiffness", 1, 0.01, 100, "How far a dual moves for a unit's miss, over a typical cost"),
    RealRow("blocks.damping", 0.6, 0.01, 1, "The part of that move which it makes after each sweep"),
    IntegerRow("blocks.sweeps", 30, 1, 200, "Sweeps of the master in a round"),
    IntegerRow("blocks.steps", 4, 0, 10, "Steps on a block's own multipliers in a round"),
    IntegerRow("blocks.width", 6, 1, 100, "Labels in a layer, when looking for a column"),
    IntegerRow("blocks.most_width", 2000, 1, 1e5, "Labels in a layer, when proving that there is none"),
    RealRow("blocks.proof_part", 0.3, 0.01, 10, "The work on such proofs, over that on looking"),
    IntegerRow("blocks.patience", 8, 1, 100, "The rounds for which a column may go unused"),
    RealRow("blocks.root_gap", 0.002, 0, 1, "The relative gap at the root at which the first dive begins"),
    IntegerRow("blocks.root_rounds", 1000, 1, 2000, "The most rounds at the root"),
    IntegerRow("blocks.node_rounds", 10, 1, 100, "The most rounds at a node"),
    RealRow("blocks.dive_part", 0.7, 0, 0.9, "The part of the work that goes to dives"),
    IntegerRow("blocks.dive_rounds", 8, 1, 100, "The most rounds after a step of a dive"),
    RealRow("blocks.dive_tolerance", 0.4, 0, 100, "The gap that ends those, over a typical cost"),
    RealRow("blocks.stride", 0.08, 0.001, 1, "The part of the open variables that such a step fixes"),
    RealRow("blocks.harmless", 1, 0, 100, "The rise that a step may bring and not be retried, over a typical cost"),
    IntegerRow("blocks.dives_a_whole", 20, 1, 1000, "One dive in so many keeps nothing of the best solution"),
};
// clang-format on

// The table's size, if there is no such row.
constexpr size_t FindParameter(std::string_view name) {
  size_t row = 0;
  while (row < std::size(kParameterTable) && kParameterTable[row].name != name) ++row;
  return row;
}

template <size_t kSize>
struct ParameterName {
  // NOLINTNEXTLINE(google-explicit-constructor): a string literal stands for one.
  constexpr ParameterName(const char (&literal)[kSize]) { std::copy_n(literal, kSize, text); }
  char text[kSize];
};

// A bool, an int64_t or a double, as the row says. It costs a load and a branch.
template <ParameterName kName>
auto Param(const Parameters& parameters) {
  constexpr size_t kIndex = FindParameter(kName.text);
  static_assert(kIndex < std::size(kParameterTable), "there is no such parameter");
  constexpr ParameterRow kRow = kParameterTable[kIndex];
  const double value = parameters.Get(kIndex, kRow.standard);
  if constexpr (kRow.type == ParameterRow::kSwitch) {
    return value != 0;
  } else if constexpr (kRow.type == ParameterRow::kInteger) {
    return static_cast<int64_t>(value);
  } else {
    return value;
  }
}

template <ParameterName kName>
auto Param(const Meter& meter) {
  return Param<kName>(meter.parameters());
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_PARAMETER_TABLE_H_
