#include "model/expressions/impose.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "model/evaluate.h"
#include "model/expressions/globals.h"

namespace trailbound::internal::expr {
namespace {

// A variable with more values than this is likely a time or an amount, best kept as an interval.
constexpr int64_t kFewValues = 64;

// Whether the nodes have so many more values than there are nodes that listing those is a waste.
bool AreFarApart(Helpers& helpers, std::span<const Node> nodes) {
  constexpr int64_t kValuesPerNode = 8;
  Wide values = 0;
  for (const Node node : nodes) {
    const Entry& entry = helpers.graph()[node];
    values += std::min(entry.tuples, entry.high - entry.low + 1);
  }
  const int64_t n = std::ssize(nodes);
  return !helpers.AreListable(nodes) ||
         values > Wide{n} * std::max(kSmallDomain / 4, kValuesPerNode * n);
}

class Imposer {
 public:
  Imposer(Helpers& helpers, Cost weight)
      : helpers_(helpers), graph_(helpers.graph()), sink_(helpers.sink()), weight_(weight) {}

  void Run(Node condition) {
    std::set<Node> seen;  // Of the parts of a conjunction, which may be shared.
    for (open_ = {{condition, {}}}; !open_.empty();) {
      const auto [next, when] = open_.back();
      open_.pop_back();
      sink_.Poll(kWorkPerNode * (4 + std::ssize(graph_[graph_.TestOf(next).first].operands)));
      when_ = when;
      if (when.variable || seen.insert(next).second) Lower(next);
    }
  }

 private:
  bool is_hard() const { return weight_ == kForbidden; }

  void Lower(Node condition) {
    const auto [tested, set] = graph_.TestOf(condition);
    const Entry& entry = graph_[tested];
    const std::optional<Test> direct = helpers_.DirectTest(condition);
    const bool is_unary = !when_.variable && sink_.IsUnary(condition);
    if (direct && (!is_unary || graph_[condition].tuples > kFewValues)) return AddClause({*direct});
    if (is_unary) return AddTable(condition);
    if (helpers_.Find(tested)) return Confine(condition);

    if (const std::vector<Node> parts = Parts(condition, /*all=*/true);
        is_hard() && !parts.empty()) {
      for (const Node part : parts) open_.emplace_back(part, when_);
    } else if (const std::vector<Node> ways = Ways(condition); !ways.empty()) {
      LowerClause(condition, ways);
    } else if (entry.kind == Kind::kSum) {
      LowerSum(condition);
    } else if (!TryGlobal(tested, set) && !TryTable(condition)) {
      Confine(condition);
    }
  }

  // The conditions of which this one says that all hold, or that some do; none if it does not.
  std::vector<Node> Parts(Node condition, bool all) {
    const auto [tested, set] = graph_.TestOf(condition);
    const Entry& entry = graph_[tested];
    std::vector<Node> parts;
    if (set.size() != 1) return parts;
    const int64_t low = set[0].low;
    const int64_t high = set[0].high;
    if (entry.kind == Kind::kOperation && entry.op() <= Operator::kMaximum && all) {
      // A maximum's upper limit holds of each operand, and then its lower one may be a given.
      const bool is_max = entry.op() == Operator::kMaximum;
      const auto settles = [&](Node n) {
        return is_max ? graph_[n].low >= low : graph_[n].high <= high;
      };
      if (std::ranges::none_of(entry.operands, settles)) return parts;
      for (const Node operand : entry.operands) {
        parts.push_back(graph_.Between(operand, is_max ? -kBeyond : low, is_max ? high : kBeyond));
      }
    }
    if (entry.kind != Kind::kSum) return parts;

    Interval reach = {entry.numbers.back(), entry.numbers.back()};
    int64_t step = kBeyond;  // The least that the sum is from an end, once any term leaves its own.
    for (size_t i = 0; i < entry.operands.size(); ++i) {
      const Entry& term = graph_[entry.operands[i]];
      if (!all && term.high - term.low > 1) return parts;
      reach.low += entry.numbers[i] * (entry.numbers[i] > 0 ? term.low : term.high);
      reach.high += entry.numbers[i] * (entry.numbers[i] > 0 ? term.high : term.low);
      step = std::min(step, std::abs(entry.numbers[i]));
    }
    // A conjunction holds every term at one end, and a disjunction excludes just that.
    const bool has_low = low <= reach.low;
    const bool has_high = high >= reach.high;
    const bool at_low = all ? has_low && high >= reach.low && high - reach.low < step
                            : has_high && !has_low && low - reach.low <= step;
    const bool at_high = all ? has_high && low <= reach.high && reach.high - low < step
                             : has_low && !has_high && reach.high - high <= step;
    for (size_t i = 0; i < entry.operands.size() && (at_low || at_high); ++i) {
      const Entry& term = graph_[entry.operands[i]];
      const int64_t end = (entry.numbers[i] > 0) == at_low ? term.low : term.high;
      const Node stays = graph_.Between(entry.operands[i], end, end);
      parts.push_back(all ? stays : graph_.Not(stays));
    }
    return parts;
  }

  // Whether others use what the condition tests, or the condition, or its negation.
  bool IsShared(Node condition) {
    const Node tested = graph_.TestOf(condition).first;
    return graph_[tested].uses > 2 ||
           graph_[condition].uses + graph_[graph_.Not(condition)].uses > 1;
  }

  // A disjunction's literals, with those of the disjunctions in it.
  std::vector<Node> Ways(Node condition) {
    std::vector<Node> open = Parts(condition, /*all=*/false);
    std::set<Node> seen;
    std::vector<Node> ways;
    while (!open.empty()) {
      const Node way = open.back();
      open.pop_back();
      sink_.Poll();
      if (!seen.insert(way).second) continue;
      const Entry& tested = graph_[graph_.TestOf(way).first];
      const bool is_own = !sink_.IsUnary(way) && !helpers_.DirectTest(way) &&
                          (tested.operands.size() <= 2 || !IsShared(way)) &&
                          seen.size() < kSmallRule;
      const std::vector<Node> inner = is_own ? Parts(way, /*all=*/false) : std::vector<Node>();
      if (inner.empty()) ways.push_back(way);
      open.insert(open.end(), inner.begin(), inner.end());
    }
    std::ranges::sort(ways);
    return ways;
  }

  void LowerClause(Node condition, const std::vector<Node>& ways) {
    std::vector<Test> tests;
    std::vector<Node> others;
    int64_t most_values = 0;
    bool is_listed = !when_.variable;
    for (const Node way : ways) {
      const std::optional<Test> test = helpers_.DirectTest(way);
      test ? tests.push_back(*test) : others.push_back(way);
      is_listed = is_listed && sink_.IsUnary(way);
      most_values = std::max(most_values, graph_[way].tuples);
    }
    if (is_listed && most_values > 2 && (most_values <= kFewValues || !others.empty())) {
      Flat sum;
      for (const Node way : ways) sum.terms.push_back({way});
      if (helpers_.NeedsIndicators(sum)) {
        std::optional<Function> alone;
        if (others.empty()) alone = Clause(tests).value();
        return helpers_.AddRow(sum, {{}, 1, kMaxRowSum, weight_, 0}, std::move(alone));
      }
    }
    if ((!is_hard() || !others.empty()) && graph_[condition].support.size() <= 3 &&
        TryTable(condition))
      return;
    if (tests.size() == 1 && tests[0].variable && others.size() == 1 && !when_.variable) {
      open_.emplace_back(others[0], tests[0].Negated());
      return;
    }
    for (const Node way : others) tests.push_back(helpers_.TestOf(way));
    AddClause(tests);
  }

  void LowerSum(Node condition) {
    const auto [tested, set] = graph_.TestOf(condition);
    const Flat sum = helpers_.Flatten(tested);
    const bool is_listed = helpers_.NeedsIndicators(sum);
    const auto is_variable = [&](const Term& term) { return helpers_.Find(term.node).has_value(); };
    const bool is_plain = std::ranges::all_of(sum.terms, is_variable);
    const bool is_row = set.size() == 1 && !when_.variable;
    const bool is_best_as_it_is =
        is_hard() && is_plain && (set.size() == 1 || sum.terms.size() > 2);
    if (!is_best_as_it_is && !(is_row && is_listed) && TryTable(condition)) return;
    if (is_row) {
      // A side that the terms cannot cross is left open, for the pool to fill.
      Interval reach = {Clamped(sum.constant), Clamped(sum.constant)};
      for (const auto& [node, factor] : sum.terms) {
        const Entry& term = graph_[helpers_.Find(node).value_or(node)];
        reach.low = Clamped(reach.low + Wide{factor} * (factor > 0 ? term.low : term.high));
        reach.high = Clamped(reach.high + Wide{factor} * (factor > 0 ? term.high : term.low));
      }
      const bool has_low = set[0].low > reach.low;
      const bool has_high = set[0].high < reach.high;
      if (!has_low && !has_high) return;
      return helpers_.AddRow(sum, {{},
                                   has_low ? set[0].low : -kMaxRowSum,
                                   has_high ? set[0].high : kMaxRowSum,
                                   has_low ? weight_ : 0,
                                   has_high ? weight_ : 0,
                                   is_hard() ? Row::Shape::kLinear : Row::Shape::kStep});
    }
    const std::optional<Interval> gap = OnlyGap(graph_[tested], set);
    if (is_listed || (set.size() > 1 && !gap)) return Confine(condition);
    helpers_.AddComparison(sum, gap.value_or(set[0]), gap ? Test().Negated() : Test(), weight_,
                           when_);
  }

  bool TryGlobal(Node tested, const IntervalSet& set) {
    const Entry& entry = graph_[tested];
    if (!IsGlobal(entry)) return false;
    if (IsGlobalRule(entry) && set[0].low == 1) {
      AddGlobalRule(entry);
    } else if (entry.kind == Kind::kDistinct && set[0].low >= std::ssize(entry.operands) &&
               AreFarApart(helpers_, OperandsOf(entry))) {
      AddInstants(entry);
    } else if (entry.kind == Kind::kDistinct && is_hard() && !when_.variable && set.size() == 1 &&
               helpers_.AreListable(OperandsOf(entry))) {
      AddDistinctPenalty(helpers_, tested, {{}, set[0].low, set[0].high, kForbidden, kForbidden});
    } else {
      open_.emplace_back(graph_.Within(Expansion(graph_, sink_, tested), set), when_);
    }
    return true;
  }

  void AddRule(Positions& place, Form form) {
    const Enforcement enforcement = {weight_, place(when_)};
    sink_.Add(build::Rule(place.Finish(), std::move(form), enforcement));
  }

  void AddGlobalRule(const Entry& entry) {
    Positions place(helpers_);
    const auto number = [&](size_t i) { return place(entry.operands[i]); };
    const auto condition = [&](size_t i) { return place(helpers_.TestOf(entry.operands[i])); };
    AddRule(place, RuleOf(entry, number, condition));
  }

  // Numbers differ just when tasks of length 1 that start at them do not overlap. That lists no
  // value, and edge finding on such tasks is reasoning on Hall intervals.
  void AddInstants(const Entry& distinct) {
    Positions place(helpers_);
    Tasks form = {.limit = Tasks::Limit::kNoOverlap};
    for (const Node operand : distinct.operands)
      form.tasks.push_back({place(operand), Operand::Constant(1)});
    AddRule(place, std::move(form));
  }

  // Imposes the condition on the variable of what it tests.
  void Confine(Node condition) {
    const auto [tested, set] = graph_.TestOf(condition);
    const Node variable = helpers_.VariableOf(tested);
    if (const std::optional<Test> test = helpers_.Express(variable, set)) return AddClause({*test});
    if (set.size() == 1)
      return helpers_.AddComparison({{{variable, 1}}}, set[0], {}, weight_, when_);
    const Node inside = graph_.Within(variable, set);
    if (!when_.variable && sink_.IsUnary(inside)) return AddTable(inside);
    if (!is_hard()) return AddClause({helpers_.TestOf(inside)});
    for (const Interval& gap : Complement(set)) {
      sink_.Poll();
      AddClause({*helpers_.Express(variable, {{-kBeyond, gap.low - 1}}),
                 *helpers_.Express(variable, {{gap.high + 1, kBeyond}})});
    }
  }

  bool TryTable(Node condition) {
    const bool is_pair = graph_[condition].support.size() <= 2;
    const int64_t limit = !is_hard() && is_pair   ? kSmallPair
                          : !is_hard() || is_pair ? kSmallTable
                                                  : kSmallRule;
    if (when_.variable) return false;
    if (helpers_.TryTableOnInputs(condition, price())) return true;
    if (!sink_.Fits(condition, limit)) return false;
    AddTable(condition);
    return true;
  }

  Price price() const { return Price::OfRule(weight_); }
  void AddTable(Node condition) { sink_.AddTable(condition, price()); }

  build::Result Clause(const std::vector<Test>& tests) {
    Positions place(helpers_);
    std::vector<Condition> conditions;
    conditions.reserve(tests.size());
    for (const Test& test : tests) conditions.push_back(place(test));
    return build::Rule(place.Finish(), ClauseOf{{}, std::move(conditions)}, {weight_});
  }

  void AddClause(std::vector<Test> tests) {
    tests.push_back(when_.Negated());
    const auto always = [](const Test& test) {
      return !test.variable && test.relation == Test().relation;
    };
    if (std::ranges::any_of(tests, always)) return;
    std::erase_if(tests, [](const Test& test) { return !test.variable; });
    if (tests.empty()) return sink_.AddConstant(price().Of(0));
    build::Result clause = Clause(tests);
    if (!clause.ok() || is_hard() || tests.size() > 3) return sink_.Add(std::move(clause));
    const std::vector<int> sizes = sink_.problem().SizesOf(clause->scope);
    if (NumTuples(sizes) > kFewValues) return sink_.Add(std::move(clause));
    sink_.AddShared(clause->scope, Tabulate(*clause, sizes));
  }

  Helpers& helpers_;
  Graph& graph_;
  Sink& sink_;
  Cost weight_;
  std::vector<std::pair<Node, Test>> open_;  // Conditions, and when each is to hold.
  Test when_;                                // Of the one at hand.
};

}  // namespace

void Impose(Helpers& helpers, Node condition, Cost weight) {
  Imposer(helpers, weight).Run(condition);
}

void BoundCountsOfDifferent(Helpers& helpers, std::span<const Node> required) {
  Graph& graph = helpers.graph();
  std::unordered_map<Node, std::vector<Node>> groups;  // The all-differents that a node is in.
  for (const Node condition : required) {
    const auto [tested, set] = graph.TestOf(condition);
    const Entry& entry = graph[tested];
    if (entry.kind != Kind::kDistinct || set[0].low < std::ssize(entry.operands)) continue;
    // It must get its own form, since its expansion would rest on these very counts.
    if (entry.uses > 1 || graph[condition].uses > 0 || helpers.Find(tested) ||
        !helpers.AreListable(OperandsOf(entry))) {
      continue;
    }
    for (const Node operand : entry.operands) groups[operand].push_back(tested);
  }
  for (int i = groups.empty() ? 0 : graph.size(); i-- > 0;) {
    const Entry& sum = graph[Node{i}];
    helpers.sink().Poll(kWorkPerNode / 10 * (1 + std::ssize(sum.operands)));
    if (sum.kind != Kind::kSum || sum.operands.size() < 2) continue;
    const Entry& first = graph[sum.operands[0]];
    if (first.kind != Kind::kWithin || first.numbers.front() != first.numbers.back() ||
        !groups.contains(first.operands[0])) {
      continue;
    }
    const auto holds_all = [&](Node group) {
      for (size_t k = 0; k < sum.operands.size(); ++k) {
        const Entry& term = graph[sum.operands[k]];
        if (sum.numbers[k] != 1 || term.kind != Kind::kWithin || term.numbers != first.numbers ||
            !std::ranges::binary_search(graph[group].operands, term.operands[0])) {
          return false;
        }
      }
      return true;
    };
    if (std::ranges::any_of(groups[first.operands[0]], holds_all)) {
      graph.Assume(graph.Between(Node{i}, 0, 1));
    }
  }
}

void AddDistinctPenalty(Helpers& helpers, Node node, const Row& goal) {
  const build::Scope scope = helpers.ScopeOf(OperandsOf(helpers.graph()[node]), /*listed=*/true);
  const int n = scope.arity();
  if (goal.shortage > 0 && goal.low > 1) {
    helpers.sink().Add(goal.low == n
                           ? build::AllDifferentVar(scope, goal.shortage)
                           : build::NValue(scope, static_cast<int>(goal.low), n, goal.shortage));
  }
  if (goal.excess > 0 && goal.high < n) {
    helpers.sink().Add(build::NValue(scope, 0, static_cast<int>(goal.high), goal.excess));
  }
}

}  // namespace trailbound::internal::expr
