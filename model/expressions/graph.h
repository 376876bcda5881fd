// Integer expressions over a problem's variables, as a graph in which equal expressions are one
// node.
//
// A condition is a node whose values are 0 and 1. Operands come before their users, and each node
// has bounds. Nodes are made in a normal form, so that lowering.h has few shapes to recognise:
//   - a sum of several terms has no constant and no common factor, and any other has one term;
//   - every comparison, and every connective, says that a node lies in a set. "Or" is a sum >= 1.
//
// Every node has a value under every assignment: a divisor of 0 counts as 1, an index past an end
// as that end, and an overload's negative amounts as 0. That no such repair is needed is the
// expression's premise. The graph collects the premises, for the caller to require or to make part
// of a condition. Bounds hold everywhere, but for those that Narrow() and Assume() have tightened.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_GRAPH_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_GRAPH_H_

#include <algorithm>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "boost/container/small_vector.hpp"
#include "model/cost.h"
#include "model/forms.h"

namespace trailbound::internal::expr {

enum class Node : int32_t {};
enum class ArrayId : int32_t {};
using Operator = IntegerOperation::Operator;

// Bounds and values saturate at this. It also serves as the open end of an interval.
inline constexpr int64_t kBeyond = kMaxRowSum + 1;
constexpr int64_t Clamped(Wide number) {
  return static_cast<int64_t>(std::clamp<Wide>(number, -kBeyond, kBeyond));
}

struct Interval {
  int64_t low = -kBeyond;
  int64_t high = kBeyond;
};
using IntervalSet = std::vector<Interval>;

// Numbers that any nodes, of any graphs, may share.
struct ConstantArray {
  static std::shared_ptr<const ConstantArray> Of(std::vector<int64_t> entries);

  std::vector<int64_t> entries;
  Interval bounds;
  uint64_t hash = 0;
};

struct Term {
  Node node = {};
  int64_t coefficient = 1;
};

struct Activity {
  Node start = {};
  Node duration = {};
  Node demand = {};
  Node present = {};
};

enum class Kind : uint8_t {
  kConstant,   // numbers: the value.
  kVariable,   // numbers: the VarId.
  kSum,        // numbers: a coefficient for each operand, then the constant.
  kWithin,     // numbers: the ends of intervals, ascending and apart.
  kOperation,  // numbers: the Operator.
  kElement,    // operands: the index, then the entries, which are not all constants.
  kLookup,     // operands: the index into a constant array. numbers: the ArrayId.
  kDistinct,   // The number of distinct values among the operands.
  kCircuit,    // numbers: whether nodes are optional.
  kTasks,      // operands: the capacity, then four for each Activity. numbers: the Tasks::Limit.
  kOverload,   // The same operands. What they demand beyond the capacity, summed over time.
};

struct Entry {
  // The most variables and tuples that `support` keeps track of.
  static constexpr int kMaxSupport = 6;
  static constexpr int64_t kMaxTuples = 1 << 17;
  static constexpr int kMaxSize = 1000;

  Kind kind = Kind::kConstant;
  boost::container::small_vector<Node, 2> operands;
  boost::container::small_vector<int64_t, 2> numbers;
  int64_t low = 0;
  int64_t high = 0;

  int uses = 0;
  // The variables that it depends on, ascending. Unknown if `tuples` is kForbidden.
  boost::container::small_vector<Node, 2> support;
  int64_t tuples = 1;
  // The deepest node of which it is a function alone, which may be itself.
  Node pivot = {};
  // The steps to compute it from the variables, and from the pivot. They saturate at kMaxSize.
  int size = 0;
  int size_above_pivot = 0;

  bool is_condition() const { return low >= 0 && high <= 1; }
  bool is_affine() const { return kind == Kind::kSum && operands.size() == 1; }
  int64_t reach() const { return std::max(-low, high); }  // The furthest that it gets from 0.
  Operator op() const { return static_cast<Operator>(numbers[0]); }
};

// A call that fails, as by overflow, returns some node and leaves its fault for TakeStatus().
class Graph {
 public:
  int size() const { return static_cast<int>(entries_.size()); }
  // The reference lasts as long as the graph.
  const Entry& operator[](Node node) const { return entries_[static_cast<int>(node)]; }
  VarId IdOf(Node variable) const { return static_cast<VarId>((*this)[variable].numbers[0]); }
  const Numbering& NumbersOf(VarId x) const { return numberings_[x]; }
  const Numbering& NumbersOf(Node variable) const { return NumbersOf(IdOf(variable)); }
  // The span lasts as long as the graph.
  std::span<const int64_t> ArrayOf(Node lookup) const { return ArrayOf((*this)[lookup]); }
  std::span<const int64_t> ArrayOf(const Entry& lookup) const {
    return arrays_[lookup.numbers[0]]->entries;
  }

  // Equal arrays get one id. It takes constant time, unless an equal copy is there already.
  ArrayId Share(std::shared_ptr<const ConstantArray> array);
  ArrayId Share(std::vector<int64_t> entries) {
    return Share(ConstantArray::Of(std::move(entries)));
  }

  Node Constant(int64_t number);
  // Every call for one variable gives the same numbers.
  Node Variable(VarId x, const Numbering& numbers);
  Node Sum(std::vector<Term> terms, Wide constant = 0);
  Node Difference(Node a, Node b) { return Sum({{a, 1}, {b, -1}}); }
  // Premise: it is defined. See forms/operation.h.
  Node Apply(Operator op, std::vector<Node> operands);
  // The nearest number to the node's in [low, high].
  Node Clamp(Node node, int64_t low, int64_t high);
  // Both count from 0. Premise: the index is that of an entry. The array's size does not slow
  // Lookup(), and Element() gives a lookup if all entries are constants.
  Node Element(Node index, const std::vector<Node>& entries);
  Node Lookup(Node index, ArrayId array);
  Node Distinct(std::vector<Node> operands);

  // The intervals may come in any order, overlap or be empty.
  Node Within(Node node, IntervalSet set);
  Node Between(Node node, int64_t low, int64_t high) { return Within(node, {{low, high}}); }
  Node Equal(Node a, Node b) { return Between(Difference(a, b), 0, 0); }
  Node AtMost(Node a, Node b) { return Between(Difference(a, b), -kBeyond, 0); }
  // These three take conditions.
  Node Not(Node condition);
  Node Any(const std::vector<Node>& conditions);
  Node All(const std::vector<Node>& conditions);
  Node AllDifferent(const std::vector<Node>& operands);
  // See forms/circuit.h and forms/tasks.h.
  Node Circuit(const std::vector<Node>& successors, bool optional_nodes);
  Node Tasks(internal::Tasks::Limit limit, const std::vector<Activity>& tasks, Node capacity);
  // Premise: the capacity is not negative, nor is the duration or demand of a task that is present.
  Node Overload(const std::vector<Activity>& tasks, Node capacity);

  // Adds the premise that the node lies in [low, high], which the caller must require, and tightens
  // its bounds. An operation that might overflow may be used once it is narrowed.
  void Narrow(Node node, int64_t low, int64_t high);
  // Tightens the bounds of what a condition tests. The caller will require the condition.
  void Assume(Node condition);

  // A condition, as the node that it tests and the values for which it holds.
  std::pair<Node, IntervalSet> TestOf(Node condition) const;
  // Faults unless the node stays within +-kMaxNumber, as all but a sum must.
  bool CheckNumber(Node node);
  bool CheckUsable(Node node) {
    return (*this)[node].kind != Kind::kOperation || CheckNumber(node);
  }
  void Fault(absl::Status status) { status_.Update(std::move(status)); }

  // Each gives what has come up since it was last called.
  std::vector<Node> TakePremises() { return std::exchange(premises_, {}); }
  absl::Status TakeStatus() { return std::exchange(status_, absl::OkStatus()); }

  // All that a copy of a graph with nothing left to take needs. After filling it, call Reindex().
  static auto StoredOf(auto& graph) {
    return std::tie(graph.entries_, graph.numberings_, graph.arrays_);
  }
  void Reindex();

 private:
  // Of the index by hash. With the hash at hand, most searches and all growth read no entry.
  struct Slot {
    uint32_t hash = 0;
    Node node{-1};
  };

  Node Make(Kind kind, std::span<const Node> operands, std::span<const int64_t> numbers,
            Interval bounds);
  void Index(Slot added);
  void Describe(Entry& entry, Node node);
  Node Affine(Node core, Wide factor, Wide constant);
  Node Test(Node node, IntervalSet set);
  Node Extreme(Operator op, std::vector<Node> operands);
  Node Count(const std::vector<Node>& conditions);
  bool CheckOperands(std::span<const Node> operands);
  void AddPremise(Node condition);
  void Tighten(Node node, Interval bounds);

  std::deque<Entry> entries_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);           // Open addressing, at most half full.
  std::deque<Numbering> numberings_;                          // By VarId.
  std::vector<std::shared_ptr<const ConstantArray>> arrays_;  // By ArrayId.
  std::unordered_multimap<uint64_t, ArrayId> arrays_by_hash_;
  std::vector<Node> premises_;
  absl::Status status_;
};

bool Contains(const IntervalSet& set, int64_t number);
// `set` is ascending and apart, and so is the result.
IntervalSet Complement(const IntervalSet& set);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_GRAPH_H_
