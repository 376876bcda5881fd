// Gives nodes the shapes that forms take: variables, operands, conditions and rows.
//
// A node that needs a variable gets a helper at once, and the function that defines it later, so
// nothing here recurses on the depth of an expression. A variable is given as its node.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_HELPERS_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_HELPERS_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "model/builders.h"
#include "model/expressions/graph.h"
#include "model/expressions/lowering.h"
#include "model/expressions/row_pool.h"
#include "model/expressions/sink.h"

namespace trailbound::internal::expr {

// Compares a variable with a number. The default always holds.
struct Test {
  std::optional<Node> variable;
  Condition::Relation relation = Condition::Relation::kEqual;
  int64_t number = 0;

  Test Negated() const;
};

// A sum whose terms are no sums, but for those that are shared or have a variable.
struct Flat {
  std::vector<Term> terms;
  Wide constant = 0;
};

// The scope of one function over integers, as its operands are named.
class Positions {
 public:
  explicit Positions(Helpers& helpers) : helpers_(helpers) {}

  Operand operator()(Node node);
  std::vector<Operand> operator()(std::span<const Node> nodes);
  Condition operator()(const Test& test);
  // No form has an empty scope, so that gets a fixed variable.
  build::Scope Finish();

 private:
  Helpers& helpers_;
  std::vector<Node> variables_;
};

class Helpers {
 public:
  Helpers(Graph& graph, Problem& problem, Meter& meter)
      : graph_(graph), sink_(graph, problem, meter), pool_(graph, sink_) {}

  Graph& graph() { return graph_; }
  Sink& sink() { return sink_; }
  RowPool& pool() { return pool_; }
  const std::vector<Helper>& made() const { return made_; }

  // Notes that the caller will impose the condition. False if that was known.
  bool NoteRequired(Node condition) { return required_.insert(condition).second; }

  // The variable that equals the node, if there is one yet.
  std::optional<Node> Find(Node node) const;
  Node VariableOf(Node node);
  // If the condition says that a variable equals a node, that variable serves for it from now on.
  bool TryAlias(Node condition);
  // Adds the definitions that are due.
  void Define();

  // If the node reads two or three large variables only through smaller nodes that others share,
  // such as a slot through its day, adds its price as a table on those.
  bool TryTableOnInputs(Node node, Price price);

  // Whether the nodes' values are few enough to list.
  bool AreListable(std::span<const Node> nodes) const;
  build::Scope ScopeOf(std::span<const Node> nodes, bool listed);

  // Says that the variable lies in the set, if one comparison can.
  std::optional<Test> Express(Node variable, const IntervalSet& set) const;
  // The first makes no helper.
  std::optional<Test> DirectTest(Node condition) const;
  Test TestOf(Node condition);

  Flat Flatten(Node node) { return Flatten({{node, 1}}, 0, /*opened=*/std::nullopt); }
  // Whether the sum is best stated over value indicators.
  bool NeedsIndicators(const Flat& sum) const;
  // Adds goal.Penalty(sum).
  void AddRow(const Flat& sum, Row goal, std::optional<Function> alone = std::nullopt);
  // The sum lies in the range just when `inside` holds.
  void AddComparison(const Flat& sum, Interval range, const Test& inside, Cost weight,
                     const Test& when);

 private:
  Node NewVariable(Node node, Numbering numbers);
  Node TabulatedVariable(Node node);
  bool IsBetterTabulated(Node node) const;
  std::vector<Node> InputsOf(Node node) const;
  bool IsRequired(Node condition) const;
  void DefineOperation(const Entry& entry, Node variable);
  void DefineElement(const Entry& entry, Node variable);
  void DefineTest(Node node, Node variable);
  // `opened` is flattened even if it has a variable.
  Flat Flatten(const std::vector<Term>& terms, Wide constant, std::optional<Node> opened);
  Flat OverVariables(const Flat& sum);
  void AddIndicators(Term term, std::vector<Indicator>& indicators);

  Graph& graph_;
  Sink sink_;
  RowPool pool_;
  std::unordered_set<Node> required_;
  std::unordered_map<Node, Node> variables_;
  std::deque<std::pair<Node, Node>> undefined_;  // A node and its variable.
  std::vector<Helper> made_;
};

// The one range that a set leaves out of the node's bounds, if that is all that it does.
std::optional<Interval> OnlyGap(const Entry& entry, const IntervalSet& set);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_HELPERS_H_
