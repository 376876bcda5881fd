// Random expressions are computed three ways: as they are drawn, by the graph, and by the functions
// that they are lowered to.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "model/evaluate.h"
#include "model/expressions/lowering.h"
#include "model/expressions/values.h"
#include "model/validate.h"
#include "tests/harness/seeds.h"

namespace trailbound::internal::expr {
namespace {

constexpr int kSamples = 10;

// A node, and its value under each sampled assignment.
struct Drawn {
  Node node;
  std::vector<int64_t> values = std::vector<int64_t>(kSamples);
};

class RandomExpressions {
 public:
  explicit RandomExpressions(int seed) : random_(seed) {
    const std::vector<std::vector<int64_t>> kinds = {{2},        {3, 4},       {2, 3, 5},
                                                     {2, 4, 80}, {2, 3, 3000}, {3000}};
    const std::vector<int64_t>& sizes = kinds[seed % kinds.size()];
    for (VarId x = 0, n = Draw(2, 8); x < n; ++x) {
      Numbering numbers = {Pick(sizes)};
      if (numbers.size > 2) numbers.first = Draw(-2, 0);
      if (numbers.size == 3 && Draw(0, 2) == 0) {
        numbers.listed = std::make_shared<std::vector<int64_t>>(std::vector<int64_t>{3, -1, 0});
      }
      problem.variables.push_back({numbers.size});
      Drawn variable = {graph.Variable(x, numbers)};
      for (int s = 0; s < kSamples; ++s) {
        samples[s].push_back(Draw(0, 30) == 0 ? numbers.size - 1
                                              : Draw(0, std::min<int64_t>(numbers.size - 1, 5)));
        variable.values[s] = numbers[samples[s].back()];
      }
      variables_.push_back(variable);
    }
  }

  int64_t Draw(int64_t low, int64_t high) {
    return std::uniform_int_distribution(low, high)(random_);
  }

  Drawn Number(int depth) {
    if (depth <= 0) return Draw(0, 5) == 0 ? Fixed(Draw(-1, 3)) : Pick(variables_);
    if (!known_.empty() && Draw(0, 5) == 0) return Pick(known_);
    const Drawn drawn = NewNumber(depth - 1);
    if (std::max(-graph[drawn.node].low, graph[drawn.node].high) > 100'000) return Number(0);
    if (Draw(0, 15) == 0) {
      const int64_t low = Draw(-3, 0);
      const int64_t high = Draw(1, 9);
      graph.Narrow(drawn.node, low, high);
      for (const Node premise : graph.TakePremises()) premises.push_back(premise);
      for (int s = 0; s < kSamples; ++s)
        defined[s] &= drawn.values[s] >= low && drawn.values[s] <= high;
    }
    return known_.emplace_back(drawn);
  }

  Drawn Condition(int depth) {
    const int64_t kind = Draw(0, depth <= 0 ? 3 : 11);
    if (kind <= 2) {
      const Drawn a = Number(depth);
      IntervalSet set;
      for (int i = 0; i <= kind; ++i) {
        const int64_t low = Draw(-2, 4);
        set.push_back(
            {Draw(0, 3) == 0 ? -kBeyond : low, Draw(0, 3) == 0 ? kBeyond : low + Draw(0, 2) / 2});
      }
      return Map(graph.Within(a.node, set), {a}, [&](auto v) {
        return std::ranges::any_of(set,
                                   [&](Interval i) { return v[0] >= i.low && v[0] <= i.high; });
      });
    }
    if (kind <= 4) {
      const Drawn a = Number(depth - 1);
      const Drawn b = Number(depth);
      if (Draw(0, 1) == 0)
        return Map(graph.Equal(a.node, b.node), {a, b}, [](auto v) { return v[0] == v[1]; });
      return Map(graph.AtMost(a.node, b.node), {a, b}, [](auto v) { return v[0] <= v[1]; });
    }
    if (kind <= 6) {
      const Drawn a = Condition(depth - Draw(0, 1));
      return Map(graph.Not(a.node), {a}, [](auto v) { return !v[0]; });
    }
    if (kind <= 10) {
      std::vector<Drawn> parts;
      for (int64_t n = Draw(2, 4); n > 0; --n) parts.push_back(Condition(depth - 1));
      if (kind <= 9)
        return Map(graph.Any(Nodes(parts)), parts, [](auto v) { return std::ranges::max(v); });
      return Map(graph.All(Nodes(parts)), parts, [](auto v) { return std::ranges::min(v); });
    }
    return Draw(0, 1) == 0 ? Schedule() : Permutation(depth - 1);
  }

  Graph graph;
  Problem problem;
  std::vector<Node> premises;  // To be required.
  std::vector<Assignment> samples = std::vector<Assignment>(kSamples);
  std::vector<int> defined = std::vector<int>(kSamples, 1);

 private:
  template <typename T>
  T Pick(const std::vector<T>& items) {
    return items[Draw(0, items.size() - 1)];
  }
  Drawn Fixed(int64_t number) {
    return {graph.Constant(number), std::vector<int64_t>(kSamples, number)};
  }
  std::vector<Drawn> Numbers(int depth, int64_t n) {
    std::vector<Drawn> list;
    for (; n > 0; --n) list.push_back(Number(Draw(0, depth)));
    return list;
  }
  static std::vector<Node> Nodes(const std::vector<Drawn>& list) {
    std::vector<Node> nodes;
    nodes.reserve(list.size());
    for (const Drawn& drawn : list) nodes.push_back(drawn.node);
    return nodes;
  }
  template <typename F>
  Drawn Map(Node node, const std::vector<Drawn>& operands, F f) {
    Drawn result = {node};
    for (int s = 0; s < kSamples; ++s) {
      std::vector<int64_t> values;
      values.reserve(operands.size());
      for (const Drawn& operand : operands) values.push_back(operand.values[s]);
      const std::optional<int64_t> value = f(values);
      defined[s] &= value.has_value();
      result.values[s] = value.value_or(0);
    }
    return result;
  }

  Drawn Combine(const std::vector<Drawn>& operands, int64_t spread) {
    std::vector<Term> terms;
    terms.reserve(operands.size());
    for (const Drawn& operand : operands)
      terms.push_back({operand.node, Draw(1 - spread, 1 + spread)});
    const int64_t constant = Draw(-2, 1);
    return Map(graph.Sum(terms, constant), operands, [&](auto v) {
      int64_t sum = constant;
      for (size_t i = 0; i < v.size(); ++i) sum += terms[i].coefficient * v[i];
      return sum;
    });
  }

  Drawn Operate(Operator op, const std::vector<Drawn>& operands) {
    return MaybeGuarded(graph.Apply(op, Nodes(operands)), operands,
                        [&](auto v) { return IntegerOperation::Apply(op, v); });
  }

  // Either leaves the premises of a new node to be required, or gives 0 where they fail.
  template <typename F>
  Drawn MaybeGuarded(Node node, const std::vector<Drawn>& operands, F f) {
    const std::vector<Node> own = graph.TakePremises();
    if (own.empty() || std::max(-graph[node].low, graph[node].high) > 100'000 || Draw(0, 1) == 0) {
      premises.insert(premises.end(), own.begin(), own.end());
      return Map(node, operands, f);
    }
    return Map(graph.Apply(Operator::kProduct, {graph.All(own), node}), operands,
               [&](auto v) { return f(std::move(v)).value_or(0); });
  }

  Drawn NewNumber(int depth) {
    std::vector<Drawn> list;
    switch (Draw(0, 9)) {
      case 0:
        return Condition(depth);
      case 1:
        for (const int64_t value = Draw(0, 1); const Drawn& x : variables_) {
          list.push_back(
              Map(graph.Between(x.node, value, value), {x}, [&](auto v) { return v[0] == value; }));
        }
        return Combine(list, 0);
      case 2:
        return Operate(static_cast<Operator>(Draw(0, 1)), Numbers(depth, Draw(1, 3)));
      case 3: {
        const Drawn core = Number(depth);
        if (Draw(0, 1) == 0) return Operate(Operator::kAbsolute, {core});
        return Operate(Operator::kMaximum, {Fixed(0), Combine({core}, 3), Combine({core}, 3)});
      }
      case 4:
        return Operate(static_cast<Operator>(Draw(3, 5)), Numbers(depth, 2));
      case 5: {
        const Drawn base = Number(0);
        const Drawn exponent = Operate(Operator::kMinimum, {Number(0), Fixed(Draw(2, 3))});
        return Operate(Operator::kPower, {base, exponent});
      }
      case 6: {
        list = Numbers(depth, Draw(2, 6));
        if (Draw(0, 1) == 0) {
          for (size_t i = 1; i < list.size(); ++i) list[i] = Fixed(Draw(-2, 6));
        }
        const std::vector<Node> nodes = Nodes(list);
        return MaybeGuarded(
            graph.Element(nodes[0], {nodes.begin() + 1, nodes.end()}), list, [](auto v) {
              return v[0] >= 0 && v[0] + 1 < std::ssize(v) ? std::optional(v[v[0] + 1])
                                                           : std::nullopt;
            });
      }
      case 7:
        list = Numbers(depth, Draw(2, 5));
        return Map(graph.Distinct(Nodes(list)), list,
                   [](auto v) { return std::set(v.begin(), v.end()).size(); });
      default:
        return Combine(Numbers(depth, Draw(1, 4)), 3);
    }
  }

  Drawn Permutation(int depth) {
    const std::vector<Drawn> list = Numbers(depth, Draw(1, 4));
    const int64_t kind = Draw(0, 2);
    if (kind == 2) {
      return Map(graph.AllDifferent(Nodes(list)), list,
                 [](auto v) { return std::set(v.begin(), v.end()).size() == v.size(); });
    }
    return Map(graph.Circuit(Nodes(list), kind == 1), list, [&](const auto& v) {
      Tour tour = {.optional_nodes = kind == 1};
      for (const int64_t next : v) tour.successors.push_back(Operand::Constant(next));
      return tour.Violation({}) == 0;
    });
  }

  Drawn Schedule() {
    const auto limit = static_cast<Tasks::Limit>(Draw(0, 2));
    std::vector<Drawn> list = {Number(0)};
    std::vector<Activity> tasks;
    for (int64_t n = Draw(1, 3); n > 0; --n) {
      const std::vector<Drawn> task = {Number(0), Number(0), Number(0),
                                       Draw(0, 1) == 0 ? Fixed(1) : Condition(0)};
      tasks.push_back({task[0].node, task[1].node, task[2].node, task[3].node});
      list.insert(list.end(), task.begin(), task.end());
    }
    return Map(graph.Tasks(limit, tasks, list[0].node), list, [&](auto v) {
      Tasks set = {.limit = limit, .capacity = Operand::Constant(v[0])};
      for (size_t i = 1; i < v.size(); i += 4) {
        if (v[i + 3] == 0) continue;
        set.tasks.push_back(
            {Operand::Constant(v[i]), Operand::Constant(v[i + 1]), Operand::Constant(v[i + 2])});
      }
      return set.Violation({}) == 0;
    });
  }

  std::mt19937_64 random_;
  std::vector<Drawn> variables_;
  std::vector<Drawn> known_;
};

// The costs of the solutions that extend an assignment of the first variables. A wide helper is
// tried only at its ends and near its node's value.
class Completions {
 public:
  Completions(const Problem& problem, const std::vector<Helper>& helpers, const Values& values)
      : problem_(problem), functions_of_(problem.variables.size()) {
    for (const Function& function : problem.functions) {
      for (const VarId x : function.scope) functions_of_[x].push_back(&function);
    }
    for (const auto& [x, node, numbers] : helpers) {
      for (ValueIndex a = 0; a < numbers.size; ++a) {
        const bool is_near = std::abs(numbers[a] - values[node]) <= 2;
        if (is_near || a < 4 || a + 2 >= numbers.size) tried_[x].push_back(a);
        if (a >= 4 && numbers.listed == nullptr && !is_near && a + 3 < numbers.size) {
          a = std::clamp(
              numbers[a] < values[node] ? values[node] - numbers.first - 3 : numbers.size, a,
              numbers.size - 3);
        }
      }
    }
  }

  std::vector<Wide> Of(Assignment assignment) {
    assignment.resize(problem_.variables.size(), kNoValue);
    Extend(assignment);
    return costs_;
  }

 private:
  void Extend(Assignment& assignment) {
    VarId best = -1;
    std::vector<ValueIndex> fewest;
    for (const auto& [x, values] : tried_) {
      if (assignment[x] != kNoValue || (best >= 0 && fewest.size() <= 1)) continue;
      std::vector<ValueIndex> allowed;
      for (const ValueIndex a : values) {
        assignment[x] = a;
        const auto forbids = [&](const Function* f) {
          return std::ranges::none_of(f->scope,
                                      [&](VarId y) { return assignment[y] == kNoValue; }) &&
                 EvaluateIn(*f, assignment) == kForbidden;
        };
        if (std::ranges::none_of(functions_of_[x], forbids)) allowed.push_back(a);
      }
      assignment[x] = kNoValue;
      if (best < 0 || allowed.size() < fewest.size())
        std::tie(best, fewest) = std::pair(x, allowed);
    }
    if (best < 0) {
      const Cost cost = TotalCost(problem_, assignment);
      if (cost < kForbidden) costs_.push_back(cost + problem_.units.offset);
      return;
    }
    for (const ValueIndex a : fewest) {
      assignment[best] = a;
      Extend(assignment);
    }
    assignment[best] = kNoValue;
  }

  const Problem& problem_;
  std::vector<std::vector<const Function*>> functions_of_;
  std::map<VarId, std::vector<ValueIndex>> tried_;
  std::vector<Wide> costs_;
};

TEST(Lowering, KeepsSolutionsAndTheirCostsOneToOne) {
  int solutions = 0;
  std::set<std::string> kinds;
  for (int seed = 0; seed < NumSeeds(1500); ++seed) {
    SCOPED_TRACE(seed);
    RandomExpressions random(seed);
    Lowering lowering(random.graph, random.problem);
    std::vector<Drawn> all;
    std::vector<Wide> costs(kSamples);
    std::vector<int> holds(kSamples, 1);
    for (int64_t n = random.Draw(1, 3); n > 0; --n) {
      const int64_t role = random.Draw(0, 2);
      const int depth = static_cast<int>(random.Draw(1, 3));
      const Drawn drawn = all.emplace_back(role == 2 ? random.Number(depth)
                                                     : random.Condition(depth - random.Draw(0, 1)));
      const Cost weight = random.Draw(-2, 5);
      role == 0 ? lowering.Require(drawn.node) : lowering.Minimize(drawn.node, weight);
      for (int s = 0; s < kSamples; ++s) {
        holds[s] &= role != 0 || drawn.values[s] == 1;
        costs[s] += role == 0 ? 0 : weight * drawn.values[s];
      }
    }
    for (const Node premise : random.premises) lowering.Require(premise);
    ASSERT_EQ(lowering.Finish(), absl::OkStatus());
    ASSERT_EQ(ValidateProblem(random.problem), absl::OkStatus());
    for (const Function& function : random.problem.functions) kinds.insert(KindOf(function));
    for (int s = 0; s < kSamples; ++s) {
      const Values values(random.graph, random.samples[s]);
      for (const Drawn& drawn : all)
        ASSERT_TRUE(!random.defined[s] || values[drawn.node] == drawn.values[s]);
      const bool is_solution = random.defined[s] && holds[s];
      const std::vector<Wide> found =
          Completions(random.problem, lowering.helpers(), values).Of(random.samples[s]);
      ASSERT_EQ(found.size(), is_solution ? 1 : 0) << "sample " << s;
      ASSERT_TRUE(!is_solution || found[0] == costs[s]) << "sample " << s;
      solutions += is_solution ? 1 : 0;
    }
  }
  EXPECT_GT(solutions, NumSeeds(1500) * kSamples / 4);
  EXPECT_GE(kinds.size(), 9);
}

class Recovery : public testing::Test {
 protected:
  std::vector<Node> Variables(int n, ValueIndex size) {
    std::vector<Node> nodes;
    for (; n > 0; --n) {
      nodes.push_back(graph.Variable(problem.num_variables(), {size}));
      problem.variables.push_back({size});
    }
    return nodes;
  }
  Node Count(std::span<const Node> nodes, int64_t low, int64_t high) {
    std::vector<Term> terms;
    for (const Node node : nodes) terms.push_back({graph.Between(node, low, high)});
    return graph.Sum(terms);
  }
  // The kinds of the functions, and a "helper" for each.
  std::multiset<std::string> Lowered() {
    EXPECT_EQ(lowering.Finish(), absl::OkStatus());
    std::multiset<std::string> kinds;
    for (const Function& function : problem.functions) kinds.insert(KindOf(function));
    for (size_t i = 0; i < lowering.helpers().size(); ++i) kinds.insert("helper");
    return kinds;
  }
  using Kinds = std::multiset<std::string>;

  Graph graph;
  Problem problem;
  Lowering lowering{graph, problem};
};

TEST_F(Recovery, DistancesOfCountsAreOneCardinality) {
  const std::vector<Node> xs = Variables(9, 4);
  for (const int64_t value : {1, 2, 3}) {
    const Node count = Count(xs, value, value);
    lowering.Minimize(graph.Apply(Operator::kMaximum,
                                  {graph.Sum({{count, -100}}, 200), graph.Sum({{count, 1}}, -2)}));
  }
  EXPECT_EQ(Lowered(), Kinds{"cardinality"});
  EXPECT_EQ(TotalCost(problem, Assignment{1, 1, 1, 1, 2, 3, 3, 0, 0}), 2 + 100);
}

TEST_F(Recovery, SlidingWindowsAreOneFunction) {
  for (const int width : {2, 5}) {
    const std::vector<Node> xs = Variables(12, 5);
    for (int i = 0; i + width <= 12; ++i) {
      lowering.Minimize(graph.Between(Count(std::span(xs).subspan(i, width), 1, 2), 2, kBeyond));
    }
  }
  EXPECT_EQ(Lowered(), (Kinds{"linear", "linear"}));
  Assignment rows = {1, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2};
  for (int i = 0; i < 12; ++i) rows.push_back(rows[i]);
  EXPECT_EQ(TotalCost(problem, rows), 1 + 2);
}

TEST_F(Recovery, ASmallTermIsATableAndEqualTablesAreShared) {
  const std::vector<Node> xs = Variables(3, 20);
  for (const int i : {0, 1}) lowering.Minimize(graph.Apply(Operator::kProduct, {xs[i], xs[i + 1]}));
  EXPECT_EQ(Lowered(), (Kinds{"table", "table"}));
  EXPECT_EQ(problem.functions[0].table(), problem.functions[1].table());
}

TEST_F(Recovery, EqualArraysAreSharedAndAnIndexPastAnEndCountsAsThatEnd) {
  const std::vector<Node> xs = Variables(2, 4);
  const Node first = graph.Lookup(xs[0], graph.Share({7, 5, 9}));
  const Node second =
      graph.Element(xs[1], {graph.Constant(7), graph.Constant(5), graph.Constant(9)});
  ASSERT_EQ(graph[second].kind, Kind::kLookup);
  EXPECT_EQ(graph.ArrayOf(first).data(), graph.ArrayOf(second).data());
  const Values values(graph, Assignment{1, 3});
  EXPECT_EQ(values[first], 5);
  EXPECT_EQ(values[second], 9);
  const std::vector<Node> premises = graph.TakePremises();
  EXPECT_EQ(std::set(premises.begin(), premises.end()),
            (std::set{graph.Between(xs[0], 0, 2), graph.Between(xs[1], 0, 2)}));
}

TEST_F(Recovery, TardinessOnAWideRangeIsASoftSum) {
  const Node start = Variables(1, 1'000'000'000'000)[0];
  lowering.Minimize(
      graph.Apply(Operator::kMaximum, {graph.Constant(0), graph.Sum({{start}}, -500)}), 3);
  EXPECT_EQ(Lowered(), Kinds{"linear"});
  EXPECT_EQ(TotalCost(problem, Assignment{600}), 300);
}

TEST_F(Recovery, ShiftedVariablesNeedNoHelpers) {
  std::vector<Node> diagonal = Variables(8, 8);
  for (int i = 0; i < 8; ++i) diagonal[i] = graph.Sum({{diagonal[i]}}, i);
  lowering.Require(graph.AllDifferent(diagonal));
  EXPECT_EQ(Lowered(), Kinds{"cardinality"});
}

TEST_F(Recovery, ADeepChainNeedsNoStack) {
  Node total = graph.Constant(0);
  for (const Node x : Variables(20'000, 5000)) {
    total = graph.Apply(Operator::kAbsolute, {graph.Difference(total, x)});
  }
  lowering.Minimize(total);
  EXPECT_GT(Lowered().count("arithmetic"), 19'000);
}

TEST_F(Recovery, OverflowIsAFaultUnlessNarrowed) {
  const std::vector<Node> xs = Variables(2, int64_t{1} << 40);
  const Node product = graph.Apply(Operator::kProduct, xs);
  graph.Sum({{product, 2}});
  EXPECT_FALSE(graph.TakeStatus().ok());
  graph.Narrow(product, 0, 1000);
  lowering.Minimize(graph.Sum({{product, 2}}));
  EXPECT_EQ(Lowered().count("arithmetic"), 1);
}

}  // namespace
}  // namespace trailbound::internal::expr
