#include "formats/programs/program.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "formats/expression_builder.h"
#include "formats/open_bounds.h"
#include "formats/programs/continuous.h"
#include "formats/text/error.h"
#include "formats/text/precision.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace {

class ProgramTranslator {
 public:
  ProgramTranslator(IntegerProgram& program, Scanner& in)
      : program_(program), in_(in), bounds_(DeclaredBounds(program), in) {}

  IntegerProblem Run(bool is_whole) {
    caveats_.is_whole = is_whole;
    const std::optional<long double> least_missed = FindBounds();
    AddVariables();
    for (Inequality& row : program_.rows) AddRow(row);
    if (const auto [miss, line] = worst_rounding_; miss > 0) {
      in_.warnings().Add(
          "rows", line,
          absl::StrCat("rows whose numbers are no simple fractions are rounded, this "
                       "one the most, by up to ",
                       miss, "; the answer is checked against them as written"));
    }
    const int decimals = AddObjective();
    if (least_missed) {
      const long double scaled = *least_missed * std::pow(10.0L, decimals);
      caveats_.least_missed = static_cast<Wide>(std::floor(std::min(scaled, 0x1p100L)));
    }
    builder_.problem().name = std::move(program_.name);
    IntegerProblem read = builder_.Finish(std::nullopt);
    read.caveats = std::move(caveats_);
    return read;
  }

 private:
  using Entry = IntegerProgram::Entry;
  using Inequality = IntegerProgram::Inequality;

  struct WholeRow {
    std::vector<expr::Term> terms;
    expr::Interval range;
  };

  static expr::Interval Between(const Number& low, const Number& high) {
    return {expr::Clamped(low.Ceiling()), expr::Clamped(high.Floor())};
  }

  // A column that is still continuous is in no row.
  static std::vector<expr::Interval> DeclaredBounds(const IntegerProgram& program) {
    std::vector<expr::Interval> bounds;
    bounds.reserve(program.columns.size());
    for (const IntegerProgram::Column& column : program.columns) {
      const expr::Interval range = Between(column.low, column.high);
      // One that is empty by its bounds must not be taken for open.
      const expr::Interval empty = {1, 0};
      bounds.push_back(!column.is_integer       ? expr::Interval{0, 0}
                       : range.low > range.high ? empty
                                                : range);
    }
    return bounds;
  }

  static std::vector<FloatTerm> FloatTerms(const std::vector<Entry>& entries, int sign = 1) {
    std::vector<FloatTerm> terms;
    terms.reserve(entries.size());
    for (const auto& [x, coefficient] : entries) terms.push_back({x, sign * coefficient.value()});
    return terms;
  }

  int sign() const { return program_.maximize ? -1 : 1; }
  int64_t ReachOf(int x) const { return std::max({-bounds_[x].low, bounds_[x].high, int64_t{1}}); }
  bool HasOpenBounds() const {
    for (int x = 0; x < std::ssize(program_.columns); ++x) {
      if (bounds_.IsOpen(x)) return true;
    }
    return false;
  }

  // As a last resort it seeks only solutions up to a generous cost, which it then returns.
  std::optional<long double> FindBounds() {
    constexpr long double kMostSteps = 1 << 24;  // Of the costliest column.
    if (!HasOpenBounds()) return std::nullopt;
    for (const Inequality& row : program_.rows) {
      bounds_.AddRow({FloatTerms(row.entries), row.low.value(), row.high.value()});
    }
    bounds_.CloseImplied();
    if (!HasOpenBounds()) return std::nullopt;
    caveats_.is_whole = false;
    const std::vector<FloatTerm> costs = FloatTerms(program_.objective, sign());
    bounds_.CloseDominated(costs);
    if (!HasOpenBounds()) return std::nullopt;
    long double costliest = 0;
    for (const FloatTerm& term : costs) costliest = std::max(costliest, std::abs(term.coefficient));
    const long double most = bounds_.LeastOf(costs) + kMostSteps * costliest;
    if (!std::isfinite(most)) return std::nullopt;
    bounds_.AddRow({.terms = costs, .high = most});
    bounds_.CloseImplied();
    bounds_.CloseDominated(costs);
    return most + sign() * program_.constant.value();
  }

  void AddVariables() {
    nodes_.resize(program_.columns.size());
    for (int x = 0; x < std::ssize(program_.columns); ++x) {
      const auto [low, high] = bounds_[x];
      IntegerProgram::Column& column = program_.columns[x];
      if (!column.is_integer) continue;
      if (std::max(Magnitude(low), Magnitude(high)) > kMaxNumber) {
        throw FormatError(
            absl::StrCat(Quote(column.name), " needs ",
                         Magnitude(low) > kMaxNumber ? "a lower" : "an upper",
                         " bound within 2^53: neither the rows nor the objective imply one, so "
                         "the program may be unbounded"),
            column.line);
      }
      nodes_[x] =
          builder_.AddVariable(std::move(column.name),
                               low <= high ? expr::IntervalSet{{low, high}} : expr::IntervalSet());
    }
  }

  // In units of its coefficients' greatest common divisor, if they are exact and its sum then fits.
  std::optional<WholeRow> Exactly(const Inequality& row) const {
    Number unit;
    for (const auto& [x, coefficient] : row.entries) {
      if (!coefficient.is_exact() || !unit.is_exact()) return std::nullopt;
      const Wide shared = GreatestCommonDivisor(unit.denominator(), coefficient.denominator());
      unit = Number(GreatestCommonDivisor(unit.numerator(), coefficient.numerator()),
                    unit.denominator() / shared * coefficient.denominator());
    }
    if (row.entries.empty()) unit = Number(1);
    WholeRow whole = {.range = Between(row.low / unit, row.high / unit)};
    Wide reach = 0;
    for (const auto& [x, coefficient] : row.entries) {
      const Number factor = coefficient / unit;
      if (!factor.is_whole()) return std::nullopt;
      reach += Magnitude(factor.numerator()) * ReachOf(x);
      if (reach > kMaxRowSum) return std::nullopt;
      whole.terms.push_back({nodes_[x], static_cast<int64_t>(factor.numerator())});
    }
    return whole;
  }

  // Its range is widened by all that rounding can do to the sum, so that no solution is lost.
  WholeRow Rounded(const Inequality& row) {
    constexpr long double kLargestCoefficient = 1e15;
    long double reach = 0;
    long double largest = 0;
    for (const auto& [x, coefficient] : row.entries) {
      reach += std::abs(coefficient.value()) * ReachOf(x);
      largest = std::max(largest, std::abs(coefficient.value()));
    }
    const long double scale = std::min(kMaxRowSum / (4 * reach), kLargestCoefficient / largest);
    WholeRow whole;
    FloatRow written = {{}, row.low.value(), row.high.value(), row.name};
    long double error = Number::kTolerance * reach * scale;
    for (const auto& [x, coefficient] : row.entries) {
      const long double factor = std::round(coefficient.value() * scale);
      error += std::abs(factor - coefficient.value() * scale) * ReachOf(x);
      whole.terms.push_back({nodes_[x], static_cast<int64_t>(factor)});
      written.terms.push_back({builder_.graph().IdOf(nodes_[x]), coefficient.value()});
    }
    const auto clamped = [](long double end) {
      return static_cast<int64_t>(std::clamp<long double>(end, -expr::kBeyond, expr::kBeyond));
    };
    whole.range = {clamped(std::floor(written.low * scale - error)),
                   clamped(std::ceil(written.high * scale + error))};
    caveats_.rounded_rows.push_back(std::move(written));
    const auto widest = static_cast<double>((2 * error + 1) / scale);
    if (widest > worst_rounding_.first) worst_rounding_ = {widest, row.line};
    return whole;
  }

  void AddRow(Inequality& row) {
    constexpr int64_t kWorkPerTerm = 50;
    if (!row.low.is_finite() && !row.high.is_finite() && row.low < row.high) return;
    in_.Spend(kWorkPerTerm * std::ssize(row.entries));
    if (row.name.empty()) row.name = absl::StrCat("line ", row.line);
    std::optional<WholeRow> whole = Exactly(row);
    if (!whole) whole = Rounded(row);
    expr::Graph& graph = builder_.graph();
    builder_.Require(graph.Within(graph.Sum(std::move(whole->terms)), {whole->range}),
                     std::move(row.name));
    if (const absl::Status status = graph.TakeStatus(); !status.ok()) {
      throw FormatError(std::string(status.message()), row.line);
    }
  }

  static Wide InFineUnits(const Number& number) {
    if (!number.is_exact()) return static_cast<Wide>(std::round(number.value() * kFineOne));
    const Wide half = (number < Number() ? -number.denominator() : number.denominator()) / 2;
    return (number.numerator() * kFineOne + half) / number.denominator();
  }

  // Returns its decimals.
  int AddObjective() {
    constexpr long double kLargestCost = 1e19;
    Precision precision;
    program_.objective.push_back({-1, program_.constant});
    const auto reach_of = [&](int x) { return x < 0 ? 1 : ReachOf(x); };
    for (const auto& [x, cost] : program_.objective) {
      if (!(std::abs(cost.value()) < kLargestCost)) throw FormatError("a cost is past 10^19");
      precision.Admit(InFineUnits(cost), reach_of(x));
    }
    const int decimals = precision.Settle();
    builder_.problem().units = {.decimals = decimals, .maximize = program_.maximize};
    long double error = 0;
    for (const auto& [x, cost] : program_.objective) {
      const SignedCost scaled = precision.Scale(InFineUnits(cost));
      builder_.Minimize(x < 0 ? builder_.graph().Constant(1) : nodes_[x], sign() * scaled);
      const Number rounded(scaled, static_cast<Wide>(std::pow(10.0L, decimals)));
      error += std::abs(rounded.value() - cost.value()) * reach_of(x);
    }
    if (error > 0) {
      in_.Warn("rounding", absl::StrCat("costs are rounded to ", decimals,
                                        " decimals, which moves a total by at most ",
                                        static_cast<double>(error)));
    }
    return decimals;
  }

  IntegerProgram& program_;
  Scanner& in_;
  OpenBounds bounds_;
  ExpressionBuilder builder_;
  std::vector<expr::Node> nodes_;  // By column.
  Caveats caveats_;
  std::pair<double, int64_t> worst_rounding_;  // By how much a row may be missed, and its line.
};

}  // namespace

int IntegerProgram::ColumnNamed(const std::string& word, int64_t line) {
  const auto [place, is_new] = column_places.try_emplace(word, static_cast<int>(columns.size()));
  if (is_new) columns.push_back({word, line});
  return place->second;
}

Number ToCoefficient(std::string_view word) {
  const Number number = Number::Parse(word);
  if (!number.is_finite()) FailExpected("a coefficient below 10^19", word);
  return number;
}

void MergeEntries(std::vector<IntegerProgram::Entry>& entries) {
  std::ranges::stable_sort(entries, {}, &IntegerProgram::Entry::column);
  for (size_t i = 1; i < entries.size(); ++i) {
    if (entries[i].column != entries[i - 1].column) continue;
    entries[i].coefficient = entries[i].coefficient + std::exchange(entries[i - 1].coefficient, {});
  }
  std::erase_if(entries, [](const auto& entry) { return entry.coefficient == Number(); });
}

IntegerProblem TranslateProgram(IntegerProgram program, Scanner& in) {
  MergeEntries(program.objective);
  for (IntegerProgram::Inequality& row : program.rows) MergeEntries(row.entries);
  const bool is_whole = RemoveContinuousColumns(program, in);
  return ProgramTranslator(program, in).Run(is_whole);
}

}  // namespace trailbound::internal
