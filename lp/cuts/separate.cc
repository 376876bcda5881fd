#include "lp/cuts/separate.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/cuts/cycles.h"
#include "lp/cuts/knapsack.h"
#include "lp/tuning.h"
#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr int kMaxDivisors = 6;

double Fraction(double value) { return std::abs(value - std::nearbyint(value)); }

bool IsFirstOfBoolean(const LinearProgram& program, int column) {
  if (column >= program.num_indicators()) return false;
  const VarId x = program.VariableOf(column);
  return program.size(x) == 2 && column == program.Indicator(x, 0);
}

// Rounds each binding row by the coefficients of its columns that are not at a bound.
void RoundRows(const CertifiedLp& lp, Rounder& rounder, std::vector<Cut>& cuts) {
  const LinearProgram& program = lp.program();
  std::vector<int64_t> divisors;
  for (int i = program.num_variables(); i < program.num_rows(); ++i) {
    if (rounder.slack(i) > 1e-6 || program.rows[i].is_cut) continue;
    divisors.clear();
    for (const LpTerm& term : program.rows[i].terms) {
      const int64_t divisor = std::abs(term.coefficient);
      if (divisor > 1 && Fraction(lp.values()[term.column]) > 1e-3 &&
          divisors.size() < kMaxDivisors && std::ranges::count(divisors, divisor) == 0) {
        divisors.push_back(divisor);
      }
    }
    std::optional<Cut> best;
    for (const int64_t divisor : divisors) {
      const Rounder::Multiple row = {i, 1};
      std::optional<Cut> cut = rounder.Round({&row, 1}, divisor);
      if (cut && (!best || cut->efficacy > best->efficacy)) best = std::move(cut);
    }
    if (best) cuts.push_back(*std::move(best));
  }
}

// A row whose weights are all equal is its own best cover.
void CoverRows(const CertifiedLp& lp, Meter& meter, std::vector<Cut>& cuts) {
  const LinearProgram& program = lp.program();
  for (int i = program.num_variables(); i < program.num_rows() && !meter.Stopped(); ++i) {
    const LpRow& row = program.rows[i];
    bool is_weighted = false;
    bool is_fractional = false;
    for (const LpTerm& term : row.terms) {
      is_weighted |= std::abs(term.coefficient) > 1;
      is_fractional |= Fraction(lp.values()[term.column]) > 1e-3;
    }
    meter.Charge(3 * std::ssize(row.terms));
    if (row.is_cut || !is_weighted || !is_fractional) continue;
    for (const int sign : {1, -1}) {
      const std::optional<KnapsackRow> knapsack = ReadKnapsack(program, row, sign, meter);
      std::optional<Cut> cut = knapsack ? LiftCover(*knapsack, lp.values(), meter) : std::nullopt;
      if (cut) cuts.push_back(*std::move(cut));
    }
  }
}

void RoundTableau(CertifiedLp& lp, Rounder& rounder, Meter& meter, std::vector<Cut>& cuts) {
  std::vector<std::pair<double, int>> columns;
  for (int j = 0; j < lp.program().num_columns(); ++j) {
    if (IsFirstOfBoolean(lp.program(), j)) continue;
    if (Fraction(lp.values()[j]) > 0.02) columns.emplace_back(-Fraction(lp.values()[j]), j);
  }
  std::sort(columns.begin(), columns.end());
  columns.resize(std::min<size_t>(columns.size(), Param<"cuts.tableau_rows">(meter)));
  std::vector<double> multipliers;
  for (const auto& [fraction, j] : columns) {
    if (meter.Stopped() || !lp.simplex().GetTableauRow(j, multipliers)) continue;
    int64_t entries = 0;
    for (int i = lp.program().num_variables(); i < lp.program().num_rows(); ++i) {
      if (std::abs(multipliers[i]) > 1e-9) entries += std::ssize(lp.program().rows[i].terms);
    }
    if (entries > Param<"cuts.max_combined_terms">(meter)) continue;
    std::optional<Cut> cut = rounder.Round(multipliers);
    if (cut && cut->terms.size() <= Param<"cuts.max_terms">(meter)) cuts.push_back(*std::move(cut));
  }
}

std::vector<Cut> Select(std::vector<Cut> cuts, int num_columns, Meter& meter) {
  const auto merit = [](const Cut& cut) { return cut.efficacy / std::pow(cut.terms.size(), 0.25); };
  std::ranges::stable_sort(cuts, std::greater<>(), merit);
  std::vector<Cut> chosen;
  std::vector<double> direction(num_columns);
  for (Cut& cut : cuts) {
    const bool is_feeble = !chosen.empty() && merit(cut) < merit(chosen[0]) / 20;
    if (chosen.size() == Param<"cuts.per_round">(meter) || is_feeble) break;
    for (const LpTerm& term : cut.terms) {
      direction[term.column] = static_cast<double>(term.coefficient) / cut.norm;
    }
    const bool is_new = std::ranges::none_of(chosen, [&](const Cut& other) {
      double product = 0;
      for (const LpTerm& term : other.terms) {
        product += direction[term.column] * static_cast<double>(term.coefficient);
      }
      meter.Charge(std::ssize(other.terms));
      return product > Param<"cuts.max_cosine">(meter) * other.norm;
    });
    for (const LpTerm& term : cut.terms) direction[term.column] = 0;
    if (is_new) chosen.push_back(std::move(cut));
  }
  return chosen;
}

// Keeps the indicators, the basic columns and those that can rise. Returns each one's new number,
// or -1 where it has no more terms.
std::vector<int> DropColumns(LinearProgram& program, const Basis& basis, Basis& kept) {
  std::vector<int> renumbered(program.num_columns(), -1);
  for (int j = 0; j < program.num_columns(); ++j) {
    const bool is_needed = program.uppers[j] > 0 || basis[j] == Standing::kBasic;
    if (is_needed) renumbered[j] = static_cast<int>(kept.size());
    if (!is_needed && j >= program.num_indicators()) continue;
    program.costs[kept.size()] = program.uppers[j] > 0 ? program.costs[j] : 0;
    program.uppers[kept.size()] = program.uppers[j];
    kept.push_back(basis[j]);
  }
  program.costs.resize(kept.size());
  program.uppers.resize(kept.size());
  return renumbered;
}

void Renumber(const std::vector<int>& renumbered, LpRow& row) {
  for (LpTerm& term : row.terms) term.column = renumbered[term.column];
  std::erase_if(row.terms, [](const LpTerm& term) { return term.column < 0; });
  if (row.splits >= 0) row.splits = renumbered[row.splits];
}

bool CanBind(const LinearProgram& program, const LpRow& row) {
  const LpRange activity = program.Activity(row.terms);
  return activity.low < row.range.low || activity.high > row.range.high;
}

}  // namespace

std::vector<Cut> SeparateStructure(const CertifiedLp& lp, ConflictGraph& conflicts, Meter& meter) {
  std::vector<Cut> cuts;
  if (Param<"cuts.cycles">(meter)) cuts = SeparateCycles(lp.program(), lp.values(), meter);
  if (Param<"cuts.covers">(meter)) CoverRows(lp, meter, cuts);
  if (Param<"cuts.cliques">(meter)) {
    for (Cut& cut : conflicts.Separate(lp.values())) cuts.push_back(std::move(cut));
  }
  return cuts;
}

std::vector<Cut> Separate(CertifiedLp& lp, Meter& meter) {
  Rounder rounder(lp.program(), lp.values());
  std::vector<Cut> cuts;
  if (Param<"cuts.rows">(meter)) RoundRows(lp, rounder, cuts);
  if (Param<"cuts.tableau">(meter)) RoundTableau(lp, rounder, meter, cuts);
  meter.Charge(rounder.work());
  return Select(std::move(cuts), lp.program().num_columns(), meter);
}

void Tighten(CertifiedLp& lp, std::vector<Cut> cuts, Cost cutoff, Meter& meter) {
  lp.Rebuild([&](LinearProgram& program, Basis& basis) {
    const int num_columns = program.num_columns();
    for (int j = 0; j < num_columns; ++j) {
      const int64_t upper = lp.uppers()[j];
      program.uppers[j] =
          j < program.num_indicators() ? upper : lp.certificate().Ceiling(j, upper, cutoff);
    }
    Basis kept;
    const std::vector<int> renumbered = DropColumns(program, basis, kept);
    for (Disagreement& edge : program.disagreements) {
      if (edge.column >= 0) edge.column = renumbered[edge.column];
    }
    for (Cut& cut : cuts) {
      program.AddRow(std::move(cut.terms), {.high = cut.high}).is_cut = !cut.lasts;
      basis.push_back(Standing::kBasic);
    }
    std::vector<LpRow> rows = std::exchange(program.rows, {});
    for (int i = 0; i < rows.size(); ++i) {
      LpRow& row = rows[i];
      Renumber(renumbered, row);
      meter.Charge(rates::kRenumberRow(std::ssize(row.terms)));
      const Standing standing = basis[num_columns + i];
      const bool is_old = i >= program.num_variables() && i < rows.size() - cuts.size();
      if (is_old && standing == Standing::kBasic && (row.is_cut || !CanBind(program, row)))
        continue;
      program.rows.push_back(std::move(row));
      kept.push_back(standing);
    }
    basis = std::move(kept);
  });
}

}  // namespace trailbound::internal
