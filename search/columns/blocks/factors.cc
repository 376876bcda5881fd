#include "search/columns/blocks/factors.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <variant>

#include "model/evaluate.h"
#include "model/structure/lists.h"

namespace trailbound::internal {
namespace {

// The positions, by layer.
std::vector<int> ReadingOrder(std::span<const int> layers, LayerFactor& factor) {
  std::vector<int> order(layers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return layers[i]; });
  for (const int i : order) factor.layers.push_back(layers[i]);
  return order;
}

// A state is a slice of the table, and equal slices are one state.
class TableFactor final : public LayerFactor {
 public:
  TableFactor(const Table& table, std::span<const int> own_layers, Cost top) {
    const std::vector<int> order = ReadingOrder(own_layers, *this);
    for (const int i : order) sizes_.push_back(table.sizes()[i]);
    std::vector<int64_t> cells;
    Assignment read(order.size());
    Assignment tuple(order.size());
    do {
      for (size_t k = 0; k < order.size(); ++k) tuple[order[k]] = read[k];
      cells.push_back(std::min(table.At(tuple), top));
    } while (NextTuple(sizes_, read));

    next_.resize(order.size());
    for (size_t k = order.size(); k-- > 0;) {
      std::map<std::vector<int64_t>, int64_t> states;
      std::vector<int64_t> above;
      for (auto row = cells.begin(); row != cells.end(); row += sizes_[k]) {
        const auto [entry, is_new] = states.try_emplace({row, row + sizes_[k]}, states.size());
        if (is_new) next_[k].insert(next_[k].end(), row, row + sizes_[k]);
        above.push_back(entry->second);
      }
      cells = std::move(above);
    }
  }

  void Read(int k, int64_t state, ValueIndex a, std::vector<Exit>& exits) const override {
    const int64_t cell = next_[k][state * sizes_[k] + a];
    exits.push_back(k + 1 < layers.size() ? Exit{cell, 0} : Exit{0, cell});
  }

 private:
  std::vector<int> sizes_;
  std::vector<std::vector<int64_t>> next_;  // A state, or at the last layer a cost.
};

class AutomatonFactor final : public LayerFactor {
 public:
  AutomatonFactor(const Function& function, std::span<const int> own_layers, Cost top)
      : function_(function), form_(std::get<Automaton>(function.form)), top_(top) {
    layers.assign(own_layers.begin(), own_layers.end());
    leaving_ = Lists<Automaton::Arc>(form_.num_states(), [&](auto add) {
      for (const Automaton::Arc& arc : form_.arcs) add(arc.from, arc);
    });
  }

  void Read(int k, int64_t state, ValueIndex a, std::vector<Exit>& exits) const override {
    if (k > 0) return Leave(k, state, 0, a, exits);
    for (int q = 0; q < form_.num_states(); ++q) {
      if (form_.start_costs[q] < top_) Leave(0, q, form_.start_costs[q], a, exits);
    }
  }

 private:
  void Leave(int k, int64_t state, Cost paid, ValueIndex a, std::vector<Exit>& exits) const {
    const Symbol symbol = function_.SymbolAt(k, a);
    const bool is_last = k + 1 == layers.size();
    for (const Automaton::Arc& arc : leaving_[state]) {
      const Cost cost = paid + arc.cost + (arc.symbol == symbol ? 0 : form_.substitution) +
                        (is_last ? form_.final_costs[arc.to] : 0);
      if (cost < top_) exits.push_back({is_last ? 0 : arc.to, cost});
    }
  }

  const Function& function_;
  const Automaton& form_;
  Cost top_;
  Lists<Automaton::Arc> leaving_;
};

// A state is the sum so far.
class LinearFactor final : public LayerFactor {
 public:
  LinearFactor(const LinearSystem& linear, int t, std::span<const int> own_layers)
      : linear_(linear), t_(t), order_(ReadingOrder(own_layers, *this)) {}

  void Read(int k, int64_t state, ValueIndex a, std::vector<Exit>& exits) const override {
    const int64_t sum = state + linear_.Coefficient(linear_.parts(t_)[order_[k]], a);
    exits.push_back(k + 1 < layers.size() ? Exit{sum, 0} : Exit{0, linear_[t_].goal.Penalty(sum)});
  }

 private:
  const LinearSystem& linear_;
  int t_;
  std::vector<int> order_;
};

}  // namespace

std::unique_ptr<LayerFactor> MakeLayerFactor(const Function& function, std::span<const int> layers,
                                             std::span<const int> sizes, Cost top, Meter& meter) {
  constexpr int64_t kMostTuples = 1 << 15;
  constexpr int64_t kMostComputedTuples = 1 << 12;
  constexpr int64_t kWorkPerComputedTuple = 60;
  if (const Table* table = function.table();
      table != nullptr && NumTuples(table->sizes()) <= kMostTuples) {
    return std::make_unique<TableFactor>(*table, layers, top);
  }
  const auto* const form = std::get_if<Automaton>(&function.form);
  if (form != nullptr && form->insertion_or_deletion >= top && std::ranges::is_sorted(layers))
    return std::make_unique<AutomatonFactor>(function, layers, top);
  if (NumTuples(sizes) > kMostComputedTuples) return nullptr;
  meter.Charge(kWorkPerComputedTuple * NumTuples(sizes));
  return std::make_unique<TableFactor>(*Tabulate(function, sizes), layers, top);
}

std::unique_ptr<LayerFactor> MakeLayerFactor(const LinearSystem& linear, int t,
                                             std::span<const int> layers) {
  return std::make_unique<LinearFactor>(linear, t, layers);
}

}  // namespace trailbound::internal
