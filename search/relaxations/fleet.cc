#include "search/relaxations/fleet.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "search/relaxations/loads.h"
#include "search/relaxations/relaxation.h"

namespace trailbound::internal::expr {
namespace {

double RoutesNeeded(const Fleet& fleet) {
  return std::accumulate(fleet.demands.begin(), fleet.demands.end(), 0.0) /
         static_cast<double>(fleet.capacity);
}

// Reads one quantity, times a sign, as something that rises along a route.
class RisingQuantity {
 public:
  RisingQuantity(const Graph& graph, const Routes& routes, const Routes::Quantity& quantity,
                 int sign, Tabulator& tabulator, Meter& meter)
      : graph_(graph), routes_(routes), quantity_(quantity), sign_(sign), tabulator_(tabulator) {
    constexpr int64_t kWorkPerArc = 20;
    for (int i = 0; i < routes.size() && !meter.Stopped(); ++i) {
      meter.Charge(kWorkPerArc * routes.size());
      std::vector<int64_t> rises = RisesFrom(i);
      if (rises.empty() || std::ranges::binary_search(routes.depots, i)) continue;
      customers_.push_back(i);
      rises_.push_back(std::move(rises));
    }
    if (std::ssize(customers_) == routes.size()) {
      customers_.pop_back();
      rises_.pop_back();
    }
  }

  const std::vector<int>& customers() const { return customers_; }

  // Whether it cannot fall from one customer to the next.
  bool NeverFalls() const {
    bool holds = true;
    ForEachArc([&](int, int, int64_t rise) { holds &= rise >= 0; });
    return holds;
  }

  // Each rise is split into a part on leaving and a part on arriving, which make up a customer's
  // demand. Along a stretch, all but the first arrival and the last departure show in the quantity.
  std::optional<Fleet> AsFleet(bool leaving_first) const {
    const size_t n = customers_.size();
    std::vector<int64_t> leaving(n, leaving_first ? kModest : 0);
    std::vector<int64_t> arriving(n, leaving_first ? 0 : kModest);
    bool is_bounded = n > 1;
    ForEachArc([&](int i, int j, int64_t rise) {
      is_bounded &= rise > -kModest;
      Lower(leaving_first ? leaving[i] : arriving[j], rise);
    });
    if (!is_bounded) return std::nullopt;
    std::ranges::fill(leaving_first ? arriving : leaving, kModest);
    ForEachArc([&](int i, int j, int64_t rise) {
      leaving_first ? Lower(arriving[j], rise - leaving[i]) : Lower(leaving[i], rise - arriving[j]);
    });
    Interval reach = {kBeyond, -kBeyond};
    Fleet fleet = {customers_};
    for (size_t i = 0; i < n; ++i) {
      reach.low = std::min(reach.low, RangeAt(customers_[i]).low - arriving[i]);
      reach.high = std::max(reach.high, MostAt(i) + leaving[i]);
      fleet.demands.push_back(arriving[i] + leaving[i]);
    }
    fleet.capacity = reach.high - reach.low;
    if (fleet.capacity <= 0 || std::ranges::min(fleet.demands) < 0) return std::nullopt;
    return fleet;
  }

 private:
  // Where the arc is in no solution, any rise is true of it.
  static constexpr int64_t kAnyRise = kModest;
  static constexpr int64_t kUnknownRise = -kBeyond;

  Interval RangeAt(int node) const {
    const Entry& entry = graph_[quantity_.at[node]];
    return sign_ > 0 ? Interval{entry.low, entry.high} : Interval{-entry.high, -entry.low};
  }

  // A customer must leave room for its rise to some successor.
  int64_t MostAt(size_t i) const {
    int64_t most = -kBeyond;
    for (int j = 0; j < routes_.size(); ++j) {
      if (j != customers_[i]) most = std::max(most, RangeAt(j).high - rises_[i][j]);
    }
    return std::min(most, RangeAt(customers_[i]).high);
  }

  template <typename Visit>
  void ForEachArc(Visit visit) const {
    for (int i = 0; i < std::ssize(customers_); ++i) {
      for (int j = 0; j < std::ssize(customers_); ++j) {
        if (i != j) visit(i, j, rises_[i][customers_[j]]);
      }
    }
  }

  // The node's value for each value of the variable, or else its least or its most for all.
  std::vector<int64_t> ValuesOf(Node node, Node variable, bool is_most) {
    const Entry& entry = graph_[node];
    if (entry.support.size() == 1 && entry.support[0] == variable &&
        Tabulator::IsQuick(entry, Entry::kMaxTuples)) {
      return tabulator_.Compute(node);
    }
    return std::vector(graph_.NumbersOf(variable).size, is_most ? entry.high : entry.low);
  }

  // For each successor, the least by which the quantity there is higher. Empty if no leg says.
  std::vector<int64_t> RisesFrom(int node) {
    constexpr int kMostTerms = 32;
    const std::optional<Routes::Leg>& leg = quantity_.leaving[node];
    const auto [successor, offset] = routes_.successors[node];
    if (!leg || !successor || !(sign_ > 0 ? leg->bounds_below() : leg->bounds_above())) return {};
    // The test is of factor * (next - here) + rest.
    const int way = sign_ * leg->factor;
    const std::optional<LinearSum> rest =
        Linearized(graph_, {{leg->test.sum, way}, {leg->next, -sign_}, {quantity_.at[node], sign_}},
                   kMostTerms);
    if (!rest || Magnitude(rest->constant) > kModest) return {};
    const Numbering& numbers = graph_.NumbersOf(*successor);
    std::vector<Wide> by_value(numbers.size,
                               (way > 0 ? leg->test.low : -leg->test.high) - rest->constant);
    for (const auto& [term, coefficient] : rest->terms) {
      const std::vector<int64_t> values = ValuesOf(term, *successor, coefficient > 0);
      for (size_t a = 0; a < values.size(); ++a) by_value[a] -= Wide{coefficient} * values[a];
    }
    for (const Node waiver : leg->unless) {
      const std::vector<int64_t> waived = ValuesOf(waiver, *successor, /*is_most=*/true);
      for (size_t a = 0; a < waived.size(); ++a) {
        if (waived[a] != 0) by_value[a] = kUnknownRise;
      }
    }
    const auto& entries = graph_[leg->next].operands;
    std::vector<int64_t> rises(routes_.size(), kAnyRise);
    for (ValueIndex a = 0; a < numbers.size; ++a) {
      const int64_t j = numbers[a] + offset;
      if (j < 0 || j >= routes_.size()) continue;
      const bool reads_it = j + 1 < std::ssize(entries) && entries[j + 1] == quantity_.at[j];
      rises[j] = reads_it ? std::min(Clamped(by_value[a]), kAnyRise) : kUnknownRise;
    }
    return rises;
  }

  const Graph& graph_;
  const Routes& routes_;
  const Routes::Quantity& quantity_;
  int sign_;
  Tabulator& tabulator_;
  std::vector<int> customers_;
  std::vector<std::vector<int64_t>> rises_;  // [customer][node].
};

}  // namespace

Fleet FindFleet(Structure& structure, const Routes& routes, Tabulator& tabulator, Meter& meter) {
  const Graph& graph = structure.graph();
  Fleet best = {std::vector<int>(routes.size() - 1), std::vector<int64_t>(routes.size() - 1)};
  std::iota(best.customers.begin(), best.customers.end(), 0);
  const auto consider = [&](std::optional<Fleet> fleet) {
    if (!fleet || fleet->capacity > kModest) return;
    for (int64_t& demand : fleet->demands) Lower(demand, fleet->capacity);
    if (RoutesNeeded(*fleet) > std::max(1.0, RoutesNeeded(best))) best = *std::move(fleet);
  };
  for (const Routes::Quantity& quantity : routes.quantities) {
    if (std::ssize(quantity.at) < routes.size()) continue;
    const RisingQuantity rising(graph, routes, quantity, 1, tabulator, meter);
    const RisingQuantity falling(graph, routes, quantity, -1, tabulator, meter);
    for (const bool leaving_first : {true, false}) {
      consider(rising.AsFleet(leaving_first));
      consider(falling.AsFleet(leaving_first));
    }
    // A quantity that stays the same, such as a vehicle's number, puts a whole route in one bin.
    if (rising.customers() != falling.customers() || !rising.NeverFalls() || !falling.NeverFalls())
      continue;
    for (const Dimension& dimension : FindDimensions(structure)) {
      Fleet fleet = {rising.customers(), {}, std::max<int64_t>(dimension.LargestCapacity(), 1)};
      for (const int i : fleet.customers) {
        const Node bin = quantity.at[i];
        fleet.demands.push_back(graph[bin].kind == Kind::kVariable ? dimension.SizeOf(graph, bin)
                                                                   : 0);
      }
      std::vector<Node> bins;
      bins.reserve(fleet.customers.size());
      for (const int i : fleet.customers) bins.push_back(quantity.at[i]);
      std::ranges::sort(bins);
      if (std::ranges::adjacent_find(bins) == bins.end()) consider(std::move(fleet));
    }
  }
  return best;
}

}  // namespace trailbound::internal::expr
