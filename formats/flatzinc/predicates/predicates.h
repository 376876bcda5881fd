// What each FlatZinc predicate means. A Statement is a constraint that was checked against one.
#ifndef TRAILBOUND_FORMATS_FLATZINC_PREDICATES_PREDICATES_H_
#define TRAILBOUND_FORMATS_FLATZINC_PREDICATES_PREDICATES_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "formats/expression_builder.h"
#include "formats/flatzinc/document.h"
#include "model/table.h"

namespace trailbound::internal::flatzinc {

using expr::Node;

// A weighted sum lies in a set. All comparisons and connectives are these.
struct LinearTest {
  struct Term {
    Datum operand;
    int64_t coefficient = 1;
  };
  std::vector<Term> terms;
  IntervalSet set;

  bool is_equation() const { return set.size() == 1 && set[0].low == set[0].high; }
};

struct Predicate;

struct Statement {
  const Predicate* predicate = nullptr;
  Data arguments;                // Without the control.
  LinearTest linear;             // If the predicate is linear.
  std::optional<Datum> control;  // It is true just when the constraint holds,
  bool is_half = false;          // or only if it does.
  int defines = -1;              // As the file says.
  int64_t line = 0;
  std::string name;  // If the file gives one.

  // What the predicate makes a function of its other arguments, if anything.
  std::optional<Datum> result() const;
};

// The document's variables, as far as they have been translated, and where they go.
struct Target {
  const Document& document;
  ExpressionBuilder& builder;
  std::vector<Node> nodes;
  // By the array of tuples, and the scope's sizes and values.
  std::map<std::tuple<int64_t, std::vector<int>, std::vector<std::vector<int64_t>>>,
           std::shared_ptr<const Table>>
      tables;
  // By the document's array, if it is all numbers.
  std::map<int64_t, std::optional<expr::ArrayId>> arrays;

  Node NodeOf(Datum operand) const {
    return operand.is_variable() ? nodes[operand.number] : builder.graph().Constant(operand.number);
  }
};

// A statement's arguments, by their place. Only a target can give nodes.
struct Call {
  const Document& document;
  const Statement& statement;
  Target* target = nullptr;

  Datum operator[](int i) const { return statement.arguments[i]; }
  int64_t Number(int i) const { return (*this)[i].number; }
  const IntervalSet& Set(int i) const { return document.sets[Number(i)]; }
  const Data& Array(int i) const { return document.arrays[Number(i)]; }
  // Throws unless those arrays have one length, which it returns.
  size_t Length(std::initializer_list<int> arrays) const;

  expr::Graph& graph() const { return target->builder.graph(); }
  Node Operand(int i) const { return target->NodeOf((*this)[i]); }
  std::vector<Node> Operands(int i) const;
  // For a function that lists values. Throws if there are too many.
  build::Scope ScopeOf(const std::vector<Node>& nodes) const {
    return target->builder.ScopeOf(nodes);
  }
};

// It has one of `linear`, `node` and `post`.
struct Predicate {
  enum class Trend { kUnknown, kMaximum, kMinimum };

  std::string_view name;
  // A letter for each argument: v for an integer, which may be a variable; b for such a Boolean; n
  // for a number; s for a set; t for a string. A capital is an array of them, and r is an integer
  // that is the result.
  std::string_view signature;
  LinearTest (*linear)(const Call&) = nullptr;
  // The result, if there is one. Otherwise the condition that it holds.
  Node (*node)(const Call&) = nullptr;
  // Adds its own functions, and heeds the control if `is_total`.
  void (*post)(const Call&) = nullptr;
  // For a result that one cost function can charge: adds `weight` times it, which may be 0.
  void (*price)(const Call&, Cost weight) = nullptr;
  bool is_total = true;  // Its node has no premise, so it may have a control.
  Trend trend = Trend::kUnknown;
};

std::span<const Predicate> Builtins();
std::span<const Predicate> Globals();
std::span<const Predicate> Automata();
std::span<const Predicate> SoftGlobals();
std::span<const Predicate> StoredPredicates();

// Takes the document's constraints. Throws for one that is unknown, or has the wrong arguments.
std::vector<Statement> TakeStatements(Document& document, Scanner& in);

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_PREDICATES_PREDICATES_H_
