#include "api/expressions/reader.h"

#include <algorithm>
#include <forward_list>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/miss.h"
#include "api/model/names.h"
#include "model/expressions/compounds.h"

namespace trailbound::api {

// Each step that is read leaves what it needs in order to be defined in `pending_`.
class ProgramReader final : private MissParts {
 public:
  using Node = expr::Node;
  using Nodes = std::vector<Node>;
  using Steps = std::span<const int32_t>;
  using Operator = expr::Operator;

  // A sum that is used once gets no node, but is spelt out in its user. So a + b + c is one sum.
  ProgramReader(const ModelData& data, const Program& program, Steps wanted, expr::Graph& graph,
                const LeafNodes& leaves)
      : data_(data), program_(program), graph_(graph), slots_(program.steps.size()) {
    Mark(wanted);
    for (int s = 0; s < program.size(); ++s) {
      Slot& slot = slots_[s];
      const Op op = OpAt(s);
      if (slot.uses > (IsLinear(s) ? 1 : 0) && op != Op::kConstant && op != Op::kArray) {
        const Program::Step& step = program.steps[s];
        slot.node = op == Op::kVariable || op == Op::kEarlier ? leaves(step) : Make(s);
        if (op == Op::kVariable) slot.names = data.NamesOf(static_cast<int>(step.number));
        KeepPremises(slot);
      }
      if (slot.is_measured) slot.miss = Measure(s);
    }
  }

  Reading ValueAt(int s) {
    const Node node = At(s);
    graph_.CheckUsable(node);
    Check(graph_.TakeStatus());
    return {node, TakePending(), slots_[s].names != nullptr};
  }

  // Its premises stay apart from it, where the lowering finds them.
  Nodes ConditionsAt(int s) {
    const Node node = Bare(s);
    CheckCondition(node);
    Nodes conditions = TakePending();
    conditions.insert(conditions.begin(), node);
    return conditions;
  }

 private:
  struct Slot {
    std::optional<Node> node;
    Node miss = {};
    int uses = 0;           // Of its value.
    int first_premise = 0;  // In `premises_`.
    uint8_t num_premises = 0;
    bool is_measured = false;
    const ValueList* names = nullptr;  // Of its values.
  };

  Op OpAt(int s) const { return program_.steps[s].op; }
  bool HasNames(int s) const override { return slots_[s].names != nullptr; }
  Node MissAt(int s) const override { return slots_[s].miss; }
  bool IsName(int s) const {
    return OpAt(s) == Op::kConstant && IsStandIn(program_.steps[s].number);
  }
  bool IsLinear(int s) const {
    const Steps of = program_.OperandsOf(s);
    return OpAt(s) == Op::kSum || OpAt(s) == Op::kDifference ||
           (OpAt(s) == Op::kProduct &&
            (OpAt(of[0]) == Op::kConstant || OpAt(of[1]) == Op::kConstant));
  }

  // Says what is wanted of each step: its value, or its miss.
  void Mark(Steps wanted) {
    for (const int s : wanted) ++slots_[s].uses;
    for (int s = program_.size(); s-- > 0;) {
      Slot& slot = slots_[s];
      const Op op = OpAt(s);
      const Steps of = program_.OperandsOf(s);
      if (slot.uses == 0 && !slot.is_measured) continue;
      if (slot.is_measured && MissReadsItself(op)) ++slot.uses;
      for (size_t i = 0; i < of.size(); ++i) {
        Slot& operand = slots_[of[i]];
        operand.is_measured |= op == Op::kMiss || (slot.is_measured && MissReadsMiss(op, i));
        if ((slot.uses > 0 && op != Op::kMiss) || (slot.is_measured && MissReadsValue(op, i)))
          ++operand.uses;
      }
    }
  }

  // All that is pending from that place on.
  Nodes TakePending(size_t from = 0) {
    Nodes taken(pending_.begin() + static_cast<int64_t>(from), pending_.end());
    pending_.resize(from);
    return taken;
  }

  void NoteOwnPremises() {
    for (const Node premise : graph_.TakePremises()) pending_.push_back(premise);
  }

  void KeepPremises(Slot& slot) {
    constexpr size_t kMostApart = 8;  // More are joined, or a long chain would copy them each time.
    NoteOwnPremises();
    if (pending_.size() > kMostApart) pending_ = {graph_.All(pending_)};
    slot.first_premise = static_cast<int>(premises_.size());
    slot.num_premises = static_cast<uint8_t>(pending_.size());
    premises_.insert(premises_.end(), pending_.begin(), pending_.end());
    pending_.clear();
  }

  // The step's node, which for a condition does not yet heed what is undefined in it.
  Node Bare(int s) {
    const Slot& slot = slots_[s];
    if (!slot.node) return Linear({{s, 1}});
    const auto first = premises_.begin() + slot.first_premise;
    pending_.insert(pending_.end(), first, first + slot.num_premises);
    return *slot.node;
  }

  Node At(int s) override { return IsCondition(OpAt(s)) ? ConditionAt(s) : Bare(s); }

  void CheckCondition(Node node) {
    Check(graph_.TakeStatus());
    if (graph_[node].is_condition()) return;
    Refuse(absl::StrCat("a condition is needed, and this expression goes from ", graph_[node].low,
                        " to ", graph_[node].high, "; compare it with something"));
  }

  // It is false where it is undefined.
  Node ConditionAt(int s) override {
    const size_t mark = pending_.size();
    const Node node = Bare(s);
    CheckCondition(node);
    if (pending_.size() == mark) return node;
    pending_.push_back(node);
    return graph_.All(TakePending(mark));
  }

  // Makes what is pending from `mark` on matter only where `is_taken()` holds.
  template <typename IsTaken>
  void OnlyWhere(size_t mark, IsTaken is_taken) {
    if (pending_.size() == mark) return;
    const Node is_defined = graph_.All(TakePending(mark));
    pending_.push_back(graph_.Any({graph_.Not(is_taken()), is_defined}));
  }

  // Steps of which one is picked: the i-th where `is_picked(i)` holds. The others may be undefined.
  template <typename IsPicked>
  Nodes Branches(Steps steps, const ValueList** names, IsPicked is_picked) {
    const size_t mark = pending_.size();
    Nodes nodes = ByName(steps, names);
    if (TakePending(mark).empty()) return nodes;
    for (int64_t i = 0; i < std::ssize(steps); ++i) {
      const size_t own = pending_.size();
      At(steps[i]);
      OnlyWhere(own, [&] { return is_picked(i); });
    }
    return nodes;
  }

  int64_t NumberAt(int s) const {
    if (IsName(s)) {
      Refuse(absl::StrCat("the value ", data_.DescribeValue(program_.steps[s].number),
                          " is used as a number; compare it with a variable that has it"));
    }
    return program_.steps[s].number;
  }

  // The sum of steps times factors.
  Node Linear(std::vector<std::pair<int, internal::Wide>> open, internal::Wide constant = 0) {
    std::vector<expr::Term> terms;
    while (!open.empty()) {
      const auto [s, factor] = open.back();
      open.pop_back();
      if (std::max(internal::Magnitude(factor), internal::Magnitude(constant)) >= expr::kBeyond) {
        Refuse("a sum may overflow: its terms can add up to more than 2^60");
      }
      const Steps of = program_.OperandsOf(s);
      if (OpAt(s) == Op::kConstant) {
        constant += factor * NumberAt(s);
      } else if (slots_[s].node) {
        terms.push_back({At(s), static_cast<int64_t>(factor)});
      } else if (OpAt(s) == Op::kProduct) {
        const int fixed = OpAt(of[0]) == Op::kConstant ? 0 : 1;
        open.emplace_back(of[1 - fixed], factor * NumberAt(of[fixed]));
      } else {
        for (size_t i = 0; i < of.size(); ++i) {
          open.emplace_back(of[i], OpAt(s) == Op::kDifference && i == 1 ? -factor : factor);
        }
      }
    }
    return graph_.Sum(std::move(terms), constant);
  }

  Nodes Each(Steps steps, Node (ProgramReader::*read)(int) = &ProgramReader::At) {
    Nodes nodes;
    nodes.reserve(steps.size());
    for (const int s : steps) nodes.push_back((this->*read)(s));
    return nodes;
  }

  // The steps' values, numbered so that equal names are equal numbers. `result` gets those names.
  Nodes ByName(Steps steps, const ValueList** result = nullptr) {
    const auto named = std::ranges::find_if(steps, [&](int s) { return slots_[s].names; });
    const bool only_names = std::ranges::all_of(steps, [&](int s) { return IsName(s); });
    if (named == steps.end() && !(only_names && result != nullptr)) return Each(steps);
    const ValueList& first = named == steps.end() ? merged_.emplace_front() : *slots_[*named].names;
    std::vector<Value> others;
    const auto number = [&](Value name) -> int64_t {
      if (const std::optional<internal::ValueIndex> a = first.Find(name)) return *a;
      if (!data_.value_names.contains(name)) {
        Refuse("no variable of the model has a value of the name given");
      }
      const int64_t place = std::ranges::find(others, name) - others.begin();
      if (place == std::ssize(others)) others.push_back(name);
      return std::ssize(first.values) + place;
    };
    Nodes nodes;
    bool has_numbers = false;
    bool is_renumbered = false;
    for (const int s : steps) {
      const ValueList* const names = slots_[s].names;
      nodes.push_back(IsName(s) ? graph_.Constant(number(program_.steps[s].number)) : At(s));
      has_numbers |= names == nullptr && !IsName(s);
      if (names == nullptr || names == &first) continue;
      Nodes numbers;
      bool agree = true;
      for (const Value name : names->values) {
        agree = number(name) == std::ssize(numbers) && agree;
        numbers.push_back(graph_.Constant(number(name)));
      }
      if (!agree) nodes.back() = graph_.Element(nodes.back(), numbers);
      is_renumbered |= !agree;
    }
    if (has_numbers && is_renumbered) {
      Refuse("variables whose names have different numbers are mixed with plain numbers");
    }
    if (result != nullptr && !has_numbers) {
      others.insert(others.begin(), first.values.begin(), first.values.end());
      *result = &merged_.emplace_front(ValueList::Of(std::move(others)));
    }
    return nodes;
  }

  // a - b + constant. An equality goes by name, and an order by the numbers of the variable's
  // names.
  Node Excess(int a, int b, int64_t constant, bool is_equality) override {
    const bool by_name =
        IsName(a) || IsName(b) || (is_equality && slots_[a].names != slots_[b].names);
    if (!by_name) return Linear({{a, 1}, {b, -1}}, constant);
    const int32_t both[] = {a, b};
    const Nodes sides = ByName(both);
    const ValueList* const names = slots_[IsName(a) ? b : a].names;
    const Value name = program_.steps[IsName(a) ? a : b].number;
    if (!is_equality && !names->Find(name)) {
      Refuse(absl::StrCat("the value ", data_.DescribeValue(name),
                          " has no place in the order of what it is compared with"));
    }
    return graph_.Sum({{sides[0], 1}, {sides[1], -1}}, constant);
  }

  Node AtMost(int a, int b, int64_t constant = 0) {
    return graph_.Between(Excess(a, b, constant, false), -expr::kBeyond, 0);
  }

  Node Between(Steps of) {
    const auto is_number = [&](int s) { return OpAt(s) == Op::kConstant && !IsName(s); };
    if (!is_number(of[1]) || !is_number(of[2])) {
      return graph_.All({AtMost(of[1], of[0]), AtMost(of[0], of[2])});
    }
    return graph_.Between(At(of[0]), expr::Clamped(NumberAt(of[1])),
                          expr::Clamped(NumberAt(of[2])));
  }

  Node In(Steps of) {
    const Nodes nodes = ByName(of);
    expr::IntervalSet set;
    Nodes ways;
    for (const Node node : std::span(nodes).subspan(1)) {
      const expr::Entry& value = graph_[node];
      value.low == value.high ? set.push_back({value.low, value.low})
                              : ways.push_back(graph_.Equal(nodes[0], node));
    }
    ways.push_back(graph_.Within(nodes[0], std::move(set)));
    return graph_.Any(ways);
  }

  // Python's // and %. They differ from C++'s where the remainder and the divisor differ in sign.
  Node Floored(Node a, Node b, bool is_quotient) {
    const Node towards_zero =
        graph_.Apply(is_quotient ? Operator::kQuotient : Operator::kRemainder, {a, b});
    if (graph_[a].low >= 0 && graph_[b].low >= 0) return towards_zero;
    const Node rest = graph_.Apply(Operator::kRemainder, {a, b});
    const auto below = [&](Node node) { return graph_.Between(node, -expr::kBeyond, -1); };
    const auto above = [&](Node node) { return graph_.Between(node, 1, expr::kBeyond); };
    const Node differ =
        graph_.Any({graph_.All({below(rest), above(b)}), graph_.All({above(rest), below(b)})});
    if (is_quotient) return graph_.Difference(towards_zero, differ);
    return graph_.Sum({{rest}, {graph_.Apply(Operator::kProduct, {differ, b})}});
  }

  std::vector<expr::Activity> TasksAt(int s) override {
    const Steps of = program_.OperandsOf(s);
    std::vector<expr::Activity> tasks;
    for (size_t i = 1; i < of.size(); i += 4) {
      const size_t mark = pending_.size();
      const Node demand = OpAt(s) == Op::kCumulative ? At(of[i + 2]) : graph_.Constant(1);
      tasks.push_back({At(of[i]), At(of[i + 1]), demand, ConditionAt(of[i + 3])});
      OnlyWhere(mark, [&] { return tasks.back().present; });
    }
    return tasks;
  }

  std::span<const Value> NumbersAt(int s) const { return program_.ArrayAt(s).numbers->entries; }

  Node Lookup(Steps of) {
    const Array& array = program_.ArrayAt(of[0]);
    if (array.numbers->entries.empty()) Refuse("an empty list is indexed");
    if (array.shape.size() != of.size() - 1) {
      Refuse(absl::StrCat("an array of ", array.shape.size(), " axes has ", of.size() - 1,
                          " indices"));
    }
    std::vector<expr::Term> strides;
    int64_t stride = std::ssize(array.numbers->entries);
    for (size_t axis = 0; axis < array.shape.size(); ++axis) {
      const Node index = At(of[axis + 1]);
      strides.push_back({index, stride /= array.shape[axis]});
      const Node is_inside = graph_.Between(index, 0, array.shape[axis] - 1);
      if (of.size() > 2 && graph_[is_inside].low == 0) pending_.push_back(is_inside);
    }
    return graph_.Lookup(graph_.Sum(std::move(strides)), graph_.Share(array.numbers));
  }

  // A listed value, as a number of something that has these names. A name that it lacks is
  // beyond all its values.
  int64_t NumberAmong(const ValueList* names, Value value) const {
    if (!IsStandIn(value)) return value;
    if (!data_.value_names.contains(value)) {
      Refuse("no variable of the model has a value of the name given");
    }
    if (names == nullptr) {
      Refuse(absl::StrCat("the value ", data_.DescribeValue(value),
                          " is listed for something whose values have no names"));
    }
    return names->Find(value).value_or(expr::kBeyond);
  }

  Node Row(Op op, Steps of) {
    const Steps items = of.subspan(1);
    const std::span<const Value> given = NumbersAt(of[0]);
    if (items.empty()) Refuse("a table needs at least one item");
    const bool are_labels = program_.ArrayAt(of[0]).shape.size() == 1;
    std::vector<int64_t> rows(given.size());
    for (size_t i = 0; i < given.size(); ++i) {
      const ValueList* const names = slots_[items[i % items.size()]].names;
      const bool is_spare = are_labels && names && IsStandIn(given[i]) && !names->Find(given[i]);
      rows[i] = is_spare ? expr::kBeyond : NumberAmong(names, given[i]);
    }
    return (op == Op::kIsRow ? expr::IsRow : expr::WhichRow)(graph_, Each(items), rows);
  }

  Node Accepts(Steps of) {
    const ValueList* names = nullptr;
    const Nodes word = ByName(of.subspan(3), &names);
    const std::span<const Value> finals = NumbersAt(of[1]);
    expr::Acceptor acceptor = {NumberAt(of[2]), {finals.begin(), finals.end()}};
    for (auto moves = NumbersAt(of[0]); !moves.empty(); moves = moves.subspan(3)) {
      acceptor.moves.push_back({moves[0], NumberAmong(names, moves[1]), moves[2]});
    }
    return expr::Accepts(graph_, acceptor, word);
  }

  // The operands of either kind of all-different.
  Nodes ToDiffer(int s) override {
    const Steps of = program_.OperandsOf(s);
    if (OpAt(s) == Op::kAllDifferent) return ByName(of);
    const ValueList* names = nullptr;
    Nodes items = ByName(of.subspan(1), &names);
    expr::IntervalSet free;
    for (const Value value : NumbersAt(of[0])) {
      const int64_t number = expr::Clamped(NumberAmong(names, value));
      free.push_back({number, number});
    }
    return expr::SetApart(graph_, std::move(items), free);
  }

  Node DistinctRows(Steps of) {
    std::vector<std::vector<int32_t>> steps(NumberAt(of[0]));
    for (size_t i = 1; i < of.size(); ++i) steps[(i - 1) % steps.size()].push_back(of[i]);
    std::vector<Nodes> columns;
    columns.reserve(steps.size());
    for (const std::vector<int32_t>& column : steps) columns.push_back(ByName(column));
    return expr::DistinctRows(graph_, columns);
  }

  Node Make(int s) {
    using Limit = internal::Tasks::Limit;
    const Steps of = program_.OperandsOf(s);
    if (IsLinear(s)) return Linear({{s, 1}});
    switch (const Op op = OpAt(s)) {
      case Op::kProduct:
        return graph_.Apply(Operator::kProduct, Each(of));
      case Op::kQuotient:
        return graph_.Apply(Operator::kQuotient, Each(of));
      case Op::kRemainder:
        return graph_.Apply(Operator::kRemainder, Each(of));
      case Op::kFloorQuotient:
      case Op::kModulo: {
        const Nodes both = Each(of);
        return Floored(both[0], both[1], op == Op::kFloorQuotient);
      }
      case Op::kPower:
        return graph_.Apply(Operator::kPower, Each(of));
      case Op::kAbsolute:
        return graph_.Apply(Operator::kAbsolute, Each(of));
      case Op::kMinimum:
      case Op::kMaximum:
        if (of.empty()) Refuse("a minimum or maximum needs at least one item");
        return graph_.Apply(op == Op::kMinimum ? Operator::kMinimum : Operator::kMaximum, Each(of));
      case Op::kElement: {
        if (of.size() == 1) Refuse("an empty list is indexed");
        const Node index = At(of[0]);
        return graph_.Element(index, Branches(of.subspan(1), &slots_[s].names, [&](int64_t i) {
                                return graph_.Between(index, i, i);
                              }));
      }
      case Op::kIfElse: {
        const Node index = ConditionAt(of[0]);
        const Nodes ways = Branches(of.subspan(1), &slots_[s].names,
                                    [&](int64_t i) { return i == 0 ? index : graph_.Not(index); });
        const expr::Entry& then = graph_[ways[0]];
        const expr::Entry& otherwise = graph_[ways[1]];
        if (then.low < then.high || otherwise.low < otherwise.high) {
          return graph_.Element(index, {ways[1], ways[0]});
        }
        return graph_.Sum({{index, then.low - otherwise.low}}, otherwise.low);
      }
      case Op::kLookup:
        return Lookup(of);
      case Op::kFromEnd: {
        const Node index = At(of[0]);
        if (graph_[index].low >= 0) return index;
        return graph_.Sum({{index}, {graph_.Between(index, -expr::kBeyond, -1), NumberAt(of[1])}});
      }
      case Op::kIsRow:
      case Op::kWhichRow:
        return Row(op, of);
      case Op::kAccepts:
        return Accepts(of);
      case Op::kDistinctRows:
        return DistinctRows(of);
      case Op::kDistinct:
        return graph_.Distinct(ByName(of));
      case Op::kMiss:
        return slots_[of[0]].miss;
      case Op::kEqual:
        return graph_.Between(Excess(of[0], of[1], 0, true), 0, 0);
      case Op::kNotEqual:
        return graph_.Within(Excess(of[0], of[1], 0, true), expr::Complement({{0, 0}}));
      case Op::kLess:
      case Op::kAtMost:
        return AtMost(of[0], of[1], op == Op::kLess ? 1 : 0);
      case Op::kBetween:
        return Between(of);
      case Op::kIn:
        return In(of);
      case Op::kNot:
        return graph_.Not(ConditionAt(of[0]));
      case Op::kAll:
        return graph_.All(Each(of, &ProgramReader::ConditionAt));
      case Op::kAny:
        return graph_.Any(Each(of, &ProgramReader::ConditionAt));
      case Op::kImplies:
        return graph_.Any({graph_.Not(ConditionAt(of[0])), ConditionAt(of[1])});
      case Op::kAllDifferent:
      case Op::kAllDifferentExcept:
        return graph_.AllDifferent(ToDiffer(s));
      case Op::kCircuit:
      case Op::kSubcircuit:
        return graph_.Circuit(Each(of), op == Op::kSubcircuit);
      default: {
        const Node capacity = At(of[0]);
        return graph_.Tasks(op == Op::kCumulative ? Limit::kCapacity : Limit::kNoOverlap,
                            TasksAt(s), capacity);
      }
    }
  }

  // A condition that is undefined is missed by 1, and its negation is not missed.
  Node Measure(int s) {
    const Node miss = MissOf(program_, s, *this, graph_);
    NoteOwnPremises();
    if (pending_.empty()) return miss;
    return graph_.Element(graph_.All(TakePending()),
                          {graph_.Constant(OpAt(s) == Op::kNot ? 0 : 1), miss});
  }

  const ModelData& data_;
  const Program& program_;
  expr::Graph& graph_;
  std::vector<Slot> slots_;
  std::forward_list<ValueList> merged_;
  Nodes pending_;
  Nodes premises_;
};

Readings::Readings(const ModelData& data, const Program& program, std::span<const int32_t> wanted,
                   expr::Graph& graph, const LeafNodes& leaves)
    : reader_(std::make_unique<ProgramReader>(data, program, wanted, graph, leaves)) {}

Readings::~Readings() = default;

Reading Readings::ValueAt(int step) { return reader_->ValueAt(step); }

std::vector<expr::Node> Readings::ConditionsAt(int step) { return reader_->ConditionsAt(step); }

}  // namespace trailbound::api
