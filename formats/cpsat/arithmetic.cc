// The Boolean, linear and arithmetic constraints.
#include <algorithm>
#include <utility>

#include "formats/cpsat/constraints.h"
#include "model/limits.h"

namespace trailbound::internal::cpsat {
namespace {

std::vector<Node> LiteralsOf(Builder& builder, const Message& message) {
  constexpr int kLiterals = 1;
  return builder.Literals(message.AllIntegers(kLiterals));
}

Node CountOfTrue(Builder& builder, const Message& message) {
  std::vector<Term> terms;
  for (const Node literal : LiteralsOf(builder, message)) terms.push_back({literal});
  return builder.graph().Sum(std::move(terms));
}

// target = an operation on the operands.
struct Call {
  Call(Builder& builder, const Message& message)
      : target(builder.Expression(message.Child(kTarget))),
        operands(builder.Expressions(message, kOperands)) {}

  enum Field { kTarget = 1, kOperands = 2 };
  Node target;
  std::vector<Node> operands;
};

void AddDivision(Builder& builder, const Message& message, Operator op) {
  expr::Graph& graph = builder.graph();
  const Call call(builder, message);
  if (call.operands.size() != 2) RefuseModel("a division or a remainder needs two operands");
  builder.Require(graph.Not(graph.Between(call.operands[1], 0, 0)));
  builder.Require(graph.Equal(call.target, graph.Apply(op, call.operands)));
}

}  // namespace

void AddBoolOr(Builder& builder, const Message& message) {
  builder.RequireAny(LiteralsOf(builder, message));
}

void AddBoolAnd(Builder& builder, const Message& message) {
  for (const Node literal : LiteralsOf(builder, message)) builder.Require(literal);
}

void AddBoolXor(Builder& builder, const Message& message) {
  constexpr int64_t kOnlyOddCount = 2;  // Up to this, the only odd count is 1.
  expr::Graph& graph = builder.graph();
  Node count = CountOfTrue(builder, message);
  if (graph[count].high > kOnlyOddCount)
    count = graph.Apply(Operator::kRemainder, {count, graph.Constant(2)});
  builder.Require(graph.Between(count, 1, 1));
}

void AddAtMostOne(Builder& builder, const Message& message) {
  builder.Require(builder.graph().Between(CountOfTrue(builder, message), 0, 1));
}

void AddExactlyOne(Builder& builder, const Message& message) {
  builder.Require(builder.graph().Between(CountOfTrue(builder, message), 1, 1));
}

void AddLinear(Builder& builder, const Message& message) {
  enum Field { kVariables = 1, kCoefficients = 2, kDomain = 3 };
  expr::Graph& graph = builder.graph();
  const Node sum =
      graph.Sum(builder.Terms(message.AllIntegers(kVariables), message.AllIntegers(kCoefficients)));
  builder.Require(graph.Within(sum, SetOfEnds(message.AllIntegers(kDomain))));
}

// The format states a minimum as -t = max(-a, -b), and an absolute value as max(a, -a).
void AddMaximum(Builder& builder, const Message& message) {
  expr::Graph& graph = builder.graph();
  auto [target, operands] = Call(builder, message);
  const auto opposite = [&](Node node) { return graph.Sum({{node, -1}}); };
  if (operands.empty()) return builder.RequireAny({});
  if (operands.size() == 2 && operands[0] == opposite(operands[1])) {
    const Node plain = std::min(operands[0], operands[1]);
    return builder.Require(graph.Equal(target, graph.Apply(Operator::kAbsolute, {plain})));
  }
  const bool is_minimum = graph[target].is_affine() && graph[target].numbers[0] < 0;
  if (is_minimum) std::ranges::transform(operands, operands.begin(), opposite);
  const Node extreme = graph.Apply(is_minimum ? Operator::kMinimum : Operator::kMaximum, operands);
  builder.Require(graph.Equal(is_minimum ? opposite(target) : target, extreme));
}

void AddProduct(Builder& builder, const Message& message) {
  expr::Graph& graph = builder.graph();
  const Call call(builder, message);
  Node product = graph.Constant(1);
  for (const Node factor : call.operands)
    product = graph.Apply(Operator::kProduct, {product, factor});
  // Two 32-bit factors are common, and their product is too large unless the target limits it.
  if (graph[product].kind == expr::Kind::kOperation && builder.is_always_enforced() &&
      std::max(-graph[product].low, graph[product].high) > kMaxNumber) {
    graph.TakePremises();
    graph.Narrow(product, graph[call.target].low, graph[call.target].high);
    for (const Node premise : graph.TakePremises()) builder.Require(premise);
  }
  builder.Require(graph.Equal(call.target, product));
}

void AddQuotient(Builder& builder, const Message& message) {
  AddDivision(builder, message, Operator::kQuotient);
}

void AddRemainder(Builder& builder, const Message& message) {
  AddDivision(builder, message, Operator::kRemainder);
}

}  // namespace trailbound::internal::cpsat
