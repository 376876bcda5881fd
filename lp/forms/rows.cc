// Penalties on a sum: one row, and a column for each linear piece of the penalty.
#include <algorithm>
#include <utility>

#include "lp/forms/site.h"

namespace trailbound::internal {
namespace {

// Past this many, one last piece carries on at its first slope, which underestimates.
constexpr int kMaxPieces = 2000;

// The largest n in [from, to] that passes. `from` passes, and nothing after a failure does.
template <typename Test>
int64_t LastPassing(int64_t from, int64_t to, Test passes) {
  if (passes(to)) return to;
  while (to - from > 1) {
    const int64_t middle = from + (to - from) / 2;
    (passes(middle) ? from : to) = middle;
  }
  return from;
}

// Adds the columns for sums up to `reach` steps from `best` in one direction. Returns the row's
// side there: the last sum that is free.
int64_t AddPieces(const FormSite& site, std::vector<LpTerm>& terms, int64_t best, int direction,
                  int64_t reach, const PenaltyOfSum& penalty) {
  const auto cost_at = [&](int64_t steps) { return penalty(best + direction * steps); };
  const int64_t allowed = LastPassing(0, reach, [&](int64_t n) { return cost_at(n) < site.top; });
  int64_t free = 0;
  for (int64_t done = 0, pieces = 0; done < allowed; ++pieces) {
    const Cost base = cost_at(done);
    const Cost slope = cost_at(done + 1) - base;
    int64_t end = LastPassing(done + 1, allowed, [&](int64_t n) {
      return cost_at(n) - base == Wide{slope} * (n - done);
    });
    if (pieces == kMaxPieces && end < allowed) {
      end = allowed;
      site.program.exact = false;
    }
    if (slope == 0) {
      free = end;
    } else {
      terms.push_back({site.program.AddColumn(slope, end - done), -direction});
    }
    done = end;
  }
  return free == reach ? direction * kOpenSide : best + direction * free;
}

// The penalty is constant below, between and above the row's bounds: one column picks each stretch.
void AddStepPenalty(const FormSite& site, std::vector<LpTerm> terms, const Row& row) {
  const LpRange activity = site.program.Activity(terms);
  const int64_t second = std::min(row.low, row.high + 1);
  const int64_t third = std::max(row.low, row.high + 1);
  std::vector<LpTerm> above = terms;
  std::vector<LpTerm> picks;
  for (const LpRange stretch : {LpRange{.high = second - 1}, {second, third - 1}, {.low = third}}) {
    const int64_t low = std::max(stretch.low, activity.low);
    const int64_t high = std::min(stretch.high, activity.high);
    if (low > high || row.Penalty(low) >= site.top) continue;
    const int pick = site.program.AddColumn(row.Penalty(low), 1);
    picks.push_back({pick, 1});
    above.push_back({pick, -low});
    terms.push_back({pick, -high});
  }
  site.program.AddRow(std::move(picks), {1, 1});
  site.program.AddRow(std::move(above), {.low = 0});
  site.program.AddRow(std::move(terms), {.high = 0});
}

// Where the row's penalty is least. With low > high, that is where its two sides cross.
int64_t CheapestSum(const Row& row) {
  if (row.low <= row.high) return row.low;
  const Row falling = {
      .low = row.low, .high = row.low, .shortage = row.shortage, .shape = row.shape};
  const int64_t last = LastPassing(
      row.high, row.low, [&](int64_t sum) { return falling.Penalty(sum) == row.Penalty(sum); });
  if (row.Penalty(last) < kForbidden) {
    return row.Penalty(last + 1) < row.Penalty(last) ? last + 1 : last;
  }
  // Both sides may have saturated, which hides the crossing.
  return LastPassing(row.high, row.low, [&](int64_t sum) {
    return sum == row.high || falling.Penalty(sum - 1) == kForbidden;
  });
}

}  // namespace

void AddConvexPenalty(const FormSite& site, std::vector<LpTerm> terms, int64_t best,
                      const PenaltyOfSum& penalty) {
  MergeTerms(terms);
  const LpRange activity = site.program.Activity(terms);
  best = std::clamp(best, activity.low, activity.high);
  site.AddConstant(penalty(best));
  if (penalty(best) >= site.top) return;
  const int64_t low = AddPieces(site, terms, best, -1, best - activity.low, penalty);
  const int64_t high = AddPieces(site, terms, best, 1, activity.high - best, penalty);
  if (low > -kOpenSide || high < kOpenSide) site.program.AddRow(std::move(terms), {low, high});
}

void AddRowPenalty(const FormSite& site, std::vector<LpTerm> terms, const Row& row) {
  const auto is_flat = [&](Cost weight) { return weight == 0 || weight >= site.top; };
  const bool is_hard = row.low <= row.high && is_flat(row.shortage) && is_flat(row.excess);
  if (row.shape == Row::Shape::kStep && !is_hard) {
    MergeTerms(terms);
    AddStepPenalty(site, std::move(terms), row);
  } else {
    AddConvexPenalty(site, std::move(terms), CheapestSum(row),
                     [&](int64_t sum) { return row.Penalty(sum); });
  }
}

void AddForm(const FormSite& site, const LinearRows& form) {
  for (const Row& row : form.rows) {
    std::vector<LpTerm> terms;
    terms.reserve(row.terms.size() + 2);
    for (const Row::Term& term : row.terms) {
      terms.push_back({site.Indicator(term.position, term.value), term.coefficient});
    }
    AddRowPenalty(site, std::move(terms), row);
  }
}

}  // namespace trailbound::internal
