#include "search/learning/symmetry/problem_graph.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <span>
#include <utility>
#include <variant>

namespace trailbound::internal::learning {
namespace {

constexpr int64_t kMostDrawnEdges = 2'000'000;
constexpr ValueIndex kMostDrawnValues = 256;  // A wider variable's values never change places.
constexpr int kWorkPerDrawnEdge = 100;

class ProblemDrawer {
 public:
  ProblemDrawer(const Problem& problem, Meter& meter)
      : problem_(problem), meter_(meter), is_numeric_(problem.variables.size()) {
    drawn_.graph.colours.resize(problem.variables.size());
    drawn_.first_values.assign(problem.variables.size(), ProblemGraph::kNone);
  }

  std::optional<ProblemGraph> Run() {
    for (const Function& function : problem_.functions) {
      function_ = &function;
      std::visit([&](const auto& form) { Draw(form); }, function.form);
      if (MustStop()) return std::nullopt;
    }
    std::vector<int>& colours = drawn_.graph.colours;
    for (VarId x = 0; x < problem_.num_variables(); ++x) {
      const int first = drawn_.first_values[x];
      colours[x] = Name({kVariable, problem_.variables[x].size});
      for (ValueIndex a = 0; first != ProblemGraph::kNone && a < problem_.variables[x].size; ++a)
        colours[first + a] = Name({kValue, is_numeric_[x] ? a : -1});
    }
    return std::move(drawn_);
  }

 private:
  // The first word of a colour or a label.
  enum Word : int64_t {
    kVariable,
    kValue,
    kNumbers,
    kConstant,
    kCondition,
    kNever,
    kAlways,
    kPart,
    kPosition,
    kUnique,
    kTuple,
    kTable,
    kRow,
    kSum,
    kEquality,
    kCardinality,
    kCardinalityVar,
    kSame,
    kDistinctCount,
    kRange,
    kAutomaton,
    kExtremum,
    kClause,
    kElement,
    kOperation,
    kCircuit,
    kTasks,
    kWhen,
    kInside,
    kResult,
    kFrom,
    kTo,
    kStart,
    kDuration,
    kDemand,
    kNumWords,
  };
  using Words = std::initializer_list<int64_t>;

  struct TableFacts {
    Cost usual = 0;
    int name = ProblemGraph::kNone;  // Of all its contents, if it is not drawn tuple by tuple.
    bool is_symmetric = false;       // It is binary, and its own transpose.
  };

  bool MustStop() { return std::ssize(drawn_.graph.edges) > kMostDrawnEdges || meter_.Stopped(); }
  Cost Capped(Cost cost) const { return std::min(cost, problem_.top); }
  ValueIndex SizeAt(int position) const {
    return problem_.variables[function_->scope[position]].size;
  }

  // Equal words get equal names, and no others do. No name is a Word, so either can be a role.
  int NameOf(std::span<const int64_t> words) {
    meter_.Charge(std::ssize(words));
    key_.assign(words.begin(), words.end());
    return names_.try_emplace(key_, static_cast<int>(kNumWords + names_.size())).first->second;
  }
  int Name(Words words) { return NameOf({words.begin(), words.size()}); }

  int NewVertex(Words colour) {
    drawn_.graph.colours.push_back(Name(colour));
    return static_cast<int>(drawn_.graph.colours.size()) - 1;
  }
  void Join(int from, int to, Words label) {
    meter_.Charge(kWorkPerDrawnEdge);
    drawn_.graph.edges.push_back({from, to, Name(label)});
  }
  int NewPart(int whole, Word kind) {
    const int part = NewVertex({kPart, kind});
    Join(whole, part, {kPart});
    return part;
  }

  // ---- What a vertex reads, each in some role ----

  // Something of the variable that its values cannot change places in.
  void ReadWhole(int vertex, int position, Words label) {
    is_numeric_[function_->scope[position]] = true;
    Join(vertex, function_->scope[position], label);
  }

  void ReadValue(int vertex, int role, int position, ValueIndex a) {
    if (SizeAt(position) > kMostDrawnValues) return ReadWhole(vertex, position, {kValue, role, a});
    const VarId x = function_->scope[position];
    if (drawn_.first_values[x] == ProblemGraph::kNone) {
      drawn_.first_values[x] = static_cast<int>(drawn_.graph.colours.size());
      for (ValueIndex b = 0; b < SizeAt(position); ++b) Join(x, NewVertex({kValue}), {kVariable});
    }
    Join(vertex, drawn_.first_values[x] + static_cast<int>(a), {kValue, role});
  }

  void ReadNumber(int vertex, int role, Operand operand) {
    if (operand.is_constant()) return Join(vertex, vertex, {kConstant, role, operand.offset});
    const Numbering& numbers = function_->numbers[operand.position];
    const int64_t shift = operand.offset + (numbers.listed ? 0 : numbers.first);
    ReadWhole(vertex, operand.position, {kNumbers, role, shift, NameOfListed(numbers)});
  }

  int NameOfListed(const Numbering& numbers) {
    if (numbers.listed == nullptr) return ProblemGraph::kNone;
    const auto [entry, is_new] = listed_.try_emplace(numbers.listed.get());
    if (is_new) entry->second = NameOf(*numbers.listed);
    return entry->second;
  }

  void ReadCondition(int vertex, Word role, const Condition& condition) {
    const auto& [operand, relation, number] = condition;
    const auto read_fixed = [&](bool holds) {
      Join(vertex, vertex, {holds ? kAlways : kNever, role});
    };
    if (operand.is_constant()) return read_fixed(condition.HoldsOf(operand.offset));
    const Numbering& numbers = function_->numbers[operand.position];
    if (numbers.size == 2) {
      const bool at_one = condition.HoldsOf(numbers[1] + operand.offset);
      if (at_one == condition.HoldsOf(numbers[0] + operand.offset)) return read_fixed(at_one);
      return ReadValue(vertex, Name({kCondition, role}), operand.position, at_one ? 1 : 0);
    }
    const auto kind = static_cast<int64_t>(relation);
    if (relation >= Condition::Relation::kAtLeast || numbers.size > kMostDrawnValues)
      return ReadNumber(vertex, Name({kCondition, role, kind, number}), operand);
    meter_.Charge(numbers.size);
    for (ValueIndex a = 0; a < numbers.size; ++a) {
      if (numbers[a] + operand.offset == number)
        return ReadValue(vertex, Name({kCondition, role, kind}), operand.position, a);
    }
    read_fixed(relation == Condition::Relation::kNotEqual);
  }

  int NewRule(Word kind, int64_t variant, const Enforcement& enforcement) {
    const int rule = NewVertex({kind, variant, Capped(enforcement.weight)});
    if (!enforcement.when.AlwaysHolds()) ReadCondition(rule, kWhen, enforcement.when);
    return rule;
  }

  // A function that is known only by the name of its contents, and reads its scope in order.
  void DrawByName(int name, bool is_symmetric = false) {
    const int vertex = NewVertex({kUnique, name});
    for (int i = 0; i < function_->arity(); ++i) {
      std::vector<int64_t> symbols;
      if (!function_->symbols.empty())
        symbols.assign(function_->symbols[i].begin(), function_->symbols[i].end());
      ReadWhole(vertex, i, {kPosition, is_symmetric ? 0 : i, NameOf(symbols)});
    }
  }

  // ---- The forms ----

  // Nothing is known of these, so their variables stay where they are.
  void Draw(const Opaque&) { DrawByName(Name({kUnique, std::ssize(drawn_.graph.colours)})); }
  void Draw(const Grammar&) { Draw(Opaque{}); }

  // A table with many tuples of many costs will hardly let its values change places.
  TableFacts FactsOf(const Table& table) {
    constexpr int64_t kFewTuples = 1024;
    constexpr size_t kFewCosts = 3;
    meter_.Charge(20 * table.num_listed());
    std::map<Cost, int64_t> counts;
    for (const Cost cost : table.costs()) ++counts[Capped(cost)];
    TableFacts facts = {Capped(table.default_cost())};
    if (table.is_dense() && !counts.empty())
      facts.usual = std::ranges::max_element(counts, {}, [](const auto& count) {
                      return count.second;
                    })->first;
    const int64_t unusual = table.num_listed() - counts[facts.usual];
    int64_t values = 0;
    for (const int size : table.sizes()) values += std::min<int64_t>(size, kMostDrawnValues);
    if (unusual <= values || (unusual <= kFewTuples && counts.size() <= kFewCosts)) return facts;

    std::vector<int64_t> words = {kTable, table.arity(), table.is_dense(), table.default_cost()};
    facts.is_symmetric = table.arity() == 2 && table.sizes()[0] == table.sizes()[1];
    table.ForEachListed([&](Tuple tuple, Cost cost) {
      if (!table.is_dense()) words.insert(words.end(), tuple.begin(), tuple.end());
      words.push_back(cost);
      facts.is_symmetric = facts.is_symmetric && table.At(std::array{tuple[1], tuple[0]}) == cost;
    });
    facts.name = NameOf(words);
    return facts;
  }

  // It is a constant, plus a term for each tuple that does not have the usual cost.
  void Draw(const Extension& form) {
    const auto [entry, is_new] = tables_.try_emplace(form.table.get());
    if (is_new) entry->second = FactsOf(*form.table);
    const TableFacts& facts = entry->second;
    if (facts.name != ProblemGraph::kNone) return DrawByName(facts.name, facts.is_symmetric);
    meter_.Charge(3 * form.table->num_listed());
    form.table->ForEachListed([&](Tuple tuple, Cost cost) {
      if (Capped(cost) == facts.usual) return;
      const int term = NewVertex({kTuple, Capped(cost) - facts.usual});
      for (int i = 0; i < function_->arity(); ++i) ReadValue(term, 0, i, tuple[i]);
    });
  }

  int NewRow(Word kind, const Row& row) {
    return NewVertex({kind, row.low, row.high, Capped(row.shortage), Capped(row.excess),
                      static_cast<int64_t>(row.shape)});
  }

  void Draw(const LinearRows& form) {
    for (const Row& row : form.rows) {
      if (MustStop()) return;
      const int vertex = NewRow(kRow, row);
      for (const auto [i, a, coefficient] : row.terms) ReadValue(vertex, Name({coefficient}), i, a);
    }
  }

  // The two positions, if all that matters is whether they have the same value.
  std::optional<std::pair<int, int>> ComparedPair(const Linear& form) const {
    std::vector<int> sides;
    for (int i = 0; i < function_->arity(); ++i) {
      if (form.coefficients[i] != 0) sides.push_back(i);
    }
    if (!form.is_rule || sides.size() != 2 || form.goal.low != 0 || form.goal.high != 0 ||
        form.coefficients[sides[0]] != -form.coefficients[sides[1]]) {
      return std::nullopt;
    }
    const Numbering& x = function_->numbers[sides[0]];
    const Numbering& y = function_->numbers[sides[1]];
    const bool are_alike = x.size == y.size && x.first == y.first && x.listed == y.listed;
    if (!are_alike || x.size > kMostDrawnValues) return std::nullopt;
    return std::pair(sides[0], sides[1]);
  }

  // A sum is drawn with both signs, since a swap may turn it into another's negation.
  void Draw(const Linear& form) {
    const auto new_row = [&](Word kind, const Row& goal) {
      const int vertex = NewRow(kind, goal);
      if (!form.when.AlwaysHolds()) ReadCondition(vertex, kWhen, form.when);
      if (form.is_rule) ReadCondition(vertex, kInside, form.inside);
      return vertex;
    };
    if (const auto pair = ComparedPair(form)) {
      const int vertex = new_row(kEquality, form.goal);
      for (ValueIndex a = 0; a < SizeAt(pair->first); ++a) {
        const int both = NewPart(vertex, kEquality);
        for (const int i : {pair->first, pair->second}) ReadValue(both, 0, i, a);
      }
      return;
    }
    const Row& goal = form.goal;
    for (const int sign : {1, -1}) {
      const int vertex = new_row(
          kSum,
          sign > 0 ? goal : Row{{}, -goal.high, -goal.low, goal.excess, goal.shortage, goal.shape});
      for (int i = 0; i < function_->arity(); ++i) {
        if (form.coefficients[i] != 0) ReadNumber(vertex, Name({sign * form.coefficients[i]}), {i});
      }
    }
  }

  // A part for each symbol. The positions from `half` on have another role.
  void DrawCounts(Words colour, std::span<const CountRange> ranges, int half = 0) {
    const int whole = NewVertex(colour);
    std::map<Symbol, int> parts;
    const auto part_of = [&](Symbol symbol) {
      const auto [entry, is_new] = parts.try_emplace(symbol);
      if (is_new) entry->second = NewPart(whole, kCardinality);
      return entry->second;
    };
    for (int i = 0; i < function_->arity() && !MustStop(); ++i) {
      for (ValueIndex a = 0; a < SizeAt(i); ++a)
        ReadValue(part_of(function_->SymbolAt(i, a)), i < half ? 0 : 1, i, a);
    }
    for (const auto& [symbol, low, high, shortage, excess] : ranges)
      Join(part_of(symbol), part_of(symbol), {kRange, low, high, shortage, excess});
  }
  void Draw(const Cardinality& form) { DrawCounts({kCardinality, form.pair_cost}, form.ranges); }
  void Draw(const CardinalityVar& form) { DrawCounts({kCardinalityVar, form.weight}, form.ranges); }
  void Draw(const Same& form) { DrawCounts({kSame, form.weight}, {}, function_->arity() / 2); }
  void Draw(const DistinctCount& form) {
    DrawCounts({kDistinctCount, form.low, form.high, form.weight}, {});
  }

  void Draw(const Automaton& form) {
    std::vector<int64_t> words = {kAutomaton, form.substitution, form.insertion_or_deletion,
                                  NameOf(form.start_costs), NameOf(form.final_costs)};
    for (const auto& [from, symbol, to, cost] : form.arcs)
      words.insert(words.end(), {from, symbol, to, cost});
    DrawByName(NameOf(words));
  }

  void Draw(const Extremum& form) {
    const int vertex = NewVertex({kExtremum, form.is_max});
    for (int i = 0; i < function_->arity(); ++i)
      ReadWhole(vertex, i, {kExtremum, NameOf(form.costs[i])});
  }

  void Draw(const ClauseOf& form) {
    const int rule = NewRule(kClause, 0, form.enforcement);
    for (const Condition& condition : form.conditions) ReadCondition(rule, kClause, condition);
  }

  void Draw(const ElementOf& form) {
    const int rule = NewRule(kElement, 0, form.enforcement);
    ReadNumber(rule, kResult, form.result);
    for (int64_t k = 0; k < std::ssize(form.entries) && !MustStop(); ++k) {
      const int entry = NewPart(rule, kElement);
      ReadCondition(entry, kElement, {form.index, Condition::Relation::kEqual, k});
      ReadNumber(entry, kElement, form.entries[k]);
    }
  }

  void Draw(const IntegerOperation& form) {
    const int rule = NewRule(kOperation, static_cast<int64_t>(form.op), form.enforcement);
    const bool commutes = form.op <= IntegerOperation::Operator::kProduct;
    for (size_t k = 0; k < form.operands.size(); ++k)
      ReadNumber(rule, commutes || k == 0 ? kFrom : kTo, form.operands[k]);
    ReadNumber(rule, kResult, form.result);
  }

  void Draw(const Tour& form) {
    const int rule = NewRule(kCircuit, form.optional_nodes, form.enforcement);
    std::vector<int> nodes(form.successors.size());
    for (int& node : nodes) node = NewPart(rule, kCircuit);
    for (int from = 0; from < std::ssize(nodes) && !MustStop(); ++from) {
      for (int to = 0; to < std::ssize(nodes); ++to) {
        const int arc = NewPart(nodes[from], kFrom);
        Join(arc, nodes[to], {kTo});
        ReadCondition(arc, kCircuit, {form.successors[from], Condition::Relation::kEqual, to});
      }
    }
  }

  void Draw(const Tasks& form) {
    const int rule = NewRule(kTasks, Name({static_cast<int64_t>(form.limit), form.by_overload}),
                             form.enforcement);
    ReadNumber(rule, kTasks, form.capacity);
    for (const auto& [start, duration, demand, present] : form.tasks) {
      const int task = NewPart(rule, kTasks);
      ReadNumber(task, kStart, start);
      ReadNumber(task, kDuration, duration);
      ReadNumber(task, kDemand, demand);
      ReadCondition(task, kWhen, present);
    }
  }

  const Problem& problem_;
  Meter& meter_;
  const Function* function_ = nullptr;  // The one being drawn.
  ProblemGraph drawn_;
  std::vector<bool> is_numeric_;  // By variable.
  std::map<std::vector<int64_t>, int> names_;
  std::vector<int64_t> key_;
  std::map<const void*, int> listed_;
  std::map<const Table*, TableFacts> tables_;
};

}  // namespace

std::optional<ProblemGraph> DrawProblem(const Problem& problem, Meter& meter) {
  return ProblemDrawer(problem, meter).Run();
}

}  // namespace trailbound::internal::learning
