// That the rules apply, and which shapes they reach.
#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "tests/model/rewrite/statement.h"

namespace trailbound::internal::rewrite {
namespace {

class ShapesTest : public testing::Test, public Statement {
 protected:
  void RewriteModel() {
    stated_ = &Finish();
    rewritten_ = RewriteFully(*stated_);
    ASSERT_TRUE(rewritten_.has_value());
  }
  void ExpectOneToOne() const {
    ExpectSameProblem(*stated_, *rewritten_);
    EXPECT_EQ(SolutionsOf(*stated_).size(), SolutionsOf(rewritten_->problem).size());
  }

  int variables() const { return rewritten_->problem.num_variables(); }
  const expr::Expressions& result() const { return *rewritten_->problem.expressions; }
  std::vector<const Entry*> All(Kind kind) const {
    std::vector<const Entry*> entries;
    for (int i = 0; i < result().graph.size(); ++i) {
      if (result().graph[Node{i}].kind == kind) entries.push_back(&result().graph[Node{i}]);
    }
    return entries;
  }

  std::vector<std::vector<Node>> AssignmentMatrix(int n) {
    std::vector<std::vector<Node>> rows(n);
    std::vector<std::vector<Node>> columns(n);
    for (auto& row : rows) {
      row = Booleans(n);
      for (int a = 0; a < n; ++a) columns[a].push_back(row[a]);
    }
    for (int i = 0; i < n; ++i) {
      Require(Is(Total(rows[i]), 1));
      Require(Is(Total(columns[i]), 1));
    }
    return rows;
  }

  const Problem* stated_ = nullptr;
  std::optional<Rewritten> rewritten_;
};

TEST_F(ShapesTest, LeavesACanonicalModelAlone) {
  const std::vector<Node> sites = {Integer(0, 3), Integer(0, 3), Integer(0, 3)};
  Require(graph.AllDifferent(sites));
  Minimize(graph.Apply(Operator::kAbsolute, {graph.Difference(sites[0], sites[1])}));
  EXPECT_FALSE(RewriteFully(Finish()).has_value());
}

TEST_F(ShapesTest, AnAssignmentMatrixIsAPermutation) {
  const auto at = AssignmentMatrix(3);
  for (int i = 0; i < 9; ++i) Minimize(at[i / 3][i % 3], i * i % 7);
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 3);
  EXPECT_EQ(result().required.size(), 1);
  EXPECT_EQ(All(Kind::kDistinct).size(), 1);
  EXPECT_EQ(result().objective.size(), 3);
  ExpectOneToOne();

  Assignment partial(9, kNoValue);
  partial[5] = 1;
  EXPECT_EQ(rewritten_->variables.Project(partial), (Assignment{kNoValue, 2, kNoValue}));
}

TEST_F(ShapesTest, AShiftAndItsSkillAreOneDuty) {
  std::vector<std::pair<Node, Node>> nurses(3);
  for (auto& [shift, skill] : nurses) std::tie(shift, skill) = std::tuple{Integer(0, 2), Boolean()};
  for (const int duty : {0, 1, 2, 3}) {
    std::vector<Node> staff;
    staff.reserve(nurses.size());
    for (const auto& [shift, skill] : nurses)
      staff.push_back(graph.All({Is(shift, 1 + duty / 2), Is(skill, duty % 2)}));
    Minimize(Is(Total(staff), duty % 2), duty + 1);
  }
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 3);
  EXPECT_EQ(rewritten_->problem.variables[0].size, 5);  // A day off has no skill.
  ExpectSameProblem(*stated_, *rewritten_);
}

TEST_F(ShapesTest, AWaitThatNothingElseReadsLeavesAnInequality) {
  const Node arrival = Integer(0, 5);
  const Node next = Integer(0, 5);
  const Node wait = Integer(0, 3);
  Require(Is(graph.Sum({{arrival}, {wait}, {next, -1}}), -1));
  Minimize(graph.Apply(Operator::kAbsolute, {graph.Sum({{arrival, 2}, {next, 3}}, -13)}));
  Require(graph.Not(Is(graph.Apply(Operator::kProduct, {arrival, next}), 6)));
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 2);
  EXPECT_EQ(rewritten_->problem.variables[1].size, 6);
  ExpectOneToOne();
}

TEST_F(ShapesTest, ExactlyOneInClausesIsAVariable) {
  const std::vector<Node> colours = Booleans(4);
  Require(graph.Any(colours));
  for (int i = 0; i < 4; ++i) {
    Minimize(colours[i], i * i % 5);
    for (int j = 0; j < i; ++j) Imply(colours[i], graph.Not(colours[j]));
  }
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 1);
  EXPECT_TRUE(result().required.empty());
  ExpectOneToOne();
}

TEST_F(ShapesTest, AProductThatMustBeNarrowedLeavesTheRestToBeRewritten) {
  const auto factor = [&] {
    const std::vector<int64_t> values = {-2, 3, 5, int64_t{1} << 40};
    return Integer(Numbering{4, 0, std::make_shared<std::vector<int64_t>>(values)});
  };
  const Node product = graph.Apply(Operator::kProduct, {factor(), factor()});
  graph.Narrow(product, -6, 15);
  const Node excess = Integer(0, 12);
  Require(graph.AtMost(product, excess));
  Minimize(excess, 2);
  Minimize(product, -1);
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 2);
  ExpectSameProblem(*stated_, *rewritten_);
}

TEST_F(ShapesTest, GroupsWithHolesNumberTheSameThingAlike) {
  std::vector<std::vector<Node>> holders(4);
  for (int nurse = 0; nurse < 4; ++nurse) {
    const std::vector<Node> duties = Booleans(3);
    Require(Is(Total(duties), 1));
    for (int k = 0; k < 3; ++k) holders[k + (k >= nurse ? 1 : 0)].push_back(duties[k]);
  }
  for (const auto& staff : holders) Require(graph.Between(Total(staff), 0, 2));
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(*result().graph.NumbersOf(1).listed, (std::vector<int64_t>{0, 2, 3}));
  ExpectOneToOne();
}

TEST_F(ShapesTest, LinearisedQuadraticCostsShareOneMatrix) {
  constexpr int kSites = 5;
  const auto at = AssignmentMatrix(kSites);
  for (int i = 0; i < kSites; ++i) {
    const Node paid = Integer(0, 1000);
    Minimize(paid);
    for (int a = 0; a < kSites; ++a) {
      std::vector<Term> terms;
      for (int j = 0; j < kSites; ++j) {
        for (int b = 0; b < kSites && j != i; ++b)
          terms.push_back({at[j][b], (a - b) * (a - b) * (a + b + 1)});
      }
      Imply(at[i][a], graph.AtMost(graph.Sum(terms), paid));
    }
  }
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), kSites);
  EXPECT_EQ(result().objective.size(), kSites * (kSites - 1));
  for (const Entry* lookup : All(Kind::kLookup)) EXPECT_EQ(lookup->numbers[0], 0);
}

TEST_F(ShapesTest, BinsThatAreUsedAreDistinctValues) {
  const std::vector<Node> used = Booleans(3);
  std::vector<std::vector<Term>> loads(3);
  for (const int64_t size : {2, 3, 4}) {
    const std::vector<Node> bins = Booleans(3);
    Require(Is(Total(bins), 1));
    for (int b = 0; b < 3; ++b) loads[b].push_back({bins[b], size});
  }
  for (int b = 0; b < 3; ++b) Require(graph.AtMost(graph.Sum(loads[b]), graph.Sum({{used[b], 6}})));
  Minimize(Total(used));
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 3);
  ASSERT_EQ(result().objective.size(), 1);
  EXPECT_EQ(result().graph[result().objective[0].node].kind, Kind::kDistinct);
  ExpectSameProblem(*stated_, *rewritten_);
}

TEST_F(ShapesTest, OrderBooleansMakeAMachineAndTheMakespanAMaximum) {
  const Node makespan = Integer(0, 100);
  std::vector<Node> starts;
  for (int i = 0; i < 5; ++i) {
    starts.push_back(Integer(0, 90));
    Require(graph.AtMost(Plus(starts[i], i + 1), makespan));
    for (int j = 0; j < i; ++j) {
      const Node before = Boolean();
      Imply(before, graph.AtMost(Plus(starts[i], i + 1), starts[j]));
      Require(graph.AtMost(Plus(starts[j], j + 1), graph.Sum({{starts[i]}, {before, 200}})));
    }
  }
  Minimize(makespan);
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 5);
  ASSERT_EQ(result().required.size(), 1);
  EXPECT_EQ(result().graph[result().required[0]].kind, Kind::kTasks);
  EXPECT_EQ(result().graph[result().objective[0].node].op(), Operator::kMaximum);
}

TEST_F(ShapesTest, GapsThatDifferByPairStayDisjunctions) {
  const std::vector<Node> times = {Integer(0, 30), Integer(0, 30), Integer(0, 30), Integer(0, 30)};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < i; ++j) {
      Require(graph.Any({graph.AtMost(Plus(times[i], 1 + j), times[j]),
                         graph.AtMost(Plus(times[j], 2 + i), times[i])}));
    }
  }
  EXPECT_FALSE(RewriteFully(Finish()).has_value());
}

TEST_F(ShapesTest, ACliqueOfDifferencesIsAllDifferent) {
  const std::vector<Node> x = {Integer(0, 3), Integer(0, 3), Integer(0, 4), Integer(0, 4)};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < i; ++j) Require(graph.Not(graph.Equal(x[i], x[j])));
  }
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(result().required.size(), 1);
  ExpectOneToOne();
}

TEST_F(ShapesTest, AReificationInTwoHalvesIsItsCondition) {
  const Node x = Integer(0, 4);
  const Node y = Integer(0, 4);
  const Node same = Boolean();
  Imply(same, graph.Equal(x, y));
  Imply(graph.Not(same), graph.Not(graph.Equal(x, y)));
  Require(graph.Between(Total({x, same}), 2, 3));
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 2);
  ExpectOneToOne();
}

TEST_F(ShapesTest, LoadsAlongArcsAreElementsOfOneArray) {
  constexpr int kCustomers = 4;
  std::vector<Node> loads;
  std::vector<Node> next;
  for (int i = 0; i <= kCustomers; ++i) {
    if (i < kCustomers) loads.push_back(Integer(i + 1, 20));
    auto heads = std::make_shared<std::vector<int64_t>>();
    for (int j = 0; j <= kCustomers; ++j) {
      if (j != i) heads->push_back(j);
    }
    next.push_back(Integer(Numbering{kCustomers, 0, heads}));
  }
  Require(graph.Circuit(next, false));
  for (int i = 0; i < kCustomers; ++i) {
    for (int j = 0; j < kCustomers; ++j) {
      if (j != i) Imply(Is(next[i], j), graph.AtMost(Plus(loads[i], j + 1), loads[j]));
    }
  }
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  const std::vector<const Entry*> elements = All(Kind::kElement);
  ASSERT_EQ(elements.size(), kCustomers);
  for (const Entry* element : elements) {
    EXPECT_TRUE(std::equal(element->operands.begin() + 1, element->operands.end(),
                           elements[0]->operands.begin() + 1));
  }
  EXPECT_TRUE(All(Kind::kLookup).empty());
}

TEST_F(ShapesTest, EvenAndOddIsInfeasibleAtOnce) {
  const Node a = Integer(0, 1'000'000'000);
  Require(graph.Equal(a, graph.Sum({{Integer(0, 1'000'000'000), 2}})));
  Require(graph.Equal(a, graph.Sum({{Integer(0, 1'000'000'000), 2}}, 1)));
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_TRUE(
      std::ranges::any_of(result().required, [&](Node n) { return result().graph[n].high == 0; }));
}

TEST_F(ShapesTest, ALongChainOfDefinitionsNeitherRecursesNorOverflows) {
  const Node step = Integer(-1, 1);
  Node last = Integer(0, 9);
  for (int i = 0; i < 10'000; ++i) {
    const Node next = Integer(0, 99);
    const Node twice = graph.Apply(Operator::kProduct, {last, Plus(step, 1)});
    Require(graph.Equal(next, twice));
    last = next;
  }
  Minimize(last, -1);
  ASSERT_NO_FATAL_FAILURE(RewriteModel());
  EXPECT_EQ(variables(), 2);
  EXPECT_EQ(rewritten_->variables.Lift({1, 7}).back(), 7);
}

}  // namespace
}  // namespace trailbound::internal::rewrite
