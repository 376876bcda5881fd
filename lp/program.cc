#include "lp/program.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

LinearProgram::LinearProgram(std::span<const int> sizes) : first_{0} {
  for (VarId x = 0; x < sizes.size(); ++x) {
    std::vector<LpTerm> terms(sizes[x]);
    for (LpTerm& term : terms) term = {AddColumn(0, 1), 1};
    rows.push_back({std::move(terms), {1, 1}});
    first_.push_back(num_columns());
    variable_of_.resize(num_columns(), x);
  }
}

int64_t LinearProgram::CountTerms() const {
  int64_t count = 0;
  for (const LpRow& row : rows) count += std::ssize(row.terms);
  return count;
}

int LinearProgram::AddColumn(Wide cost, int64_t upper) {
  costs.push_back(cost);
  uppers.push_back(upper);
  return num_columns() - 1;
}

LpRow& LinearProgram::AddRow(std::vector<LpTerm> terms, LpRange range) {
  MergeTerms(terms);
  rows.push_back({std::move(terms), range});
  return rows.back();
}

LpRange LinearProgram::Activity(std::span<const LpTerm> terms) const {
  Wide low = 0;
  Wide high = 0;
  size_t k = 0;
  while (k < terms.size() && terms[k].column < num_indicators()) {
    const VarId x = variable_of_[terms[k].column];
    const size_t begin = k;
    int64_t least = terms[k].coefficient;
    int64_t most = least;
    for (; k < terms.size() && terms[k].column < first_[x + 1]; ++k) {
      least = std::min(least, terms[k].coefficient);
      most = std::max(most, terms[k].coefficient);
    }
    const bool may_be_zero = k - begin < size(x);
    low += may_be_zero ? std::min<int64_t>(least, 0) : least;
    high += may_be_zero ? std::max<int64_t>(most, 0) : most;
  }
  constexpr Wide kFar = Wide{1} << 90;
  for (; k < terms.size(); ++k) {
    const Wide reach = Wide{terms[k].coefficient} * uppers[terms[k].column];
    (reach < 0 ? low : high) += std::clamp(reach, -kFar, kFar);
  }
  return {static_cast<int64_t>(std::clamp<Wide>(low, -kOpenSide, kOpenSide)),
          static_cast<int64_t>(std::clamp<Wide>(high, -kOpenSide, kOpenSide))};
}

LpRange LinearProgram::ClosedRange(const LpRow& row) const {
  LpRange range = row.range;
  if (range.low > -kOpenSide && range.high < kOpenSide) return range;
  const LpRange activity = Activity(row.terms);
  if (range.low == -kOpenSide) {
    range.low = std::max(-kOpenSide, std::min(activity.low, range.high) - 1);
  }
  if (range.high == kOpenSide) {
    range.high = std::min(kOpenSide, std::max(activity.high, range.low) + 1);
  }
  return range;
}

void MergeTerms(std::vector<LpTerm>& terms) {
  const auto by_column = [](const LpTerm& a, const LpTerm& b) { return a.column < b.column; };
  if (!std::is_sorted(terms.begin(), terms.end(), by_column)) {
    std::sort(terms.begin(), terms.end(), by_column);
  }
  size_t kept = 0;
  for (size_t k = 0; k < terms.size();) {
    LpTerm sum = terms[k];
    while (++k < terms.size() && terms[k].column == sum.column) {
      sum.coefficient += terms[k].coefficient;
    }
    if (sum.coefficient != 0) terms[kept++] = sum;
  }
  terms.resize(kept);
}

}  // namespace trailbound::internal
