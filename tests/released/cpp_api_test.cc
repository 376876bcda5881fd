// A program written against version 0.1, which uses every name in its headers. Never update it.
#include <gtest/gtest.h>

#include <atomic>
#include <set>
#include <sstream>

#include "trailbound/engine.h"
#include "trailbound/io.h"
#include "trailbound/solve.h"
#include "trailbound/testing.h"

namespace {

namespace tb = trailbound;
using Values = std::vector<tb::Value>;

tb::Model ThreeVariables() {
  tb::Model model = *tb::Model::Create({.name = "m", .maximize = false, .decimals = 1});
  EXPECT_TRUE(model.AddVariable("a", {1, 2, 3}).ok() && model.AddRangeVariable("b", 1, 3).ok() &&
              model.AddRangeVariable("c", 1, 3).ok());
  return model;
}

constexpr tb::Var kA(0), kB(1), kC(2);
static_assert(kA < kB && kC == tb::Var(2) && tb::Var().index() == -1);
static_assert(tb::Literal{.variable = kA, .value = 1} < tb::Literal{kA, 2});

TEST(Released, Costs) {
  const tb::Cost cost = tb::Cost::Decimal(25, 1);
  std::ostringstream out;
  out << cost + 1 + tb::Cost();
  EXPECT_EQ(out.str(), "3.5");
  EXPECT_TRUE(cost == 2.5 && cost < tb::Cost::Forbidden() && cost.decimals() == 1);
  EXPECT_TRUE(cost.Scaled(tb::Cost::kMaxDecimals) > tb::Cost::Digits{25} && !cost.ToInteger());
  EXPECT_TRUE(tb::Cost::Parse("-inf").is_forbidden() && tb::Cost::Parse("1e-19").is_nan());
  EXPECT_TRUE(cost.ToDouble() == 2.5 && cost.ToString() == "2.5" && !tb::Version().empty());
}

TEST(Released, Functions) {
  const std::vector<tb::Var> x = {kA, kB, kC};
  const auto least = [](std::span<const std::vector<tb::PricedValue>> choices) {
    const auto [value, price] = choices[0][0];
    return price + -1000 * value;
  };
  const std::vector<tb::CostFunction> functions = {
      tb::Table{.scope = {kA}, .costs = {5, -0.5, 7}},
      tb::SparseTable{.scope = {kA},
                      .entries = {tb::SparseTable::Entry{.values = {2}, .cost = 9}},
                      .default_cost = 1},
      tb::AllDifferent{.scope = x, .weight = 15, .per_pair = true},
      tb::Cardinality{
          .scope = x,
          .counts = {tb::Cardinality::Count{
              .value = 2, .low = 0, .high = 1, .shortage_factor = 1, .excess_factor = 3}},
          .weight = 2,
          .per_variable = false},
      tb::VariableCardinality{
          .scope = {kA, kB},
          .counts = {tb::VariableCardinality::Count{.values = Values{1, 2}, .variable = kC}},
          .weight = 4},
      tb::Same{.left = {kA, kB}, .right = {kB, kC}, .weight = 3},
      tb::Among{.scope = x,
                .values = Values{2},
                .low = 0,
                .high = 0,
                .weight = 1,
                .shape = tb::Shape::kQuadratic,
                .window = 0},
      tb::DistinctValues{.scope = x, .low = 3, .high = tb::kNoHigh, .weight = 8},
      tb::Sum{.scope = x,
              .coefficients = {1, 1, 1},
              .low = tb::kNoLow,
              .high = 3,
              .weight = 10,
              .shape = tb::Shape::kLinear,
              .window = 2},
      tb::Linear{.terms = {tb::Linear::Term{.variable = kA, .value = 2, .coefficient = 4}},
                 .low = 0,
                 .high = 1,
                 .weight = 11,
                 .shape = tb::Shape::kStep},
      tb::Cumulative{.tasks = {tb::Cumulative::Task{.start = kA, .duration = 2, .demand = 2}, {kC}},
                     .capacity = 2,
                     .weight = 12},
      tb::Regular{
          .scope = x,
          .starts = {tb::Regular::State{.state = 0, .cost = 1}},
          .finals = {{0}},
          .transitions = {tb::Regular::Transition{.from = 0, .value = 2, .to = 0, .cost = 0}},
          .weight = 20,
          .edit = false},
      tb::Grammar{.scope = x,
                  .terminals = {tb::Grammar::Terminal{.head = 0, .value = 3, .cost = 0}},
                  .pairs = {tb::Grammar::Pair{.head = 0, .left = 0, .right = 0, .cost = 1}},
                  .start = 0,
                  .weight = 30},
      tb::Extremum{.scope = {kA, kB}, .costs = {{1, 2, 3}, {4, 5, 6}}, .smallest = true},
      tb::Custom{.scope = x,
                 .cost = [](std::span<const tb::Value> v) { return tb::Cost(v[2]); },
                 .minimum = least}};
  tb::Model model = ThreeVariables();
  for (const tb::CostFunction& function : functions) ASSERT_TRUE(model.Add(function, "f").ok());
  const auto [total, by_function, constant] = *model.Evaluate(Values{2, 2, 3});
  EXPECT_EQ(by_function,
            (std::vector<tb::Cost>{-0.5, 9, 15, 6, 4, 3, 4, 8, 30, 11, 12, 21, 62, 2, 3}));
  EXPECT_EQ(tb::Evaluation({.total = total, .by_function = {}, .constant = constant}).total, 189.5);
  const auto [name, kind, scope] = *model.Function(model.num_functions() - 1);
  EXPECT_EQ(tb::FunctionInfo({.name = name, .kind = kind, .scope = scope}).scope, x);
  EXPECT_TRUE(tb::CompareWithBruteForce(model, {}, 1).ok());
  const auto make = [](const std::vector<tb::Var>& some) { return tb::AllDifferent{some, 1}; };
  const tb::TestNetworks networks = {
      .count = 1, .arity = 2, .values = {0, 1}, .decimals = 0, .seed = 1};
  EXPECT_TRUE(tb::TestCostFunction(make, networks).ok());
}

TEST(Released, ModelsAndFiles) {
  tb::Model model;
  const tb::Var x = *model.AddEnumVariable("x", {"red", "green"});
  ASSERT_TRUE(model.Add(tb::Table{{x}, {4, 3}}).ok());
  const std::string stem = testing::TempDir() + "released";
  ASSERT_TRUE(tb::WriteModel(model, stem + ".cfn").ok());
  ASSERT_TRUE(tb::WriteModel(model, stem + ".wcsp", tb::WriteOptions{.drop_names = true}).ok());
  ASSERT_TRUE(tb::WriteSolution(model, Values{1}, stem + ".sol").ok());
  const tb::Model read = *tb::ReadModel(stem + ".cfn", "cfn");
  EXPECT_EQ(*tb::ReadSolution(read, stem + ".sol"), Values{1});
  EXPECT_TRUE(*read.FindVariable("x") == x && *read.Name(x) == "x" &&
              *read.ValueName(x, 1) == "green");
  EXPECT_EQ(*read.Values(x), (Values{0, 1}));
  EXPECT_EQ(tb::ParseModel("p cnf 3 1\n1 0\n")->num_variables(), 3);
  const tb::ModelOptions given = ThreeVariables().options();
  EXPECT_TRUE(given.name == "m" && !given.maximize && given.decimals == 1);
  const auto [drop_names] = tb::WriteOptions();
  EXPECT_FALSE(drop_names);
}

TEST(Released, Solving) {
  tb::Model model = ThreeVariables();
  ASSERT_TRUE(model.Add(tb::AllDifferent{{kA, kB, kC}}).ok() &&
              model.Add(tb::Table{{kA}, {3, 2, 1}}).ok());
  const std::atomic<bool> cancel = false;
  int found = 0;
  tb::Options options = {
      .consistency = tb::Consistency::kAuto,
      .lp = tb::LpMode::kAuto,
      .conjoin = tb::Conjoin::kAuto,
      .osac = false,
      .search = tb::Search::kAuto,
      .kernel = tb::Kernel::kAuto,
      .upper_bound = 3,
      .start = Values{1, 1, 1},
      .dac_order = {kC, kB, kA},
      .seed = 1,
      .threads = 1,
      .checkpoint = "",
      .time_limit = 100,
      .node_limit = 1000,
      .memory_limit = int64_t{1} << 36,
      .cancel = &cancel,
      .on_solution = [&](const tb::Solution&, const tb::Progress&) { ++found; },
      .on_bound =
          [](const tb::Progress& now) {
            const auto& [cost, bound, nodes, backtracks, seconds] = now;
            EXPECT_TRUE(bound <= cost.value_or(3) && nodes >= 0 && backtracks >= 0 && seconds >= 0);
          },
      .on_tick = [](const tb::Progress& now) { EXPECT_GE(now.seconds, 0); },
      .on_note = [](std::string_view note) { EXPECT_FALSE(note.empty()); },
      .branch = [](const tb::Node& node) -> std::optional<tb::Literal> {
        const Values left = *node.Domain(kB);
        EXPECT_LE(node.Bound(), node.Bound() + *node.UnaryCost(kB, left[0]));
        return left.size() > 1 ? std::optional(tb::Literal{kB, left[0]}) : std::nullopt;
      }};
  const tb::Result result = *tb::Solve(model, options);
  const tb::Solution& best = *result.solution;
  EXPECT_TRUE(result.outcome == tb::Outcome::kOptimal && best.cost == 1 && result.bound == 1 &&
              best.values[0] == 3);
  const tb::Result rebuilt = {.outcome = result.outcome,
                              .solution = tb::Solution{.values = best.values, .cost = best.cost},
                              .bound = result.bound,
                              .nodes = result.nodes,
                              .backtracks = result.backtracks,
                              .seconds = result.seconds,
                              .checkpoint = result.checkpoint};
  EXPECT_EQ((*rebuilt.solution)[kA], 3);

  options.start.reset();
  found = 0;
  EXPECT_TRUE(tb::Enumerate(model, options).ok() && found == 4);
  EXPECT_EQ(tb::RootBound(model)->bound, 1);
  EXPECT_EQ(*tb::FindConflict(model, {.upper_bound = 1}), std::vector<int>{1});
  const tb::OsacResult moved = *tb::ApplyOsac(model);
  const auto& [same, scale, root] = moved;
  EXPECT_TRUE(*moved.model.Name(*model.FindVariable("a")) == "a" && moved.scale == scale &&
              moved.root.bound == 1);
}

template <typename Enum>
void ExpectChoices(const char* name, Enum tb::Options::*field, const std::vector<Enum>& choices,
                   const char* words) {
  std::istringstream in(words);
  for (const Enum choice : choices) {
    std::string word;
    tb::Options options;
    in >> word;
    EXPECT_TRUE(tb::SetOption(options, name, word).ok() && options.*field == choice) << word;
  }
}

TEST(Released, Choices) {
  using C = tb::Consistency;
  using L = tb::LpMode;
  using J = tb::Conjoin;
  using S = tb::Search;
  using K = tb::Kernel;
  ExpectChoices<C>("consistency", &tb::Options::consistency,
                   {C::kAuto, C::kNode, C::kZeroInverse, C::kStrongZeroInverse, C::kArc,
                    C::kFullDirectional, C::kExistential},
                   "auto nc 0ic strong-0ic gac fdgac edgac");
  ExpectChoices<L>("lp", &tb::Options::lp, {L::kAuto, L::kOff, L::kDual, L::kRelaxed, L::kExact},
                   "auto off dual relaxed exact");
  ExpectChoices<J>("conjoin", &tb::Options::conjoin, {J::kAuto, J::kNone, J::kGlobals, J::kAll},
                   "auto none globals all");
  ExpectChoices<S>("search", &tb::Options::search,
                   {S::kAuto, S::kBestFirst, S::kDepthFirst, S::kPlain, S::kPlainDom, S::kLns},
                   "auto hbfs dfs plain plain-dom lns");
  ExpectChoices<K>("kernel", &tb::Options::kernel, {K::kAuto, K::kPortable, K::kAvx2, K::kAvx512},
                   "auto portable avx2 avx512");
  std::set<std::string_view> listed;
  for (const tb::OptionInfo& info : tb::ListOptions()) {
    const auto [name, argument, help] = info;
    EXPECT_TRUE(info.argument == argument && !info.help.empty() && listed.insert(info.name).second);
  }
  for (const char* name : {"time-limit", "node-limit", "memory-limit", "upper-bound", "threads",
                           "checkpoint", "seed", "osac", "dac-order"}) {
    EXPECT_TRUE(listed.contains(name)) << name;
  }
  EXPECT_EQ(tb::ToString(tb::Outcome::kInfeasible), "infeasible");
  EXPECT_EQ(tb::ToString(tb::Outcome::kFeasible), "feasible");
  EXPECT_EQ(tb::ToString(tb::Outcome::kUnknown), "unknown");
}

TEST(Released, TheEngine) {
  tb::Model model = ThreeVariables();
  ASSERT_TRUE(model.Add(tb::AllDifferent{{kA, kB, kC}, 25, true}).ok());
  tb::Engine engine = *tb::Engine::Create(model);
  ASSERT_TRUE(engine.Push().ok() && engine.Assign(kA, 1).ok() && engine.Remove(kC, 2).ok() &&
              engine.Restrict(kB, Values{1, 2}).ok() && engine.SetUpperBound(25).ok());
  EXPECT_TRUE(*engine.Propagate() && engine.level() == 1 && engine.Domain(kB)->back() == 2);
  EXPECT_TRUE(engine.UnaryCost(kC, 2)->is_forbidden() && engine.Pop().ok());
  EXPECT_TRUE(*engine.SetDomains(std::vector<Values>{{1}, {1}, {1, 2, 3}}, 50));
  EXPECT_EQ(*engine.Bound(), 25);
  EXPECT_EQ(*engine.Removed(), (std::vector<tb::Literal>{{kC, 1}}));
}

}  // namespace
