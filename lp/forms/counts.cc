// Functions of how often each symbol occurs, and the largest or smallest of the chosen costs.
#include <algorithm>
#include <map>
#include <utility>

#include "lp/forms/site.h"

namespace trailbound::internal {
namespace {

using TermsBySymbol = std::map<Symbol, std::vector<LpTerm>>;

// Each symbol's count, in which the positions from `negated` on count against it.
TermsBySymbol CountsOf(const FormSite& site, int negated) {
  TermsBySymbol counts;
  for (int i = 0; i < site.arity(); ++i) {
    for (ValueIndex a = 0; a < site.size(i); ++a) {
      counts[site.function.SymbolAt(i, a)].push_back({site.Indicator(i, a), i < negated ? 1 : -1});
    }
  }
  return counts;
}

// A column for each cost that the maximum may reach, charged for the step up to it.
void AddMaximum(const FormSite& site, const Extremum& form) {
  std::map<Cost, int> reached;
  for (const std::vector<Cost>& costs : form.costs) {
    for (const Cost cost : costs) {
      if (cost > 0 && cost < site.top) reached[cost] = 0;
    }
  }
  Cost below = 0;
  for (auto& [cost, column] : reached) {
    column = site.program.AddColumn(cost - below, 1);
    if (below > 0) site.program.AddRow({{column - 1, 1}, {column, -1}}, {.low = 0});
    below = cost;
  }
  for (int i = 0; i < site.arity(); ++i) {
    std::map<Cost, std::vector<LpTerm>, std::greater<>> by_cost;
    for (ValueIndex a = 0; a < site.size(i); ++a) {
      const Cost cost = form.costs[i][a];
      if (cost >= site.top) site.AddCost(site.Indicator(i, a), cost);
      if (reached.contains(cost)) by_cost[cost].push_back({site.Indicator(i, a), 1});
    }
    std::vector<LpTerm> at_least;
    for (const auto& [cost, terms] : by_cost) {
      at_least.insert(at_least.end(), terms.begin(), terms.end());
      at_least.push_back({reached[cost], -1});
      site.program.AddRow(at_least, {.high = 0});
      at_least.pop_back();
    }
  }
}

// Pays for one of the costs, which some chosen value must have.
void AddMinimum(const FormSite& site, const Extremum& form) {
  std::map<Cost, std::vector<LpTerm>> by_cost;
  for (int i = 0; i < site.arity(); ++i) {
    for (ValueIndex a = 0; a < site.size(i); ++a) {
      const Cost cost = form.costs[i][a];
      if (cost < site.top) by_cost[cost].push_back({site.Indicator(i, a), 1});
    }
  }
  std::vector<LpTerm> picks;
  for (auto& [cost, terms] : by_cost) {
    picks.push_back({site.program.AddColumn(cost, 1), 1});
    terms.push_back({picks.back().column, -1});
    site.program.AddRow(std::move(terms), {.low = 0});
  }
  site.program.AddRow(std::move(picks), {1, 1});
}

}  // namespace

void AddForm(const FormSite& site, const Cardinality& form) {
  TermsBySymbol counts = CountsOf(site, site.arity());
  std::map<Symbol, std::vector<CountRange>> ranges;
  for (const CountRange& range : form.ranges) {
    ranges[range.symbol].push_back(range);
    counts.try_emplace(range.symbol);
  }
  for (auto& [symbol, terms] : counts) {
    const std::vector<CountRange>& own = ranges[symbol];
    const auto penalty = [&](int64_t count) {
      Cost total = SaturatingMultiply(form.pair_cost, count * (count - 1) / 2);
      for (const CountRange& range : own) {
        total = Saturate(total + Wide{range.shortage} * std::max<int64_t>(0, range.low - count) +
                         Wide{range.excess} * std::max<int64_t>(0, count - range.high));
      }
      return total;
    };
    int64_t best = 0;
    for (int64_t count = 1; count <= std::ssize(terms) && penalty(best) > 0; ++count) {
      if (penalty(count) < penalty(best)) best = count;
    }
    AddConvexPenalty(site, std::move(terms), best, penalty);
  }
}

void AddForm(const FormSite& site, const CardinalityVar& form) {
  LinearProgram& program = site.program;
  TermsBySymbol counts = CountsOf(site, site.arity());
  const bool is_hard = form.weight >= site.top;
  std::vector<LpTerm> totals[2];  // Of the shortages, and of the excesses.
  for (const CountRange& range : form.ranges) {
    std::vector<LpTerm> terms = counts[range.symbol];
    const auto add_slack = [&](int side, int64_t reach) {
      if (is_hard || reach <= 0) return;
      totals[side].push_back({program.AddColumn(0, reach), 1});
      terms.push_back({totals[side].back().column, side == 0 ? 1 : -1});
    };
    add_slack(0, range.low);
    const bool is_crossed = range.low > range.high;
    if (is_crossed) program.AddRow(std::exchange(terms, counts[range.symbol]), {.low = range.low});
    add_slack(1, std::ssize(counts[range.symbol]) - range.high);
    program.AddRow(std::move(terms), {is_crossed ? -kOpenSide : range.low, range.high});
  }
  if (is_hard) return;
  const int64_t reach =
      std::max(program.Activity(totals[0]).high, program.Activity(totals[1]).high);
  const int larger = program.AddColumn(form.weight, reach);
  for (std::vector<LpTerm>& total : totals) {
    total.push_back({larger, -1});
    program.AddRow(std::move(total), {.high = 0});
  }
}

void AddForm(const FormSite& site, const Same& form) {
  for (auto& [symbol, terms] : CountsOf(site, site.arity() / 2)) {
    AddRowPenalty(site, std::move(terms), {.excess = form.weight});
  }
}

void AddForm(const FormSite& site, const DistinctCount& form) {
  std::vector<LpTerm> distinct;
  TermsBySymbol counts = CountsOf(site, site.arity());
  for (auto& [symbol, terms] : counts) {
    const int used = site.program.AddColumn(0, 1);
    distinct.push_back({used, 1});
    if (form.high < std::ssize(counts)) {
      for (const LpTerm& term : terms) site.program.AddRow({term, {used, -1}}, {.high = 0});
    }
    terms.push_back({used, -1});
    site.program.AddRow(std::move(terms), {.low = 0});
  }
  AddRowPenalty(
      site, std::move(distinct),
      {.low = form.low, .high = form.high, .shortage = form.weight, .excess = form.weight});
}

void AddForm(const FormSite& site, const Extremum& form) {
  (form.is_max ? AddMaximum : AddMinimum)(site, form);
}

}  // namespace trailbound::internal
