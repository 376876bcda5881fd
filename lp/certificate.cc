#include "lp/certificate.h"

#include <algorithm>
#include <cmath>

namespace trailbound::internal {
namespace {

constexpr int kMaxShift = 44;
constexpr Wide kBeyondAll = Wide{1} << 125;  // Above every sum that ChooseShift() admits.

// 0 for what is not a number, or too large to use.
double Usable(double multiplier) { return std::abs(multiplier) < 0x1p62 ? multiplier : 0; }

}  // namespace

Certificate::Certificate(const LinearProgram& program)
    : program_(program), gains_(program.num_columns()) {
  const auto reach = [&](int column) { return static_cast<double>(program.uppers[column]) + 1; };
  for (const LpRow& row : program.rows) {
    if (row.splits >= 0) split_rows_.push_back(static_cast<int>(sides_.size()));
    const LpRange sides = sides_.emplace_back(program.ClosedRange(row));
    double weight = static_cast<double>(std::max(std::abs(sides.low), std::abs(sides.high)));
    for (const LpTerm& term : row.terms) {
      weight += std::abs(static_cast<double>(term.coefficient)) * reach(term.column);
    }
    row_weights_.push_back(weight);
  }
  cost_weight_ =
      0x1p62 * (program.num_indicators() + 1) + static_cast<double>(Magnitude(program.constant));
  for (int j = 0; j < program.num_columns(); ++j) {
    cost_weight_ += static_cast<double>(Magnitude(program.costs[j])) * reach(j);
  }
}

// Each multiplier must fit in 63 bits, and every sum in 123. Negative if no shift does that.
int Certificate::ChooseShift(std::span<const double> multipliers) const {
  double largest = 1;
  double weight = cost_weight_;
  for (int i = program_.num_variables(); i < program_.num_rows(); ++i) {
    if (multipliers[i] == 0) continue;
    const double size = std::abs(Usable(multipliers[i]));
    largest = std::max(largest, size);
    weight += (size + 1) * row_weights_[i];
  }
  return std::min({kMaxShift, 61 - std::ilogb(largest), 121 - std::ilogb(weight)});
}

void Certificate::Clear() {
  shift_ = 0;
  has_costs_ = false;
  sides_total_ = 0;
  total_ = kNoBound;
  std::fill(gains_.begin(), gains_.end(), 0);
}

int64_t Certificate::Sum(std::span<const double> multipliers, std::span<const int64_t> uppers,
                         std::span<const int64_t> lowers, bool with_costs) {
  const int num_columns = program_.num_columns();
  shift_ = ChooseShift(multipliers);
  if (shift_ < program_.fraction_bits) {
    Clear();
    return num_columns;
  }
  const int64_t unit = int64_t{1} << shift_;
  Wide* const gains = gains_.data();
  Wide total = with_costs ? program_.constant * unit : 0;
  const int64_t cost_unit = with_costs ? unit >> program_.fraction_bits : 0;
  for (int j = 0; j < num_columns; ++j) gains[j] = program_.costs[j] * cost_unit;

  // The variables' own rows need no multiplier: the least reduced cost below is the best one.
  int64_t work = 5 * (num_columns + program_.num_rows());
  for (int i = program_.num_variables(); i < program_.num_rows(); ++i) {
    if (multipliers[i] == 0) continue;
    const double scaled = Usable(multipliers[i]) * static_cast<double>(unit);
    const auto y = static_cast<int64_t>(scaled + std::copysign(0.5, scaled));
    const int64_t side = y > 0 ? sides_[i].low : sides_[i].high;
    if (y == 0 || std::abs(side) == kOpenSide) continue;
    total += Wide{y} * side;
    for (const LpTerm& term : program_.rows[i].terms)
      gains[term.column] -= Wide{y} * term.coefficient;
    work += 3 * std::ssize(program_.rows[i].terms);
  }
  has_costs_ = with_costs;
  sides_total_ = total;
  for (int j = program_.num_indicators(); j < num_columns; ++j) {
    total += gains[j] * (gains[j] < 0 ? uppers[j] : lowers.empty() ? 0 : lowers[j]);
  }
  bool is_empty = false;
  for (VarId x = 0; x < program_.num_variables(); ++x) {
    const int first = program_.Indicator(x, 0);
    const int last = first + program_.size(x);
    Wide least = kBeyondAll;
    for (int j = first; j < last; ++j) {
      if (uppers[j] > 0) least = std::min(least, gains[j]);
    }
    if (least == kBeyondAll) {
      is_empty = true;
      continue;
    }
    total += least;
    for (int j = first; j < last; ++j) gains[j] -= least;
  }
  total_ = is_empty ? kBeyondAll : total;
  return work;
}

int64_t Certificate::Compute(std::span<const double> multipliers, std::span<const int64_t> uppers,
                             std::span<const int64_t> lowers) {
  return Sum(multipliers, uppers, lowers, /*with_costs=*/true);
}

// With no costs, every point has an objective of 0.
bool Certificate::Refutes(std::span<const double> ray, std::span<const int64_t> uppers,
                          std::span<const int64_t> lowers) {
  Sum(ray, uppers, lowers, /*with_costs=*/false);
  if (total_ <= 0) {
    Clear();
    return false;
  }
  total_ = kBeyondAll;
  return true;
}

// No column is negative, so rounding a coefficient down keeps the row true. A term that is mere
// noise would only lengthen it, and is replaced by the least that it can be.
void Certificate::GetRow(DualRow& row) const {
  constexpr Wide kLargest = Wide{1} << 52;
  constexpr int kNoiseBits = 24;
  Wide largest = 0;
  for (const Wide gain : gains_) largest = std::max(largest, Magnitude(gain));
  int dropped_bits = 0;
  while (largest >> dropped_bits >= kLargest) ++dropped_bits;
  row.terms.clear();
  row.constant = row.unit = 0;
  if (has_costs_ && dropped_bits > shift_) return;
  const Wide noise = (Wide{1} << shift_) >> kNoiseBits;
  Wide constant = sides_total_;
  for (int j = 0; j < program_.num_columns(); ++j) {
    if (gains_[j] == 0) continue;
    const Wide reach = gains_[j] * program_.uppers[j];
    if (Magnitude(reach) <= noise) {
      constant += std::min<Wide>(reach, 0);
    } else if (gains_[j] >> dropped_bits != 0) {
      row.terms.push_back({j, static_cast<int64_t>(gains_[j] >> dropped_bits)});
    }
  }
  row.constant = constant >> dropped_bits;
  if (has_costs_) row.unit = int64_t{1} << (shift_ - dropped_bits);
}

// When the indicator is 1, so is one of the row's other columns, and the total counted that column
// at 0 if its reduced cost is positive.
void Certificate::AddSplitGains(std::span<const int64_t> uppers) {
  const Wide cap = std::min(Wide{kForbidden} << (shift_ + 2), kBeyondAll / 4);
  for (const int i : split_rows_) {
    const LpRow& row = program_.rows[i];
    if (uppers[row.splits] == 0) continue;
    Wide least = cap;
    for (size_t k = 1; k < row.terms.size() && least > 0; ++k) {
      const int column = row.terms[k].column;
      if (uppers[column] > 0) least = std::min(least, gains_[column]);
    }
    if (least > 0) gains_[row.splits] = std::min(gains_[row.splits] + least, cap);
  }
}

Cost Certificate::RoundUp(Wide scaled) const {
  return static_cast<Cost>(std::clamp<Wide>(-(-scaled >> shift_), kNoBound, kForbidden));
}

Cost Certificate::Gain(int indicator) const { return Saturate(gains_[indicator] >> shift_); }

int64_t Certificate::Ceiling(int column, int64_t upper, Cost cutoff) const {
  const Wide room = Wide{cutoff - 1} * (int64_t{1} << shift_) - total_;
  if (gains_[column] <= 0 || gains_[column] * upper <= room) return upper;
  return room < gains_[column] ? 0 : static_cast<int64_t>(room / gains_[column]);
}

}  // namespace trailbound::internal
