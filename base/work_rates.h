// What each step charges the Meter, in about nanoseconds: a fixed part, and a part for each of the
// items that its comment lists.
//
// Methods take turns by these, so a changed rate changes node counts, though never an answer.
#ifndef TRAILBOUND_BASE_WORK_RATES_H_
#define TRAILBOUND_BASE_WORK_RATES_H_

#include <array>
#include <cstdint>

namespace trailbound::internal {

namespace rates {

struct Rate {
  int64_t fixed = 0;
  std::array<int64_t, 3> each = {};

  template <typename... Counts>
  constexpr int64_t operator()(Counts... counts) const {
    int64_t work = fixed;
    [[maybe_unused]] int kind = 0;
    ((work += each[kind++] * static_cast<int64_t>(counts)), ...);
    return work;
  }
};

// ---- engine/ ----
inline constexpr Rate kMergeEdge = {100, {3}};       // Pairs.
inline constexpr Rate kAbsorbEdge = {40, {4}};       // Values.
inline constexpr Rate kCopyEdge = {0, {3}};          // Pairs.
inline constexpr Rate kEdgeMinima = {30, {2}};       // Values.
inline constexpr Rate kCheckSupports = {0, {2, 1}};  // Values, blocks of eight pairs.
inline constexpr Rate kHasFullSupport = {12};
inline constexpr Rate kProjectEdge = {40, {6}};    // Values.
inline constexpr Rate kExtendEdge = {50, {6}};     // Values.
inline constexpr Rate kFinishFunction = {0, {8}};  // Arguments.
inline constexpr Rate kReduceToEdge = {0, {12}};   // Pairs.
inline constexpr Rate kStep = {20};
inline constexpr Rate kWakeFunctions = {0, {5}};  // Functions.
inline constexpr Rate kRunFunction = {30, {4}};   // Positions.

// ---- lp/ ----
inline constexpr Rate kBlockColumns = {0, {5}};          // Terms.
inline constexpr Rate kSetLpDomain = {0, {2}};           // Values.
inline constexpr Rate kRenumberRow = {20, {5}};          // Terms.
inline constexpr Rate kCheckLpSupport = {0, {5}};        // Weights.
inline constexpr Rate kBranchOnLp = {0, {50}};           // Values.
inline constexpr Rate kReducedCostFixing = {0, {4}};     // Values.
inline constexpr Rate kOsacWrite = {0, {20}};            // Tuples.
inline constexpr Rate kOsacMove = {0, {20}};             // Tuples.
inline constexpr Rate kPivotRowByColumns = {0, {2}};     // Entries.
inline constexpr Rate kPivotRowByRows = {0, {1, 3}};     // Entries, columns.
inline constexpr Rate kRatioTest = {0, {3}};             // Candidates.
inline constexpr Rate kFlipBounds = {0, {1, 3}};         // Factor entries, rows.
inline constexpr Rate kPivot = {500, {12, 2}};           // Slots, factor entries.
inline constexpr Rate kUpdateDuals = {0, {4}};           // Entries.
inline constexpr Rate kLoadBoxed = {0, {60, 20}};        // Variables, entries.
inline constexpr Rate kSaveVertex = {0, {2, 4}};         // Factor entries, rows.
inline constexpr Rate kRestoreVertex = {0, {2, 4}};      // Factor entries, rows.
inline constexpr Rate kSolveDuals = {0, {2, 10}};        // Factor entries, rows.
inline constexpr Rate kReducedCosts = {0, {3, 2}};       // Variables, entries.
inline constexpr Rate kBasicValues = {500, {5, 2, 10}};  // Variables, factor entries, rows.
inline constexpr Rate kTableauRow = {0, {1, 10}};        // Factor entries, rows.
inline constexpr Rate kCheckLazyRows = {0, {5, 2}};      // Rows, terms.
inline constexpr Rate kTranslateRow = {60, {15}};        // Terms.
inline constexpr Rate kReadKnapsack = {60, {20}};        // Terms.
inline constexpr Rate kLoadRow = {10, {4}};              // Items.
inline constexpr Rate kLiftItem = {20, {2}};             // Profits.
inline constexpr Rate kVisitClique = {5, {2}};           // Members.
inline constexpr Rate kGrowClique = {30, {4}};           // Candidates.
inline constexpr Rate kSettleVertex = {60, {15}};        // Edges.
inline constexpr Rate kFirstOrderStep = {0, {6, 3}};     // Rows and columns, entries.
inline constexpr Rate kLoadClp = {0, {200}};             // Units of size.
inline constexpr Rate kStartClp = {50000, {100}};        // Units of size.

// ---- propagators/ ----
inline constexpr Rate kTerminalRules = {0, {3}};       // Uses.
inline constexpr Rate kMarkSpans = {0, {2}};           // Positions.
inline constexpr Rate kSpan = {0, {2, 4, 2}};          // Nonterminals, splits, uses of pair rules.
inline constexpr Rate kLayerMinima = {20, {2, 2}};     // Arcs, values.
inline constexpr Rate kAdvanceLayer = {30, {2}};       // Arcs or states or values.
inline constexpr Rate kFreeArcs = {0, {2}};            // Arcs.
inline constexpr Rate kEnumerateTuple = {50, {10}};    // Positions.
inline constexpr Rate kDistinctExcess = {0, {4}};      // Values.
inline constexpr Rate kFlowMinima = {0, {2}};          // Values.
inline constexpr Rate kResetPaths = {0, {2}};          // Nodes.
inline constexpr Rate kScanNode = {20, {5}};           // Arcs.
inline constexpr Rate kFlowCost = {0, {3, 1}};         // Arcs, positions.
inline constexpr Rate kFlowShares = {0, {12}};         // Values.
inline constexpr Rate kPool = {0, {2}};                // Values.
inline constexpr Rate kSolveCount = {30, {15, 2}};     // Positions, values.
inline constexpr Rate kKnapsackMinima = {0, {40}};     // Values.
inline constexpr Rate kSolveKnapsack = {50, {10}};     // Values.
inline constexpr Rate kQueueUpgrade = {20, {5}};       // Values.
inline constexpr Rate kCheckTableSupports = {0, {4}};  // Arguments.
inline constexpr Rate kDenseMinima = {30, {4}};        // Arguments.
inline constexpr Rate kScanTableRow = {5, {2}};        // Tuples.
inline constexpr Rate kSparseExits = {10, {2}};        // Values.
inline constexpr Rate kSparseTuple = {5};

// ---- search/branch_and_cut/ ----
inline constexpr Rate kListCandidates = {0, {1, 30}};  // Values, candidates.

// ---- search/parallel/ ----
inline constexpr Rate kWait = {0, {1000}};  // Microseconds.

// ---- search/presolve/ ----
inline constexpr Rate kCombineParts = {0, {20}};  // Variables.
inline constexpr Rate kSpreadTable = {200, {2}};  // Tuples.
inline constexpr Rate kListTables = {0, {20}};    // Functions.
inline constexpr Rate kStartDraft = {0, {100}};   // Variables.
inline constexpr Rate kListFactors = {0, {3}};    // Factors.
inline constexpr Rate kTryContainer = {8};
inline constexpr Rate kInsertFactor = {150};
inline constexpr Rate kAddUnary = {20, {3}};            // Values.
inline constexpr Rate kShrinkFactor = {400, {3}};       // Tuples.
inline constexpr Rate kFinishDraft = {0, {200, 1}};     // Functions, tuples.
inline constexpr Rate kStartAscent = {0, {60, 4, 10}};  // Slots, deltas, values.
inline constexpr Rate kAscentSlot = {40, {3, 6, 1}};    // Rows, values, steps of the scan.
inline constexpr Rate kAscentVariable = {30, {12, 2}};  // Values, values of tables.
inline constexpr Rate kAscentPass = {0, {30}};          // Functions.
inline constexpr Rate kMoveTableCosts = {300, {8}};     // Tuples.
inline constexpr Rate kCheckFunctional = {10, {1}};     // Values.
inline constexpr Rate kSubstitute = {500, {3}};         // Tuples.
inline constexpr Rate kPlanElimination = {80, {15}};    // Positions.
inline constexpr Rate kEliminate = {500};
inline constexpr Rate kTryLink = {15};
inline constexpr Rate kFindContained = {0, {10}};  // Factors.
inline constexpr Rate kProjectOnPair = {0, {4}};   // Tuples.
inline constexpr Rate kNormalizeFunction = {500};
inline constexpr Rate kCountForbidden = {20, {1}};       // Tuples.
inline constexpr Rate kRankValues = {100, {20, 20, 3}};  // Values, tables, values of tables.

// ---- search/structure/ ----
inline constexpr Rate kOfferSolution = {0, {60}};   // Functions.
inline constexpr Rate kCostInPart = {15, {5}};      // Variables.
inline constexpr Rate kOpenOrNode = {60, {6, 15}};  // Values, candidates.
inline constexpr Rate kLookUpRecord = {70, {3}};    // Context variables.
inline constexpr Rate kImproveOrNode = {30};
inline constexpr Rate kCloseOrNode = {40};
inline constexpr Rate kBuildPseudoTree = {0, {200, 500}};     // Tables, nodes.
inline constexpr Rate kLayOutHeuristic = {0, {200, 50, 10}};  // Nodes, entries, strides.
inline constexpr Rate kSumHeuristic = {0, {100}};             // Terms.
inline constexpr Rate kBoundValues = {20, {1}};               // Units that the layout counts.
inline constexpr Rate kPlaceInBucket = {100, {15}};           // Comparisons.
inline constexpr Rate kPlanBucket = {0, {400}};               // Parts.
inline constexpr Rate kSendMessages = {0, {300}};             // Messages.
inline constexpr Rate kLinkScope = {0, {25}};                 // Pairs.
inline constexpr Rate kListNeighbours = {10, {1}};            // Neighbours.
inline constexpr Rate kCountFill = {10, {2}};                 // Neighbours.
inline constexpr Rate kJoinVertices = {30, {3}};              // Neighbours.
inline constexpr Rate kUnlinkVertex = {20, {1}};              // Pairs of neighbours.
inline constexpr Rate kRankVertices = {100, {70}};            // Vertices.
inline constexpr Rate kReportStableSet = {0, {20}};           // Functions.

// ---- search/time_indexed/ ----
inline constexpr Rate kListStarts = {0, {15}};             // Starts.
inline constexpr Rate kMeasureStarts = {100, {3, 10}};     // Starts, times.
inline constexpr Rate kPruneStarts = {100, {8, 5}};        // Starts, times.
inline constexpr Rate kLinkStart = {30, {6}};              // Starts that could follow.
inline constexpr Rate kMeasureSequences = {100, {15, 2}};  // Nodes, arcs.
inline constexpr Rate kCopySequences = {60, {15}};         // Arcs.
inline constexpr Rate kTimeOrder = {0, {100, 3}};          // Tasks, their starts.
inline constexpr Rate kSweepOrder = {0, {40, 8}};          // Tasks, tasks shifted.
inline constexpr Rate kDilateSpace = {500, {2}};           // Pairs of tasks.

// ---- search/tree/ ----
inline constexpr Rate kAddFunction = {500};
inline constexpr Rate kChooseVariable = {0, {4}};  // Variables.
inline constexpr Rate kReplayPath = {0, {30}};     // Decisions.
inline constexpr Rate kBranch = {100};
inline constexpr Rate kReportLeaf = {0, {100}};  // Variables.

}  // namespace rates

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_WORK_RATES_H_
