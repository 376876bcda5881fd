// What flattening makes of rows, pairs and schedules, and that it keeps to its meter.
#include "model/expressions/flatten.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "model/validate.h"
#include "tests/harness/seeds.h"
#include "tests/harness/stated.h"

namespace trailbound::internal::expr {
namespace {

// Flattens the model, and compares its costs with the stated ones on random assignments.
Problem Checked(Stated& model, int samples = 30) {
  const Problem& stated = model.Finish();
  const Flattened flat = Flatten(stated).value();
  EXPECT_EQ(ValidateProblem(flat.problem), absl::OkStatus());
  for (int s = 0; s < samples; ++s) {
    Assignment assignment = model.AnyAssignment();
    const Cost wanted = TotalCost(stated, assignment);
    flat.definitions.Complete(assignment);
    const Cost cost = TotalCost(flat.problem, assignment);
    EXPECT_EQ(cost == kForbidden ? cost : static_cast<Cost>(cost + flat.shift), wanted);
  }
  return flat.problem;
}

int64_t CountKind(const Problem& problem, const std::string& kind) {
  return std::ranges::count(problem.functions, kind, KindOf);
}

// Each day too many in a run of `flags`, and each too few in one that ends, costs the weight. The
// run that the row begins with has lasted for `before` days.
void PenalizeRuns(Stated& model, std::vector<Node> flags, int before, int least, int most,
                  Cost weight) {
  Graph& graph = model.graph;
  flags.insert(flags.begin(), before, graph.Constant(1));
  flags.insert(flags.begin(), graph.Constant(0));
  for (int end = before + 1; end < std::ssize(flags); ++end) {
    const auto at = flags.begin() + end;
    if (end > most) model.Minimize(graph.All({at - most, at + 1}), weight);
    for (int length = 1; length < std::min(least, end); ++length) {
      std::vector<Node> run(at - length, at);
      run.insert(run.end(), {graph.Not(*at), graph.Not(at[-length - 1])});
      model.Minimize(graph.All(run), weight * (least - length));
    }
  }
}

TEST(Flatten, SoftRunsWithAHistoryAreOneAutomaton) {
  for (int seed = 0; seed < NumSeeds(20); ++seed) {
    SCOPED_TRACE(seed);
    Stated model(seed);
    const int rows = 1 + seed % 2;  // Two rows interleave their variables.
    const std::vector<Node> all = model.Variables(14 * rows, 4);
    for (int r = 0; r < rows; ++r) {
      for (const Interval duties : {Interval{1, 3}, {0, 0}, {3, 3}}) {
        std::vector<Node> flags;
        for (size_t i = r; i < all.size(); i += rows)
          flags.push_back(model.graph.Between(all[i], duties.low, duties.high));
        PenalizeRuns(model, flags, static_cast<int>(model.Draw(0, 3)),
                     static_cast<int>(model.Draw(1, 3)), static_cast<int>(model.Draw(3, 5)), 15);
      }
    }
    const Problem flat = Checked(model);
    EXPECT_EQ(flat.num_variables(), std::ssize(all));
    EXPECT_EQ(CountKind(flat, "automaton"), rows);
    for (const Function& function : flat.functions)
      EXPECT_TRUE(function.arity() == 1 || function.arity() == 14);
  }
}

TEST(Flatten, AnyWindowsKeepTheirCosts) {
  int64_t automata = 0;
  for (int seed = 0; seed < NumSeeds(150); ++seed) {
    SCOPED_TRACE(seed);
    Stated model(seed);
    Graph& graph = model.graph;
    const std::vector<Node> row = model.Variables(10, 3, model.Draw(-1, 1));
    for (int64_t rules = model.Draw(2, 4); rules > 0; --rules) {
      const std::vector<int64_t> factors = model.Numbers(model.Draw(2, 3), 1, 3);
      const int64_t limit = model.Draw(0, 6);
      const int64_t kind = model.Draw(0, 3);
      const Cost weight = model.Draw(-2, 4);
      const size_t end = row.size() - (model.Draw(0, 5) == 0 ? 1 : 0);
      for (size_t i = model.Draw(0, 2); i + factors.size() <= end; ++i) {
        std::vector<Term> terms;
        terms.reserve(factors.size());
        for (size_t k = 0; k < factors.size(); ++k) terms.push_back({row[i + k], factors[k]});
        const Node sum = graph.Sum(terms, -limit);
        if (kind == 0) model.Require(graph.Not(model.Is(sum, 0)));
        if (kind == 1) model.Minimize(graph.Apply(Operator::kAbsolute, {sum}), weight);
        if (kind >= 2) model.Minimize(graph.Between(sum, 0, 1), model.Draw(0, 20) ? weight : 7);
      }
    }
    automata += CountKind(Checked(model), "automaton");
  }
  EXPECT_GT(automata, NumSeeds(150) / 4);
}

std::set<const Table*> PairTables(const Problem& problem) {
  std::set<const Table*> tables;
  for (const Function& function : problem.functions) {
    if (function.arity() == 2) tables.insert(function.table());
  }
  return tables;
}

void AddPairTerms(Stated& model, const std::vector<Node>& periods) {
  Graph& graph = model.graph;
  for (size_t a = 0; a < periods.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const Node apart =
          graph.Apply(Operator::kAbsolute, {graph.Difference(periods[b], periods[a])});
      model.Minimize(graph.Between(apart, 0, 5), 1 + static_cast<Cost>(a % 2));
      model.Minimize(graph.Apply(Operator::kMaximum, {apart, graph.Constant(20)}));
    }
  }
}

TEST(Flatten, TheTermsOnAPairAreOneTableThatEqualPairsShare) {
  Stated model;
  AddPairTerms(model, model.Variables(12, 50));
  const Problem flat = Checked(model);
  EXPECT_EQ(flat.num_variables(), 12);
  EXPECT_EQ(flat.functions.size(), 66);
  EXPECT_EQ(PairTables(flat).size(), 2);
}

TEST(Flatten, PairsThatReadOnlyAPartOfALargeVariableAreTablesOnThatPart) {
  Stated model;
  std::vector<Node> periods = model.Variables(12, 50 * 9);
  for (Node& node : periods)
    node = model.graph.Apply(Operator::kQuotient, {node, model.graph.Constant(9)});
  AddPairTerms(model, periods);
  const Problem flat = Checked(model);
  EXPECT_EQ(flat.num_variables(), 24);
  EXPECT_EQ(flat.functions.size(), 66 + 12);
  EXPECT_EQ(PairTables(flat).size(), 2 + 12);
}

TEST(Flatten, AFewNumbersOnAWideRangeDifferAsTasksDo) {
  Stated model;
  model.Require(model.graph.AllDifferent(model.Variables(40, 1000)));
  const Problem flat = Checked(model);
  EXPECT_EQ(flat.functions.size(), 1);
  EXPECT_EQ(CountKind(flat, "scheduling"), 1);
}

void AddOverload(Stated& model, int64_t num_tasks, int64_t horizon) {
  std::vector<Activity> tasks;
  for (const Node start : model.Variables(num_tasks, horizon)) {
    tasks.push_back(
        {start, model.Variable(horizon / 2 + 2, -1), model.Variable(4, -1), model.Variable(2)});
  }
  model.Minimize(model.graph.Overload(tasks, model.Variable(3, -1)));
  model.graph.TakePremises();
}

TEST(Flatten, AnOverloadKeepsItsCostAndDoesNotGrowWithTheHorizon) {
  for (int seed = 0; seed < NumSeeds(30); ++seed) {
    SCOPED_TRACE(seed);
    Stated model(seed);
    AddOverload(model, model.Draw(2, 4), model.Pick<int64_t>({3, 14, 1'000'000}));
    EXPECT_LT(Checked(model).num_variables(), 600);
  }
}

TEST(Flatten, StopsSoonAfterItsMeterDoes) {
  constexpr int64_t kLimit = 3'000'000;
  Stated model;
  AddOverload(model, 300, 1'000'000);
  Meter meter([](const Meter& own) { return own.work() > kLimit; });
  EXPECT_TRUE(absl::IsCancelled(Flatten(model.Finish(), meter).status()));
  EXPECT_LT(meter.work(), 2 * kLimit);
}

}  // namespace
}  // namespace trailbound::internal::expr
