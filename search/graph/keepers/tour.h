// Keeps a circuit true. Its nodes stand in one tour, which passes through each depot in turn, and
// the quantities follow along it, each as tight as its rule allows.
#ifndef TRAILBOUND_SEARCH_GRAPH_KEEPERS_TOUR_H_
#define TRAILBOUND_SEARCH_GRAPH_KEEPERS_TOUR_H_

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "model/structure/routes.h"
#include "search/graph/invariants/compile.h"
#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

class TourKeeper final : public Keeper {
 public:
  // The nodes from one place of the tour to another, backwards if `last` is the earlier.
  struct Piece {
    int first;
    int last;
  };

  // Returns the number of its constraint, which counts the successors outside their domains.
  static int Request(const expr::Routes& routes, Requests& requests);
  // The arguments outlive this.
  TourKeeper(Walk& walk, const expr::Graph& graph, const expr::Routes& routes, int constraint);

  void Restart(bool is_exact) override;
  void Follow() override;
  void Commit() override;
  void Rollback() override { has_moved_ = false; }

  Walk& walk() const { return walk_; }
  int num_nodes() const { return routes_.size(); }
  bool has_optional_nodes() const { return routes_.optional_nodes; }
  bool IsDepot(int node) const { return is_depot_[node]; }
  const std::vector<int>& depots() const { return depots_; }
  // What the cost says of the arc by itself.
  double PriceOf(int from, int to) const {
    const Successor& own = successors_[from];
    const auto slot = static_cast<uint64_t>(to - own.first);
    return slot < own.prices.size() ? own.prices[slot] : 0;
  }
  bool Allows(int from, int to) const {
    const Successor& own = successors_[from];
    return own.x < 0 ? to == own.offset : walk_.domain(own.x).Contains(to - own.offset);
  }

  // The tour begins at a depot, which stands at place length() too.
  int length() const { return static_cast<int>(order_.size()) - 1; }
  int At(int place) const { return order_[place]; }
  // Negative for a node that is left out.
  int PlaceOf(int node) const { return places_[node]; }
  // The places of the depots that begin and end a place's route.
  Piece RouteOf(int place) const { return {heads_[place], tails_[heads_[place]]}; }

  // ---- A move ----

  void Link(int from, int to) { arcs_.emplace_back(from, to); }
  // Links the pieces end to end. One that is empty has a negative place.
  void Join(std::initializer_list<Piece> pieces);
  // Offers the links to the walk.
  void Submit();

 private:
  struct Successor {
    VarId x = -1;
    int64_t offset = 0;
    int64_t first = 0;  // The node of the first price.
    std::span<const double> prices;
  };
  struct Leg {
    CellId sum = kNoCell;  // None: the next quantity starts afresh.
    CellId next = kNoCell;
    int factor = 1;
    int64_t target = 0;  // The sum at which the rule is tight.
    std::vector<CellId> unless;
  };
  struct Quantity {
    std::vector<int64_t> offsets;
    std::vector<VarId> variables;  // For each node, or -1.
    std::vector<Leg> legs;
    bool rises = true;  // It starts at its least.
  };

  void AddQuantity(const expr::Graph& graph, const expr::Routes::Quantity& found);
  int NextOf(int node) const {
    const Successor& own = successors_[node];
    return static_cast<int>(
        std::clamp<int64_t>(own.offset + (own.x < 0 ? 0 : walk_.value(own.x)), 0, num_nodes() - 1));
  }
  void Stage(int from, int to);
  bool ReadTour();
  void Construct();
  void PassOn(int node);

  Walk& walk_;
  Invariants& state_;
  const expr::Routes& routes_;
  int constraint_;
  std::vector<Successor> successors_;
  std::vector<Quantity> quantities_;
  std::vector<int> depots_;
  std::vector<bool> is_depot_;
  std::vector<int> node_of_cell_;  // Whose successor or leg the cell is part of, or -1.
  bool costs_only_arcs_ = true;

  std::vector<int> order_;
  std::vector<int> places_;
  std::vector<int> heads_;
  std::vector<int> tails_;
  std::vector<std::pair<int, int>> arcs_;
  bool has_moved_ = false;
};

// Or-opt, swaps, 2-opt and tail exchanges among near neighbours. The keeper outlives the move.
std::unique_ptr<Move> MakeTourMove(TourKeeper& tour);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_KEEPERS_TOUR_H_
