#include "formats/flatzinc/definitions.h"

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>

namespace trailbound::internal::flatzinc {
namespace {

class Definer {
 public:
  Definer(const Document& document, const std::vector<Statement>& statements)
      : document_(document), statements_(statements), is_used_(statements.size()) {
    definitions_.of.resize(document.variables.size());
  }

  Definitions Run() {
    for (int s = 0; s < std::ssize(statements_); ++s) Try(s, statements_[s].defines);
    for (int s = 0; s < std::ssize(statements_); ++s) TryUnannotated(s);
    WalkBackFromObjective();
    Sort();
    DefineSlacks(document_, statements_, definitions_);
    Sort();
    return std::move(definitions_);
  }

 private:
  using Kind = Definition::Kind;

  static bool IsEquation(const Statement& statement) {
    return !statement.control && statement.linear.is_equation();
  }
  static int VariableIn(std::optional<Datum> datum) {
    return datum && datum->is_variable() ? static_cast<int>(datum->number) : -1;
  }

  static Kind HowItDefines(const Statement& statement, int x) {
    if (statement.predicate->post != nullptr) return Kind::kNone;
    if (statement.control) {
      return !statement.is_half && VariableIn(statement.control) == x ? Kind::kControl
                                                                      : Kind::kNone;
    }
    if (VariableIn(statement.result()) == x) return Kind::kResult;
    const bool solves =
        IsEquation(statement) && std::abs(SoleCoefficient(statement.linear, x)) == 1;
    return solves ? Kind::kSolved : Kind::kNone;
  }

  void Try(int s, int x) {
    if (x < 0 || is_used_[s] || definitions_.of[x].kind != Kind::kNone) return;
    if (document_.variables[x].stated) return;
    const Kind kind = HowItDefines(statements_[s], x);
    if (kind == Kind::kNone) return;
    definitions_.of[x] = {kind, {s}};
    is_used_[s] = true;
  }

  void TryUnannotated(int s) {
    const Statement& statement = statements_[s];
    Try(s, VariableIn(statement.control));
    Try(s, VariableIn(statement.result()));
    if (!IsEquation(statement)) return;
    const auto& terms = statement.linear.terms;
    for (size_t i = terms.size(); i-- > 0;) {
      const int x = VariableIn(terms[i].operand);
      if (x >= 0 && (terms.size() <= 2 || !document_.variables[x].is_bounded())) Try(s, x);
    }
  }

  // The variable that spans more than any other term, which makes it the total of an equation.
  int TotalOf(const LinearTest& test) const {
    int total = -1;
    Wide widest = 0;
    for (const auto& [operand, coefficient] : test.terms) {
      const Interval hull = document_.HullOf(operand);
      const Wide width = Wide{hull.high - hull.low} * std::abs(coefficient);
      if (width >= widest) total = width > widest ? VariableIn(operand) : -1;
      widest = std::max(widest, width);
    }
    return total;
  }

  void WalkBackFromObjective() {
    const int objective = VariableIn(document_.objective);
    if (objective < 0) return;
    std::vector<int> equation_of(definitions_.of.size(), -1);
    for (int s = 0; s < std::ssize(statements_); ++s) {
      if (is_used_[s] || !IsEquation(statements_[s])) continue;
      if (const int x = TotalOf(statements_[s].linear); x >= 0) equation_of[x] = s;
      if (equation_of[objective] < 0 && HowItDefines(statements_[s], objective) != Kind::kNone) {
        equation_of[objective] = s;
      }
    }
    std::vector<bool> is_seen(definitions_.of.size());
    for (std::vector<int> stack = {objective}; !stack.empty();) {
      const int x = stack.back();
      stack.pop_back();
      if (is_seen[x]) continue;
      is_seen[x] = true;
      if (equation_of[x] >= 0) Try(equation_of[x], x);
      for (const int y : InputsOf(x)) stack.push_back(y);
    }
  }

  // These hold the variable itself only if it depends on itself.
  std::vector<int> InputsOf(int x) const {
    std::vector<int> inputs;
    const Definition& definition = definitions_.of[x];
    for (const int s : definition.statements) {
      bool is_own_place_passed = definition.kind == Kind::kControl;
      ForEachVariable(document_, statements_[s], [&](int y) {
        if (y != x || std::exchange(is_own_place_passed, true)) inputs.push_back(y);
      });
    }
    return inputs;
  }

  // Depth first. A variable that turns out to depend on itself loses its definition.
  void Sort() {
    enum class Mark : uint8_t { kNew, kOpen, kDone };
    std::vector<Mark> marks(definitions_.of.size(), Mark::kNew);
    std::vector<std::pair<int, std::vector<int>>> path;
    const auto enter = [&](int x) {
      if (definitions_.of[x].kind == Kind::kNone || marks[x] == Mark::kDone) return;
      if (std::exchange(marks[x], Mark::kOpen) == Mark::kNew) {
        path.emplace_back(x, InputsOf(x));
      } else {
        // The last on the path gives way, so that nothing already in order is affected.
        definitions_.of[path.back().first] = {};
        path.back().second.clear();
      }
    };
    definitions_.order.clear();
    for (int root = 0; root < std::ssize(marks); ++root) {
      for (enter(root); !path.empty();) {
        auto& [x, inputs] = path.back();
        if (inputs.empty()) {
          marks[x] = Mark::kDone;
          if (definitions_.of[x].kind != Kind::kNone) definitions_.order.push_back(x);
          path.pop_back();
        } else {
          const int y = inputs.back();
          inputs.pop_back();
          enter(y);
        }
      }
    }
  }

  const Document& document_;
  const std::vector<Statement>& statements_;
  std::vector<bool> is_used_;
  Definitions definitions_;
};

}  // namespace

int64_t SoleCoefficient(const LinearTest& test, int variable) {
  int64_t found = 0;
  for (const auto& [operand, coefficient] : test.terms) {
    if (!operand.is_variable() || operand.number != variable) continue;
    if (found != 0) return 0;
    found = coefficient;
  }
  return found;
}

Definitions FindDefinitions(const Document& document, const std::vector<Statement>& statements) {
  return Definer(document, statements).Run();
}

}  // namespace trailbound::internal::flatzinc
