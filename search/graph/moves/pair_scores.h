// What each value of a cell would cost in the matrices that it is in, the others staying as they
// are. A move is then priced on those without staging it.
#ifndef TRAILBOUND_SEARCH_GRAPH_MOVES_PAIR_SCORES_H_
#define TRAILBOUND_SEARCH_GRAPH_MOVES_PAIR_SCORES_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/structure/lists.h"
#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

// Its sites are the cells that have few values and are in matrices of costs. A label is a value,
// counted from the least that any site has.
class PairScores {
 public:
  struct Shift {
    int site;
    int label;
  };

  // Null unless the sites are in several matrices each. The walk outlives the result.
  static std::unique_ptr<PairScores> Make(Walk& walk);
  PairScores(Walk& walk, std::vector<CellId> cells);

  int num_sites() const { return static_cast<int>(cells_.size()); }
  int num_labels() const { return num_labels_; }
  CellId cell(int site) const { return cells_[site]; }
  int64_t ValueOf(int label) const { return low_ + label; }
  bool Has(int site, int label) const { return has_label_[Place(site, label)] != 0; }

  // Follows the walk, which has nothing staged. The rest speak of where it then stood.
  void CatchUp();
  int label(int site) const { return labels_[site]; }
  // What the shifts, of different sites, add to the matrices and to the sites' own prices.
  double Rise(std::span<const Shift> shifts) const;

  // Bit sets of sites: those that must differ from one, and those that have a label.
  std::span<const uint64_t> Rivals(int site) const { return RowOf(rivals_, site); }
  std::span<const uint64_t> Holders(int label) const { return RowOf(holders_, label); }

 private:
  // A matrix as one of its sites sees it.
  struct End {
    int other;
    const Matrix* matrix;
    double weight;
  };

  size_t Place(int site, int label) const {
    return static_cast<size_t>(site) * num_labels_ + label;
  }
  std::span<const uint64_t> RowOf(const std::vector<uint64_t>& sets, int row) const {
    return std::span(sets).subspan(row * words_, words_);
  }
  void Flip(std::vector<uint64_t>& sets, int row, int site) const {
    sets[row * words_ + site / 64] ^= uint64_t{1} << site % 64;
  }
  static bool Holds(std::span<const uint64_t> set, int site) {
    return (set[site / 64] >> site % 64 & 1) != 0;
  }
  bool ForbidsEquals(int first, int second, const Matrix& matrix) const;
  int PresentLabel(int site) const;
  void Relabel(int site, int label);
  double Correction(Shift one, Shift two) const;

  Walk& walk_;
  std::vector<CellId> cells_;
  size_t words_;
  int64_t low_ = 0;
  int num_labels_ = 0;
  std::vector<int> first_labels_;  // Each site's least.
  std::vector<uint8_t> has_label_;
  Lists<End> ends_;  // By the other site, ascending.
  std::vector<uint64_t> neighbours_;
  std::vector<uint64_t> rivals_;

  std::vector<int> labels_;
  std::vector<double> scores_;
  std::vector<uint64_t> holders_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_MOVES_PAIR_SCORES_H_
