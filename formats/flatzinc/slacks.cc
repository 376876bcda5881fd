// A lock, as in integer programming, is a reason not to move a variable one way. If a variable's
// only locks in one direction are bounds of its own, then in any solution it can be moved onto the
// nearest of them: nothing breaks, the objective does not worsen, and other such bounds only
// loosen. Repeating that ends, with every such variable on its bound.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "formats/flatzinc/definitions.h"

namespace trailbound::internal::flatzinc {
namespace {

class SlackFinder {
 public:
  SlackFinder(const Document& document, const std::vector<Statement>& statements,
              Definitions& definitions)
      : document_(document),
        statements_(statements),
        definitions_(definitions),
        usage_(document.variables.size()) {}

  void Run() {
    std::vector<bool> is_definition(statements_.size());
    for (const int x : definitions_.order) is_definition[definitions_.of[x].statements[0]] = true;
    LockGoal();
    for (int s = 0; s < std::ssize(statements_); ++s) {
      if (!is_definition[s]) LockRequired(s);
    }
    for (size_t i = definitions_.order.size(); i-- > 0;) LockInputs(definitions_.order[i]);
    Choose();
  }

 private:
  using Kind = Definition::Kind;

  struct Ways {
    bool down = true;
    bool up = true;

    Ways Times(int64_t sign) const { return sign < 0 ? Ways{up, down} : *this; }
    Ways operator|(Ways other) const { return {down || other.down, up || other.up}; }
  };

  struct Usage {
    int down_locks = 0;
    int up_locks = 0;
    bool reaches_objective = false;
    std::vector<int> floors, ceilings, implications;  // The statements that bound it.
  };

  void Lock(Datum operand, Ways ways) {
    if (!operand.is_variable()) return;
    usage_[operand.number].down_locks += ways.down ? 1 : 0;
    usage_[operand.number].up_locks += ways.up ? 1 : 0;
  }

  // But for one occurrence of `own`.
  void LockAll(const Statement& statement, Ways ways, int own = -1) {
    ForEachVariable(document_, statement, [&](int x) {
      if (x != own) Lock({Datum::Kind::kVariable, x}, ways);
    });
  }

  // The ways in which something that ranges over [low, high] can leave the set.
  static Ways Exits(Wide low, Wide high, const IntervalSet& set) {
    const IntervalSet part = Intersection(set, {{expr::Clamped(low), expr::Clamped(high)}});
    if (part.size() != 1) return {};
    return {part[0].low > expr::Clamped(low), part[0].high < expr::Clamped(high)};
  }

  // Of the terms but for that of `own`. A bound that is not known is far beyond any.
  std::array<Wide, 2> RangeOf(const LinearTest& test, int own = -1) const {
    constexpr Wide kFar = Wide{1} << 90;
    std::array<Wide, 2> range = {0, 0};
    for (const auto& [operand, coefficient] : test.terms) {
      if (operand.is_variable() && operand.number == own) continue;
      const Interval hull = document_.HullOf(operand);
      const auto scaled = [&, factor = coefficient](int64_t end) {
        return std::clamp<Wide>((std::abs(end) == expr::kBeyond ? Wide{end} << 4 : end) * factor,
                                -kFar, kFar);
      };
      range[0] += scaled(coefficient > 0 ? hull.low : hull.high);
      range[1] += scaled(coefficient > 0 ? hull.high : hull.low);
    }
    return range;
  }

  // Locks what may falsify the constraint if `keeps.down`, and what may satisfy it if `keeps.up`.
  void LockTruth(const Statement& statement, Ways keeps) {
    if (!keeps.down && !keeps.up) return;
    if (statement.predicate->linear == nullptr) return LockAll(statement, {});
    const auto [low, high] = RangeOf(statement.linear);
    const Ways exits = Exits(low, high, statement.linear.set);
    Ways ways = {false, false};
    if (keeps.down) ways = ways | exits;
    if (keeps.up) ways = ways | exits.Times(-1);
    for (const auto& term : statement.linear.terms)
      Lock(term.operand, ways.Times(term.coefficient));
  }

  void LockGoal() {
    Lock(document_.objective,
         {document_.goal == Goal::kMaximize, document_.goal == Goal::kMinimize});
    if (document_.objective.is_variable())
      usage_[document_.objective.number].reaches_objective = true;
    if (document_.goal != Goal::kSatisfy) return;
    for (const Output& output : document_.outputs) {
      for (const Datum entry : output.entries) Lock(entry, {});
    }
  }

  void LockRequired(int s) {
    const Statement& statement = statements_[s];
    LockTruth(statement, {true, statement.control && !statement.is_half});
    if (statement.control) {
      Lock(*statement.control, {!statement.is_half, true});
      if (statement.is_half && statement.control->is_variable() &&
          statement.predicate->post == nullptr) {
        usage_[statement.control->number].implications.push_back(s);
      }
      return;
    }
    if (statement.linear.set.size() != 1) return;
    const Interval side = statement.linear.set[0];
    if ((side.low == -expr::kBeyond) == (side.high == expr::kBeyond)) return;
    // One that cannot be broken has added no lock.
    const auto [low, high] = RangeOf(statement.linear);
    if (const Ways exits = Exits(low, high, statement.linear.set); exits.down == exits.up) return;
    for (const auto& [operand, coefficient] : statement.linear.terms) {
      if (!operand.is_variable() || std::abs(coefficient) != 1) continue;
      Usage& usage = usage_[operand.number];
      ((coefficient > 0) == (side.high == expr::kBeyond) ? usage.floors : usage.ceilings)
          .push_back(s);
    }
  }

  // Passes a defined variable's locks, with those of its declared domain, on to its inputs.
  void LockInputs(int x) {
    const Definition& definition = definitions_.of[x];
    const Statement& statement = statements_[definition.statements[0]];
    const IntervalSet& domain = document_.variables[x].domain;
    const Ways own = {usage_[x].down_locks > 0, usage_[x].up_locks > 0};
    if (usage_[x].reaches_objective) {
      ForEachVariable(document_, statement, [&](int y) { usage_[y].reaches_objective = true; });
    }
    if (definition.kind == Kind::kControl) return LockTruth(statement, own | Exits(0, 1, domain));
    if (definition.kind == Kind::kSolved) {
      const int64_t sign = SoleCoefficient(statement.linear, x);
      const auto [low, high] = RangeOf(statement.linear, x);
      const Wide side = statement.linear.set[0].low;
      const Ways ways = own | (sign > 0 ? Exits(side - high, side - low, domain)
                                        : Exits(low - side, high - side, domain));
      for (const auto& [operand, coefficient] : statement.linear.terms) {
        if (operand.is_variable() && operand.number == x) continue;
        Lock(operand, ways.Times(-sign * coefficient));
      }
      return;
    }
    if (statement.predicate->trend == Predicate::Trend::kUnknown) return LockAll(statement, {}, x);
    const Interval range = RangeOfExtreme(statement);
    LockAll(statement, own | Exits(range.low, range.high, domain), x);
  }

  Interval RangeOfExtreme(const Statement& statement) const {
    const Call call = {document_, statement};
    const bool is_maximum = statement.predicate->trend == Predicate::Trend::kMaximum;
    const int64_t neutral = is_maximum ? -expr::kBeyond : expr::kBeyond;
    Interval range = {neutral, neutral};
    for (const Datum operand :
         call[1].kind == Datum::Kind::kArray ? call.Array(1) : Data{call[0], call[1]}) {
      const Interval hull = document_.HullOf(operand);
      range = is_maximum ? Interval{std::max(range.low, hull.low), std::max(range.high, hull.high)}
                         : Interval{std::min(range.low, hull.low), std::min(range.high, hull.high)};
    }
    return range;
  }

  Definition CandidateFor(int x) const {
    const Usage& usage = usage_[x];
    const IntervalSet& domain = document_.variables[x].domain;
    if (definitions_.of[x].kind != Kind::kNone || domain.size() != 1) return {};
    if (document_.variables[x].stated) return {};
    const int64_t width = domain[0].high - domain[0].low;
    const auto are_all = [](const std::vector<int>& bounds, int locks) {
      return !bounds.empty() && std::ssize(bounds) == locks;
    };
    if (width == 1 && are_all(usage.implications, usage.up_locks)) {
      return {Kind::kControl, usage.implications};
    }
    // A Boolean in several rows is a decision, such as to open a depot.
    const auto is_slack = [&](const std::vector<int>& bounds, int locks) {
      return usage.reaches_objective && are_all(bounds, locks) && (width > 1 || locks == 1) &&
             std::ranges::all_of(
                 bounds, [&](int s) { return SoleCoefficient(statements_[s].linear, x) != 0; });
    };
    if (is_slack(usage.floors, usage.down_locks)) return {Kind::kLeast, usage.floors};
    if (is_slack(usage.ceilings, usage.up_locks)) return {Kind::kMost, usage.ceilings};
    return {};
  }

  // A row that several candidates share, as in a covering problem, makes none of them a slack.
  void Choose() {
    std::vector<Definition> candidates(usage_.size());
    std::vector<int> claims(statements_.size());
    for (int x = 0; x < std::ssize(usage_); ++x) {
      candidates[x] = CandidateFor(x);
      for (const int s : candidates[x].statements) ++claims[s];
    }
    for (int x = 0; x < std::ssize(usage_); ++x) {
      const std::vector<int>& own = candidates[x].statements;
      if (!own.empty() && std::ranges::all_of(own, [&](int s) { return claims[s] == 1; })) {
        definitions_.of[x] = std::move(candidates[x]);
        definitions_.of[x].is_slack = true;
      }
    }
  }

  const Document& document_;
  const std::vector<Statement>& statements_;
  Definitions& definitions_;
  std::vector<Usage> usage_;
};

}  // namespace

void DefineSlacks(const Document& document, const std::vector<Statement>& statements,
                  Definitions& definitions) {
  SlackFinder(document, statements, definitions).Run();
}

}  // namespace trailbound::internal::flatzinc
