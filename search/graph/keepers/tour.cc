#include "search/graph/keepers/tour.h"

#include <algorithm>
#include <numeric>

namespace trailbound::internal::graph {

int TourKeeper::Request(const expr::Routes& routes, Requests& requests) {
  requests.omitted.push_back(routes.circuit);
  for (const expr::ShiftedVariable& next : routes.successors) {
    if (next.variable) requests.watched.push_back(*next.variable);
  }
  for (const expr::Routes::Quantity& quantity : routes.quantities) {
    for (const std::optional<expr::Routes::Leg>& leg : quantity.leaving) {
      if (!leg) continue;
      requests.watched.insert(requests.watched.end(), {leg->next, leg->test.sum});
      requests.watched.insert(requests.watched.end(), leg->unless.begin(), leg->unless.end());
    }
  }
  return requests.num_constraints++;
}

TourKeeper::TourKeeper(Walk& walk, const expr::Graph& graph, const expr::Routes& routes,
                       int constraint)
    : walk_(walk),
      state_(walk.state()),
      routes_(routes),
      constraint_(constraint),
      depots_(routes.depots),
      is_depot_(routes.size()),
      node_of_cell_(walk.wiring().num_cells(), -1) {
  const Wiring& wiring = walk.wiring();
  for (int node = 0; node < num_nodes(); ++node) {
    const auto [variable, offset] = routes.successors[node];
    Successor& own = successors_.emplace_back(Successor{.offset = offset});
    if (!variable) continue;
    own.x = wiring.CellOf(*variable);
    walk.Own(own.x);
    node_of_cell_[own.x] = node;
    const CellSpec& spec = wiring.cells[own.x];
    own.first = spec.bounds.low + offset;
    if (spec.first_price >= 0)
      own.prices = std::span(wiring.prices).subspan(spec.first_price, spec.num_values());
  }
  costs_only_arcs_ = wiring.pair_costs.empty();
  for (CellId cell = 0; cell < wiring.num_cells(); ++cell) {
    costs_only_arcs_ &= wiring.cells[cell].weight == 0 &&
                        (wiring.cells[cell].first_price < 0 || node_of_cell_[cell] >= 0);
  }
  for (const expr::Routes::Quantity& quantity : routes.quantities) AddQuantity(graph, quantity);

  const auto must_be_visited = [&](int node) {
    return !routes.optional_nodes || !Allows(node, node);
  };
  std::erase_if(depots_, [&](int node) { return !must_be_visited(node); });
  for (int node = 0; node < num_nodes() && depots_.empty(); ++node) {
    if (must_be_visited(node)) depots_.push_back(node);
  }
  if (depots_.empty()) depots_.push_back(0);
  for (const int depot : depots_) is_depot_[depot] = true;
}

void TourKeeper::AddQuantity(const expr::Graph& graph, const expr::Routes::Quantity& found) {
  const Wiring& wiring = walk_.wiring();
  Quantity quantity = {std::vector<int64_t>(num_nodes()), std::vector<VarId>(num_nodes(), -1),
                       std::vector<Leg>(num_nodes())};
  for (int node = 0; node < num_nodes(); ++node) {
    const auto own =
        node < std::ssize(found.at) ? expr::AsShiftedVariable(graph, found.at[node]) : std::nullopt;
    if (own && own->variable && walk_.IsFree(wiring.CellOf(*own->variable))) {
      quantity.offsets[node] = own->offset;
      walk_.Own(quantity.variables[node] = wiring.CellOf(*own->variable));
    }
    const std::optional<expr::Routes::Leg>& rule = found.leaving[node];
    if (!rule) continue;
    Leg& leg = quantity.legs[node];
    leg = {wiring.CellOf(rule->test.sum), wiring.CellOf(rule->next), rule->factor,
           rule->test.low > -expr::kBeyond && (rule->factor > 0 || rule->test.high == expr::kBeyond)
               ? rule->test.low
               : rule->test.high};
    quantity.rises &= rule->bounds_below();
    node_of_cell_[leg.sum] = node;
    for (const expr::Node waiver : rule->unless) {
      leg.unless.push_back(wiring.CellOf(waiver));
      node_of_cell_[leg.unless.back()] = node;
    }
  }
  quantities_.push_back(std::move(quantity));
}

void TourKeeper::Stage(int from, int to) {
  if (successors_[from].x >= 0) state_.Set(successors_[from].x, to - successors_[from].offset);
}

bool TourKeeper::ReadTour() {
  order_.clear();
  places_.assign(num_nodes(), -1);
  heads_.resize(num_nodes() + 1);
  tails_.resize(num_nodes() + 1);
  int node = depots_[0];
  for (int head = 0; places_[node] < 0; node = NextOf(node)) {
    const int place = places_[node] = static_cast<int>(order_.size());
    if (is_depot_[node]) head = place;
    order_.push_back(node);
    heads_[place] = head;
    tails_[head] = place + 1;
  }
  order_.push_back(node);
  walk_.meter().Charge(int64_t{5} * num_nodes());
  return node == depots_[0];
}

// Each step goes to the nearest node that is left, and the depots divide the tour evenly. A node
// whose successor is fixed brings that along.
void TourKeeper::Construct() {
  const int n = num_nodes();
  std::vector<int> forced(n, -1);
  std::vector<bool> is_waiting(n, true);
  for (int node = 0; node < n; ++node) {
    const VarId x = successors_[node].x;
    if (x < 0 || walk_.domain(x).size() == 1) is_waiting[forced[node] = NextOf(node)] = false;
  }
  std::vector<int> tour;
  std::vector<bool> is_placed(n);
  const auto append = [&](int node) {
    for (; node >= 0 && !is_placed[node]; node = forced[node]) {
      is_placed[node] = true;
      tour.push_back(node);
    }
  };
  std::vector<int> stops;
  std::vector<int> starts;
  for (int node = 0; node < n; ++node) {
    if (!is_waiting[node] || (routes_.optional_nodes && !is_depot_[node] && Allows(node, node)))
      continue;
    (is_depot_[node] ? starts : stops).push_back(node);
  }
  if (starts.empty()) append(depots_[0]);
  for (size_t k = 0; k < std::max<size_t>(starts.size(), 1); ++k) {
    if (!starts.empty()) append(starts[k]);
    for (size_t left = stops.size() / std::max<size_t>(starts.size() - k, 1); left > 0; --left) {
      const auto nearest = std::ranges::min_element(stops, {}, [&](int node) {
        return std::pair(!Allows(tour.back(), node), PriceOf(tour.back(), node));
      });
      walk_.meter().Charge(8 * std::ssize(stops));
      append(*nearest);
      stops.erase(nearest);
    }
  }
  for (int node = 0; node < n; ++node) Stage(node, node);
  for (size_t k = 0; k < tour.size(); ++k) Stage(tour[k], tour[(k + 1) % tour.size()]);
}

void TourKeeper::Restart(bool is_exact) {
  bool is_tour = ReadTour();
  for (int node = 0; node < num_nodes(); ++node)
    is_tour &= places_[node] >= 0 || (routes_.optional_nodes && NextOf(node) == node);
  if (!is_tour) Construct();
  state_.Propagate();
  // Fixed arcs that close a short cycle leave no tour, and so no solution.
  ReadTour();
  for (int place = 0; place < length() && !is_exact; ++place) PassOn(order_[place]);
  state_.Report(constraint_, 1);
  Follow();
}

void TourKeeper::PassOn(int node) {
  const int next = NextOf(node);
  for (const Quantity& quantity : quantities_) {
    const VarId x = quantity.variables[next];
    const Leg& leg = quantity.legs[node];
    if (x < 0) continue;
    const Domain& domain = walk_.domain(x);
    int64_t number = quantity.rises ? domain.low() : domain.high();
    if (leg.sum != kNoCell &&
        std::ranges::none_of(leg.unless, [&](CellId cell) { return walk_.value(cell) != 0; })) {
      number =
          domain.RoundUp(walk_.value(leg.next) + leg.factor * (leg.target - walk_.value(leg.sum)) -
                         quantity.offsets[next]);
    }
    if (number == walk_.value(x)) continue;
    state_.Set(x, number);
    state_.Propagate();
  }
  walk_.meter().Charge(10);
}

// A change of a leg's sum is a write, so the log of writes is the queue.
void TourKeeper::Follow() {
  constexpr int kPassesPerNode = 12;
  int passes_left =
      quantities_.empty() ? 0 : kPassesPerNode * num_nodes() * static_cast<int>(quantities_.size());
  for (size_t seen = 0; seen < state_.cell_writes().size() && passes_left > 0; ++seen) {
    const int node = node_of_cell_[state_.cell_writes()[seen].id];
    if (node < 0) continue;
    PassOn(node);
    --passes_left;
  }
  if (state_.degree(constraint_) == 0) return;
  int forbidden = 0;
  for (int node = 0; node < num_nodes(); ++node) forbidden += Allows(node, NextOf(node)) ? 0 : 1;
  walk_.meter().Charge(int64_t{4} * num_nodes());
  state_.Report(constraint_, forbidden);
}

void TourKeeper::Commit() {
  if (std::exchange(has_moved_, false)) ReadTour();
}

void TourKeeper::Join(std::initializer_list<Piece> pieces) {
  int last = -1;
  for (const Piece piece : pieces) {
    if (piece.first < 0) continue;
    if (last >= 0) Link(last, order_[piece.first]);
    for (int place = piece.first; place > piece.last; --place)
      Link(order_[place], order_[place - 1]);
    last = order_[piece.last];
  }
}

void TourKeeper::Submit() {
  const double limit = walk_.Limit();
  double rise = 0;
  for (const auto& [from, to] : arcs_)
    rise += PriceOf(from, to) - PriceOf(from, places_[from] < 0 ? from : order_[places_[from] + 1]);
  walk_.meter().Charge(25 + 5 * std::ssize(arcs_));
  // At best the move would also repair all that is broken.
  const double least = walk_.aim().softness * rise - state_.penalty();
  const auto is_allowed = [&](std::pair<int, int> arc) {
    return Allows(arc.first, arc.second) || NextOf(arc.first) == arc.second;
  };
  if ((!costs_only_arcs_ || least <= limit) && !arcs_.empty() &&
      std::ranges::all_of(arcs_, is_allowed)) {
    for (const auto& [from, to] : arcs_) Stage(from, to);
    has_moved_ = true;
    walk_.Judge(limit);
  }
  arcs_.clear();
}

}  // namespace trailbound::internal::graph
