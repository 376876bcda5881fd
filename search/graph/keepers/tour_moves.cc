// The moves on a tour. Each joins a node to one of its neighbours, and none moves a depot.
#include <algorithm>
#include <numeric>

#include "search/graph/keepers/tour.h"

namespace trailbound::internal::graph {
namespace {

class TourMove final : public Move {
 public:
  explicit TourMove(TourKeeper& tour)
      : tour_(tour), random_(tour.walk().random()), neighbours_(tour.num_nodes()) {
    for (int node = 0; node < tour.num_nodes(); ++node) {
      if (!tour.IsDepot(node)) stops_.push_back(node);
    }
    for (const int node : stops_) FindNeighbours(node);
  }

  bool applies() const { return !stops_.empty(); }

  void Step() override {
    constexpr int kDepotOdds = 12;
    constexpr int kStrangerOdds = 20;
    const int node = random_.Pick(stops_);
    const int other = random_.Below(kDepotOdds) == 0 ? random_.Pick(tour_.depots())
                      : neighbours_[node].empty() || random_.Below(kStrangerOdds) == 0
                          ? random_.Pick(stops_)
                          : random_.Pick(neighbours_[node]);
    const int p = tour_.PlaceOf(node);
    const int q = tour_.PlaceOf(other);
    if (p < 0 || q < 0 || (tour_.has_optional_nodes() && random_.Below(4) == 0)) {
      ChangeVisits(node, p, other, q);
    } else if (p != q) {
      switch (random_.Below(8)) {
        case 0:
        case 1:
        case 2:
          Relocate(p, q);
          break;
        case 3:
        case 4:
          Swap(p, q);
          break;
        case 5:
          RelocateTwo(p, q);
          break;
        default:
          tour_.RouteOf(p).first == tour_.RouteOf(q).first ? Reverse(p, q) : ExchangeTails(p, q);
      }
    }
    tour_.Submit();
  }

 private:
  using Piece = TourKeeper::Piece;
  static constexpr Piece kNone = {-1, -1};

  static Piece One(int place) { return {place, place}; }
  static Piece Forward(int first, int last) { return first <= last ? Piece{first, last} : kNone; }
  static Piece Backward(int first, int last) { return first <= last ? Piece{last, first} : kNone; }

  // Where arcs have no prices, no node is nearer than another.
  void FindNeighbours(int node) {
    constexpr int kNeighbours = 16;
    std::vector<std::pair<double, int>> near;
    for (const int other : stops_) {
      if (other != node && (tour_.Allows(node, other) || tour_.Allows(other, node))) {
        near.emplace_back(std::min(tour_.PriceOf(node, other), tour_.PriceOf(other, node)), other);
      }
    }
    tour_.walk().meter().Charge(15 * std::ssize(stops_));
    const auto end = near.begin() + std::min<ptrdiff_t>(kNeighbours, std::ssize(near));
    std::ranges::partial_sort(near, end);
    if (near.empty() || near.front().first == std::ranges::max(near).first) return;
    for (auto next = near.begin(); next != end; ++next) neighbours_[node].push_back(next->second);
  }

  // The last place of a stretch from `first`, within its route.
  int EndOfStretch(int first, int longest) {
    return std::min(first + random_.Below(random_.Below(longest) + 1),
                    tour_.RouteOf(first).last - 1);
  }
  // The place after which something goes, to be next to `place`.
  int Beside(int place) {
    return random_.Below(2) == 0 ? place : place > 0 ? place - 1 : tour_.length() - 1;
  }

  void Relocate(int p, int q) {
    const int last = EndOfStretch(p, random_.Below(8) == 0 ? 30 : 3);
    const int after = Beside(q);
    if (after >= p - 1 && after <= last) return;
    tour_.Join({One(p - 1), One(last + 1)});
    tour_.Join(
        {One(after), random_.Below(3) == 0 ? Backward(p, last) : Forward(p, last), One(after + 1)});
  }

  // Two nodes of one route go to one route, in their order, as a pickup and its delivery must.
  void RelocateTwo(int p, int q) {
    const Piece own = tour_.RouteOf(p);
    const int mate = own.first + 1 + random_.Below(own.last - own.first - 1);
    const int after = Beside(q);
    const Piece target = tour_.RouteOf(after);
    if (mate == p || target.first == own.first) return;
    const int also = mate > p ? after + random_.Below(target.last - after)
                              : after - random_.Below(after - target.first + 1);
    const auto [first, second] = std::minmax(p, mate);
    const auto [early, late] = std::minmax(after, also);
    tour_.Join({One(first - 1), Forward(first + 1, second - 1), One(second + 1)});
    tour_.Join({One(early), One(first), Forward(early + 1, late), One(second), One(late + 1)});
  }

  void Swap(int p, int q) {
    if (random_.Below(3) > 0) q += random_.Below(2) == 0 ? 1 : -1;
    if (q <= 0 || q >= tour_.length() || tour_.IsDepot(tour_.At(q))) return;
    if (q < p) std::swap(p, q);
    const int p_last = EndOfStretch(p, 3);
    const int q_last = EndOfStretch(q, 3);
    if (p_last >= q) return;
    tour_.Join({One(p - 1), Forward(q, q_last), Forward(p_last + 1, q - 1), Forward(p, p_last),
                One(q_last + 1)});
  }

  void Reverse(int p, int q) {
    if (q < p) std::swap(p, q);
    const bool joins_heads = tour_.IsDepot(tour_.At(p)) || random_.Below(2) == 0;
    const int first = joins_heads ? p + 1 : p;
    const int last = joins_heads ? q : q - 1;
    if (first < last) tour_.Join({One(first - 1), Backward(first, last), One(last + 1)});
  }

  // Each route keeps the depots at its ends.
  void ExchangeTails(int p, int q) {
    const Piece a = tour_.RouteOf(p);
    const Piece b = tour_.RouteOf(q);
    const int kind = random_.Below(4);
    if (kind == 0 || kind == 1) {
      // The cuts are after p and after q.
      kind == 0 ? q = std::max(q - 1, b.first) : --p;
      tour_.Join({One(p), Forward(q + 1, b.last - 1), One(a.last)});
      tour_.Join({One(q), Forward(p + 1, a.last - 1), One(b.last)});
      return;
    }
    if (kind == 3) --p, q = std::max(q - 1, b.first);
    tour_.Join({One(p), Backward(b.first + 1, q), One(a.last)});
    tour_.Join({One(b.first), Backward(p + 1, a.last - 1), One(q + 1)});
  }

  // Leaves a node out, takes one in, or both.
  void ChangeVisits(int node, int p, int other, int q) {
    if (p >= 0 && q < 0) std::swap(node, other), std::swap(p, q);
    if (q < 0) return;
    if (p >= 0) {
      tour_.Join({One(p - 1), One(p + 1)});
      return tour_.Link(node, node);
    }
    const bool replaces = !tour_.IsDepot(other) && random_.Below(2) == 0;
    const int after = replaces ? q - 1 : Beside(q);
    tour_.Link(tour_.At(after), node);
    tour_.Link(node, tour_.At(after + (replaces ? 2 : 1)));
    if (replaces) tour_.Link(other, other);
  }

  TourKeeper& tour_;
  SplitMix& random_;
  std::vector<int> stops_;
  std::vector<std::vector<int>> neighbours_;
};

}  // namespace

std::unique_ptr<Move> MakeTourMove(TourKeeper& tour) {
  auto move = std::make_unique<TourMove>(tour);
  return move->applies() ? std::move(move) : nullptr;
}

}  // namespace trailbound::internal::graph
