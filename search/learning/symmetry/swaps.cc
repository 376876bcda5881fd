#include "search/learning/symmetry/swaps.h"

#include <algorithm>
#include <compare>
#include <numeric>
#include <span>
#include <tuple>

#include "base/disjoint_sets.h"
#include "base/hashing.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerNeighbour = 8;
constexpr int kWorkPerSortedVertex = 50;

class SwapFinder {
 public:
  SwapFinder(const LabelledGraph& graph, Meter& meter)
      : colours_(graph.colours),
        meter_(meter),
        vertices_(colours_.size()),
        starts_(colours_.size() + 2) {
    constexpr int64_t kLeastWork = 2'000'000;
    constexpr int64_t kWorkPerEdge = 1000;
    work_left_ = kLeastWork + kWorkPerEdge * std::ssize(graph.edges);
    for (const auto& [from, to, label] : graph.edges) {
      ++starts_[from + 2];
      ++starts_[to + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    neighbours_.resize(starts_.back());
    for (const auto& [from, to, label] : graph.edges) {
      neighbours_[starts_[from + 1]++] = {to, label};
      neighbours_[starts_[to + 1]++] = {from, label};
    }
  }

  // The small cells come first. Theirs are the vertices that stand for whole rows or bins, and the
  // swaps of those join the larger cells too.
  std::vector<Swap> Run() {
    constexpr int kMostMisses = 2;
    std::vector<Swap> swaps;
    DisjointSets orbits(static_cast<int>(vertices_.size()));
    for (const std::vector<int>& cell : Refine()) {
      for (size_t k = 1, misses = 0; k < cell.size() && misses < kMostMisses; ++k) {
        if (orbits.Find(cell[k - 1]) == orbits.Find(cell[k])) continue;
        if (IsSpent()) return swaps;
        const bool is_found = Grow(cell[k - 1], cell[k]) && KeepsEdges();
        misses = is_found ? 0 : misses + 1;
        if (is_found) {
          for (const auto& [a, b] : swaps.emplace_back(swap_)) orbits.Join(a, b);
        }
        Reset();
      }
    }
    return swaps;
  }

 private:
  static constexpr int kUnmatched = -1;

  struct Neighbour {
    int vertex;
    int label;

    friend auto operator<=>(const Neighbour&, const Neighbour&) = default;
  };
  struct Vertex {
    uint64_t cell = 0;
    // Hashes of its edges to the matched vertices, as they are and as the swap would have them. If
    // the two differ, it must change places with a vertex that has them the other way round.
    uint64_t own = 0;
    uint64_t swapped = 0;
    int partner = kUnmatched;
    int shared = 0;  // Scratch for ClosestTo.
    bool is_pending = false;
  };
  // Equally many pending vertices, of which each on the left could take any on the right.
  struct Group {
    std::span<const int> left;
    std::span<const int> right;
  };

  std::span<const Neighbour> NeighboursOf(int v) {
    Charge(kWorkPerNeighbour * (1 + starts_[v + 1] - starts_[v]));
    return {neighbours_.data() + starts_[v], neighbours_.data() + starts_[v + 1]};
  }
  void Charge(int64_t work) {
    meter_.Charge(work);
    work_left_ -= work;
  }
  bool IsSpent() { return work_left_ < 0 || meter_.Stopped(); }
  bool IsMatched(int v) const { return vertices_[v].partner != kUnmatched; }
  int ImageOf(int v) const { return IsMatched(v) ? vertices_[v].partner : v; }

  // The cells of several vertices, by rising size. A vertex that is alone needs no more rounds.
  std::vector<std::vector<int>> Refine() {
    constexpr int kMostRounds = 20;
    std::vector<std::pair<uint64_t, int>> open;
    open.reserve(vertices_.size());
    for (int v = 0; v < std::ssize(vertices_); ++v)
      open.emplace_back(vertices_[v].cell = Scramble(colours_[v]), v);
    std::vector<std::vector<int>> cells;
    for (int round = 0; round < kMostRounds && !IsSpent(); ++round) {
      for (auto& [cell, v] : open) {
        for (const auto [other, label] : NeighboursOf(v))
          cell += Scramble(vertices_[other].cell + label);
      }
      for (auto& [cell, v] : open) vertices_[v].cell = cell = Scramble(cell);
      Charge(kWorkPerSortedVertex * std::ssize(open));
      std::ranges::sort(open);
      const size_t num_cells = std::exchange(cells, {}).size();
      size_t kept = 0;
      for (size_t begin = 0, end = 0; begin < open.size(); begin = end) {
        while (end < open.size() && open[end].first == open[begin].first) ++end;
        if (end == begin + 1) continue;
        cells.emplace_back();
        for (size_t k = begin; k < end; ++k)
          cells.back().push_back((open[kept++] = open[k]).second);
      }
      if (kept == open.size() && cells.size() == num_cells) break;
      open.resize(kept);
    }
    std::ranges::sort(cells, {}, [](const auto& cell) { return std::pair(cell.size(), cell[0]); });
    return cells;
  }

  void Match(int a, int b) {
    swap_.emplace_back(a, b);
    for (const auto& [v, image] : {std::pair(a, b), std::pair(b, a)}) {
      vertices_[v].partner = image;
      for (const auto [other, label] : NeighboursOf(v)) {
        Vertex& vertex = vertices_[other];
        if (vertex.own == 0) touched_.push_back(other);
        vertex.own += Scramble(kGoldenRatio * v + label);
        vertex.swapped += Scramble(kGoldenRatio * image + label);
        if (!std::exchange(vertex.is_pending, true)) pending_.push_back(other);
      }
    }
  }

  // Sorts the vertices that must still move into groups. False if one can have no partner.
  bool FindGroups() {
    Charge(kWorkPerSortedVertex * std::ssize(pending_));
    std::erase_if(pending_, [&](int v) {
      Vertex& vertex = vertices_[v];
      vertex.is_pending = !IsMatched(v) && vertex.own != vertex.swapped;
      return !vertex.is_pending;
    });
    const auto group_of = [&](int v) {
      const Vertex& vertex = vertices_[v];
      return std::pair(vertex.cell, vertex.own ^ vertex.swapped);
    };
    const auto is_right = [&](int v) { return vertices_[v].own > vertices_[v].swapped; };
    sorted_ = pending_;
    std::ranges::sort(sorted_, {}, [&](int v) { return std::tuple(group_of(v), is_right(v), v); });
    groups_.clear();
    for (auto begin = sorted_.cbegin(); begin != sorted_.cend();) {
      const auto end = std::find_if(begin, sorted_.cend(),
                                    [&](int v) { return group_of(v) != group_of(*begin); });
      const auto middle = std::find_if(begin, end, is_right);
      if (middle - begin != end - middle) return false;
      groups_.push_back({{begin, middle}, {middle, end}});
      begin = end;
    }
    return true;
  }

  // The one candidate with which it shares the most neighbours that may stay where they are: in a
  // matrix, the cell of its own column. kUnmatched if there is a tie.
  int ClosestTo(int v, std::span<const int> candidates) {
    for (const int w : candidates) vertices_[w].shared = 0;
    Charge(std::ssize(candidates));
    for (const Neighbour& between : NeighboursOf(v)) {
      if (IsMatched(between.vertex)) continue;
      for (const Neighbour& w : NeighboursOf(between.vertex))
        vertices_[w.vertex].shared = std::min(vertices_[w.vertex].shared + 1, INT32_MAX - 1);
    }
    int closest = kUnmatched;
    int most = 0;
    for (const int w : candidates) {
      if (IsMatched(w) || vertices_[w].shared < most) continue;
      closest = std::exchange(most, vertices_[w].shared) < vertices_[w].shared ? w : kUnmatched;
    }
    return closest;
  }

  // What is forced comes first, then what is closest. The last resort is that like parts of a model
  // are mostly stated in the same order.
  bool Grow(int a, int b) {
    Match(a, b);
    while (!IsSpent() && FindGroups()) {
      if (groups_.empty()) return true;
      const size_t before = swap_.size();
      for (const auto& [left, right] : groups_) {
        if (left.size() == 1) Match(left[0], right[0]);
      }
      if (swap_.size() > before) continue;
      for (const auto& [left, right] : groups_) {
        for (const int v : left) {
          const int closest = IsSpent() ? kUnmatched : ClosestTo(v, right);
          if (closest == kUnmatched) break;
          Match(v, closest);
        }
      }
      if (swap_.size() > before) continue;
      const auto [left, right] =
          std::ranges::min(groups_, {}, [](const Group& group) { return group.left.size(); });
      for (size_t k = 0; k < left.size(); ++k) Match(left[k], right[k]);
    }
    return false;
  }

  // The swap is its own inverse, so one direction will do.
  bool KeepsEdges() {
    std::vector<Neighbour> images;
    std::vector<Neighbour> wanted;
    return std::ranges::all_of(swap_, [&](std::pair<int, int> pair) {
      images.clear();
      for (const auto [v, label] : NeighboursOf(pair.first)) images.push_back({ImageOf(v), label});
      const std::span<const Neighbour> others = NeighboursOf(pair.second);
      wanted.assign(others.begin(), others.end());
      std::ranges::sort(images);
      std::ranges::sort(wanted);
      return colours_[pair.first] == colours_[pair.second] && images == wanted;
    });
  }

  void Reset() {
    for (const auto& [a, b] : swap_) vertices_[a].partner = vertices_[b].partner = kUnmatched;
    for (const int v : touched_) vertices_[v] = {.cell = vertices_[v].cell};
    swap_.clear();
    touched_.clear();
    pending_.clear();
  }

  const std::vector<int>& colours_;
  Meter& meter_;
  std::vector<Vertex> vertices_;
  std::vector<int64_t> starts_;  // By vertex, in the next.
  std::vector<Neighbour> neighbours_;
  int64_t work_left_ = 0;

  Swap swap_;
  std::vector<int> touched_;
  std::vector<int> pending_;
  std::vector<int> sorted_;  // What the groups point into.
  std::vector<Group> groups_;
};

}  // namespace

std::vector<Swap> FindSwaps(const LabelledGraph& graph, Meter& meter) {
  return SwapFinder(graph, meter).Run();
}

}  // namespace trailbound::internal::learning
