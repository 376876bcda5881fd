// Compact forms, presolve, structural cuts and row propagation, each against brute force.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "lp/cuts/cliques.h"
#include "lp/cuts/cycles.h"
#include "lp/cuts/knapsack.h"
#include "lp/cuts/separate.h"
#include "lp/linearize.h"
#include "lp/row_propagation.h"
#include "lp/strengthen.h"
#include "search/branch_and_cut/formulation.h"
#include "search/catalogue.h"
#include "search/solve.h"
#include "search/tree/assemble.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/lp/cases.h"

namespace trailbound::internal {
namespace {

void ForEachStructuredProblem(int seeds, const std::function<void(const Problem&, int)>& test) {
  for (int seed = 0; seed < NumSeeds(seeds) && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    test(KnapsackProblem(seed, 7 + seed % 2, 3 - seed % 2), seed);
    test(ConflictProblem(seed, 6 + seed % 2, 3 - seed % 2), seed);
    test(SpinGlassProblem(seed, 7), seed);
  }
}

LinearProgram CompactProgram(const Problem& problem) {
  return Linearize(problem, AllFunctions(problem), /*compact=*/true);
}

// For a program whose only other columns are disagreements.
std::vector<int64_t> PointOf(const LinearProgram& program, Tuple assignment) {
  std::vector<int64_t> point(program.num_columns());
  for (VarId x = 0; x < assignment.size(); ++x) point[program.Indicator(x, assignment[x])] = 1;
  for (const auto [x, y, column] : program.disagreements) {
    point[column] = assignment[x] != assignment[y] ? 1 : 0;
  }
  return point;
}

TEST(Formulation, CostsWhatTheDefinitionsDo) {
  ForEachStructuredProblem(10, [](const Problem& problem, int) {
    Meter meter;
    const Formulation formulation = Formulate(problem, meter);
    CertifiedLp lp(formulation.program, meter);
    ForEachAssignment(problem, [&](Tuple assignment, Cost total) {
      ASSERT_EQ(std::min(BoundAt(lp, assignment), problem.top), std::min(total, problem.top));
      ASSERT_TRUE(total >= problem.top || total % std::max<Cost>(formulation.granularity, 1) == 0);
    });
  });
}

TEST(Formulation, LeavesWhatDoesNotFitToPropagators) {
  const Problem problem = SequencingProblem(1, 7, 3);
  Options options = {.lp = LpMode::kDual};
  ASSERT_TRUE(SetParameter(options.parameters, "lp.max_terms=50").ok());
  Meter meter;
  meter.Configure(options.parameters);
  const Formulation formulation = Formulate(problem, meter);
  EXPECT_GT(formulation.program.num_rows(), problem.num_variables());
  EXPECT_FALSE(formulation.propagated.functions.empty());
  EXPECT_EQ(CheckOptimum(problem, options), "");
}

TEST(Strengthen, NeverLowersTheBoundAndOftenRaisesIt) {
  int raised = 0;
  ForEachStructuredProblem(50, [&](const Problem& problem, int) {
    Meter meter;
    LinearProgram program = CompactProgram(problem);
    const Cost before = CertifiedLp(program, meter).Solve(kForbidden);
    Strengthen(program, meter);
    const Cost after = CertifiedLp(program, meter).Solve(kForbidden);
    EXPECT_GE(after, before);
    raised += after > before ? 1 : 0;
  });
  EXPECT_GT(raised, 0);
}

TEST(StructuralCuts, LoseNoAssignmentWhateverTheValues) {
  size_t cliques = 0;
  size_t cycles = 0;
  size_t covers = 0;
  ForEachStructuredProblem(12, [&](const Problem& problem, int seed) {
    Random random(seed);
    Meter meter;
    const LinearProgram program = CompactProgram(problem);
    if (program.num_columns() > program.num_indicators() + program.disagreements.size()) return;
    ConflictGraph conflicts = ValueConflicts(program, meter);
    std::vector<Cut> cuts;
    const auto keep = [&](const std::vector<Cut>& found, size_t& count) {
      count += found.size();
      cuts.insert(cuts.end(), found.begin(), found.end());
    };
    for (int round = 0; round < 4; ++round) {
      std::vector<double> values(program.num_columns());
      for (double& value : values) value = random.Between(-1, 6) / 5.0;
      keep(conflicts.Separate(values), cliques);
      keep(SeparateCycles(program, values, meter), cycles);
      for (const LpRow& row : program.rows) {
        for (const int sign : {1, -1}) {
          const auto knapsack = ReadKnapsack(program, row, sign, meter);
          const auto cut = knapsack ? LiftCover(*knapsack, values, meter) : std::nullopt;
          if (cut) keep({*cut}, covers);
        }
      }
    }
    ForEachAssignment(problem, [&](Tuple assignment, Cost total) {
      if (total >= problem.top) return;
      const std::vector<int64_t> point = PointOf(program, assignment);
      for (const Cut& cut : cuts) {
        int64_t sum = 0;
        for (const auto [column, coefficient] : cut.terms) sum += coefficient * point[column];
        ASSERT_LE(sum, cut.high);
      }
    });
  });
  EXPECT_GT(std::min({cliques, cycles, covers}), 3);
}

TEST(StructuralCuts, CloseTheGapOfAFrustratedCycle) {
  Problem problem = {.variables = std::vector<Variable>(5, {.size = 2})};
  for (VarId x = 0; x < 5; ++x) {
    problem.functions.push_back(
        TableFunction({x, (x + 1) % 5}, Table::Dense({2, 2}, {7, 0, 0, 7})));
  }
  Meter meter;
  CertifiedLp lp(CompactProgram(problem), meter);
  EXPECT_EQ(lp.Solve(kForbidden), 0);
  Tighten(lp, SeparateCycles(lp.program(), lp.values(), meter), kForbidden, meter);
  EXPECT_EQ(lp.Solve(kForbidden), 7);
}

// Goes through the whole tree, so the rooms come back from the trail at every step.
int64_t CountLeaves(Network& network, RowPropagation& rows) {
  State& state = network.state();
  const bool fits = rows.Propagate(state);
  if (!network.Propagate() || !fits) return 0;
  if (state.future().size() == 0) return 1;
  const VarId x = state.future()[0];
  const ValueIndex a = state.domain(x)[0];
  int64_t leaves = 0;
  for (const bool assigns : {true, false}) {
    network.Push();
    if (assigns ? state.Assign(x, a) : state.Remove(x, a)) leaves += CountLeaves(network, rows);
    network.Pop();
  }
  return leaves;
}

TEST(RowPropagation, LeavesJustTheSolutions) {
  ForEachStructuredProblem(10, [](const Problem& problem, int) {
    Meter meter;
    const LinearProgram program = CompactProgram(problem);
    if (program.num_columns() > program.num_indicators()) return;
    int64_t solutions = 0;
    ForEachAssignment(problem, [&](Tuple, Cost total) { solutions += total < problem.top; });
    const Problem bare = {.variables = problem.variables};
    RowPropagation rows(program, meter);
    EXPECT_EQ(CountLeaves(*Assemble(bare, {}, meter), rows), solutions);
  });
}

TEST(LpSearch, AgreesWithSearchWithoutLpOnStructuredProblems) {
  for (int seed = 0; seed < NumSeeds(8); ++seed) {
    Options options = {.lp = LpMode::kDual};
    ASSERT_TRUE(SetParameter(options.parameters, "lp.min_lazy_rows", seed % 2 * 1000).ok());
    ASSERT_TRUE(
        SetParameter(options.parameters, "lp.max_boxed_rows", seed % 4 == 0 ? 20 : 1000).ok());
    ASSERT_TRUE(SetParameter(options.parameters, "lp.first_order_after", seed % 3 * 1e5).ok());
    for (const Problem& problem : {KnapsackProblem(seed, 20, 2 + seed % 2),
                                   ConflictProblem(seed, 25, 3), SpinGlassProblem(seed, 30)}) {
      const Outcome outcome = Solve(problem, options);
      EXPECT_TRUE(outcome.proved);
      EXPECT_EQ(outcome.cost, Solve(problem, {.lp = LpMode::kOff}).cost) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace trailbound::internal
