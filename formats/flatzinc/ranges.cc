#include "formats/flatzinc/ranges.h"

#include <cmath>
#include <map>
#include <utility>

#include "formats/open_bounds.h"

namespace trailbound::internal::flatzinc {
namespace {

void AddRow(const LinearTest& test, OpenBounds& bounds) {
  if (test.set.empty()) return;
  FloatRow row;
  if (test.set.front().low > -expr::kBeyond) row.low = test.set.front().low;
  if (test.set.back().high < expr::kBeyond) row.high = test.set.back().high;
  std::map<VarId, Wide> coefficients;
  Wide constant = 0;
  for (const auto& [operand, coefficient] : test.terms) {
    if (operand.is_variable()) coefficients[static_cast<VarId>(operand.number)] += coefficient;
    if (!operand.is_variable()) constant += Wide{coefficient} * operand.number;
    if (Magnitude(constant) > kMaxRowSum) return;
  }
  for (const auto& [x, coefficient] : coefficients) {
    if (coefficient != 0) row.terms.push_back({x, static_cast<long double>(coefficient)});
  }
  row.low -= static_cast<long double>(constant);
  row.high -= static_cast<long double>(constant);
  bounds.AddRow(std::move(row));
}

void AddRows(const Call& call, OpenBounds& bounds) {
  const Statement& statement = call.statement;
  if (statement.control) return;
  if (statement.predicate->linear != nullptr) return AddRow(statement.linear, bounds);
  if (statement.predicate->trend == Predicate::Trend::kUnknown) return;
  const int64_t sign = statement.predicate->trend == Predicate::Trend::kMaximum ? 1 : -1;
  for (const Datum operand :
       call[1].kind == Datum::Kind::kArray ? call.Array(1) : Data{call[0], call[1]}) {
    AddRow({{{operand, sign}, {*statement.result(), -sign}}, {{-expr::kBeyond, 0}}}, bounds);
  }
}

}  // namespace

Ranges FindRanges(const Document& document, const std::vector<Statement>& statements,
                  const Definitions& definitions, Scanner& in) {
  Ranges ranges;
  for (const Declaration& variable : document.variables) ranges.of.push_back(variable.hull());
  OpenBounds bounds(ranges.of, in);
  const auto count_open = [&](bool slacks_count) {
    int count = 0;
    for (int x = 0; x < std::ssize(ranges.of); ++x) {
      const Definition& definition = definitions.of[x];
      const bool counts =
          definition.kind == Definition::Kind::kNone || (slacks_count && definition.is_slack);
      count += counts && bounds.IsOpen(x) ? 1 : 0;
    }
    return count;
  };
  const auto take = [&] {
    for (int x = 0; x < std::ssize(ranges.of); ++x) ranges.of[x] = bounds[x];
  };
  if (count_open(true) == 0) return ranges;
  for (const Statement& statement : statements) AddRows({document, statement}, bounds);
  bounds.CloseImplied();
  take();
  if (count_open(false) == 0 || !document.objective.is_variable()) return ranges;

  const std::vector<FloatTerm> cost = {{static_cast<VarId>(document.objective.number),
                                        document.goal == Goal::kMaximize ? -1.0L : 1.0L}};
  const long double most = bounds.LeastOf(cost) + kChosenReach;
  if (!std::isfinite(most)) return ranges;
  bounds.AddRow({.terms = cost, .high = most});
  bounds.CloseImplied();
  if (count_open(false) > 0) return ranges;
  take();
  ranges.most = static_cast<int64_t>(most);
  return ranges;
}

}  // namespace trailbound::internal::flatzinc
