// Random mixtures of the idioms that the rules look for, and of near misses, against brute force.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>

#include "model/rewrite/rules/rules.h"
#include "tests/harness/seeds.h"
#include "tests/model/rewrite/statement.h"

namespace trailbound::internal::rewrite {
namespace {

class RandomStatement : public Statement {
 public:
  explicit RandomStatement(int seed) : random_(seed) {
    using Idiom = void (RandomStatement::*)();
    using Self = RandomStatement;
    constexpr Idiom kIdioms[] = {&Self::AddChoice,     &Self::AddMatrix,     &Self::AddLectures,
                                 &Self::AddDefinition, &Self::AddDeviations, &Self::AddSlack,
                                 &Self::AddFlag,       &Self::AddGate,       &Self::AddSwitch,
                                 &Self::AddCases,      &Self::AddRoute,      &Self::AddAlternatives,
                                 &Self::AddMachine,    &Self::AddBins,       &Self::AddWide,
                                 &Self::AddTotals,     &Self::AddPairs};
    (this->*kIdioms[seed % std::size(kIdioms)])();
    while (num_assignments() < 150) (this->*kIdioms[Draw(3, 8)])();
    for (int64_t n = Draw(0, 3); n > 0; --n) Minimize(Number(Draw(0, 1)), Draw(-2, 3));
    if (OneIn(3)) Require(Condition(1));
    if (OneIn(6)) Tabulate(Pick(variables_));
    if (OneIn(20)) graph.Narrow(Number(1), 0, 3);
  }

 private:
  int64_t Draw(int64_t low, int64_t high) {
    return std::uniform_int_distribution(low, high)(random_);
  }
  bool OneIn(int n) { return Draw(1, n) == 1; }
  Node Pick(const std::vector<Node>& nodes) { return nodes[Draw(0, std::ssize(nodes) - 1)]; }

  Node Fresh(int64_t size) {
    Numbering numbers = {size, size > 2 ? Draw(-1, 1) : 0};
    if (size == 3 && OneIn(5))
      numbers.listed = std::make_shared<std::vector<int64_t>>(std::vector<int64_t>{3, 0, 1});
    return variables_.emplace_back(Integer(numbers));
  }
  std::vector<Node> Several(int64_t count, int64_t size) {
    std::vector<Node> nodes(count);
    for (Node& node : nodes) node = Fresh(size);
    return nodes;
  }
  Node Signed(Node condition) { return OneIn(3) ? graph.Not(condition) : condition; }
  Node Weighted(const std::vector<Node>& nodes, int64_t least) {
    std::vector<Term> terms;
    terms.reserve(nodes.size());
    for (const Node node : nodes) terms.push_back({node, Draw(least, 3)});
    return graph.Sum(terms, Draw(-1, 1));
  }

  Node Number(int64_t depth) {
    if (variables_.size() < 2) Fresh(Draw(2, 4));
    if (depth == 0) return Pick(variables_);
    const Node a = Number(depth - 1);
    const Node b = Number(0);
    switch (Draw(0, 8)) {
      case 0:
        return graph.Apply(static_cast<Operator>(Draw(0, 1)), {a, b});
      case 1:
        return graph.Apply(Operator::kAbsolute, {graph.Difference(a, b)});
      case 2:
        return graph.Apply(Operator::kProduct, {a, b});
      case 3:
        return graph.Lookup(graph.Clamp(a, 0, 3), graph.Share({Draw(0, 4), 1, Draw(-2, 2), 3}));
      case 4:
        return graph.Element(graph.Clamp(a, 0, 2), {b, Number(0), graph.Constant(1)});
      case 5:
        return Condition(depth - 1);
      default:
        return Weighted({a, b, Number(0)}, -2);
    }
  }

  Node Condition(int64_t depth) {
    if (depth > 0 && OneIn(3)) return Signed(graph.Any({Condition(depth - 1), Condition(0)}));
    const Node node = Number(depth);
    const int64_t value = Draw(graph[node].low, graph[node].high);
    return Signed(graph.Between(node, value, OneIn(3) ? value : kBeyond));
  }

  void AddChoice() {
    std::vector<Node> members = Several(Draw(3, 5), 2);
    if (OneIn(2)) Require(graph.Equal(Fresh(4), Weighted(members, 0)));
    if (OneIn(5))
      std::ranges::transform(members, members.begin(), [&](Node b) { return graph.Not(b); });
    const bool is_in_clauses = OneIn(3);
    Require(is_in_clauses ? graph.Any(members) : graph.Between(Total(members), Draw(0, 1), 1));
    for (size_t i = 0; i < members.size() && is_in_clauses; ++i) {
      for (size_t j = OneIn(10) ? 1 : 0; j < i; ++j) Imply(members[i], graph.Not(members[j]));
    }
    Minimize(Weighted(members, -3));
  }

  void AddMatrix() {
    const std::vector<std::vector<Node>> rows = {Several(3, 2), Several(3, 2), Several(3, 2)};
    const int64_t least = Draw(0, 1);
    for (int i = 0; i < 3; ++i) {
      Require(Is(Total(rows[i]), 1));
      Require(graph.Between(Total({rows[0][i], rows[1][i], rows[2][i]}), least, OneIn(8) ? 2 : 1));
      Minimize(Weighted(rows[i], 0));
    }
  }

  void AddLectures() {
    const std::vector<Node> at = Several(8, 2);
    Require(Is(Total(at), 2));
    for (int t = 0; t < 8; t += 2) Require(graph.Between(Total({at[t], at[t + 1]}), 0, 1));
    const std::vector<Node> uses = Several(2, 2);
    for (int i = 0; i < 8; ++i) {
      if (!OneIn(10)) Imply(at[i], uses[i % 2]);
    }
    Require(graph.Any(uses));
    Minimize(Total(uses), 3);
    Minimize(Weighted(at, 0));
    if (OneIn(2)) Require(graph.AtMost(Total({at[2], at[Draw(3, 4)]}), Plus(at[0], 1)));
  }

  void AddDefinition() {
    const Node value = Number(Draw(0, 2));
    Require(graph.Equal(graph.Sum({{Fresh(Draw(2, 5)), OneIn(5) ? 2 : 1}}), value));
  }

  void AddDeviations() {
    const Node value = Number(1);
    const std::vector<Node> sides = Several(2, 3);
    Require(Is(graph.Sum({{value}, {sides[0]}, {sides[1], -1}}), Draw(0, 2)));
    for (const Node side : sides) Minimize(side, Draw(-1, 4));
  }

  void AddSlack() {
    const std::vector<Node> floors = {Number(1), Number(1)};
    const std::vector<Node> guards = {Condition(0), Condition(1)};
    const int64_t sign = OneIn(3) ? -1 : 1;
    const Node slack = Fresh(Draw(3, 5));
    const auto reaches = [&](int i) {
      return graph.AtMost(floors[i], graph.Sum({{slack, sign * Draw(1, 2)}}));
    };
    if (OneIn(5)) Require(graph.Any({reaches(0), reaches(1)}));
    for (int i = 0; i < Draw(0, 2); ++i)
      OneIn(3) ? Imply(guards[i], reaches(i)) : Require(reaches(i));
    for (int i = OneIn(4) ? 0 : 3; i < 3; ++i)
      Require(graph.AtMost(graph.Sum({{floors[0], i - 3}}, -i), graph.Sum({{slack, sign}})));
    Minimize(slack, sign * Draw(0, 3));
  }

  void AddFlag() {
    const std::vector<Node> conditions = {Condition(1), Condition(0)};
    const Node load = Number(1);
    const Node flag = Signed(Fresh(2));
    for (int i = 0; i < Draw(0, 2); ++i) Imply(flag, conditions[i]);
    if (OneIn(2)) Require(graph.AtMost(load, graph.Sum({{flag, -Draw(1, 4)}}, 4)));
    OneIn(4) ? Require(graph.Any({flag, Condition(0)})) : Minimize(flag, -Draw(0, 3));
  }

  void AddGate() {
    std::vector<Node> inputs(Draw(1, 3));
    for (Node& input : inputs) input = Condition(Draw(0, 1));
    const Node output = Signed(Fresh(2));
    for (const Node input : inputs) Imply(output, OneIn(8) ? Condition(0) : graph.Not(input));
    inputs.push_back(output);
    Require(graph.Any(inputs));
    Minimize(output, Draw(-2, 2));
  }

  void AddSwitch() {
    const std::vector<Node> sides = {Number(1), Number(1)};
    const Node first = Fresh(2);
    for (const int i : {0, 1}) {
      const Node guard = Is(first, i);
      const Node excess = graph.Sum({{sides[i]}, {sides[1 - i], -1}}, Draw(0, 1));
      if (OneIn(2)) {
        Imply(guard, graph.Between(excess, -kBeyond, 0));
      } else {
        Require(graph.AtMost(excess, graph.Sum({{graph.Not(guard), Draw(1, 9)}})));
      }
    }
  }

  void AddCases() {
    const std::vector<Node> others = Several(2, 3);
    const Node x = Fresh(Draw(2, 4));
    const Node y = Fresh(6);
    const bool is_equation = OneIn(2);
    const int64_t kind = Draw(0, 3);
    const int64_t sign = OneIn(3) ? -1 : 1;
    for (int64_t a = graph[x].low; a <= graph[x].high; ++a) {
      const Node value = kind == 0   ? graph.Constant(Draw(0, 4))
                         : kind == 1 ? Plus(Pick(others), Draw(0, 2))
                         : kind == 2
                             ? Weighted({Is(others[0], Draw(0, 1)), others[1]}, 0)
                             : graph.Apply(Operator::kMaximum, {others[0], Plus(others[1], a)});
      const Node difference = graph.Sum({{y, sign}, {value, -sign}});
      if (!OneIn(10)) Imply(Is(x, a), graph.Between(difference, 0, is_equation ? 0 : kBeyond));
    }
    Minimize(y, sign * Draw(0, 2));
  }

  // Only two of the four nodes have successors of their own, to keep it small.
  void AddRoute() {
    std::vector<Node> loads(4);
    std::vector<int64_t> demands(4);
    for (Node& load : loads) load = variables_.emplace_back(Integer(0, 2 + (&load == &loads[2])));
    for (int64_t& demand : demands) demand = Draw(0, 1);
    for (int i = 0; i < 2; ++i) {
      const Node next = variables_.emplace_back(Integer(0, 4));
      for (int j = 0; j < 4; ++j) {
        const int64_t step = OneIn(12) ? 2 : demands[j];
        if (j != i) Imply(Is(next, j), graph.AtMost(Plus(loads[i], step), loads[j]));
      }
      Minimize(graph.Lookup(next, graph.Share({5, 3, 0, 1, 4})));
    }
  }

  void AddAlternatives() {
    const Node mode = Fresh(2);
    const std::vector<Node> starts = Several(4, 4);
    const Node one = graph.Constant(1);
    for (const int k : {0, 1}) {
      const Node present = Is(mode, k);
      Imply(present, graph.Equal(starts[k], Plus(starts[2], Draw(0, 1))));
      const std::vector<expr::Activity> tasks = {
          {starts[k], graph.Constant(k + 1), one, OneIn(8) ? one : present},
          {starts[3], one, one, one}};
      Require(graph.Tasks(Tasks::Limit::kNoOverlap, tasks, one));
    }
    Minimize(starts[2], Draw(-1, 1));
  }

  void AddMachine() {
    const std::vector<Node> starts = Several(4, Draw(4, 6));
    const bool is_unit = OneIn(2);
    const bool by_tasks = OneIn(3);
    std::vector<int64_t> gaps(4);
    for (int64_t& gap : gaps) gap = is_unit ? 1 : Draw(1, 2);
    const Node one = graph.Constant(1);
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < i; ++j) {
        const int64_t gap = OneIn(20) ? 2 : gaps[i];
        if (OneIn(20)) continue;
        const std::vector<expr::Activity> pair = {{starts[i], graph.Constant(gap), one, one},
                                                  {starts[j], graph.Constant(gaps[j]), one, one}};
        Require(by_tasks  ? graph.Tasks(Tasks::Limit::kNoOverlap, pair, one)
                : is_unit ? graph.Not(graph.Equal(starts[i], starts[j]))
                          : graph.Any({graph.AtMost(Plus(starts[i], gap), starts[j]),
                                       graph.AtMost(Plus(starts[j], gaps[j]), starts[i])}));
      }
    }
  }

  void AddBins() {
    const int64_t width = Draw(1, 2);
    std::vector<Node> items(2 + (width == 1 ? 1 : 0));
    for (Node& item : items)
      item = variables_.emplace_back(Integer(0, 3 * width - 1 + (OneIn(8) ? 1 : 0)));
    const int64_t kind = Draw(0, 2);
    std::vector<Node> used;
    for (int b = 0; b < 3; ++b) {
      std::vector<Node> inside;
      for (const Node item : items) {
        if (!OneIn(15)) inside.push_back(graph.Between(item, b * width, (b + 1) * width - 1));
      }
      used.push_back(Fresh(2));
      const Node load = kind == 0 ? Total(inside) : Weighted(inside, 1);
      Require(graph.AtMost(load, graph.Sum({{used.back(), kind == 0 ? 1 : 5}})));
    }
    Minimize(
        kind == 2 ? graph.Apply(Operator::kMaximum, {Total(used), graph.Constant(2)}) : Total(used),
        2);
  }

  void AddTotals() {
    const std::vector<Node> inputs = Several(3, 3);
    const std::vector<Node> totals = Several(2, 2);
    for (const int i : {0, 1}) {
      std::vector<Node> tests;
      tests.reserve(inputs.size());
      for (const Node input : inputs)
        tests.push_back(graph.AtMost(Plus(input, Draw(0, 1)), Pick(inputs)));
      Require(graph.Equal(totals[i], Total(tests)));
    }
    const Node both = Fresh(2);
    Require(graph.AtMost(Total(totals), Plus(both, Draw(0, 1))));
    Minimize(both);
  }

  // Shifts with skills, which stay out of the other idioms' reach but by chance.
  void AddPairs() {
    std::vector<Node> staff;
    for (const Node shift : Several(3, 3)) {
      const Node skill = OneIn(6) ? Fresh(2) : Integer(0, Draw(1, 2));
      staff.push_back(graph.All({Is(shift, Draw(0, 1)), Signed(Is(skill, Draw(0, 1)))}));
      if (OneIn(3)) Minimize(skill, Draw(-1, 1));
      if (OneIn(3)) Require(graph.AtMost(skill, Plus(shift, 1)));
    }
    Minimize(graph.Apply(Operator::kAbsolute, {Plus(Total(staff), -Draw(1, 2))}));
  }

  void AddWide() {
    const Node limit = Fresh(3);
    const Node x = variables_.emplace_back(Integer(-10, 1100));
    Require(graph.Between(graph.Sum({{x, Draw(1, 3)}, {limit, -Draw(5, 9)}}), Draw(-40, 20),
                          Draw(15, 60)));
    Minimize(graph.Apply(Operator::kAbsolute, {Plus(x, -Draw(0, 30))}));
  }

  std::mt19937_64 random_;
  std::vector<Node> variables_;
};

TEST(RewriteTest, KeepsSolutionsAndCostsOfRandomModels) {
  constexpr int kFewestSeeds = 800;  // So that every rule applies.
  std::set<std::string> applied;
  for (int seed = 0; seed < std::max(NumSeeds(kFewestSeeds), kFewestSeeds); ++seed) {
    SCOPED_TRACE(seed);
    RandomStatement statement(seed);
    const Problem& stated = statement.Finish();
    const std::optional<Rewritten> rewritten = RewriteFully(stated);
    if (!rewritten) continue;
    std::string rules;
    for (const Finding& finding : rewritten->findings) {
      applied.insert(finding.what);
      rules += finding.rule + " ";
    }
    SCOPED_TRACE(rules);
    ASSERT_NO_FATAL_FAILURE(ExpectSameProblem(stated, *rewritten));
  }
  for (const Rule& rule : kRules) EXPECT_TRUE(applied.contains(rule.finds)) << rule.name;
}

}  // namespace
}  // namespace trailbound::internal::rewrite
