// Helper variables and their definitions.
#include "model/expressions/helpers.h"

#include <algorithm>
#include <memory>
#include <set>

#include "model/expressions/globals.h"
#include "model/limits.h"

namespace trailbound::internal::expr {

using Relation = Condition::Relation;

Test Test::Negated() const {
  if (relation == Relation::kAtLeast) return {variable, Relation::kAtMost, number - 1};
  if (relation == Relation::kAtMost) return {variable, Relation::kAtLeast, number + 1};
  return {variable, relation == Relation::kEqual ? Relation::kNotEqual : Relation::kEqual, number};
}

std::optional<Interval> OnlyGap(const Entry& entry, const IntervalSet& set) {
  if (set.size() != 2 || set[0].low > entry.low || set[1].high < entry.high) return std::nullopt;
  return Interval{set[0].high + 1, set[1].low - 1};
}

Operand Positions::operator()(Node node) {
  const Entry& entry = helpers_.graph()[node];
  if (entry.kind == Kind::kConstant) return Operand::Constant(entry.low);
  const bool is_shift = entry.is_affine() && entry.numbers[0] == 1;
  variables_.push_back(helpers_.VariableOf(is_shift ? entry.operands[0] : node));
  return {static_cast<int>(variables_.size()) - 1, is_shift ? entry.numbers[1] : 0};
}

std::vector<Operand> Positions::operator()(std::span<const Node> nodes) {
  std::vector<Operand> operands;
  operands.reserve(nodes.size());
  for (const Node node : nodes) operands.push_back((*this)(node));
  return operands;
}

Condition Positions::operator()(const Test& test) {
  return {test.variable ? (*this)(*test.variable) : Operand(), test.relation, test.number};
}

build::Scope Positions::Finish() {
  if (variables_.empty()) variables_.push_back(helpers_.VariableOf(helpers_.graph().Constant(0)));
  return helpers_.sink().ScopeOf(variables_);
}

std::optional<Node> Helpers::Find(Node node) const {
  if (graph_[node].kind == Kind::kVariable) return node;
  const auto found = variables_.find(node);
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

Node Helpers::NewVariable(Node node, Numbering numbers) {
  Problem& problem = sink_.problem();
  const VarId x = problem.num_variables();
  sink_.Poll(3 * kWorkPerNode);
  if (x == kMaxVariables) {
    graph_.Fault(absl::InvalidArgumentError("the expressions need more variables than the limit"));
  }
  problem.variables.push_back({.size = numbers.size});
  const Node variable = variables_[node] = graph_.Variable(x, numbers);
  made_.push_back({x, node, std::move(numbers)});
  return variable;
}

// A table saves the helpers of the operands, and leaves out the values that never occur.
bool Helpers::IsBetterTabulated(Node node) const {
  const Entry& entry = graph_[node];
  if (entry.kind == Kind::kConstant) return false;
  if (sink_.IsUnary(node)) {
    const Node operand = entry.operands[0];
    const bool is_linear = entry.kind == Kind::kSum || entry.kind == Kind::kWithin;
    return !is_linear || graph_[operand].kind != Kind::kVariable || entry.numbers.size() > 2;
  }
  // A sum that numbers the cells of a matrix: bounds alone would tell little of row and column.
  if (entry.kind == Kind::kSum && entry.operands.size() == 2 && entry.support.size() == 2) {
    for (const int i : {0, 1}) {
      const Entry& column = graph_[entry.operands[i]];
      const bool is_stride = Magnitude(entry.numbers[1 - i]) > column.high - column.low;
      if (Magnitude(entry.numbers[i]) == 1 && is_stride && sink_.Fits(node, kSmallRule))
        return true;
    }
  }
  const auto is_simple = [&](Node operand) {
    const Entry& below = graph_[operand];
    if (below.kind != Kind::kSum) return below.kind == Kind::kConstant || Find(operand);
    return std::ranges::all_of(below.operands, [&](Node term) {
      return Find(term) || (graph_[term].support.size() == 1 && graph_[term].tuples == 2);
    });
  };
  // Arithmetic has rules on bounds, which a table beats only while it is far smaller.
  return sink_.Fits(node, IsGlobal(entry) ? kSmallTable : kSmallTable / 8) &&
         entry.support.size() <= 3 &&
         (IsGlobal(entry) || !std::ranges::all_of(entry.operands, is_simple));
}

Node Helpers::TabulatedVariable(Node node) {
  const Entry& entry = graph_[node];
  const std::vector<int64_t> values = sink_.Tabulate(node);
  std::vector<int64_t> image = values;
  sink_.Poll(kWorkPerNode * std::ssize(values));
  std::erase_if(image, [&](int64_t value) { return value < entry.low || value > entry.high; });
  std::ranges::sort(image);
  image.erase(std::unique(image.begin(), image.end()), image.end());
  if (image.empty()) image = {entry.low};
  Numbering numbers = {std::ssize(image), image[0]};
  if (image.back() - image[0] >= numbers.size) {
    numbers.listed = std::make_shared<const std::vector<int64_t>>(image);
  }

  build::Scope scope = sink_.ScopeOf(SupportOf(entry));
  std::vector<ValueIndex> tuples;
  Assignment tuple(scope.arity());
  for (const int64_t value : values) {
    if (const auto found = std::ranges::lower_bound(image, value);
        found != image.end() && *found == value) {
      tuples.insert(tuples.end(), tuple.begin(), tuple.end());
      tuples.push_back(found - image.begin());
    }
    NextTuple(scope.sizes, tuple);
  }
  const Node variable = NewVariable(node, std::move(numbers));
  scope.variables.push_back(graph_.IdOf(variable));
  scope.sizes.push_back(static_cast<int>(image.size()));
  std::vector<Cost> zeros(tuples.size() / scope.sizes.size());
  sink_.AddShared(scope.variables,
                  Table::Sparse(scope.sizes, kForbidden, std::move(tuples), std::move(zeros)));
  return variable;
}

Node Helpers::VariableOf(Node node) {
  if (const std::optional<Node> variable = Find(node)) return *variable;
  if (!graph_.CheckNumber(node)) return VariableOf(graph_.Constant(0));
  if (IsBetterTabulated(node)) return TabulatedVariable(node);
  const Entry& entry = graph_[node];
  const Node variable = NewVariable(node, {entry.high - entry.low + 1, entry.low});
  if (entry.kind != Kind::kConstant) undefined_.emplace_back(node, variable);
  return variable;
}

bool Helpers::TryAlias(Node condition) {
  const auto [difference, set] = graph_.TestOf(condition);
  const Entry& sum = graph_[difference];
  if (sum.kind != Kind::kSum || sum.operands.size() != 2 || sum.numbers[0] + sum.numbers[1] != 0 ||
      set.size() != 1 || set[0].low != 0 || set[0].high != 0) {
    return false;
  }
  for (const int i : {0, 1}) {
    const Node variable = sum.operands[i];
    const Node node = sum.operands[1 - i];
    const Entry& entry = graph_[node];
    if (graph_[variable].kind != Kind::kVariable || Find(node) || IsGlobal(entry) ||
        (entry.is_condition() && !graph_[variable].is_condition()) ||
        (IsBetterTabulated(node) && sink_.Fits(condition, kSmallTable))) {
      continue;
    }
    variables_[node] = variable;
    undefined_.emplace_back(node, variable);
    return true;
  }
  return false;
}

void Helpers::Define() {
  for (; !undefined_.empty(); undefined_.pop_front()) {
    const auto [node, variable] = undefined_.front();
    const Entry& entry = graph_[node];
    sink_.Poll();
    if (entry.kind == Kind::kWithin) {
      DefineTest(node, variable);
    } else if (entry.kind == Kind::kSum || IsGlobal(entry)) {
      const Node value = IsGlobal(entry) ? Expansion(graph_, sink_, node) : node;
      AddRow(Flatten({{value, 1}, {variable, -1}}, 0, node), {{}, 0, 0, kForbidden, kForbidden});
    } else if (entry.kind == Kind::kOperation) {
      DefineOperation(entry, variable);
    } else {
      DefineElement(entry, variable);
    }
  }
}

bool Helpers::IsRequired(Node condition) const {
  return graph_[condition].low == 1 || required_.contains(condition);
}

// The forms forbid what is undefined. So unless its premise is required, an operand is repaired.
void Helpers::DefineOperation(const Entry& entry, Node variable) {
  std::vector<Node> nodes(entry.operands.begin(), entry.operands.end());
  if (entry.op() >= Operator::kQuotient) {
    const bool is_power = entry.op() == Operator::kPower;
    Node& divisor = nodes[is_power ? 0 : 1];
    Node premise = graph_.Not(graph_.Between(divisor, 0, 0));
    if (is_power) premise = graph_.Any({premise, graph_.Between(nodes[1], 0, kBeyond)});
    if (!IsRequired(premise)) divisor = graph_.Sum({{divisor}, {graph_.Not(premise)}});
  }
  Positions place(*this);
  std::vector<Operand> operands = place(nodes);
  const Operand result = place(variable);
  sink_.Add(
      build::Rule(place.Finish(), IntegerOperation{{}, entry.op(), std::move(operands), result}));
}

void Helpers::DefineElement(const Entry& entry, Node variable) {
  const bool is_lookup = entry.kind == Kind::kLookup;
  const int64_t last =
      is_lookup ? std::ssize(graph_.ArrayOf(entry)) - 1 : std::ssize(entry.operands) - 2;
  Node index = entry.operands[0];
  if (!IsRequired(graph_.Between(index, 0, last))) index = graph_.Clamp(index, 0, last);
  // Only the entries within the index's reach, since the array may be a whole matrix.
  const int64_t from = std::clamp<int64_t>(graph_[index].low, 0, last);
  const int64_t to = std::clamp<int64_t>(graph_[index].high, 0, last);
  Positions place(*this);
  Operand position = place(index);
  position.offset -= from;
  sink_.Reserve(2 * (to - from));
  std::vector<Operand> entries;
  for (int64_t i = from; i <= to; ++i) {
    entries.push_back(is_lookup ? Operand::Constant(graph_.ArrayOf(entry)[i])
                                : place(entry.operands[i + 1]));
  }
  const Operand result = place(variable);
  sink_.Add(build::Rule(place.Finish(), ElementOf{{}, position, std::move(entries), result}));
}

void Helpers::DefineTest(Node node, Node variable) {
  const auto [tested, set] = graph_.TestOf(node);
  const std::optional<Interval> gap = OnlyGap(graph_[tested], set);
  if (set.size() > 1 && !gap) {
    std::vector<Term> parts = {{variable, -1}};
    for (const Interval& part : set) parts.push_back({graph_.Within(tested, {part})});
    return AddRow(Flatten(parts, 0, std::nullopt), {{}, 0, 0, kForbidden, kForbidden});
  }
  const Test holds = {variable, Relation::kAtLeast, 1};
  Flat sum = Flatten(tested);
  if (NeedsIndicators(sum)) sum = {{{tested, 1}}};
  AddComparison(sum, gap.value_or(set[0]), gap ? holds.Negated() : holds, kForbidden, {});
}

// For each variable, the highest node through which alone the root depends on it. Empty unless it
// finds two or three within a few steps.
std::vector<Node> Helpers::InputsOf(Node root) const {
  constexpr int kMostSteps = 24;
  constexpr size_t kMostOpen = 8;
  std::set<Node, std::greater<>> open = {root};
  const auto must_open = [&](Node node) {
    return !sink_.IsUnary(node) || std::ranges::any_of(open, [&](Node other) {
      return other < node && graph_[other].support == graph_[node].support;
    });
  };
  for (int step = 0; step < kMostSteps && open.size() <= kMostOpen; ++step) {
    const auto next = std::ranges::find_if(open, must_open);
    if (next == open.end()) {
      return open.size() == 2 || open.size() == 3 ? std::vector(open.begin(), open.end())
                                                  : std::vector<Node>();
    }
    const Entry& entry = graph_[*next];
    if (entry.kind == Kind::kVariable || entry.operands.size() > kMostOpen) break;
    open.erase(next);
    for (const Node operand : entry.operands) {
      if (graph_[operand].kind != Kind::kConstant) open.insert(operand);
    }
  }
  return {};
}

bool Helpers::TryTableOnInputs(Node node, Price price) {
  if (graph_[node].tuples <= kSmallTable || graph_[node].size == Entry::kMaxSize) return false;
  sink_.Poll(5 * kWorkPerNode);
  std::vector<Node> inputs = InputsOf(node);
  int64_t tuples = 1;
  bool shrinks = false;
  for (Node& input : inputs) {
    const Entry& entry = graph_[input];
    const int64_t size = entry.high - entry.low + 1;
    const bool is_worth_a_helper =
        2 * size <= entry.tuples && !entry.is_condition() && (entry.uses > 2 || Find(input));
    if (!is_worth_a_helper) input = entry.support[0];
    tuples *= is_worth_a_helper ? size : entry.tuples;
    shrinks |= is_worth_a_helper;
  }
  if (!shrinks || tuples > (inputs.size() == 2 ? 4 : 1) * kSmallTable || !sink_.Affords(tuples))
    return false;
  std::vector<Node> variables;
  variables.reserve(inputs.size());
  for (const Node input : inputs) variables.push_back(VariableOf(input));
  // An alias may be wider than what it stands for.
  if (NumTuples(sink_.ScopeOf(variables).sizes) > tuples) return false;
  std::ranges::sort(inputs, {}, [&](Node input) { return VariableOf(input); });
  std::ranges::sort(variables);
  sink_.AddTable(node, price, inputs, variables);
  return true;
}

bool Helpers::AreListable(std::span<const Node> nodes) const {
  constexpr int64_t kMostValues = 1 << 16;
  int64_t total = 0;
  for (const Node node : nodes) {
    const Entry& entry = graph_[node];
    const bool is_view = entry.kind == Kind::kVariable || sink_.IsUnary(node);
    const int64_t size = is_view ? entry.tuples : entry.high - entry.low + 1;
    if (size > kMostValues || (total += size) > kMaxExpansion) return false;
  }
  return true;
}

// A multiple of a variable plus a constant needs no helper: it is that variable under other
// numbers.
build::Scope Helpers::ScopeOf(std::span<const Node> nodes, bool listed) {
  const auto is_view = [&](Node node) {
    const Entry& entry = graph_[node];
    if (!entry.is_affine()) return false;
    const Entry& core = graph_[entry.operands[0]];
    return entry.numbers[0] == 1 || (core.kind == Kind::kVariable && core.tuples <= kSmallDomain);
  };
  std::vector<Node> variables;
  for (const Node node : nodes)
    variables.push_back(VariableOf(is_view(node) ? graph_[node].operands[0] : node));
  build::Scope scope = sink_.ScopeOf(variables);
  Wide total = 0;
  for (int i = 0; i < scope.arity(); ++i) {
    Numbering& numbers = scope.numbers[i];
    total += numbers.size > kMaxDomainSize ? kMaxTotalValues + 1 : numbers.size;
    if (!is_view(nodes[i])) continue;
    const int64_t factor = graph_[nodes[i]].numbers[0];
    const int64_t shift = graph_[nodes[i]].numbers[1];
    if (factor != 1 || numbers.listed != nullptr) {
      sink_.Reserve(numbers.size);
      std::vector<int64_t> values(numbers.size);
      for (ValueIndex a = 0; a < numbers.size; ++a) values[a] = factor * numbers[a] + shift;
      numbers.listed = std::make_shared<const std::vector<int64_t>>(std::move(values));
    }
    numbers.first = factor * numbers.first + shift;
  }
  if (listed && total > kMaxTotalValues) {
    graph_.Fault(
        absl::InvalidArgumentError("a function that lists values has too many in its scope"));
    const std::vector<Node> zeros(nodes.size(), graph_.Constant(0));
    return ScopeOf(zeros, listed);
  }
  if (listed) ListValues(scope, sink_);
  return scope;
}

std::optional<Test> Helpers::Express(Node variable, const IntervalSet& set) const {
  const Entry& entry = graph_[variable];
  IntervalSet met;
  for (const Interval& part : set) {
    if (part.high < entry.low || part.low > entry.high) continue;
    met.push_back({std::max(part.low, entry.low), std::min(part.high, entry.high)});
  }
  if (met.empty()) return Test().Negated();
  if (const std::optional<Interval> gap = OnlyGap(entry, met); gap && gap->low == gap->high) {
    return Test{variable, Relation::kNotEqual, gap->low};
  }
  if (met.size() > 1) return std::nullopt;
  const auto [low, high] = met[0];
  if (low == entry.low)
    return high == entry.high ? Test() : Test{variable, Relation::kAtMost, high};
  if (high == entry.high) return Test{variable, Relation::kAtLeast, low};
  if (low == high) return Test{variable, Relation::kEqual, low};
  return std::nullopt;
}

std::optional<Test> Helpers::DirectTest(Node condition) const {
  const auto [tested, set] = graph_.TestOf(condition);
  if (graph_[tested].kind == Kind::kConstant)
    return graph_[tested].low == 1 ? Test() : Test().Negated();
  const std::optional<Node> variable = Find(tested);
  return variable ? Express(*variable, set) : std::nullopt;
}

Test Helpers::TestOf(Node condition) {
  if (const std::optional<Test> test = DirectTest(condition)) return *test;
  // The test of a plain sum or of a variable gets a helper. Any other node gets one itself.
  const Node tested = graph_.TestOf(condition).first;
  if (!Find(condition) && !IsBetterTabulated(condition) &&
      (graph_[tested].kind != Kind::kSum || NeedsIndicators(Flatten(tested)))) {
    VariableOf(tested);
    if (const std::optional<Test> test = DirectTest(condition)) return *test;
  }
  const Node negation = graph_.Not(condition);
  if (const std::optional<Node> variable = Find(negation)) return {variable, Relation::kAtMost, 0};
  return {VariableOf(condition), Relation::kAtLeast, 1};
}

}  // namespace trailbound::internal::expr
