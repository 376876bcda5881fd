#include "formats/open_bounds.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <numeric>
#include <utility>

#include "model/limits.h"

namespace trailbound::internal {
namespace {

constexpr long double kEndless = std::numeric_limits<long double>::infinity();
// Covers the error of a coefficient, and of the arithmetic here.
constexpr long double kRelativeError = 8 * std::numeric_limits<double>::epsilon();

}  // namespace

OpenBounds::OpenBounds(std::vector<expr::Interval> bounds, Scanner& in)
    : bounds_(std::move(bounds)), in_(in), rows_of_(bounds_.size()) {}

void OpenBounds::AddRow(FloatRow row) {
  bool matters = false;
  for (const FloatTerm& term : row.terms) {
    if (!IsOpen(term.variable)) continue;
    rows_of_[term.variable].push_back(static_cast<int>(rows_.size()));
    matters = true;
  }
  if (matters) rows_.push_back(std::move(row));
}

OpenBounds::Half OpenBounds::HalfOf(const FloatRow& row, int sign) {
  return {row.terms, sign, sign > 0 ? row.high : -row.low};
}

long double OpenBounds::Least(int x, long double coefficient) const {
  const int64_t end = coefficient > 0 ? bounds_[x].low : -bounds_[x].high;
  return end <= -expr::kBeyond ? -kEndless : std::abs(coefficient) * end;
}

OpenBounds::Activity OpenBounds::LeastOf(std::span<const FloatTerm> terms, int sign) const {
  in_.Spend(std::ssize(terms));
  Activity activity;
  for (const auto& [x, coefficient] : terms) {
    const long double least = Least(x, sign * coefficient);
    activity.open += least == -kEndless ? 1 : 0;
    if (least == -kEndless) continue;
    activity.sum += least;
    activity.size += std::abs(least);
  }
  return activity;
}

long double OpenBounds::LeastOf(std::span<const FloatTerm> terms) const {
  const Activity activity = LeastOf(terms, 1);
  return activity.open > 0 ? -kEndless : activity.sum;
}

bool OpenBounds::Close(int x, int direction, long double limit) {
  int64_t& end = direction > 0 ? bounds_[x].high : bounds_[x].low;
  if (direction * end < expr::kBeyond || !(std::abs(limit) <= kMaxNumber)) return false;
  end = direction * static_cast<int64_t>(std::floor(limit));
  return true;
}

// Uses the rows in which at most `most_open` terms have no least value.
void OpenBounds::Propagate(int most_open) {
  std::deque<int> waiting(rows_.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::vector<bool> is_waiting(rows_.size(), true);
  for (; !waiting.empty(); waiting.pop_front()) {
    is_waiting[waiting.front()] = false;
    for (const int way : {1, -1}) {
      const auto [terms, sign, side] = HalfOf(rows_[waiting.front()], way);
      const Activity all = LeastOf(terms, sign);
      if (side == kEndless || all.open > most_open) continue;
      const long double room = side - all.sum + kRelativeError * (all.size + std::abs(side));
      for (const auto& [x, coefficient] : terms) {
        const long double own = Least(x, sign * coefficient);
        if (all.open > 0 && own != -kEndless) continue;
        const long double limit = (room + (all.open > 0 ? 0 : own)) / std::abs(coefficient);
        if (!Close(x, sign * coefficient > 0 ? 1 : -1, limit)) continue;
        for (const int row : rows_of_[x]) {
          if (!is_waiting[row]) waiting.push_back(row);
          is_waiting[row] = true;
        }
      }
    }
  }
}

// A row whose terms all have a least value tends to give the tighter bound, so those go first.
void OpenBounds::CloseImplied() {
  Propagate(0);
  Propagate(1);
}

// Take direction * x, whose upper end is open. Lowering it can only break the rows that it helps,
// and beyond some value it meets all those by itself, whatever the other variables do.
bool OpenBounds::CloseDominatedOnce(const std::vector<long double>& costs, int direction) {
  std::vector<long double> enough(bounds_.size());
  for (int x = 0; x < std::ssize(bounds_); ++x) enough[x] = Least(x, direction);
  for (const FloatRow& row : rows_) {
    for (const int way : {1, -1}) {
      const auto [terms, sign, side] = HalfOf(row, way);
      if (side == kEndless) continue;
      const Activity worst = LeastOf(terms, -sign);
      const long double lack = -worst.sum - side + kRelativeError * (worst.size + std::abs(side));
      for (const auto& [x, coefficient] : terms) {
        if (sign * direction * coefficient > 0) continue;
        const long double own = Least(x, -sign * coefficient);
        const bool is_open = own == -kEndless;
        const long double needed = (lack + (is_open ? 0 : own)) / std::abs(coefficient);
        enough[x] = worst.open > (is_open ? 1 : 0) ? kEndless : std::max(enough[x], needed);
      }
    }
  }
  bool has_closed = false;
  for (int x = 0; x < std::ssize(bounds_); ++x) {
    // Nothing holds up a variable that is free, and costs nothing.
    const long double limit = enough[x] == -kEndless && costs[x] == 0 ? 0 : std::ceil(enough[x]);
    if (direction * costs[x] >= 0) has_closed |= Close(x, direction, limit);
  }
  return has_closed;
}

bool OpenBounds::CloseDominated(std::span<const FloatTerm> costs) {
  constexpr int kMostRounds = 20;
  std::vector<long double> by_variable(bounds_.size());
  for (const auto& [x, cost] : costs) by_variable[x] = cost;
  int round = 0;
  for (; round < kMostRounds; ++round) {
    if (!CloseDominatedOnce(by_variable, 1) && !CloseDominatedOnce(by_variable, -1)) break;
    CloseImplied();
  }
  return round > 0;
}

}  // namespace trailbound::internal
