#include "propagators/network/linear/row_graph.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace trailbound::internal {
namespace {

// The partial sum of a row that has paid all that it will.
constexpr int64_t kPaid = INT64_MIN;

// Gives equal lists one number.
class ListNumbers {
 public:
  int NumberOf(const std::vector<int64_t>& list) {
    const auto [entry, added] = numbers_.try_emplace(list, size());
    if (added) lists_.push_back(&entry->first);
    return entry->second;
  }
  int size() const { return static_cast<int>(lists_.size()); }
  const std::vector<int64_t>& operator[](int number) const { return *lists_[number]; }

 private:
  std::map<std::vector<int64_t>, int> numbers_;
  std::vector<const std::vector<int64_t>*> lists_;
};

// A row that is under way.
struct OpenRow {
  // Returns the cost that has become certain, and takes it out of `sum`.
  Cost Pay(int64_t& sum) const {
    const Cost certain = row->LeastPenalty(sum, sum + rest);
    if (certain == row->MostPenalty(sum, sum + rest)) {
      sum = kPaid;
      return certain;
    }
    const Row& range = row->under;
    if (range.shape != Row::Shape::kLinear || range.low > range.high) return 0;
    sum = std::clamp(sum, range.low - rest, range.high);
    return certain;
  }

  const DenseRow* row;
  int64_t rest;   // The most that the positions to come can add.
  int next = 0;   // Of the row's positions.
  int slot = -1;  // Of its sum in the states before this layer.
};

class RowGraphBuilder {
 public:
  RowGraphBuilder(Cost top, int64_t max_work) : top_(top), work_left_(max_work) {
    states_.NumberOf({});
    graph_.start_costs = {0};
  }

  void Open(const DenseRow& row) {
    if (row.arity() > 0) {
      open_.push_back({.row = &row, .rest = row.largest_sum});
    } else {
      graph_.start_costs[0] = SaturatingAdd(graph_.start_costs[0], row.Penalty(0));
    }
  }

  bool AddLayer(int position, int size, int64_t max_arcs) {
    work_left_ -= size * std::ssize(open_);
    if (work_left_ < 0) return false;
    const ListNumbers labels = ReadLabels(position, size);
    const int64_t num_arcs = int64_t{states_.size()} * labels.size();
    work_left_ -= num_arcs * (kWorkPerArc + std::ssize(open_));
    if (num_arcs > max_arcs || work_left_ < 0) return false;

    LayeredGraph::Layer& layer = graph_.layers.emplace_back();
    ListNumbers targets;
    for (int q = 0; q < states_.size(); ++q) {
      for (int label = 0; label < labels.size(); ++label) {
        const Cost cost = Follow(states_[q], labels[label]);
        if (cost < top_) layer.arcs.push_back({q, label + 1, targets.NumberOf(target_), cost});
      }
    }
    layer.num_labels = labels.size() + 1;
    layer.num_targets = targets.size();
    states_ = std::move(targets);
    std::erase_if(open_, [](const OpenRow& open) { return open.rest == 0; });
    for (int k = 0; k < open_.size(); ++k) open_[k].slot = k;
    return true;
  }

  LayeredGraph Finish() {
    graph_.final_costs.assign(states_.size(), 0);
    return std::move(graph_);
  }

  static constexpr int64_t kWorkPerArc = 16;  // Besides one for each open row.

 private:
  // A label is what a value adds to each open row.
  ListNumbers ReadLabels(int position, int size) {
    std::vector<const std::vector<int64_t>*> columns;
    for (OpenRow& open : open_) {
      const bool reads = open.row->positions[open.next] == position;
      columns.push_back(reads ? &open.row->coefficients[open.next++] : nullptr);
      if (reads) open.rest -= std::ranges::max(*columns.back());
    }
    ListNumbers labels;
    std::vector<int64_t> label(open_.size());
    for (ValueIndex a = 0; a < size; ++a) {
      for (size_t k = 0; k < open_.size(); ++k) label[k] = columns[k] ? (*columns[k])[a] : 0;
      graph_.labels.push_back(labels.NumberOf(label) + 1);
    }
    return labels;
  }

  // Returns the arc's cost, and leaves its end in target_.
  Cost Follow(const std::vector<int64_t>& source, const std::vector<int64_t>& label) {
    target_.clear();
    Cost cost = 0;
    for (size_t k = 0; k < open_.size(); ++k) {
      const OpenRow& open = open_[k];
      int64_t sum = open.slot < 0 ? 0 : source[open.slot];
      if (sum != kPaid) {
        sum += label[k];
        if (open.row->LeastPenalty(sum, sum + open.rest) >= top_) return kForbidden;
        cost = SaturatingAdd(cost, open.Pay(sum));
      }
      if (open.rest > 0) target_.push_back(sum);
    }
    return cost;
  }

  Cost top_;
  int64_t work_left_;
  LayeredGraph graph_;
  std::vector<OpenRow> open_;
  ListNumbers states_;
  std::vector<int64_t> target_;
};

}  // namespace

std::optional<LayeredGraph> RowGraph(std::span<const DenseRow> rows, std::span<const int> positions,
                                     std::span<const int> sizes, Cost top, int64_t max_arcs) {
  const auto start_of = [](const DenseRow* row) {
    return row->arity() > 0 ? row->positions[0] : 0;
  };
  std::vector<const DenseRow*> waiting;
  for (const DenseRow& row : rows) waiting.push_back(&row);
  std::stable_sort(waiting.begin(), waiting.end(),
                   [&](const DenseRow* a, const DenseRow* b) { return start_of(a) < start_of(b); });

  RowGraphBuilder builder(top, max_arcs * (RowGraphBuilder::kWorkPerArc + 4));
  // A limit on each layer gives up early on sums whose states multiply.
  const int64_t max_layer_arcs = 4 * max_arcs / std::ssize(positions);
  auto next = waiting.begin();
  for (const int position : positions) {
    for (; next != waiting.end() && start_of(*next) <= position; ++next) builder.Open(**next);
    const int size = sizes[position];
    if (!builder.AddLayer(position, size, size + max_layer_arcs)) return std::nullopt;
  }
  return builder.Finish();
}

}  // namespace trailbound::internal
