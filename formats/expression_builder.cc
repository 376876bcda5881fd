#include "formats/expression_builder.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "formats/text/error.h"
#include "model/ceiling.h"
#include "model/limits.h"
#include "model/validate.h"

namespace trailbound::internal {
namespace {

// A larger domain with holes is an interval, and a constraint.
constexpr int64_t kMostListedNumbers = kMaxDomainSize / 16;

// By how much the term can vary.
Wide SpanOf(const expr::Entry& entry, Wide weight) {
  if (Magnitude(weight) >= kMaxCost || Magnitude(weight) * (entry.high - entry.low) >= kMaxCost)
    throw FormatError("a term of the objective, with its decimals, spans past the limit of 10^18");
  return Magnitude(weight) * (entry.high - entry.low);
}

}  // namespace

void RefuseUnlessOk(const absl::Status& status) {
  if (!status.ok()) throw FormatError(std::string(status.message()));
}

expr::Node ExpressionBuilder::AddVariable(Variable variable, const Numbering& numbers) {
  if (numbers.min() < -kMaxNumber || numbers.max() > kMaxNumber) {
    throw FormatError("the bounds of " + Quote(variable.name) + " are past the limit of 2^53");
  }
  if (problem().num_variables() >= kMaxVariables) {
    throw FormatError(absl::StrCat("there are more variables than the limit of ", kMaxVariables));
  }
  variable.size = numbers.size;
  problem().variables.push_back(std::move(variable));
  return graph().Variable(problem().num_variables() - 1, numbers);
}

expr::Node ExpressionBuilder::AddVariable(std::string name, const expr::IntervalSet& domain) {
  const int64_t low = domain.empty() ? 0 : domain.front().low;
  const int64_t high = domain.empty() ? 0 : domain.back().high;
  int64_t count = 0;
  for (const expr::Interval& part : domain) count += part.high - part.low + 1;
  Numbering numbers = {.size = high - low + 1, .first = low};
  if (domain.size() > 1 && count <= kMostListedNumbers) {
    Charge(count);
    auto listed = std::make_shared<std::vector<int64_t>>();
    for (const expr::Interval& part : domain) {
      for (int64_t number = part.low; number <= part.high; ++number) listed->push_back(number);
    }
    numbers = {.size = count, .listed = std::move(listed)};
  }
  const expr::Node node = AddVariable({.name = std::move(name)}, numbers);
  if (numbers.size != count) Presuppose(graph().Within(node, domain));
  return node;
}

void ExpressionBuilder::Require(expr::Node condition, std::string name) {
  if (graph()[condition].low == 1) return;
  expressions_->required.push_back(condition);
  rule_names_.push_back(std::move(name));
}

void ExpressionBuilder::SetApart(expr::Term term, TermLabel label) {
  apart_.push_back(term);
  term_labels_.push_back(std::move(label));
  Minimize(term.node, -term.coefficient);
}

void ExpressionBuilder::Confine(expr::Node node, const expr::IntervalSet& domain) {
  Presuppose(graph().Within(node, domain));
  domains_[node] = domain;
}

expr::Node ExpressionBuilder::VariableFor(expr::Node node) {
  if (graph()[node].kind == expr::Kind::kVariable) return node;
  const auto [known, is_new] = variables_.try_emplace(node);
  if (is_new) known->second = AddProxy(node);
  return known->second;
}

expr::Node ExpressionBuilder::AddProxy(expr::Node node) {
  const expr::Entry& entry = graph()[node];
  expr::IntervalSet domain;
  const auto confined = domains_.find(node);
  for (const expr::Interval& part :
       confined == domains_.end() ? expr::IntervalSet(1) : confined->second) {
    if (part.high < entry.low || part.low > entry.high) continue;
    domain.push_back({std::max(part.low, entry.low), std::min(part.high, entry.high)});
  }
  const expr::Node variable = AddVariable("", domain);
  Presuppose(graph().Equal(variable, node));
  proxies_.push_back({variable, node});
  return variable;
}

// A multiple of a variable plus a constant needs no proxy: it is that variable under other numbers.
build::Scope ExpressionBuilder::ScopeOf(std::span<const expr::Node> nodes, bool listed) {
  build::Scope scope;
  for (const expr::Node node : nodes) {
    const expr::Entry& entry = graph()[node];
    const bool is_view = entry.is_affine() && !domains_.contains(node) &&
                         (entry.numbers[0] == 1 || listed) &&
                         graph()[entry.operands[0]].kind == expr::Kind::kVariable &&
                         graph()[entry.operands[0]].tuples <= kMostListedNumbers;
    const expr::Node variable = VariableFor(is_view ? entry.operands[0] : node);
    Numbering numbers = graph().NumbersOf(variable);
    if (listed && numbers.size > kMaxDomainSize) {
      throw FormatError(absl::StrCat(
          "this lists the values of a domain, which are past the limit of ", kMaxDomainSize));
    }
    if (listed || numbers.listed != nullptr) Charge(numbers.size);
    if (is_view && (entry.numbers[0] != 1 || numbers.listed != nullptr)) {
      std::vector<int64_t> values(numbers.size);
      for (ValueIndex a = 0; a < numbers.size; ++a) {
        values[a] = entry.numbers[0] * numbers[a] + entry.numbers[1];
      }
      numbers.listed = std::make_shared<const std::vector<int64_t>>(std::move(values));
    }
    if (is_view) numbers.first = entry.numbers[0] * numbers.first + entry.numbers[1];
    scope.variables.push_back(graph().IdOf(variable));
    scope.numbers.push_back(std::move(numbers));
  }
  scope.sizes = problem().SizesOf(scope.variables);
  const auto is_index = [](const Numbering& n) { return n.listed == nullptr && n.first == 0; };
  if (!listed || std::ranges::all_of(scope.numbers, is_index)) return scope;
  for (const Numbering& numbers : scope.numbers) {
    std::vector<int64_t>& values = scope.values.emplace_back(numbers.size);
    for (ValueIndex a = 0; a < numbers.size; ++a) values[a] = numbers[a];
  }
  return scope;
}

void ExpressionBuilder::Add(build::Result function) {
  RefuseUnlessOk(function.status());
  builder_.AddExpanded(*std::move(function));
}

// Opens its sums, so that terms which cancel are gone. Returns by how much its total can vary.
Wide ExpressionBuilder::OpenObjective() {
  std::map<expr::Node, Wide> open;
  for (const expr::Term& term : objective_) open[term.node] += term.coefficient;
  Wide span = 0;
  // Users come before operands, so each node is met once, with its whole weight.
  while (!open.empty()) {
    const auto next = open.extract(std::prev(open.end()));
    const expr::Entry& entry = graph()[next.key()];
    const Wide weight = next.mapped();
    if (weight == 0) continue;
    if (entry.kind == expr::Kind::kConstant && Magnitude(weight) <= INT64_MAX) {
      builder_.AddOffset(weight * entry.low);
      continue;
    }
    const Wide own_span = SpanOf(entry, weight);
    if (entry.kind == expr::Kind::kSum) {
      for (size_t i = 0; i < entry.operands.size(); ++i) {
        open[entry.operands[i]] += weight * entry.numbers[i];
      }
      builder_.AddOffset(weight * entry.numbers.back());
    } else {
      expressions_->objective.push_back({next.key(), static_cast<Cost>(weight)});
      span += own_span;
    }
  }
  std::ranges::reverse(expressions_->objective);
  for (const auto& [node, weight] : apart_) span += SpanOf(graph()[node], weight);
  expressions_->objective.insert(expressions_->objective.begin(), apart_.begin(), apart_.end());
  expressions_->least = expr::LeastOf(graph(), expressions_->objective);
  builder_.AddOffset(expressions_->least);
  return span;
}

IntegerProblem ExpressionBuilder::Finish(std::optional<Wide> bound) {
  const Wide span = OpenObjective() + TightTop(problem());
  const Wide top = bound ? *bound - problem().units.offset : span;
  if (std::min(top, span) >= kMaxCost) {
    throw FormatError("allowed costs, with their decimals, add up past the limit of 10^18");
  }
  if (top < span) problem().top = static_cast<Cost>(std::max<Wide>(top, 0));

  for (const expr::Node premise : graph().TakePremises()) Presuppose(premise);
  std::erase_if(premises_, [&](expr::Node premise) { return graph()[premise].low == 1; });
  expressions_->required.insert(expressions_->required.end(), premises_.begin(), premises_.end());
  RefuseUnlessOk(graph().TakeStatus());
  RefuseUnlessOk(ValidateProblem(problem()));
  std::vector<Numbering> numbers;
  numbers.reserve(problem().num_variables());
  for (VarId x = 0; x < problem().num_variables(); ++x) numbers.push_back(graph().NumbersOf(x));
  problem().expressions = std::move(expressions_);
  return {std::move(problem()), std::move(numbers), std::move(rule_names_),
          std::move(term_labels_)};
}

}  // namespace trailbound::internal
