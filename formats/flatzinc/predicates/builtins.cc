// The predicates that every FlatZinc solver has.
#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "formats/flatzinc/predicates/predicates.h"
#include "formats/text/error.h"

namespace trailbound::internal::flatzinc {
namespace {

using expr::kBeyond;
using expr::Operator;

enum class Sense { kEq, kNe, kLe, kLt };

IntervalSet Against(Sense sense, int64_t side) {
  if (sense == Sense::kEq) return {{side, side}};
  if (sense == Sense::kNe) return expr::Complement({{side, side}});
  return {{-kBeyond, sense == Sense::kLe ? side : side - 1}};
}

template <Sense kSense>
LinearTest Comparison(const Call& call) {
  return {{{call[0], 1}, {call[1], -1}}, Against(kSense, 0)};
}

template <Sense kSense>
LinearTest Weighted(const Call& call) {
  const bool side_varies = call[2].is_variable();
  LinearTest test = {.set = Against(kSense, side_varies ? 0 : call.Number(2))};
  for (size_t i = 0, n = call.Length({0, 1}); i < n; ++i) {
    test.terms.push_back({call.Array(1)[i], call.Array(0)[i].number});
  }
  if (side_varies) test.terms.push_back({call[2], -1});
  return test;
}

LinearTest Plus(const Call& call) { return {{{call[0]}, {call[1]}, {call[2], -1}}, {{0, 0}}}; }

LinearTest Member(const Call& call) { return {{{call[0]}}, call.Set(1)}; }

template <int64_t kLow, int64_t kHigh>
LinearTest OfTwo(const Call& call) {
  return {{{call[0]}, {call[1]}}, {{kLow, kHigh}}};
}

LinearTest CountIn(const Data& operands, IntervalSet set) {
  LinearTest test = {.set = std::move(set)};
  for (const Datum operand : operands) test.terms.push_back({operand});
  return test;
}

LinearTest Conjunction(const Call& call) {
  return CountIn(call.Array(0), {{std::ssize(call.Array(0)), kBeyond}});
}

LinearTest Disjunction(const Call& call) { return CountIn(call.Array(0), {{1, kBeyond}}); }

LinearTest Clause(const Call& call) {
  LinearTest test = CountIn(call.Array(0), {{1 - std::ssize(call.Array(1)), kBeyond}});
  for (const Datum negated : call.Array(1)) test.terms.push_back({negated, -1});
  return test;
}

// A chain, since the steps of a count to the next odd number teach nothing.
Node Parity(const Call& call) {
  expr::Graph& graph = call.graph();
  Node odd = graph.Constant(0);
  for (const Node operand : call.Operands(0)) odd = graph.Not(graph.Equal(odd, operand));
  return odd;
}

template <Operator kOperator>
Node Arithmetic(const Call& call) {
  if (kOperator == Operator::kAbsolute) return call.graph().Apply(kOperator, {call.Operand(0)});
  return call.graph().Apply(kOperator, {call.Operand(0), call.Operand(1)});
}

template <Operator kOperator>
Node ExtremeOfArray(const Call& call) {
  if (call.Array(1).empty()) throw FormatError("an empty array has no minimum or maximum");
  return call.graph().Apply(kOperator, call.Operands(1));
}

Node Lookup(const Call& call) {
  expr::Graph& graph = call.graph();
  const Data& entries = call.Array(1);
  if (entries.empty()) {
    call.target->builder.Presuppose(graph.Constant(0));
    return graph.Constant(0);
  }
  const Node index = graph.Sum({{call.Operand(0), 1}}, -1);
  // An array of numbers is copied once, however many constraints name it.
  const auto [known, is_new] = call.target->arrays.try_emplace(call.Number(1));
  if (is_new && std::ranges::none_of(entries, &Datum::is_variable)) {
    std::vector<int64_t> numbers;
    numbers.reserve(entries.size());
    for (const Datum entry : entries) numbers.push_back(entry.number);
    known->second = graph.Share(std::move(numbers));
  }
  return known->second ? graph.Lookup(index, *known->second)
                       : graph.Element(index, call.Operands(1));
}

constexpr auto kLargest = Predicate::Trend::kMaximum;
constexpr auto kSmallest = Predicate::Trend::kMinimum;

constexpr Predicate Partial(std::string_view name, std::string_view signature,
                            Node (*node)(const Call&)) {
  return {.name = name, .signature = signature, .node = node, .is_total = false};
}

constexpr Predicate Monotone(std::string_view name, std::string_view signature,
                             Node (*node)(const Call&), Predicate::Trend trend) {
  return {.name = name, .signature = signature, .node = node, .trend = trend};
}

constexpr auto kBuiltins = std::to_array<Predicate>({
    {"int_eq", "vv", Comparison<Sense::kEq>},
    {"int_ne", "vv", Comparison<Sense::kNe>},
    {"int_le", "vv", Comparison<Sense::kLe>},
    {"int_lt", "vv", Comparison<Sense::kLt>},
    {"int_lin_eq", "NVv", Weighted<Sense::kEq>},
    {"int_lin_ne", "NVv", Weighted<Sense::kNe>},
    {"int_lin_le", "NVv", Weighted<Sense::kLe>},
    {"int_plus", "vvv", Plus},
    {"set_in", "vs", Member},
    {"bool2int", "bv", Comparison<Sense::kEq>},
    {"bool_eq", "bb", Comparison<Sense::kEq>},
    {"bool_le", "bb", Comparison<Sense::kLe>},
    {"bool_lt", "bb", Comparison<Sense::kLt>},
    {"bool_lin_eq", "NBv", Weighted<Sense::kEq>},
    {"bool_lin_le", "NBv", Weighted<Sense::kLe>},
    {"bool_not", "bb", OfTwo<1, 1>},
    {"bool_xor", "bb", OfTwo<1, 1>},
    {"bool_and", "bb", OfTwo<2, kBeyond>},
    {"bool_or", "bb", OfTwo<1, kBeyond>},
    {"array_bool_and", "B", Conjunction},
    {"array_bool_or", "B", Disjunction},
    {"bool_clause", "BB", Clause},
    {"array_bool_xor", "B", nullptr, Parity},
    {"int_abs", "vr", nullptr, Arithmetic<Operator::kAbsolute>},
    {"int_times", "vvr", nullptr, Arithmetic<Operator::kProduct>},
    Monotone("int_max", "vvr", Arithmetic<Operator::kMaximum>, kLargest),
    Monotone("int_min", "vvr", Arithmetic<Operator::kMinimum>, kSmallest),
    Monotone("array_int_maximum", "rV", ExtremeOfArray<Operator::kMaximum>, kLargest),
    Monotone("array_int_minimum", "rV", ExtremeOfArray<Operator::kMinimum>, kSmallest),
    Partial("int_div", "vvr", Arithmetic<Operator::kQuotient>),
    Partial("int_mod", "vvr", Arithmetic<Operator::kRemainder>),
    Partial("int_pow", "vvr", Arithmetic<Operator::kPower>),
    Partial("int_pow_fixed", "vnr", Arithmetic<Operator::kPower>),
    Partial("array_int_element", "vVr", Lookup),
    Partial("array_bool_element", "vBr", Lookup),
    Partial("array_var_int_element", "vVr", Lookup),
    Partial("array_var_bool_element", "vBr", Lookup),
});

}  // namespace

std::span<const Predicate> Builtins() { return kBuiltins; }

}  // namespace trailbound::internal::flatzinc
