// Writes a problem as FlatZinc: a variable and a constraint for each node. What that language
// lacks goes in the annotations and the predicates of predicates/stored.cc.
#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "formats/expression_builder.h"
#include "formats/text/error.h"
#include "formats/writers.h"
#include "model/expressions/globals.h"
#include "model/expressions/raise.h"
#include "model/units.h"

namespace trailbound::internal {
namespace flatzinc {
namespace {

class FlatZincWriter {
 public:
  explicit FlatZincWriter(const IntegerProblem& whole)
      : problem_(whole.problem),
        expressions_(problem_.expressions ? *problem_.expressions : expr::Expressions()),
        graph_(expressions_.graph),
        rule_names_(whole.rule_names),
        term_labels_(whole.term_labels) {
    LabelTheRest("");
    for (VarId x = 0; x < problem_.num_variables(); ++x) {
      variables_.push_back(graph_.Variable(x, whole.numbers[x]));
    }
    RefuseUnlessOk(graph_.TakeStatus());
  }

  std::string Write() {
    for (VarId x = 0; x < problem_.num_variables(); ++x) Declare(x);
    WriteFunctions();
    required_.insert(expressions_.required.begin(), expressions_.required.end());
    for (size_t i = 0; i < rule_names_.size(); ++i) {
      name_ = rule_names_[i];
      Require(expressions_.required[i]);
    }
    const std::string goal = Goal();
    while (!undefined_.empty()) {
      const Node node = undefined_.back();
      undefined_.pop_back();
      Define(node);
    }
    RefuseUnlessOk(graph_.TakeStatus());
    return absl::StrCat(arrays_, declarations_, constraints_, goal);
  }

 private:
  using Kind = expr::Kind;
  using Node = expr::Node;
  using Operator = expr::Operator;

  static std::string Text(const std::string& text) {
    return "\"" + absl::Utf8SafeCEscape(text) + "\"";
  }
  template <typename Items, typename Spell>
  static std::string List(const Items& items, Spell spell) {
    const auto append = [&](std::string* out, const auto& item) {
      absl::StrAppend(out, spell(item));
    };
    return "[" + absl::StrJoin(items, ", ", append) + "]";
  }
  static std::string Integer(Wide number) {
    if (Magnitude(number) > kMaxRowSum) throw FormatError("a total is past the limit of 2^60");
    return FormatDecimal(number, 0);
  }

  void LabelTheRest(const std::string& name) {
    rule_names_.resize(expressions_.required.size(), name);
    term_labels_.resize(expressions_.objective.size(), {name});
  }

  // The user's name, as nearly as FlatZinc allows. No word of its own has a digit.
  std::string IdentifierOf(VarId x) const {
    std::string word = problem_.variables[x].name;
    std::ranges::replace_if(
        word, [](char c) { return !absl::ascii_isalnum(c); }, '_');
    return absl::StrCat(word.empty() || !absl::ascii_isalpha(word[0]) ? "x" : "", word, "_", x);
  }

  void Declare(VarId x) {
    const Variable& variable = problem_.variables[x];
    const Numbering& numbers = graph_.NumbersOf(x);
    const std::string& word = words_[variables_[x]] = IdentifierOf(x);
    absl::StrAppend(&declarations_, "var ",
                    numbers.listed ? "{" + absl::StrJoin(*numbers.listed, ", ") + "}"
                                   : absl::StrCat(numbers.min(), "..", numbers.max()),
                    ": ", word, " :: output_var :: trailbound_name(", Text(variable.name), ")");
    if (numbers.listed != nullptr) {
      absl::StrAppend(&declarations_, " :: trailbound_values([",
                      absl::StrJoin(*numbers.listed, ", "), "])");
    }
    if (!variable.value_names.empty()) {
      absl::StrAppend(&declarations_, " :: trailbound_value_names(",
                      List(variable.value_names, Text), ")");
    }
    declarations_ += ";\n";
  }

  // Its definition follows later, so nothing recurses on the depth of an expression.
  std::string WordFor(Node node) {
    const expr::Entry& entry = graph_[node];
    if (entry.kind == Kind::kConstant) return absl::StrCat(entry.low);
    const auto [known, is_new] =
        words_.try_emplace(node, absl::StrCat("n", static_cast<int>(node)));
    if (!is_new) return known->second;
    // Bounds let other solvers start, and keep a narrowed product from overflowing.
    absl::StrAppend(&declarations_, "var ", entry.low, "..", entry.high, ": ", known->second,
                    " :: is_defined_var;\n");
    undefined_.push_back(node);
    return known->second;
  }
  template <typename Nodes>
  std::string Words(const Nodes& nodes) {
    return List(nodes, [&](Node node) { return WordFor(node); });
  }

  std::string NewBoolean() {
    std::string word = absl::StrCat("b", num_booleans_++);
    absl::StrAppend(&declarations_, "var bool: ", word, " :: is_defined_var;\n");
    return word;
  }
  // A constraint that defines nothing is a rule, and gets `name_`.
  void Post(const char* predicate, const std::vector<std::string>& arguments,
            const std::string& defined = "") {
    const std::string annotation = !defined.empty() ? " :: defines_var(" + defined + ")"
                                   : name_.empty()  ? ""
                                                   : " :: mzn_constraint_name(" + Text(name_) + ")";
    absl::StrAppend(&constraints_, "constraint ", predicate, "(", absl::StrJoin(arguments, ", "),
                    ")", annotation, ";\n");
  }
  // The condition equals the node, or is required if there is none.
  void PostCondition(const std::string& predicate, std::vector<std::string> arguments,
                     const std::string& word) {
    if (word.empty()) return Post(predicate.c_str(), arguments);
    const std::string truth = arguments.emplace_back(NewBoolean());
    Post((predicate + "_reif").c_str(), arguments, truth);
    Post("bool2int", {truth, word}, word);
  }
  std::string BooleanFor(Node condition) {
    if (graph_[condition].kind == Kind::kConstant)
      return graph_[condition].low == 1 ? "true" : "false";
    std::string truth = NewBoolean();
    Post("int_eq_reif", {WordFor(condition), "1", truth}, truth);
    return truth;
  }

  void Require(Node condition) {
    const auto [tested, set] = graph_.TestOf(condition);
    if (IsGlobalRule(graph_[condition])) return PostGlobal(condition, "");
    if (set.size() > 1) return Post("int_eq", {WordFor(condition), "1"});
    Post("set_in", {WordFor(tested), absl::StrCat(set[0].low, "..", set[0].high)});
  }

  void PostSum(const std::vector<expr::Term>& terms, Wide constant, const std::string& word) {
    std::string factors = "[-1";
    std::string operands = "[" + word;
    for (const auto& [node, coefficient] : terms) {
      absl::StrAppend(&factors, ", ", coefficient);
      absl::StrAppend(&operands, ", ", WordFor(node));
    }
    Post("int_lin_eq", {factors + "]", operands + "]", Integer(-constant)}, word);
  }

  // A node has a value where FlatZinc's function has none. Unless the premise is required, the
  // operand is replaced there, as in graph.h.
  Node Repaired(Node operand, Node premise, Node otherwise) {
    if (graph_[premise].low == 1 || required_.contains(premise)) return operand;
    return graph_.Element(premise, {otherwise, operand});
  }
  std::string IndexInto(Node index, int64_t size) {
    const bool is_within = required_.contains(graph_.Between(index, 0, size - 1));
    return WordFor(graph_.Sum({{is_within ? index : graph_.Clamp(index, 0, size - 1)}}, 1));
  }

  void DefineOperation(const expr::Entry& entry, const std::string& word) {
    Node first = entry.operands.front();
    Node last = entry.operands.back();
    const auto is_not_zero = [&](Node node) { return graph_.Not(graph_.Between(node, 0, 0)); };
    const Operator op = entry.op();
    if (op == Operator::kMinimum || op == Operator::kMaximum) {
      return Post(op == Operator::kMinimum ? "array_int_minimum" : "array_int_maximum",
                  {word, Words(entry.operands)}, word);
    }
    if (op == Operator::kAbsolute) return Post("int_abs", {WordFor(first), word}, word);
    if (op == Operator::kPower) {
      const Node premise = graph_.Any({is_not_zero(first), graph_.Between(last, 0, expr::kBeyond)});
      first = Repaired(first, premise, graph_.Constant(1));
    } else if (op != Operator::kProduct) {
      last = Repaired(last, is_not_zero(last), graph_.Constant(1));
    }
    Post(op == Operator::kProduct    ? "int_times"
         : op == Operator::kQuotient ? "int_div"
         : op == Operator::kPower    ? "int_pow"
                                     : "int_mod",
         {WordFor(first), WordFor(last), word}, word);
  }

  // The presences, starts, durations, demands and capacity. FlatZinc allows no negative amount
  // where a node ignores it.
  std::vector<std::string> TaskArguments(const expr::Entry& entry) {
    const auto natural = [&](Node amount, Node present) {
      if (graph_[amount].low >= 0) return amount;
      return entry.kind == Kind::kOverload
                 ? graph_.Apply(Operator::kMaximum, {amount, graph_.Constant(0)})
                 : graph_.Element(present, {graph_.Constant(0), amount});
    };
    std::vector<Node> presences, starts, durations, demands;
    for (size_t i = 1; i < entry.operands.size(); i += 4) {
      const Node present = presences.emplace_back(entry.operands[i + 3]);
      starts.push_back(entry.operands[i]);
      durations.push_back(natural(entry.operands[i + 1], present));
      demands.push_back(natural(entry.operands[i + 2], present));
    }
    return {List(presences, [&](Node node) { return BooleanFor(node); }), Words(starts),
            Words(durations), Words(demands),
            WordFor(natural(entry.operands[0], graph_.Constant(1)))};
  }

  void PostGlobal(Node node, const std::string& word) {
    const expr::Entry& entry = graph_[node];
    const size_t size = entry.operands.size();
    // MiniZinc's circuit of one node fails, and any resource with no task holds.
    if (size == 1) {
      const std::string set =
          entry.kind == Kind::kCircuit ? "0..0" : absl::StrCat("0..", kMaxRowSum);
      return PostCondition("set_in", {WordFor(entry.operands[0]), set}, word);
    }
    if (entry.kind == Kind::kCircuit) {
      return PostCondition(entry.numbers[0] == 0 ? "trailbound_circuit" : "trailbound_subcircuit",
                           {Words(entry.operands), "0"}, word);
    }
    std::vector<std::string> arguments = TaskArguments(entry);
    const auto limit = static_cast<Tasks::Limit>(entry.numbers[0]);
    if (limit != Tasks::Limit::kCapacity) arguments.resize(3);
    PostCondition(limit == Tasks::Limit::kCapacity    ? "trailbound_cumulative_opt"
                  : limit == Tasks::Limit::kNoOverlap ? "trailbound_disjunctive_opt"
                                                      : "trailbound_disjunctive_strict_opt",
                  std::move(arguments), word);
  }

  void DefineTest(Node node, const std::string& word) {
    const auto [tested, set] = graph_.TestOf(node);
    const std::string range = absl::StrCat(set[0].low, "..", set[0].high);
    if (set.size() == 1) return PostCondition("set_in", {WordFor(tested), range}, word);
    // A set is a range or a list, and a list of what is left out may be far shorter.
    const expr::IntervalSet gaps = expr::Complement(set);
    const expr::Entry& whole = graph_[tested];
    const bool is_one_gap = set.size() == 2 && set[0].low == whole.low && set[1].high == whole.high;
    if (is_one_gap) return PostSum({{graph_.Within(tested, gaps), -1}}, 1, word);
    std::vector<expr::Term> parts;
    for (const expr::Interval& part : set) parts.push_back({graph_.Within(tested, {part})});
    PostSum(parts, 0, word);
  }

  void Define(Node node) {
    const expr::Entry& entry = graph_[node];
    const std::string word = words_[node];
    switch (entry.kind) {
      case Kind::kConstant:
      case Kind::kVariable:
        return;
      case Kind::kSum: {
        std::vector<expr::Term> terms;
        terms.reserve(entry.operands.size());
        for (size_t i = 0; i < entry.operands.size(); ++i) {
          terms.push_back({entry.operands[i], entry.numbers[i]});
        }
        return PostSum(terms, entry.numbers.back(), word);
      }
      case Kind::kWithin:
        return DefineTest(node, word);
      case Kind::kOperation:
        return DefineOperation(entry, word);
      case Kind::kElement: {
        const std::span entries(entry.operands.data() + 1, entry.operands.size() - 1);
        return Post("array_var_int_element",
                    {IndexInto(entry.operands[0], std::ssize(entries)), Words(entries), word},
                    word);
      }
      case Kind::kLookup: {
        const std::span<const int64_t> entries = graph_.ArrayOf(entry);
        const std::string array = absl::StrCat("a", entry.numbers[0]);
        if (written_arrays_.insert(entry.numbers[0]).second) {
          absl::StrAppend(&arrays_, "array [1..", entries.size(), "] of int: ", array, " = [",
                          absl::StrJoin(entries, ", "), "];\n");
        }
        return Post("array_int_element",
                    {IndexInto(entry.operands[0], std::ssize(entries)), array, word}, word);
      }
      case Kind::kDistinct:
        return Post("fzn_nvalue", {word, Words(entry.operands)}, word);
      case Kind::kCircuit:
      case Kind::kTasks:
        return PostGlobal(node, word);
      case Kind::kOverload: {
        std::vector<std::string> arguments = TaskArguments(entry);
        arguments.push_back(word);
        return Post("trailbound_overload", arguments, word);
      }
    }
  }

  // Those that list values go in one network for each name.
  void WriteFunctions() {
    const auto label = [&](const Function& function) { LabelTheRest(function.name); };
    std::map<std::string, std::vector<Function>> by_name;
    for (Function& function :
         Raise(problem_.functions, kMaxCost, /*by_distance=*/true, expressions_, label)) {
      by_name[function.name].push_back(std::move(function));
    }
    for (auto& [name, functions] : by_name) {
      name_ = name;
      WriteNetwork({.functions = std::move(functions)});
    }
  }

  // In the .wcsp format. It has yet to get the variables that its functions have.
  void WriteNetwork(Problem network) {
    std::map<VarId, VarId> places;
    std::vector<Node> scope;
    Wide offset = 0;
    for (Function& own : network.functions) {
      offset += std::exchange(own.offset, 0);
      for (VarId& x : own.scope) {
        const auto [place, is_new] = places.try_emplace(x, network.num_variables());
        if (is_new) network.variables.push_back({problem_.variables[x].size});
        if (is_new) scope.push_back(variables_[x]);
        x = place->second;
      }
    }
    // In pieces, since a string is a word, and words have a limit.
    constexpr int kPiece = 4000;
    const std::string text = WriteWcsp(network);
    const auto piece = [](absl::string_view part) { return Text(std::string(part)); };
    Post(
        "trailbound_network",
        {Words(scope), List(absl::StrSplit(text, absl::ByLength(kPiece)), piece), Integer(offset)});
  }

  std::string Goal() {
    const Units& units = problem_.units;
    const int sign = units.maximize ? -1 : 1;
    std::vector<expr::Term> terms = expressions_.objective;
    for (expr::Term& term : terms) term.coefficient *= sign;
    declarations_ += "var int: total :: is_defined_var;\n";
    PostSum(terms, sign * (units.offset - expressions_.least), "total");
    const std::string bound =
        problem_.top == kMaxCost
            ? ""
            : " :: trailbound_forbidden(" + Integer(sign * (problem_.top + units.offset)) + ")";
    std::string labels;
    for (size_t i = 0; i < term_labels_.size(); ++i) {
      const auto& [name, priority] = term_labels_[i];
      const auto [node, weight] = expressions_.objective[i];
      if (name.empty() && priority == 0) continue;
      absl::StrAppend(&labels, "\n  :: trailbound_term(", WordFor(node), ", ", weight, ", ",
                      Text(name), ", ", priority, ")");
    }
    return absl::StrCat("solve :: trailbound_model(", Text(problem_.name), ", ", units.decimals,
                        ")", bound, labels, units.maximize ? " maximize" : " minimize",
                        " total;\n");
  }

  const Problem& problem_;
  expr::Expressions expressions_;  // A copy, which grows.
  expr::Graph& graph_;
  std::vector<std::string> rule_names_;  // One for each required condition.
  std::vector<TermLabel> term_labels_;   // One for each term of the objective.
  std::string name_;                     // Of the rule in hand.
  std::vector<Node> variables_;
  std::unordered_set<Node> required_;
  std::map<Node, std::string> words_;
  std::vector<Node> undefined_;
  std::set<int64_t> written_arrays_;
  int64_t num_booleans_ = 0;
  std::string arrays_;
  std::string declarations_;
  std::string constraints_;
};

}  // namespace
}  // namespace flatzinc

std::string WriteFlatZinc(const IntegerProblem& whole) {
  return flatzinc::FlatZincWriter(whole).Write();
}

}  // namespace trailbound::internal
