#include "model/expressions/objective.h"

#include <algorithm>
#include <map>
#include <optional>

#include "model/expressions/impose.h"
#include "model/expressions/values.h"

namespace trailbound::internal::expr {
namespace {

// base + goal.Penalty(v).
struct PenaltyFit {
  Row goal;
  Wide base = 0;
};

bool IsAffineIn(const Graph& graph, Node node, Node pivot) {
  const Entry& entry = graph[node];
  return node == pivot || entry.kind == Kind::kConstant ||
         (entry.is_affine() && entry.operands[0] == pivot);
}

bool IsConvexIn(const Graph& graph, Node node, Node pivot) {
  const Entry& entry = graph[node];
  if (IsAffineIn(graph, node, pivot)) return true;
  if (entry.is_affine()) return entry.numbers[0] > 0 && IsConvexIn(graph, entry.operands[0], pivot);
  if (entry.kind != Kind::kOperation) return false;
  if (entry.op() == Operator::kAbsolute) return IsAffineIn(graph, entry.operands[0], pivot);
  return entry.op() == Operator::kMaximum &&
         std::ranges::all_of(entry.operands, [&](Node n) { return IsConvexIn(graph, n, pivot); });
}

// The first number from `low` for which `holds` does, which it then keeps doing; or `high`.
template <typename Holds>
int64_t FirstThat(int64_t low, int64_t high, Holds holds) {
  while (low < high) {
    const int64_t middle = low + (high - low) / 2;
    holds(middle) ? high = middle : low = middle + 1;
  }
  return low;
}

// Reads f on `range` as a penalty for the distance from where it is least. Any f is compared at
// each point. A convex one that agrees at the ends is linear up to there, so it may be wide.
template <typename F>
std::optional<PenaltyFit> FitPenalty(F f, Interval range, bool is_convex) {
  int64_t low = range.low;
  int64_t high = range.low;
  if (is_convex) {
    low = FirstThat(range.low, range.high, [&](int64_t v) { return f(v + 1) >= f(v); });
    high = FirstThat(low, range.high, [&](int64_t v) { return f(v + 1) > f(v); });
  } else {
    for (int64_t v = range.low; v <= range.high; ++v) low = f(v) < f(low) ? v : low;
    for (high = low; high < range.high && f(high + 1) == f(low);) ++high;
  }
  PenaltyFit fit = {{{}, -kMaxRowSum, kMaxRowSum}, f(low)};
  if (low > range.low)
    std::tie(fit.goal.low, fit.goal.shortage) = std::pair(low, Saturate(f(low - 1) - fit.base));
  if (high < range.high)
    std::tie(fit.goal.high, fit.goal.excess) = std::pair(high, Saturate(f(high + 1) - fit.base));
  const auto agrees = [&](int64_t v) { return f(v) == fit.base + fit.goal.Penalty(v); };
  if (is_convex) return agrees(range.low) && agrees(range.high) ? std::optional(fit) : std::nullopt;
  for (const Row::Shape shape : {Row::Shape::kLinear, Row::Shape::kStep, Row::Shape::kQuadratic}) {
    fit.goal.shape = shape;
    int64_t v = range.low;
    while (v <= range.high && agrees(v)) ++v;
    if (v > range.high) return fit;
  }
  return std::nullopt;
}

class CostRecovery {
 public:
  explicit CostRecovery(Helpers& helpers)
      : helpers_(helpers), graph_(helpers.graph()), sink_(helpers.sink()) {}

  // For a node that is no sum.
  void Add(Node node, Cost weight) {
    const Entry& entry = graph_[node];
    const bool is_test = entry.kind == Kind::kWithin && entry.operands[0] == entry.pivot;
    sink_.Poll();
    if (sink_.IsUnary(node)) return AddTable(node, weight);
    if (entry.kind == Kind::kOverload && weight > 0 && TryResource(entry, weight)) return;
    if (helpers_.TryTableOnInputs(node, Price::OfTerm(entry, weight))) return;
    if (!is_test && entry.kind != Kind::kVariable && TryPivot(node, weight)) return;
    if (entry.is_condition()) {
      if (weight < 0) sink_.AddConstant(weight);
      return Impose(helpers_, weight < 0 ? node : graph_.Not(node), std::abs(weight));
    }
    if (entry.kind != Kind::kVariable && IsSmall(node)) return AddTable(node, weight);
    const Node variable = helpers_.VariableOf(node);
    if (sink_.IsUnary(variable)) return AddTable(variable, weight);
    const int64_t best = weight > 0 ? graph_[variable].low : graph_[variable].high;
    sink_.AddConstant(Wide{weight} * best);
    helpers_.AddRow({{{variable, 1}}}, weight > 0 ? Row{{}, -kMaxRowSum, best, 0, weight}
                                                  : Row{{}, best, kMaxRowSum, -weight, 0});
  }

 private:
  bool IsSmall(Node node) const {
    return sink_.Fits(node, graph_[node].support.size() == 2 ? kSmallPair : kSmallTable);
  }

  void AddTable(Node node, Cost weight) {
    const Entry& entry = graph_[node];
    if (entry.kind == Kind::kWithin && entry.operands[0] == entry.support[0] &&
        entry.numbers.front() == entry.numbers.back()) {
      const auto a = IndexOfNumber(graph_.NumbersOf(entry.support[0]), entry.numbers[0]);
      if (a) sink_.AddUnary(entry.support[0], *a, weight);
      return;
    }
    sink_.AddTable(node, Price::OfTerm(entry, weight));
  }

  // For an overload in which only the starts vary.
  bool TryResource(const Entry& overload, Cost weight) {
    const std::span<const Node> operands = OperandsOf(overload);
    std::vector<Node> starts;
    std::vector<build::Task> tasks;
    for (size_t i = 0; i < operands.size(); ++i) {
      const Entry& operand = graph_[operands[i]];
      if (i % 4 != 1 && (operand.low != operand.high || operand.low < 0)) return false;
      if (i % 4 != 1) continue;
      starts.push_back(operands[i]);
      tasks.push_back({graph_[operands[i + 1]].low, graph_[operands[i + 2]].low});
    }
    sink_.Add(build::Cumulative(helpers_.ScopeOf(starts, /*listed=*/false), tasks,
                                graph_[operands[0]].low, weight));
    return true;
  }

  // For a function of one sum, count or other node.
  bool TryPivot(Node node, Cost weight) {
    const Node pivot = graph_[node].pivot;
    const Entry& core = graph_[pivot];
    const bool is_distinct = core.kind == Kind::kDistinct && helpers_.AreListable(OperandsOf(core));
    if ((pivot == node && !is_distinct) || graph_[node].size_above_pivot == Entry::kMaxSize)
      return false;
    const Flat sum = helpers_.Flatten(pivot);
    if (!is_distinct && !helpers_.NeedsIndicators(sum) && IsSmall(node)) {
      AddTable(node, weight);
      return true;
    }
    const bool is_narrow = core.high - core.low < kSmallDomain;
    if (!is_narrow && !(weight > 0 && IsConvexIn(graph_, node, pivot))) return false;
    Cone cone(graph_, node, {&pivot, 1}, sink_.tabulator().scratch());
    // Clamping could bend a convex function, and a convex one has no premise that can fail.
    const auto cost = [&](int64_t v) {
      sink_.Poll(kWorkPerNode / 10 * (1 + graph_[node].size_above_pivot));
      return is_narrow ? Price::OfTerm(graph_[node], weight).Of(cone.At(v))
                       : Wide{weight} * cone.At(v);
    };
    const std::optional<PenaltyFit> fit = FitPenalty(cost, {core.low, core.high}, !is_narrow);
    if (fit && (!is_distinct || fit->goal.shape == Row::Shape::kLinear)) {
      sink_.AddConstant(fit->base);
      if (fit->goal.shortage == 0 && fit->goal.excess == 0) return true;
      is_distinct ? AddDistinctPenalty(helpers_, pivot, fit->goal)
                  : helpers_.AddRow(sum, fit->goal);
      return true;
    }
    if (!is_narrow || IsSmall(node)) return false;
    const Node variable = helpers_.VariableOf(pivot);
    if (!sink_.IsUnary(variable)) return false;
    const Numbering& numbers = graph_.NumbersOf(variable);
    for (ValueIndex a = 0; a < numbers.size; ++a) sink_.AddUnary(variable, a, cost(numbers[a]));
    return true;
  }

  Helpers& helpers_;
  Graph& graph_;
  Sink& sink_;
};

}  // namespace

std::vector<Term> OpenObjective(Helpers& helpers, const std::vector<Term>& objective) {
  Graph& graph = helpers.graph();
  std::map<Node, Wide> open;
  for (const Term& term : objective) open[term.node] += term.coefficient;
  // Users come before operands, so each node is met once, with its whole weight.
  std::vector<Term> parts;
  while (!open.empty()) {
    const auto next = open.extract(std::prev(open.end()));
    const Entry& entry = graph[next.key()];
    const Wide weight = Clamped(next.mapped());
    helpers.sink().Poll();
    if (weight == 0 || !graph.CheckUsable(next.key())) continue;
    if (entry.kind == Kind::kConstant) {
      helpers.sink().AddConstant(next.mapped() * entry.low);
    } else if (Magnitude(weight) * std::max<int64_t>(entry.high - entry.low, 1) >= kMaxCost) {
      graph.Fault(absl::InvalidArgumentError("a term of the objective spans more than 18 digits"));
      return {};
    } else if (entry.kind == Kind::kSum) {
      for (size_t i = 0; i < entry.operands.size(); ++i)
        open[entry.operands[i]] += weight * entry.numbers[i];
      helpers.sink().AddConstant(weight * entry.numbers.back());
    } else {
      parts.push_back({next.key(), Clamped(weight)});
    }
  }
  std::ranges::reverse(parts);
  return parts;
}

void LowerTerms(Helpers& helpers, const std::vector<Term>& terms) {
  CostRecovery recovery(helpers);
  for (const Term& term : terms) recovery.Add(term.node, term.coefficient);
}

}  // namespace trailbound::internal::expr
