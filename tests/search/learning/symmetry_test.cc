#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/learning/cdcl.h"
#include "gtest/gtest.h"
#include "model/evaluate.h"
#include "search/learning/symmetry/symmetries.h"
#include "tests/harness/random_problem.h"
#include "tests/propagators/random_forms.h"
#include "tests/search/learning/audit.h"
#include "tests/search/learning/random_rules.h"

namespace trailbound::internal::learning {
namespace {

Assignment ImageOf(const Symmetry& symmetry, const Assignment& assignment) {
  Assignment image = assignment;
  for (const Exchange& exchange : symmetry) {
    image[exchange.x] = exchange.ForX(assignment[exchange.y]);
    image[exchange.y] = exchange.ForY(assignment[exchange.x]);
  }
  return image;
}

// Each symmetry keeps every total. Once they are broken, the solver allows an assignment just when
// no one of them moves it forward. Returns how many there are.
int CheckSymmetries(const Problem& problem, int seed) {
  constexpr int kTries = 60;
  SCOPED_TRACE(seed);
  Meter meter;
  const std::vector<Symmetry> symmetries = FindSymmetries(problem, meter);
  if (symmetries.empty()) return 0;
  Solver solver(meter);
  Encoding encoding(problem, solver, problem.top);
  for (const Symmetry& symmetry : symmetries) BreakSymmetry(symmetry, encoding);
  for (VarId x = 0; x < problem.num_variables(); ++x) encoding.variables.Index(x);
  Cdcl cdcl(solver);
  const auto total = [&](const Assignment& all) {
    return std::min(TotalCost(problem, all), problem.top);
  };
  const auto is_allowed = [&](const Assignment& all) {
    std::vector<Literal> fixed;
    for (VarId x = 0; x < problem.num_variables(); ++x) {
      const View index = encoding.variables.Index(x);
      fixed.insert(fixed.end(), {AtLeast(index, all[x]), AtMost(index, all[x])});
    }
    cdcl.Assume(fixed);
    return cdcl.Run() == Cdcl::Verdict::kSolution;
  };
  Random random(seed);
  for (int tries = 0; tries < kTries; ++tries) {
    Assignment drawn;
    for (const Variable& variable : problem.variables)
      drawn.push_back(random.Between(0, static_cast<int>(variable.size) - 1));
    for (const Symmetry& symmetry : symmetries)
      EXPECT_EQ(total(ImageOf(symmetry, drawn)), total(drawn));
    Assignment least = drawn;
    Reorder(symmetries, least, meter);
    EXPECT_EQ(total(least), total(drawn));
    EXPECT_EQ(is_allowed(least), total(least) < problem.top);
    EXPECT_TRUE(least == drawn || !is_allowed(drawn));
  }
  return static_cast<int>(symmetries.size());
}

// Adds each function again, with two variables of one size changing places. Some near misses leave
// the last function out.
void Mirror(Problem& problem, Random& random) {
  const VarId x = random.Between(0, problem.num_variables() - 1);
  const VarId y = random.Between(0, problem.num_variables() - 1);
  if (problem.variables[x].size != problem.variables[y].size) return;
  for (Function function : std::vector(problem.functions)) {
    for (VarId& z : function.scope) z = z == x ? y : z == y ? x : z;
    problem.functions.push_back(std::move(function));
  }
  if (!problem.functions.empty() && random.OneIn(3)) problem.functions.pop_back();
}

TEST(LearningSymmetry, KeepsEveryTotalOfEveryForm) {
  constexpr int kForms = static_cast<int>(FormKind::kOpaque) + 1;
  constexpr int kRules = static_cast<int>(RuleKind::kWideTables) + 1;
  const int seeds = NumSeeds(1500);
  int symmetric = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    Problem problem =
        seed % 5 == 0 ? RandomTableProblem(random, 5, 3, 3, 3, 1)
        : seed % 5 < 3
            ? RandomFormProblem(static_cast<FormKind>(random.Between(0, kForms - 1)), seed, 1)
            : RandomRuleProblem(static_cast<RuleKind>(random.Between(0, kRules - 1)), seed);
    if (random.OneIn(2)) problem.functions.resize(std::min<size_t>(problem.functions.size(), 1));
    Mirror(problem, random);
    symmetric += CheckSymmetries(problem, seed) > 0 ? 1 : 0;
    ASSERT_FALSE(HasFailure());
  }
  EXPECT_GE(symmetric, seeds / 5);
}

Function Count(std::vector<VarId> scope, const std::vector<int64_t>& weights, ValueIndex value,
               int64_t high) {
  Row row = {.high = high, .excess = 1};
  for (int i = 0; i < std::ssize(scope); ++i) row.terms.push_back({i, value, weights[i]});
  return {.scope = std::move(scope), .form = LinearRows{{std::move(row)}}};
}

// Each bin has a Boolean that pays for its use, and so changes places along with its value.
TEST(LearningSymmetry, FindsBinsAndItemsThatAreAlike) {
  constexpr int kItems = 5;
  constexpr int kBins = 4;
  for (const int64_t last_capacity : {6, 7}) {
    Problem problem = {.variables = std::vector<Variable>(kItems, {kBins}), .top = 50};
    for (int bin = 0; bin < kBins; ++bin) {
      const VarId used = problem.num_variables();
      problem.variables.push_back({2});
      Function load = Count({0, 1, 2, 3, 4}, {2, 2, 3, 4, 5}, bin, 0);
      load.scope.push_back(used);
      std::get<LinearRows>(load.form).rows[0].terms.push_back(
          {kItems, 1, bin == 3 ? -last_capacity : -6});
      problem.functions.push_back(std::move(load));
      problem.functions.push_back(TableFunction({used}, Table::Dense({2}, {0, 3})));
    }
    EXPECT_EQ(CheckSymmetries(problem, 0), last_capacity == 6 ? 4 : 3);
    for (int seed = 0; seed < 4; ++seed) EXPECT_EQ(AuditLearning(problem, seed), "");
  }
}

TEST(LearningSymmetry, FindsTheRowsAndColumnsOfAMatrixInAnyOrder) {
  constexpr int kRows = 5;
  constexpr int kColumns = 7;
  for (int seed = 0; seed < NumSeeds(5); ++seed) {
    Random random(seed);
    std::vector<VarId> cells(kRows * kColumns);
    std::iota(cells.begin(), cells.end(), 0);
    for (int k = 1; k < std::ssize(cells); ++k) std::swap(cells[k], cells[random.Between(0, k)]);
    Problem problem = {.variables = std::vector<Variable>(cells.size(), {2}), .top = 100};
    const auto add_line = [&](int first, int step, int length) {
      std::vector<VarId> line;
      line.reserve(length);
      for (int k = 0; k < length; ++k) line.push_back(cells[first + k * step]);
      problem.functions.push_back(Count(line, std::vector<int64_t>(length, 1), 1, 2));
    };
    for (int row = 0; row < kRows; ++row) add_line(row * kColumns, 1, kColumns);
    for (int column = 0; column < kColumns; ++column) add_line(column, kColumns, kRows);
    EXPECT_EQ(CheckSymmetries(problem, seed), kRows - 1 + kColumns - 1);
  }
}

}  // namespace
}  // namespace trailbound::internal::learning
