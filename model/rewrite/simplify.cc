#include "model/rewrite/simplify.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "model/limits.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

bool FitsCoefficient(Wide number) { return Magnitude(number) <= kMaxNumber; }

// Takes constants, factors and shifts out of the terms.
void Unwrap(const Graph& graph, std::vector<Term>& terms, Wide& constant) {
  for (Term& term : terms) {
    const Entry& entry = graph[term.node];
    if (entry.kind == Kind::kConstant) {
      constant += Wide{std::exchange(term.coefficient, 0)} * entry.low;
    } else if (entry.is_affine() && FitsCoefficient(Wide{term.coefficient} * entry.numbers[0])) {
      constant += Wide{term.coefficient} * entry.numbers[1];
      term = {entry.operands[0], term.coefficient * entry.numbers[0]};
    }
  }
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

// Leaves them as they are if that would only make more of them, since others share an inner sum.
void OpenInnerSums(const Graph& graph, std::vector<Term>& terms) {
  constexpr size_t kMostInnerTerms = 32;
  constexpr size_t kMostAddedTerms = 1;
  const auto opens = [&](const Term& term) {
    const Entry& inner = graph[term.node];
    return inner.kind == Kind::kSum && !inner.is_affine() &&
           inner.operands.size() <= kMostInnerTerms &&
           std::ranges::all_of(inner.numbers, [&](int64_t factor) {
             return FitsCoefficient(Wide{factor} * term.coefficient);
           });
  };
  if (std::ranges::none_of(terms, opens)) return;
  std::vector<Term> opened;
  for (const Term& term : terms) {
    const Entry& inner = graph[term.node];
    if (!opens(term)) {
      opened.push_back(term);
      continue;
    }
    for (size_t i = 0; i < inner.operands.size(); ++i)
      opened.push_back({inner.operands[i], term.coefficient * inner.numbers[i]});
  }
  std::vector<Node> bases;
  bases.reserve(opened.size());
  for (const Term& term : opened)
    bases.push_back(VariableUnder(graph, term.node).value_or(term.node));
  std::ranges::sort(bases);
  const size_t combined = std::unique(bases.begin(), bases.end()) - bases.begin();
  if (combined <= terms.size() + kMostAddedTerms || 3 * combined <= 2 * opened.size())
    terms = std::move(opened);
}

Node ClauseOf(Graph& graph, const Literals& literals) {
  std::vector<Term> terms;
  Wide negatives = 0;
  for (const auto& [node, is_positive] : literals) {
    terms.push_back({node, is_positive ? 1 : -1});
    negatives += is_positive ? 0 : 1;
  }
  return graph.Between(SimpleSum(graph, std::move(terms), negatives), 1, kBeyond);
}

Literals DisjunctsOfLiteral(const Graph& graph, Literal literal) {
  const Entry& entry = graph[literal.node];
  if (entry.kind != Kind::kWithin || graph[entry.operands[0]].kind != Kind::kSum) return {};
  const std::optional<LinearRow> row = ReadRow(graph, literal);
  return row ? DisjunctsOf(graph, *row) : Literals();
}

// The extreme of several lines over one node of few values is a table of that node.
std::optional<Node> LookupOfLines(Graph& graph, Operator op, const std::vector<Node>& lines) {
  constexpr size_t kFewestLines = 4;
  constexpr int64_t kMostValues = 256;
  if (lines.size() < kFewestLines) return std::nullopt;
  std::optional<Node> core;
  for (const Node line : lines) {
    const Entry& entry = graph[line];
    if (entry.kind == Kind::kConstant) continue;
    if (!entry.is_affine() || core.value_or(entry.operands[0]) != entry.operands[0])
      return std::nullopt;
    core = entry.operands[0];
  }
  if (!core || SpanOf(graph[*core]) >= kMostValues) return std::nullopt;
  std::vector<int64_t> table;
  std::vector<int64_t> heights(lines.size());
  for (int64_t v = graph[*core].low; v <= graph[*core].high; ++v) {
    std::ranges::transform(lines, heights.begin(), [&](Node line) {
      const auto& numbers = graph[line].numbers;
      return numbers.back() + (graph[line].is_affine() ? numbers[0] * v : 0);
    });
    table.push_back(IntegerOperation::Apply(op, heights).value());
  }
  return graph.Lookup(graph.Sum({{*core}}, -graph[*core].low), graph.Share(std::move(table)));
}

}  // namespace

Node SimpleSum(Graph& graph, std::vector<Term> terms, Wide constant) {
  Unwrap(graph, terms, constant);
  if (terms.size() > 1) {
    OpenInnerSums(graph, terms);
    GatherUnaryTerms(graph, terms, constant);
  }
  return graph.Sum(std::move(terms), constant);
}

Node SimpleWithin(Graph& graph, Node node, IntervalSet set) {
  const Node condition = graph.Within(node, std::move(set));
  if (graph[condition].kind != Kind::kWithin) return condition;
  const Node tested = graph[condition].operands[0];
  const Entry& entry = graph[tested];

  if (entry.kind == Kind::kOperation && entry.op() == Operator::kAbsolute) {
    IntervalSet either;
    for (const auto& [low, high] : graph.TestOf(condition).second)
      either.insert(either.end(), {{low, high}, {-high, -low}});
    return graph.Within(entry.operands[0], std::move(either));
  }
  if (const auto variable = VariableUnder(graph, tested);
      entry.kind == Kind::kLookup && variable && SpanOf(graph[*variable]) < kSmallSpan) {
    std::vector<int64_t> table(SpanOf(graph[*variable]) + 1);
    AddToTable(graph, {tested}, table);
    const IntervalSet allowed = graph.TestOf(condition).second;
    for (int64_t& value : table) value = expr::Contains(allowed, value) ? 1 : 0;
    return graph.Between(NodeOfTable(graph, *variable, std::move(table)), 1, 1);
  }
  const auto is_weighted = [](int64_t factor) { return std::abs(factor) > 1; };
  if (entry.kind == Kind::kSum && std::ranges::any_of(entry.numbers, is_weighted)) {
    for (const bool is_positive : {true, false}) {
      const Literals disjuncts = DisjunctsOfLiteral(graph, {condition, is_positive});
      if (!disjuncts.empty()) return NodeOf(graph, {ClauseOf(graph, disjuncts), is_positive});
    }
  }
  return condition;
}

Node SimpleOperation(Graph& graph, Operator op, std::vector<Node> operands) {
  if (op > Operator::kMaximum) return graph.Apply(op, std::move(operands));
  if (const std::optional<Node> lookup = LookupOfLines(graph, op, operands)) return *lookup;
  // Of operands with equal bounds, the graph keeps the first.
  std::ranges::stable_partition(operands, [&](Node n) { return graph[n].kind != Kind::kConstant; });
  return graph.Apply(op, std::move(operands));
}

Node SimpleAny(Graph& graph, const Literals& literals) {
  if (literals.size() == 1) return NodeOf(graph, literals[0]);
  Literals all;
  for (const Literal& literal : literals) {
    const Literals inner = DisjunctsOfLiteral(graph, literal);
    if (inner.empty()) all.push_back(literal);
    all.insert(all.end(), inner.begin(), inner.end());
  }
  // A comparison is negated within itself, as a modeller would write it.
  for (Literal& literal : all) {
    if (!VariableUnder(graph, literal.node)) literal = {NodeOf(graph, literal)};
  }
  return ClauseOf(graph, all);
}

Node NodeOf(Graph& graph, Literal literal) {
  return literal.is_positive ? literal.node : graph.Not(literal.node);
}

Node InDomainOf(Graph& graph, Node variable, Node node) {
  const Entry& entry = graph[variable];
  IntervalSet domain;
  if (IsIntervalVariable(entry)) {
    domain.push_back({entry.low, entry.high});
  } else {
    for (const int64_t number : *graph.NumbersOf(variable).listed)
      domain.push_back({number, number});
  }
  // The holes of a variable's own domain need not be excluded again.
  const Node condition = SimpleWithin(graph, node, std::move(domain));
  const std::optional<Node> under = VariableUnder(graph, condition);
  if (!under || SpanOf(graph[*under]) >= kSmallSpan) return condition;
  std::vector<int64_t> table(SpanOf(graph[*under]) + 1);
  AddToTable(graph, {condition}, table);
  return graph.Between(NodeOfTable(graph, *under, std::move(table)), 1, 1);
}

void AppendConjuncts(Graph& graph, Node condition, std::vector<Node>& conjuncts) {
  absl::flat_hash_set<Node> seen;  // Parts may be shared.
  for (absl::InlinedVector<Node, 4> open = {condition}; !open.empty();) {
    const Node next = open.back();
    open.pop_back();
    const Literals failures = DisjunctsOfLiteral(graph, {next, false});
    if (failures.empty() && graph[next].low != 1) conjuncts.push_back(next);
    for (auto failure = failures.rbegin(); failure != failures.rend(); ++failure) {
      const Node part = NodeOf(graph, failure->Negated());
      if (seen.insert(part).second) open.push_back(part);
    }
  }
}

}  // namespace trailbound::internal::rewrite
