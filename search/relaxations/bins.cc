// Give each item any worth. No bin holds more than its best knapsack is worth, and the bins in use
// hold the worth of all items, which bounds what they cost. The sizes are the first worths tried.
// The best are the duals of Gilmore and Gomory's LP, in which identical items are one column, and
// each packing of a bin that a knapsack finds is a row.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

#include "lp/simplex/simplex.h"
#include "search/relaxations/loads.h"
#include "search/relaxations/relaxation.h"
#include "search/relaxations/relaxations.h"

namespace trailbound::internal::expr {
namespace {

struct Packing {
  struct Items {
    int64_t size = 0;
    int64_t count = 0;
  };
  struct Bin {
    int64_t capacity = 0;
    Cost cost = 0;  // Of holding any item.
  };

  std::vector<Items> items;  // By rising size.
  std::vector<Bin> bins;
  Cost counted = 0;  // What the terms' bounds already count of the bins' costs.
};

// The terms that say that any of some variables takes one value, by that value.
std::multimap<int64_t, Term> FindUses(const Graph& graph, std::span<const Term> terms) {
  std::multimap<int64_t, Term> uses;
  for (const Term& term : terms) {
    if (term.coefficient < 0 || graph[term.node].kind != Kind::kWithin) continue;
    const auto choice = AsChoice(graph, DisjunctsOf(graph, term.node)[0]);
    if (choice && graph[term.node].low == 0) uses.emplace(choice->second, term);
  }
  return uses;
}

bool HoldsWhereUsed(const Graph& graph, Node condition, const Load& load) {
  std::set<std::pair<Node, int64_t>> choices;
  for (const Node way : DisjunctsOf(graph, condition)) {
    if (const auto choice = AsChoice(graph, way)) choices.insert(*choice);
  }
  return std::ranges::all_of(load.items, [&](const Term& item) {
    return choices.contains({item.node, load.bin});
  });
}

// What using each bin costs by terms of its own. No term serves two bins.
std::vector<Cost> OwnCosts(const Graph& graph, std::span<const Term> terms,
                           const Dimension& dimension) {
  const std::multimap<int64_t, Term> uses = FindUses(graph, terms);
  std::set<Node> taken;
  std::vector<Cost> costs;
  for (const auto& [bin, load] : dimension.loads) {
    Cost& cost = costs.emplace_back();
    const auto take = [&](const Term& term) {
      if (term.coefficient > 0 && taken.insert(term.node).second) cost += term.coefficient;
    };
    for (auto [use, end] = uses.equal_range(bin); use != end; ++use) {
      if (HoldsWhereUsed(graph, use->second.node, load)) take(use->second);
    }
    if (!load.opener) continue;
    const auto term = std::ranges::lower_bound(terms, *load.opener, {}, &Term::node);
    if (term != terms.end() && term->node == *load.opener) take(*term);
  }
  return costs;
}

std::optional<Packing> AsPacking(Structure& structure, const Dimension& dimension) {
  const Graph& graph = structure.graph();
  const std::vector<Term>& terms = structure.objective().terms;
  std::vector<Term> items = dimension.loads.begin()->second.items;
  Packing packing;
  std::vector<Cost> costs = OwnCosts(graph, terms, dimension);
  // A count of the items' distinct values charges every bin alike.
  const auto count = std::ranges::find_if(terms, [&](const Term& term) {
    return graph[term.node].kind == Kind::kDistinct && term.coefficient > 0 &&
           std::ranges::binary_search(graph[term.node].operands, items[0].node);
  });
  if (count != terms.end()) {
    for (Cost& cost : costs) cost += count->coefficient;
    packing.counted = count->coefficient * graph[count->node].low;
  }
  std::set<Node> variables;
  for (const auto& [bin, load] : dimension.loads) {
    packing.bins.push_back({load.capacity, costs[packing.bins.size()]});
    for (const Term& item : load.items) variables.insert(item.node);
  }
  std::map<int64_t, int64_t> counts;
  for (const Node item : variables) {
    if (count != terms.end() && !std::ranges::binary_search(graph[count->node].operands, item))
      continue;
    if (const int64_t size = dimension.SizeOf(graph, item); size > 0) ++counts[size];
  }
  for (const auto& [size, times] : counts) packing.items.push_back({size, times});
  if (packing.items.empty() || std::ranges::max(costs) == 0) return std::nullopt;
  return packing;
}

std::vector<Packing> FindPackings(Structure& structure) {
  std::vector<Packing> packings;
  for (const Dimension& dimension : FindDimensions(structure)) {
    if (std::optional<Packing> packing = AsPacking(structure, dimension))
      packings.push_back(*std::move(packing));
  }
  return packings;
}

// The least cost of bins that hold `needed` in all, where each holds at most its `capacity`. They
// are at least as many as if the largest were taken, and cost at least as much as if part of one
// could be.
Cost LeastCostToHold(std::vector<Packing::Bin> bins, Wide needed) {
  std::erase_if(bins, [&](const Packing::Bin& bin) {
    if (bin.cost == 0) needed -= bin.capacity;
    return bin.cost == 0 || bin.capacity == 0;
  });
  std::ranges::sort(bins, std::greater(), &Packing::Bin::capacity);
  size_t count = 0;
  for (Wide left = needed; left > 0 && count < bins.size();) left -= bins[count++].capacity;
  std::ranges::sort(bins, {}, &Packing::Bin::cost);
  Cost by_count = 0;
  for (size_t b = 0; b < count; ++b) by_count += bins[b].cost;

  std::ranges::sort(bins, [](const Packing::Bin& a, const Packing::Bin& b) {
    return Wide{a.cost} * b.capacity < Wide{b.cost} * a.capacity;
  });
  Cost by_parts = 0;
  for (const auto [capacity, cost] : bins) {
    const Wide part = std::clamp<Wide>(needed, 0, capacity);
    by_parts += static_cast<Cost>((part * cost + capacity - 1) / capacity);
    needed -= part;
  }
  return std::max(by_count, by_parts);
}

// The packings of one bin that no other beats in both size and worth (Nemhauser and Ullmann).
class Knapsack {
 public:
  struct State {
    int64_t size = 0;
    int64_t worth = 0;
    int last = -1;  // Its last step.
  };

  // False if that takes too much, or the meter stops.
  bool Solve(const std::vector<Packing::Items>& items, const std::vector<int64_t>& worths,
             int64_t capacity, Meter& meter) {
    constexpr size_t kMostSteps = 2'000'000;
    constexpr int64_t kWorkPerState = 8;
    front_ = {State()};
    steps_.clear();
    for (int kind = 0; kind < std::ssize(items); ++kind) {
      int64_t left =
          worths[kind] > 0 ? std::min(items[kind].count, capacity / items[kind].size) : 0;
      for (int64_t count = 1; left > 0; left -= count, count = std::min(2 * count, left)) {
        Extend({kind, count}, count * items[kind].size, count * worths[kind], capacity);
        meter.Charge(kWorkPerState * std::ssize(front_));
        if (steps_.size() > kMostSteps || meter.Stopped()) return false;
      }
    }
    return true;
  }

  // By rising size, and so by rising worth.
  const std::vector<State>& front() const { return front_; }
  int64_t WorthWithin(int64_t capacity) const {
    return std::prev(std::ranges::upper_bound(front_, capacity, {}, &State::size))->worth;
  }
  // How many of each kind.
  std::vector<LpTerm> ContentsOf(const State& state) const {
    std::vector<LpTerm> contents;
    for (int s = state.last; s >= 0; s = steps_[s].second) contents.push_back(steps_[s].first);
    return contents;
  }

 private:
  void Extend(LpTerm added, int64_t size, int64_t worth, int64_t capacity) {
    front_.swap(old_);
    front_.clear();
    const auto gains = [&](int64_t total) { return front_.empty() || total > front_.back().worth; };
    auto plain = old_.begin();
    for (const State& base : old_) {
      if (base.size + size > capacity) break;
      for (; plain != old_.end() && plain->size <= base.size + size; ++plain) {
        if (gains(plain->worth)) front_.push_back(*plain);
      }
      if (!gains(base.worth + worth)) continue;
      if (front_.back().size == base.size + size) front_.pop_back();
      front_.push_back({base.size + size, base.worth + worth, static_cast<int>(steps_.size())});
      steps_.emplace_back(added, base.last);
    }
    for (; plain != old_.end(); ++plain) {
      if (gains(plain->worth)) front_.push_back(*plain);
    }
  }

  std::vector<State> front_;
  std::vector<State> old_;
  std::vector<std::pair<LpTerm, int>> steps_;  // What was added, and the step before.
};

class BinBound final : public StatedRelaxation {
 public:
  BinBound(const Context& context, Structure& structure)
      : StatedRelaxation(context, structure), packings_(FindPackings(structure)) {
    for (const Packing& packing : packings_) {
      Wide total = 0;
      for (const auto [size, count] : packing.items) total += Wide{size} * count;
      Prove(LeastCostToHold(packing.bins, total) - packing.counted);
    }
  }

 private:
  static constexpr int64_t kWholeBin = 1 << 24;  // In units of worth.
  static constexpr size_t kMostSizes = 1000;

  bool Step() override {
    if (packings_.empty()) return false;
    if (packings_.back().items.size() <= kMostSizes && Round(packings_.back())) return true;
    simplex_.reset();
    packings_.pop_back();
    return true;
  }

  // Some best worths rise with the size, and saying so saves many rounds.
  void StartLp(const Packing& packing, int64_t capacity) {
    program_ = LinearProgram({});
    for (const auto [size, count] : packing.items) {
      const int kind = program_.AddColumn(-count, 1);
      const int64_t copies = std::clamp<int64_t>(capacity / size, 1, count);
      program_.AddRow({{kind, copies}}, {.high = 1});
      if (kind > 0) program_.AddRow({{kind - 1, 1}, {kind, -1}}, {.high = 0});
    }
    simplex_ = MakeSimplex(program_, meter_);
  }

  bool Round(const Packing& packing) {
    constexpr int kMostRows = 4000;
    constexpr int kRowsPerRound = 4;
    constexpr int64_t kOverfull = kWholeBin + kWholeBin / 100'000;
    const int64_t capacity = std::ranges::max(packing.bins, {}, &Packing::Bin::capacity).capacity;
    if (simplex_ == nullptr) StartLp(packing, capacity);
    if (simplex_->Solve({}) != LpStatus::kOptimal) return false;
    std::vector<double> values;
    simplex_->GetValues(values);
    std::vector<int64_t> worths;
    Wide total = 0;
    for (size_t kind = 0; kind < values.size(); ++kind) {
      worths.push_back(static_cast<int64_t>(std::clamp(values[kind], 0.0, 1.0) * kWholeBin));
      total += Wide{worths.back()} * packing.items[kind].count;
    }
    if (!knapsack_.Solve(packing.items, worths, capacity, meter_)) return false;

    std::vector<Packing::Bin> bins = packing.bins;
    for (Packing::Bin& bin : bins) bin.capacity = knapsack_.WorthWithin(bin.capacity);
    Prove(LeastCostToHold(bins, total) - packing.counted);
    const int64_t best = knapsack_.front().back().worth;
    if (best <= kOverfull || program_.num_rows() >= kMostRows) return false;
    // Further rows only lower the total, so this is the most that it can still come to.
    for (Packing::Bin& bin : bins) bin.capacity = Wide{bin.capacity} * kWholeBin / best;
    if (LeastCostToHold(bins, total) - packing.counted <= known()) return false;

    auto state = knapsack_.front().rbegin();
    for (int added = 0; added < kRowsPerRound && state->worth > kOverfull; ++added, ++state) {
      program_.AddRow(knapsack_.ContentsOf(*state), {.high = 1});
    }
    simplex_->AddRows(program_);
    return true;
  }

  std::vector<Packing> packings_;  // The last is in hand.
  LinearProgram program_{{}};
  std::unique_ptr<MatrixSimplex> simplex_;
  Knapsack knapsack_;
};

}  // namespace
}  // namespace trailbound::internal::expr

namespace trailbound::internal {

Offer OfferBinBound(Structure& structure) {
  constexpr int64_t kWorkPerTerm = 300;
  const std::vector<expr::Packing> packings = expr::FindPackings(structure);
  if (packings.empty()) return {.why = "there are no bins whose use has a cost"};
  if (!expr::HasModestCosts(structure)) return expr::TooCostly();
  return {true, kWorkPerTerm * structure.graph().size(), "items go into bins that have a cost"};
}

std::unique_ptr<Method> MakeBinBound(const Context& context, Structure& structure) {
  return std::make_unique<expr::BinBound>(context, structure);
}

}  // namespace trailbound::internal
