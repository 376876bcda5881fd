// Where the lowering puts its functions, and how it makes tables of nodes.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_SINK_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_SINK_H_

#include <algorithm>
#include <compare>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/meter.h"
#include "model/builders.h"
#include "model/expressions/graph.h"
#include "model/expressions/tabulator.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

// Up to so many tuples, a table beats a form over integers. It gains the most as a cost, which
// soft arc consistency can then move; a rule is as well off with its own propagator.
inline constexpr int64_t kSmallRule = 1 << 10;
inline constexpr int64_t kSmallTable = 1 << 12;
inline constexpr int64_t kSmallPair = Entry::kMaxTuples;
// A variable with up to so many values may stand in a row by its value indicators.
inline constexpr int64_t kSmallDomain = 1 << 11;

// The cost of a forbidden tuple, among costs of either sign.
inline constexpr Wide kNever = Wide{1} << 126;

// The work of a step that looks at one node, and perhaps at a small map.
inline constexpr int64_t kWorkPerNode = 150;

// What a node's value costs: the weight for each unit; or, as a rule, the weight unless it is 1.
struct Price {
  // A value beyond the node's bounds is in no solution, so any cost within them will do for it.
  static Price OfTerm(const Entry& entry, Cost weight) {
    return {weight, false, entry.low, entry.high};
  }
  static Price OfRule(Cost weight) { return {weight, true}; }
  friend auto operator<=>(const Price&, const Price&) = default;

  Wide Of(int64_t value) const {
    if (!is_rule) return Wide{weight} * std::clamp(value, low, high);
    return value == 1 ? 0 : weight == kForbidden ? kNever : weight;
  }

  Cost weight = 0;
  bool is_rule = false;
  int64_t low = 0;
  int64_t high = 0;
};

// Thrown by a sink whose meter has stopped.
struct LoweringStopped {};

// Faults go to the graph. A variable is given as its node.
class Sink {
 public:
  Sink(Graph& graph, Problem& problem, Meter& meter)
      : graph_(graph), problem_(problem), meter_(meter), tabulator_(graph, meter) {}

  // Call it at each small step. It also charges for the nodes that the graph has gained.
  void Poll(int64_t work = kWorkPerNode);
  // Before filling a large array.
  void Reserve(Wide items);

  Problem& problem() { return problem_; }
  Meter& meter() { return meter_; }
  Tabulator& tabulator() { return tabulator_; }

  void Add(build::Result function);
  // A constant, or kNever.
  void AddConstant(Wide cost);
  // Adds the node's price as a table. All those on one scope become one, which equal sums share.
  // The inputs and variables are as for a Tabulator.
  void AddTable(Node node, Price price, std::span<const Node> inputs,
                std::span<const Node> variables);
  void AddTable(Node node, Price price) {
    AddTable(node, price, SupportOf(graph_[node]), SupportOf(graph_[node]));
  }
  void AddUnary(Node variable, ValueIndex a, Wide cost);
  // Equal tables are shared.
  void AddShared(std::vector<VarId> scope, std::shared_ptr<const Table> table);
  void Finish();

  bool IsUnary(Node node) const;
  // Whether a table of the node is affordable, and has at most `tuples`.
  bool Fits(Node node, int64_t tuples) const;
  bool Affords(int64_t tuples) const;
  // The node's value on each tuple of its support, in dense order.
  std::vector<int64_t> Tabulate(Node node);
  // With `numbers`.
  build::Scope ScopeOf(std::span<const Node> variables) const;

 private:
  using Addend = std::pair<const std::vector<int64_t>*, Price>;
  struct Raised {
    Wide least = 0;
    std::shared_ptr<const Table> rest;  // Null if there is none.
  };

  std::vector<Wide>& UnaryCosts(Node variable);
  Raised Raise(std::span<const Node> variables, const std::vector<Wide>& costs);
  void AddRaised(std::span<const Node> variables, const Raised& table);
  std::shared_ptr<const Table> Share(std::shared_ptr<const Table> table);

  Graph& graph_;
  Problem& problem_;
  Meter& meter_;
  Tabulator tabulator_;
  int nodes_charged_ = graph_.size();
  std::map<Node, std::vector<Wide>> unary_;
  std::map<std::vector<Node>, std::vector<Addend>> addends_;  // By scope.
  std::set<Addend> known_addends_;
  std::unordered_multimap<uint64_t, std::shared_ptr<const Table>> tables_;
  int64_t tabulated_ = 0;  // The tuples of the tables that could not be shared.
};

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_SINK_H_
