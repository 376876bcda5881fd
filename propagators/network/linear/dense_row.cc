#include "propagators/network/linear/dense_row.h"

#include <utility>

namespace trailbound::internal {

DenseRow::DenseRow(const Row& row, std::span<const int> sizes) {
  std::vector<Row::Term> terms = row.terms;
  std::sort(terms.begin(), terms.end(),
            [](const Row::Term& a, const Row::Term& b) { return a.position < b.position; });
  int64_t base = 0;
  for (auto term = terms.begin(); term != terms.end();) {
    const int position = term->position;
    std::vector<int64_t> column(sizes[position]);
    for (; term != terms.end() && term->position == position; ++term) {
      column[term->value] += term->coefficient;
    }
    const auto [least, most] = std::ranges::minmax(column);
    base += least;
    if (least == most) continue;
    for (int64_t& coefficient : column) coefficient -= least;
    largest_sum += most - least;
    positions.push_back(position);
    coefficients.push_back(std::move(column));
  }
  under = over = {.low = row.low - base, .high = row.high - base, .shape = row.shape};
  under.shortage = row.shortage;
  over.excess = row.excess;
}

Cost DenseRow::Evaluate(Tuple tuple) const {
  int64_t sum = 0;
  for (int i = 0; i < arity(); ++i) sum += coefficients[i][tuple[i]];
  return Penalty(sum);
}

}  // namespace trailbound::internal
