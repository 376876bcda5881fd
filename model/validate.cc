#include "model/validate.h"

#include <algorithm>
#include <string>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace {

// Remembers the first fault.
class Checker {
 public:
  bool Require(bool holds, const char* fault) {
    if (!holds && status_.ok()) status_ = absl::InvalidArgumentError(fault);
    return holds;
  }
  bool InRange(const char* what, int64_t value, int64_t low, int64_t high) {
    if (value >= low && value <= high) return true;
    if (status_.ok()) {
      status_ = absl::InvalidArgumentError(
          absl::StrCat(what, " is ", value, ", but must be from ", low, " to ", high));
    }
    return false;
  }
  const absl::Status& status() const { return status_; }

 private:
  absl::Status status_;
};

// One overload per form.
class FormChecker : public Checker {
 public:
  explicit FormChecker(std::span<const int> sizes) : sizes_(sizes) {}

  void operator()(const Opaque& form) { Require(form.oracle != nullptr, "the oracle is null"); }

  void operator()(const Extension& form) {
    if (!Require(form.table != nullptr, "the table is null")) return;
    const Table& table = *form.table;
    if (!Require(std::ranges::equal(table.sizes(), sizes_),
                 "the table's shape differs from its variables' domains")) {
      return;
    }
    Costs(table.costs());
    Costs({table.default_cost()});
    if (table.is_dense()) {
      Require(table.num_listed() == NumTuples(sizes_), "a dense table needs one cost per tuple");
      return;
    }
    table.ForEachListed([&](Tuple tuple, Cost) {
      for (int i = 0; i < arity(); ++i) InRange("a tuple's value", tuple[i], 0, sizes_[i] - 1);
    });
  }

  void operator()(const Cardinality& form) {
    Ranges(form.ranges);
    Costs({form.pair_cost});
  }

  void operator()(const CardinalityVar& form) {
    Ranges(form.ranges);
    Costs({form.weight});
    std::vector<Symbol> symbols;
    symbols.reserve(form.ranges.size());
    for (const CountRange& range : form.ranges) symbols.push_back(range.symbol);
    std::sort(symbols.begin(), symbols.end());
    Require(std::adjacent_find(symbols.begin(), symbols.end()) == symbols.end(),
            "a value has two ranges");
  }

  void operator()(const Same& form) {
    Require(arity() % 2 == 0, "the two lists must have the same length");
    Costs({form.weight});
  }

  void operator()(const DistinctCount& form) {
    Counts(form.low, form.high);
    Costs({form.weight});
  }

  void operator()(const Automaton& form) {
    InRange("the number of states", form.num_states(), 1, kMaxStates);
    Require(form.final_costs.size() == form.start_costs.size(), "each state needs a final cost");
    Costs(form.start_costs);
    Costs(form.final_costs);
    Costs({form.substitution, form.insertion_or_deletion});
    for (const Automaton::Arc& arc : form.arcs) {
      for (const int state : {arc.from, arc.to})
        InRange("a state", state, 0, form.num_states() - 1);
      InRange("a symbol", arc.symbol, 0, kMaxSymbol);
      Costs({arc.cost});
    }
  }

  void operator()(const Grammar& form) {
    if (!InRange("the number of nonterminals", form.num_nonterminals, 1, kMaxStates)) return;
    const auto nonterminal = [&](int a) {
      InRange("a nonterminal", a, 0, form.num_nonterminals - 1);
    };
    InRange("the grammar's chart size", int64_t{arity()} * arity() * form.num_nonterminals, 1,
            kMaxFileExpansion);
    nonterminal(form.start);
    Costs({form.substitution});
    for (const Grammar::TerminalRule& rule : form.terminal_rules) {
      nonterminal(rule.head);
      InRange("a symbol", rule.symbol, 0, kMaxSymbol);
      Costs({rule.cost});
    }
    for (const Grammar::PairRule& rule : form.pair_rules) {
      for (const int a : {rule.head, rule.left, rule.right}) nonterminal(a);
      Costs({rule.cost});
    }
  }

  void operator()(const Extremum& form) {
    if (!Require(HasOnePerValue(form.costs), "each value needs one cost")) return;
    for (const std::vector<Cost>& costs : form.costs) Costs(costs);
  }

  void operator()(const LinearRows& form) {
    for (const Row& row : form.rows) {
      Wide magnitude = 0;
      for (const Row::Term& term : row.terms) {
        if (!InRange("a term's position", term.position, 0, arity() - 1)) return;
        InRange("a term's value", term.value, 0, sizes_[term.position] - 1);
        magnitude += term.coefficient < 0 ? -Wide{term.coefficient} : Wide{term.coefficient};
      }
      Require(magnitude <= kMaxRowSum, "a row's coefficients add up to more than 2^60");
      InRange("a row's lower bound", row.low, -kMaxRowSum, kMaxRowSum);
      InRange("a row's upper bound", row.high, -kMaxRowSum, kMaxRowSum);
      Costs({row.shortage, row.excess});
    }
  }

  void Symbols(const std::vector<std::vector<Symbol>>& symbols) {
    if (symbols.empty()) return;
    Require(HasOnePerValue(symbols), "each value needs one symbol");
    for (const std::vector<Symbol>& of_position : symbols) {
      for (const Symbol symbol : of_position) InRange("a symbol", symbol, 0, kMaxSymbol);
    }
  }

 private:
  int arity() const { return static_cast<int>(sizes_.size()); }

  template <typename T>
  bool HasOnePerValue(const std::vector<std::vector<T>>& rows) const {
    return std::ranges::equal(rows, sizes_, [](auto& row, int size) { return row.size() == size; });
  }

  template <typename List = std::initializer_list<Cost>>
  void Costs(const List& costs) {
    for (const Cost cost : costs) InRange("a cost", cost, 0, kForbidden);
  }

  void Counts(int low, int high) {
    for (const int count : {low, high}) InRange("a bound on a count", count, 0, kMaxCount);
  }

  void Ranges(const std::vector<CountRange>& ranges) {
    for (const CountRange& range : ranges) {
      InRange("a symbol", range.symbol, 0, kMaxSymbol);
      Counts(range.low, range.high);
      Costs({range.shortage, range.excess});
    }
  }

  std::span<const int> sizes_;
};

}  // namespace

absl::Status ValidateForm(const Function& function, std::span<const int> sizes) {
  FormChecker check(sizes);
  const int least = std::holds_alternative<Extension>(function.form) ? 0 : 1;
  if (check.InRange("the number of variables in the scope", function.arity(), least, kMaxArity)) {
    check.Symbols(function.symbols);
    std::visit(check, function.form);
  }
  return check.status();
}

absl::Status ValidateFunction(const Problem& problem, const Function& function) {
  Checker check;
  for (const VarId x : function.scope) {
    if (!check.InRange("a variable", x, 0, problem.num_variables() - 1)) return check.status();
  }
  return ValidateForm(function, problem.SizesOf(function.scope));
}

absl::Status ValidateProblem(const Problem& problem) {
  Checker check;
  check.InRange("the number of variables", std::ssize(problem.variables), 0, kMaxVariables);
  check.InRange("the forbidden cost", problem.top, 0, kMaxCost);
  check.InRange("the number of decimals", problem.units.decimals, 0, kMaxDecimals);
  int64_t num_values = 0;
  for (const Variable& variable : problem.variables) {
    check.InRange("a domain's size", variable.size, 1, kMaxDomainSize);
    check.Require(variable.value_names.empty() || variable.value_names.size() == variable.size,
                  "a variable must name all its values or none");
    num_values += variable.size;
  }
  check.InRange("the number of values in all domains", num_values, 0, kMaxTotalValues);
  if (!check.status().ok()) return check.status();
  for (size_t i = 0; i < problem.functions.size(); ++i) {
    const Function& function = problem.functions[i];
    if (const absl::Status status = ValidateFunction(problem, function); !status.ok()) {
      const std::string name = function.name.empty() ? absl::StrCat(i) : function.name;
      return absl::InvalidArgumentError(absl::StrCat("function ", name, ": ", status.message()));
    }
  }
  return absl::OkStatus();
}

absl::Status ValidateAssignment(const Problem& problem, Tuple assignment) {
  if (assignment.size() != problem.variables.size()) {
    return absl::InvalidArgumentError(absl::StrCat("the assignment has ", assignment.size(),
                                                   " values for ", problem.num_variables(),
                                                   " variables"));
  }
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    if (assignment[x] < 0 || assignment[x] >= problem.variables[x].size) {
      return absl::InvalidArgumentError(
          absl::StrCat("variable ", x, " has no value of index ", assignment[x]));
    }
  }
  return absl::OkStatus();
}

}  // namespace trailbound::internal
