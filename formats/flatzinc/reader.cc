// States a FlatZinc file as expressions. A variable with a definition becomes its expression, and
// its declared domain a premise of that.
#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "formats/expression_builder.h"
#include "formats/flatzinc/annotations.h"
#include "formats/flatzinc/definitions.h"
#include "formats/flatzinc/interface.h"
#include "formats/flatzinc/ranges.h"
#include "formats/readers.h"
#include "formats/text/error.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace flatzinc {
namespace {

// An entry of an output array is called as the model calls it, such as x[2,3].
std::vector<std::string> NamesOfVariables(const Document& document) {
  std::vector<std::string> names;
  names.reserve(document.variables.size());
  for (const Declaration& variable : document.variables) names.push_back(variable.name);
  for (const Output& output : document.outputs) {
    for (int64_t i = 0; i < std::ssize(output.entries) && !output.index_sets.empty(); ++i) {
      if (!output.entries[i].is_variable()) continue;
      std::vector<int64_t> place(output.index_sets.size());
      for (int64_t rest = i, d = std::ssize(place); d-- > 0;) {
        const auto [low, high] = output.index_sets[d];
        place[d] = low + rest % (high - low + 1);
        rest /= high - low + 1;
      }
      names[output.entries[i].number] =
          absl::StrCat(output.name, "[", absl::StrJoin(place, ","), "]");
    }
  }
  return names;
}

class Translator {
 public:
  Translator(Scanner& in, Document& document, Interface& interface)
      : in_(in),
        document_(document),
        statements_(TakeStatements(document, in)),
        definitions_(FindDefinitions(document, statements_)),
        ranges_(FindRanges(document, statements_, definitions_, in)),
        names_(NamesOfVariables(document)),
        graph_(builder_.graph()),
        target_{document, builder_, std::vector<Node>(document.variables.size())},
        interface_(interface) {}

  IntegerProblem Run() {
    AddDecisions();
    std::vector<bool> is_definition(statements_.size());
    for (const int x : definitions_.order) {
      const Definition& definition = definitions_.of[x];
      is_definition[definition.statements[0]] = !definition.is_slack;
      At(statements_[definition.statements[0]],
         [&](const Call& call) { definition.is_slack ? AddSlack(x) : Define(x, call); });
    }
    for (size_t s = 0; s < statements_.size(); ++s) {
      if (!is_definition[s]) At(statements_[s], [&](const Call& call) { Require(call); });
    }
    AddObjective();
    for (const auto& [variable, node] : builder_.proxies()) {
      interface_.layout.followers.push_back({variable, {{.terms = {{node}}}}});
    }
    interface_.goal = document_.goal;
    interface_.outputs = std::move(document_.outputs);
    interface_.nodes = std::move(target_.nodes);
    ReadAnnotations(document_, in_, interface_);
    IntegerProblem read = builder_.Finish(bound_);
    read.caveats = std::move(caveats_);
    return read;
  }

 private:
  using Kind = Definition::Kind;

  // Gives a fault the statement's line.
  template <typename Work>
  void At(const Statement& statement, Work work) {
    const int64_t before = graph_.size();
    try {
      work(Call{document_, statement, &target_});
      RefuseUnlessOk(graph_.TakeStatus());
    } catch (const FormatError& error) {
      throw FormatError(error.what(), statement.line);
    }
    in_.Spend(kWorkPerNode * (1 + graph_.size() - before));
  }

  int64_t sign() const { return document_.goal == Goal::kMaximize ? -1 : 1; }

  // We cut off some values of x, and nothing is known of their solutions but the objective's range.
  void NoteChosenRange(int x, const char* range) {
    const Datum objective = document_.objective;
    const Interval hull =
        objective.is_variable() ? ranges_.of[objective.number] : document_.HullOf(objective);
    const int64_t least = sign() > 0 ? hull.low : -hull.high;
    caveats_.is_whole = false;
    caveats_.least_missed =
        std::min(caveats_.least_missed, least > -expr::kBeyond ? least : -Caveats::kNoLimit);
    in_.warnings().Add("unbounded", document_.variables[x].line,
                       absl::StrCat(Quote(names_[x]), " is sought only ", range,
                                    ", so a search may prove nothing; give it tighter bounds"));
  }

  // With its declared domain, within `range` and what a variable can hold.
  void AddVariable(int x, Interval range) {
    const Declaration& variable = document_.variables[x];
    if (range.low <= -expr::kBeyond || range.high >= expr::kBeyond) {
      NoteChosenRange(x, "within 2^31 of 0 or of its one bound");
      const auto [low, high] = range;
      range = {low > -expr::kBeyond ? low : std::min<int64_t>(high, 0) - kChosenReach,
               high < expr::kBeyond ? high : std::max<int64_t>(low, 0) + kChosenReach};
    }
    try {
      target_.nodes[x] =
          variable.stated ? AddStated(variable)
                          : builder_.AddVariable(names_[x], Intersection(variable.domain, {range}));
    } catch (const FormatError& error) {
      throw FormatError(error.what(), variable.line);
    }
    in_.Spend(kWorkPerNode);
  }

  Node AddStated(const Declaration& variable) {
    const auto [low, high] = variable.hull();
    Numbering numbers = {high - low + 1, low};
    if (!variable.values.empty()) {
      if (std::set(variable.values.begin(), variable.values.end()).size() <
          variable.values.size()) {
        throw FormatError("a variable has a value twice");
      }
      numbers = {std::ssize(variable.values), 0,
                 std::make_shared<const std::vector<int64_t>>(variable.values)};
    }
    const Node node = builder_.AddVariable(*variable.stated, numbers);
    // Its declaration may have been edited since.
    const auto is_declared = [&](int64_t value) { return expr::Contains(variable.domain, value); };
    if (variable.values.empty() || !std::ranges::all_of(variable.values, is_declared)) {
      builder_.Presuppose(graph_.Within(node, variable.domain));
    }
    return node;
  }

  void AddDecisions() {
    if (ranges_.most) caveats_ = {.is_whole = false, .least_missed = Wide{*ranges_.most} + 1};
    SolutionLayout& layout = interface_.layout;
    for (int x = 0; x < std::ssize(names_); ++x) {
      if (definitions_.of[x].kind != Kind::kNone) continue;
      AddVariable(x, ranges_.of[x]);
      const auto [low, high] = document_.variables[x].hull();
      const int64_t shift =
          std::min<int64_t>(high, 0) - SolutionLayout::kListedReach - graph_[target_.nodes[x]].low;
      if (low <= -expr::kBeyond && shift != 0) layout.shifts[layout.num_decisions] = shift;
      ++layout.num_decisions;
    }
  }

  // Of the terms but that of `own`, times `factor`.
  std::vector<expr::Term> TermsOf(const LinearTest& test, int own = -1, int64_t factor = 1) {
    std::vector<expr::Term> terms;
    terms.reserve(test.terms.size());
    for (const auto& [operand, coefficient] : test.terms) {
      if (operand.is_variable() && operand.number == own) continue;
      terms.push_back({target_.NodeOf(operand), coefficient * factor});
    }
    return terms;
  }

  // The value of x, whose coefficient is 1 or -1, that brings the sum to the set's one finite end.
  SolutionLayout::Limit SolvedFor(int x, const LinearTest& test) {
    const int64_t factor = SoleCoefficient(test, x);
    const Interval side = test.set[0];
    return {TermsOf(test, x, -factor),
            Wide{factor} * (side.low == -expr::kBeyond ? side.high : side.low)};
  }

  // That the statement holds, its control aside.
  Node TruthOf(const Call& call) {
    const Statement& statement = call.statement;
    if (statement.predicate->linear != nullptr) {
      return graph_.Within(graph_.Sum(TermsOf(statement.linear)), statement.linear.set);
    }
    const Node node = statement.predicate->node(call);
    const std::optional<Datum> result = statement.result();
    if (!result) return node;
    // A power or a product that could overflow cannot where it must equal the result.
    const expr::Entry& wanted = graph_[target_.NodeOf(*result)];
    if (!statement.control && IsTooWide(node)) graph_.Narrow(node, wanted.low, wanted.high);
    return graph_.Equal(node, target_.NodeOf(*result));
  }

  bool IsTooWide(Node node) const {
    const expr::Entry& entry = graph_[node];
    return entry.kind == expr::Kind::kOperation &&
           (entry.low < -kMaxNumber || entry.high > kMaxNumber);
  }

  // An end that the file leaves open is closed where the slack's best values end.
  void AddSlack(int x) {
    const Definition& definition = definitions_.of[x];
    SolutionLayout::Follower slack = {.takes_largest = definition.kind == Kind::kLeast};
    for (const int s : definition.statements) {
      slack.limits.push_back(
          definition.kind == Kind::kControl
              ? SolutionLayout::Limit{{{TruthOf({document_, statements_[s], &target_})}}}
              : SolvedFor(x, statements_[s].linear));
    }
    // As for one that takes the largest. The other kind is mirrored.
    const int64_t way = slack.takes_largest ? 1 : -1;
    const auto turned = [&](Interval range) {
      return way > 0 ? range : Interval{-range.high, -range.low};
    };
    Interval range = turned(ranges_.of[x]);
    Interval best = {range.low, range.low};
    for (SolutionLayout::Limit limit : slack.limits) {
      for (expr::Term& term : limit.terms) term.coefficient *= way;
      best.low =
          std::max(best.low, expr::Clamped(way * limit.constant + LeastOf(graph_, limit.terms)));
      for (expr::Term& term : limit.terms) term.coefficient *= -1;
      best.high =
          std::max(best.high, expr::Clamped(way * limit.constant - LeastOf(graph_, limit.terms)));
    }
    if (range.low <= -expr::kBeyond) range.low = best.low;
    if (range.high >= expr::kBeyond) {
      range.high = best.high;
      caveats_.is_whole = false;
    }
    AddVariable(x, turned(range));
    slack.variable = target_.nodes[x];
    interface_.layout.followers.push_back(std::move(slack));
    interface_.layout.has_slacks = true;
  }

  Node ExpressionFor(int x, const Call& call) {
    const Kind kind = definitions_.of[x].kind;
    if (kind == Kind::kResult) return call.statement.predicate->node(call);
    if (kind == Kind::kControl) return TruthOf(call);
    auto [terms, constant] = SolvedFor(x, call.statement.linear);
    return graph_.Sum(std::move(terms), constant);
  }

  void Define(int x, const Call& call) {
    const Node node = target_.nodes[x] = ExpressionFor(x, call);
    const Declaration& variable = document_.variables[x];
    auto [low, high] = variable.hull();
    if (IsObjective(x) && graph_[node].kind == expr::Kind::kSum && variable.is_bounded()) {
      // The worse end bounds the total cost. As a row, it would need a variable for every term.
      bound_ = Wide{sign() > 0 ? high : -low} + 1;
      (sign() > 0 ? high : low) = sign() * expr::kBeyond;
    }
    if (IsTooWide(node)) {
      if (std::max(low, graph_[node].low) < -kMaxNumber ||
          std::min(high, graph_[node].high) > kMaxNumber) {
        NoteChosenRange(x, "within 2^53 of 0");
      }
      low = std::max(low, -kMaxNumber);
      high = std::min(high, kMaxNumber);
    }
    graph_.Narrow(node, low, high);
    if (variable.domain.size() != 1) builder_.Confine(node, variable.domain);
  }

  void Require(const Call& call) {
    const Statement& statement = call.statement;
    if (statement.predicate->post != nullptr) return statement.predicate->post(call);
    Node holds = TruthOf(call);
    if (statement.control) {
      const Node control = target_.NodeOf(*statement.control);
      holds = statement.is_half ? graph_.Any({graph_.Not(control), holds})
                                : graph_.Equal(control, holds);
    }
    builder_.Require(
        holds, statement.name.empty() ? absl::StrCat("line ", statement.line) : statement.name);
    if (statement.predicate->price != nullptr) statement.predicate->price(call, 0);
  }

  bool IsObjective(int x) const {
    return document_.objective.is_variable() && document_.objective.number == x;
  }

  // Where the objective is a sum, a soft global's cost function takes the place of its expression.
  void AddObjective() {
    builder_.problem().name = document_.name;
    builder_.problem().units.maximize = sign() < 0;
    builder_.problem().units.decimals = document_.decimals;
    if (document_.forbidden) {
      bound_ = std::min<Wide>(sign() * *document_.forbidden, bound_.value_or(Caveats::kNoLimit));
    }
    builder_.Minimize(target_.NodeOf(document_.objective), sign());
    for (const auto& [operand, weight, label] : document_.terms)
      builder_.SetApart({target_.NodeOf(operand), weight}, label);
    std::vector<Wide> weights(target_.nodes.size());
    if (document_.objective.is_variable()) weights[document_.objective.number] = sign();
    for (size_t i = definitions_.order.size(); i-- > 0;) {
      const int x = definitions_.order[i];
      if (definitions_.of[x].is_slack) continue;
      const Statement& statement = statements_[definitions_.of[x].statements[0]];
      // Any weight is sound here: the expression keeps what the function does not take.
      const int64_t weight = Magnitude(weights[x]) < kMaxNumber ? expr::Clamped(weights[x]) : 0;
      if (statement.predicate->price != nullptr) {
        const Cost taken = std::max<int64_t>(weight, 0);
        At(statement, [&](const Call& call) { statement.predicate->price(call, taken); });
        builder_.Minimize(target_.nodes[x], -taken);
      } else if (definitions_.of[x].kind == Kind::kSolved && weight != 0) {
        const Wide factor = Wide{-weight} * SoleCoefficient(statement.linear, x);
        for (const auto& [operand, coefficient] : statement.linear.terms) {
          if (operand.is_variable()) weights[operand.number] += expr::Clamped(factor * coefficient);
        }
      }
    }
  }

  static constexpr int64_t kWorkPerNode = 200;

  Scanner& in_;
  Document& document_;
  std::vector<Statement> statements_;
  Definitions definitions_;
  Ranges ranges_;
  std::vector<std::string> names_;
  ExpressionBuilder builder_;
  expr::Graph& graph_;
  Target target_;
  Interface& interface_;
  std::optional<Wide> bound_;
  Caveats caveats_;
};

}  // namespace
}  // namespace flatzinc

IntegerProblem ReadFlatZinc(Scanner& in) {
  flatzinc::Document document = flatzinc::Parse(in);
  auto interface = std::make_shared<flatzinc::Interface>();
  IntegerProblem read = flatzinc::Translator(in, document, *interface).Run();
  read.flatzinc = std::move(interface);
  return read;
}

}  // namespace trailbound::internal
