#include "search/columns/blocks/diagram.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace trailbound::internal {
namespace {

// Numbers lists of integers in the order first seen.
class ListNumbers {
 public:
  int size() const { return static_cast<int>(starts_.size()) - 1; }
  std::span<const int64_t> operator[](int number) const {
    return {items_.data() + starts_[number], items_.data() + starts_[number + 1]};
  }

  int NumberOf(std::span<const int64_t> list) {
    uint64_t key = 0;
    for (const int64_t item : list) key = (key ^ item) * 0x9e3779b97f4a7c15 + (key >> 29) + 1;
    for (;; ++key) {
      const auto [entry, is_new] = numbers_.try_emplace(key, size());
      if (is_new) {
        items_.insert(items_.end(), list.begin(), list.end());
        starts_.push_back(items_.size());
      }
      if (is_new || std::ranges::equal((*this)[entry->second], list)) return entry->second;
    }
  }

 private:
  absl::flat_hash_map<uint64_t, int> numbers_;
  std::vector<int64_t> items_;
  std::vector<size_t> starts_ = {0};
};

class DiagramMaker {
 public:
  DiagramMaker(const std::vector<std::unique_ptr<LayerFactor>>& factors, int num_layers, Cost top)
      : starting_(num_layers), top_(top) {
    for (const auto& factor : factors) starting_[factor->layers.front()].push_back({factor.get()});
    states_.NumberOf({});
  }

  // Returns the arcs that it added.
  int64_t AddLayer(const std::vector<int>& values, int64_t most_arcs) {
    layer_ = static_cast<int>(layers_.size());
    running_.insert(running_.end(), starting_[layer_].begin(), starting_[layer_].end());
    const ListNumbers states = std::exchange(states_, {});
    RawLayer& layer = layers_.emplace_back();
    for (int node = 0; node < states.size() && std::ssize(layer.arcs) <= most_arcs; ++node) {
      for (const int a : values) Extend(states[node], a, 0, 0);
      layer.ends.push_back(layer.arcs.size());
    }
    for (Running& running : running_)
      running.k += running.factor->layers[running.k] == layer_ ? 1 : 0;
    const int64_t work =
        std::ssize(values) * std::ssize(layer.ends) * (20 + 25 * std::ssize(running_));
    std::erase_if(running_, [](const Running& running) {
      return running.k == running.factor->layers.size();
    });
    work_ += work;
    return std::ssize(layer.arcs);
  }
  int64_t TakeWork() { return std::exchange(work_, 0); }

  // From the last layer up, drops the dead ends and merges the nodes with equal arcs.
  Diagram Finish() const {
    Diagram diagram = {.ends = std::vector<int>(layers_.size() + 1, 1), .first_arcs = {0, 0}};
    std::vector<int> below(1, 0);
    std::vector<Diagram::Arc> arcs;
    std::vector<int64_t> key;
    for (size_t layer = layers_.size(); layer-- > 0;) {
      ListNumbers futures;
      std::vector<int> here;
      size_t next = 0;
      for (const size_t end : layers_[layer].ends) {
        arcs.clear();
        key.clear();
        for (; next < end; ++next) {
          const Diagram::Arc& arc = layers_[layer].arcs[next];
          if (below[arc.to] < 0) continue;
          arcs.push_back({below[arc.to], arc.value, arc.cost});
          key.insert(key.end(), {int64_t{below[arc.to]} << 32 | arc.value, arc.cost});
        }
        const int known = futures.size();
        here.push_back(arcs.empty() ? -1 : diagram.ends[layer + 1] + futures.NumberOf(key));
        if (futures.size() == known) continue;
        diagram.arcs.insert(diagram.arcs.end(), arcs.begin(), arcs.end());
        diagram.first_arcs.push_back(static_cast<int>(diagram.arcs.size()));
      }
      diagram.ends[layer] = diagram.ends[layer + 1] + futures.size();
      below = std::move(here);
    }
    if (below[0] < 0) diagram.arcs.clear();
    return diagram;
  }

 private:
  struct Running {
    const LayerFactor* factor;
    int k = 0;  // How many of its layers have been read.
  };
  struct RawLayer {
    std::vector<Diagram::Arc> arcs;
    std::vector<size_t> ends;  // Of each node's arcs.
  };

  // Adds an arc for each way in which the running factors from the r-th on can read `a`.
  void Extend(std::span<const int64_t> state, int a, size_t r, Cost cost) {
    if (r == running_.size())
      return layers_.back().arcs.push_back({states_.NumberOf(next_), a, cost});
    const auto [factor, k] = running_[r];
    const int64_t own = r < state.size() ? state[r] : 0;
    const bool reads = factor->layers[k] == layer_;
    const bool goes_on = !reads || k + 1 < factor->layers.size();
    const size_t first = exits_.size();
    if (reads) {
      factor->Read(k, own, a, exits_);
    } else {
      exits_.push_back({own, 0});
    }
    for (size_t e = first; e < exits_.size(); ++e) {
      if (cost + exits_[e].cost >= top_) continue;
      if (goes_on) next_.push_back(exits_[e].state);
      Extend(state, a, r + 1, cost + exits_[e].cost);
      if (goes_on) next_.pop_back();
    }
    exits_.resize(first);
  }

  std::vector<std::vector<Running>> starting_;
  Cost top_;
  std::vector<Running> running_;  // A node's state has an entry for each that began earlier.
  std::vector<RawLayer> layers_;
  int layer_ = 0;
  ListNumbers states_;  // Of the nodes below the last layer.
  std::vector<int64_t> next_;
  std::vector<LayerFactor::Exit> exits_;
  int64_t work_ = 0;
};

}  // namespace

std::optional<Diagram> MakeDiagram(const std::vector<std::vector<int>>& values,
                                   const std::vector<std::unique_ptr<LayerFactor>>& factors,
                                   Cost top, int64_t most_arcs, Meter& meter) {
  constexpr int64_t kWidestLayer = 6000;
  DiagramMaker maker(factors, static_cast<int>(values.size()), top);
  for (const std::vector<int>& allowed : values) {
    const int64_t added = maker.AddLayer(allowed, kWidestLayer);
    most_arcs -= added;
    meter.Charge(1000 + 40 * added + maker.TakeWork());
    if (added > kWidestLayer || most_arcs < 0 || meter.Stopped()) return std::nullopt;
  }
  return maker.Finish();
}

}  // namespace trailbound::internal
