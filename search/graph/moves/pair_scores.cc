#include "search/graph/moves/pair_scores.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal::graph {

std::unique_ptr<PairScores> PairScores::Make(Walk& walk) {
  constexpr int64_t kMostLabels = 512;
  constexpr size_t kMostSites = 4096;
  constexpr int kFewestMatrices = 3;
  const Wiring& wiring = walk.wiring();
  std::vector<int> degrees(wiring.num_cells());
  for (const PairCost& pair : wiring.pair_costs) ++degrees[pair.first], ++degrees[pair.second];
  // A cell that is no variable needs one, and only one, that it can be moved through.
  const auto can_move = [&](CellId cell) {
    const std::span<const Input> inputs = wiring.InputsOf(cell);
    return walk.IsFree(inputs.size() == 1 ? inputs[0].cell : cell);
  };
  std::vector<CellId> cells;
  int64_t num_ends = 0;
  for (CellId cell = 0; cell < wiring.num_cells(); ++cell) {
    const expr::Interval bounds = wiring.cells[cell].bounds;
    if (degrees[cell] == 0 || bounds.low < -kMostLabels || bounds.high > kMostLabels ||
        !can_move(cell))
      continue;
    cells.push_back(cell);
    num_ends += degrees[cell];
  }
  if (cells.size() < 2 || cells.size() > kMostSites ||
      num_ends < kFewestMatrices * std::ssize(cells))
    return nullptr;
  return std::make_unique<PairScores>(walk, std::move(cells));
}

PairScores::PairScores(Walk& walk, std::vector<CellId> cells)
    : walk_(walk),
      cells_(std::move(cells)),
      words_((cells_.size() + 63) / 64),
      neighbours_(cells_.size() * words_),
      rivals_(neighbours_.size()) {
  const Wiring& wiring = walk.wiring();
  std::vector<int> sites(wiring.num_cells(), -1);
  expr::Interval hull = wiring.cells[cells_[0]].bounds;
  for (int site = 0; site < num_sites(); ++site) {
    sites[cells_[site]] = site;
    const expr::Interval own = wiring.cells[cells_[site]].bounds;
    hull = {std::min(hull.low, own.low), std::max(hull.high, own.high)};
  }
  low_ = hull.low;
  num_labels_ = static_cast<int>(hull.high - hull.low + 1);
  has_label_.resize(Place(num_sites(), 0));
  scores_.resize(has_label_.size());
  holders_.resize(num_labels_ * words_);
  for (int site = 0; site < num_sites(); ++site) {
    const CellId own = cells_[site];
    const CellSpec& spec = wiring.cells[own];
    first_labels_.push_back(static_cast<int>(spec.bounds.low - low_));
    for (int k = 0; k < spec.num_values(); ++k) {
      const size_t place = Place(site, first_labels_[site] + k);
      has_label_[place] = !walk.IsFree(own) || walk.domain(own).Contains(spec.bounds.low + k);
      scores_[place] = spec.first_price >= 0 ? wiring.prices[spec.first_price + k] : 0;
    }
  }

  std::vector<std::pair<int, End>> ends;
  for (const auto& [first, second, matrix, weight] : wiring.pair_costs) {
    if (sites[first] < 0 || sites[second] < 0) continue;
    ends.push_back({sites[first], {sites[second], matrix, weight}});
    ends.push_back({sites[second], {sites[first], matrix->transposed, weight}});
  }
  std::ranges::stable_sort(ends, {}, [](const auto& end) { return end.second.other; });
  ends_ = Lists<End>(num_sites(), [&](auto add) {
    for (const auto& [site, end] : ends) add(site, end);
  });
  for (const auto& [site, end] : ends) {
    if (!Holds(RowOf(neighbours_, site), end.other)) Flip(neighbours_, site, end.other);
  }
  for (const Constraint& pair : wiring.constraints) {
    if (pair.matrix == nullptr) continue;
    const int first = sites[pair.cell];
    const int second = sites[pair.second];
    if (first < 0 || second < 0 || Holds(Rivals(first), second) ||
        !ForbidsEquals(first, second, *pair.matrix))
      continue;
    Flip(rivals_, first, second);
    Flip(rivals_, second, first);
  }

  labels_ = first_labels_;
  for (int site = 0; site < num_sites(); ++site) {
    Flip(holders_, labels_[site], site);
    for (const End& end : ends_[site]) {
      for (int k = 0; k < end.matrix->width; ++k)
        scores_[Place(end.other, first_labels_[end.other] + k)] +=
            end.weight * end.matrix->At(0, k);
    }
  }
  walk.meter().Charge(std::ssize(ends) * (num_labels_ + 50));
}

bool PairScores::ForbidsEquals(int first, int second, const Matrix& matrix) const {
  for (int label = 0; label < num_labels_; ++label) {
    if (Has(first, label) && Has(second, label) &&
        matrix.At(label - first_labels_[first], label - first_labels_[second]) == 0)
      return false;
  }
  return true;
}

int PairScores::PresentLabel(int site) const {
  const expr::Interval bounds = walk_.wiring().cells[cells_[site]].bounds;
  return static_cast<int>(std::clamp(walk_.value(cells_[site]), bounds.low, bounds.high) - low_);
}

void PairScores::CatchUp() {
  for (int site = 0; site < num_sites(); ++site) {
    if (walk_.value(cells_[site]) != ValueOf(labels_[site])) Relabel(site, PresentLabel(site));
  }
  walk_.meter().Charge(num_sites());
}

void PairScores::Relabel(int site, int label) {
  const int before = std::exchange(labels_[site], label);
  Flip(holders_, before, site);
  Flip(holders_, label, site);
  for (const End& end : ends_[site]) {
    const int width = end.matrix->width;
    const double weight = end.weight;
    const double* const entries = end.matrix->entries.data();
    const double* __restrict const from = entries + int64_t{before - first_labels_[site]} * width;
    const double* __restrict const to = entries + int64_t{label - first_labels_[site]} * width;
    double* __restrict const scores = &scores_[Place(end.other, first_labels_[end.other])];
    // Two at a time, which the compiler makes one instruction at -O2.
    int k = 0;
    for (; k + 1 < width; k += 2) {
      scores[k] += weight * (to[k] - from[k]);
      scores[k + 1] += weight * (to[k + 1] - from[k + 1]);
    }
    if (k < width) scores[k] += weight * (to[k] - from[k]);
  }
  walk_.meter().Charge(std::ssize(ends_[site]) * (4 + num_labels_ / 3));
}

// Each of the two scores took the other site to stay.
double PairScores::Correction(Shift one, Shift two) const {
  const std::span<const End> ends = ends_[one.site];
  const int row = labels_[one.site] - first_labels_[one.site];
  const int new_row = one.label - first_labels_[one.site];
  const int column = labels_[two.site] - first_labels_[two.site];
  const int new_column = two.label - first_labels_[two.site];
  double sum = 0;
  for (auto end = std::ranges::lower_bound(ends, two.site, {}, &End::other);
       end != ends.end() && end->other == two.site; ++end) {
    const Matrix& matrix = *end->matrix;
    sum += end->weight * (matrix.At(new_row, new_column) - matrix.At(new_row, column) -
                          matrix.At(row, new_column) + matrix.At(row, column));
  }
  return sum;
}

double PairScores::Rise(std::span<const Shift> shifts) const {
  constexpr int64_t kWorkPerCorrection = 25;
  double rise = 0;
  int64_t work = 0;
  for (size_t i = 0; i < shifts.size(); ++i) {
    const auto [site, label] = shifts[i];
    rise += scores_[Place(site, label)] - scores_[Place(site, labels_[site])];
    const std::span<const uint64_t> neighbours = RowOf(neighbours_, site);
    for (size_t j = 0; j < i; ++j) {
      if (!Holds(neighbours, shifts[j].site)) continue;
      rise += Correction(shifts[i], shifts[j]);
      work += kWorkPerCorrection;
    }
    work += 4 + static_cast<int64_t>(i);
  }
  walk_.meter().Charge(work);
  return rise;
}

}  // namespace trailbound::internal::graph
