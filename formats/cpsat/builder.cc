#include "formats/cpsat/builder.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "model/limits.h"
#include "model/validate.h"

namespace trailbound::internal::cpsat {
namespace {

// A larger domain with holes is an interval and a condition, and no function lists its values.
constexpr int64_t kMostListed = 1 << 16;

}  // namespace

expr::IntervalSet SetOfEnds(const Integers& ends) {
  if (ends.size() % 2 != 0) RefuseModel("a domain has an odd number of ends");
  expr::IntervalSet set;
  for (size_t i = 0; i < ends.size(); i += 2)
    set.push_back({expr::Clamped(ends[i]), expr::Clamped(ends[i + 1])});
  return set;
}

Node Builder::AddVariable(const expr::IntervalSet& domain) {
  if (domain.empty()) RefuseModel("a domain is empty");
  const int64_t low = domain.front().low;
  const int64_t high = domain.back().high;
  if (low < -kMaxNumber || high > kMaxNumber) RefuseModel("a domain goes past the limit of 2^53");
  int64_t count = 0;
  for (int64_t next = low; const expr::Interval& part : domain) {
    if (part.low < next || part.high < part.low) RefuseModel("a domain is not in ascending order");
    next = part.high + 1;
    count += next - part.low;
  }
  Numbering numbers = {high - low + 1, low};
  if (count < numbers.size && count <= kMostListed) {
    auto listed = std::make_shared<std::vector<int64_t>>();
    for (const expr::Interval& part : domain) {
      for (int64_t number = part.low; number <= part.high; ++number) listed->push_back(number);
    }
    numbers = {count, low, std::move(listed)};
  }
  Problem& problem = translation_.problem;
  problem.variables.push_back({numbers.size});
  translation_.numbers.push_back(numbers);
  if (count == 1) return graph().Constant(low);
  const Node node = graph().Variable(problem.num_variables() - 1, numbers);
  if (count < numbers.size) expressions_->required.push_back(graph().Within(node, domain));
  return node;
}

void Builder::AddStatedVariable(const expr::IntervalSet& domain) {
  stated_.push_back(AddVariable(domain));
}

Node Builder::AddOwnVariable(const expr::IntervalSet& domain) {
  const Node node = AddVariable(domain);
  if (!is_always_enforced()) {
    const Node is_least = graph().Between(node, -kBeyond, domain[0].low);
    expressions_->required.push_back(graph().Any({IsEnforced(), is_least}));
  }
  return node;
}

bool Builder::HasValue(int64_t variable, int64_t value) const {
  if (variable < 0 || variable >= std::ssize(stated_)) return false;
  const Numbering& numbers = translation_.numbers[variable];
  if (numbers.listed != nullptr) return std::ranges::binary_search(*numbers.listed, value);
  return value >= numbers.min() && value <= numbers.max();
}

Node Builder::StatedVariable(int64_t index) const {
  if (index >= std::ssize(stated_)) RefuseModel(absl::StrCat("there is no variable ", index));
  return stated_[index];
}

Node Builder::Integer(int64_t reference) {
  return reference >= 0 ? StatedVariable(reference)
                        : graph().Sum({{StatedVariable(~reference), -1}});
}

// A negation is 1 - x, which a sum takes apart, so clauses and linear rows on Booleans are alike.
Node Builder::Literal(int64_t reference) {
  const int64_t index = reference >= 0 ? reference : ~reference;
  const Node node = StatedVariable(index);
  if (!graph()[node].is_condition())
    RefuseModel(absl::StrCat("variable ", index, " is no Boolean"));
  return reference >= 0 ? node : graph().Sum({{node, -1}}, 1);
}

std::vector<Node> Builder::Literals(const Integers& references) {
  std::vector<Node> nodes;
  nodes.reserve(references.size());
  for (const int64_t reference : references) nodes.push_back(Literal(reference));
  return nodes;
}

std::vector<Term> Builder::Terms(const Integers& references, const Integers& coefficients) {
  if (references.size() != coefficients.size())
    RefuseModel("a sum's variables and coefficients differ in number");
  std::vector<Term> terms;
  terms.reserve(references.size());
  for (size_t i = 0; i < references.size(); ++i)
    terms.push_back({Integer(references[i]), coefficients[i]});
  return terms;
}

Node Builder::Expression(const Message& linear) {
  enum Field { kVariables = 1, kCoefficients = 2, kOffset = 3 };
  return graph().Sum(Terms(linear.AllIntegers(kVariables), linear.AllIntegers(kCoefficients)),
                     linear.Integer(kOffset));
}

std::vector<Node> Builder::Expressions(const Message& parent, int field) {
  std::vector<Node> nodes;
  for (const std::string_view bytes : parent.AllBytes(field))
    nodes.push_back(Expression(Message(bytes)));
  return nodes;
}

std::vector<Node> Builder::Expressions(const Message& parent, int field, int variables_field) {
  std::vector<Node> nodes = Expressions(parent, field);
  for (const int64_t reference : parent.AllIntegers(variables_field))
    nodes.push_back(Integer(reference));
  return nodes;
}

void Builder::Enforce(const Integers& literals) {
  escapes_.clear();
  for (const int64_t reference : literals) {
    if (const Node escape = Literal(~reference); graph()[escape].high == 1)
      escapes_.push_back(escape);
  }
}

void Builder::RequireAny(std::vector<Node> conditions) {
  conditions.insert(conditions.end(), escapes_.begin(), escapes_.end());
  const Node clause =
      conditions.size() == 1 ? graph().Between(conditions[0], 1, 1) : graph().Any(conditions);
  if (graph()[clause].low == 0) expressions_->required.push_back(clause);
}

std::optional<build::Scope> Builder::ListedScope(std::span<const Node> nodes) {
  const auto core_of = [&](Node node) -> const expr::Entry& {
    return graph()[graph()[node].is_affine() ? graph()[node].operands[0] : node];
  };
  const auto is_listable = [&](Node node) {
    return core_of(node).kind <= expr::Kind::kVariable && core_of(node).tuples <= kMostListed;
  };
  if (!is_always_enforced() || nodes.empty() || !std::ranges::all_of(nodes, is_listable))
    return std::nullopt;
  build::Scope scope;
  for (const Node node : nodes) {
    const expr::Entry& entry = graph()[node];
    const bool is_constant = entry.kind == expr::Kind::kConstant;
    if (is_constant) AddVariable({{entry.low, entry.low}});
    const VarId x = is_constant ? translation_.problem.num_variables() - 1
                                : static_cast<VarId>(core_of(node).numbers[0]);
    const Numbering& numbers = translation_.numbers[x];
    std::vector<int64_t>& values = scope.values.emplace_back(numbers.size);
    for (ValueIndex a = 0; a < numbers.size; ++a)
      values[a] = entry.is_affine() ? entry.numbers[0] * numbers[a] + entry.numbers[1] : numbers[a];
    scope.variables.push_back(x);
    scope.sizes.push_back(static_cast<int>(numbers.size));
  }
  return scope;
}

void Builder::Add(build::Result function) {
  if (!function.ok()) RefuseModel(std::string(function.status().message()));
  translation_.problem.functions.push_back(*std::move(function));
}

// Each constraint states its own premises, under its enforcement.
void Builder::Check() {
  graph().TakePremises();
  if (const absl::Status status = graph().TakeStatus(); !status.ok())
    RefuseModel(std::string(status.message()));
}

Translation Builder::Finish() {
  Problem& problem = translation_.problem;
  problem.units.offset = expressions_->least = expr::LeastOf(graph(), expressions_->objective);
  if (const absl::Status status = ValidateProblem(problem); !status.ok())
    RefuseModel(std::string(status.message()));
  problem.expressions = std::move(expressions_);
  return std::move(translation_);
}

}  // namespace trailbound::internal::cpsat
