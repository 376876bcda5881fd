#include "search/graph/invariants/tabulator.h"

#include <algorithm>

#include "model/expressions/values.h"

namespace trailbound::internal::graph {
namespace {

using expr::Entry;
using expr::Kind;
using expr::Node;

// A variable's images are looked up by value. A sum's are only worth it if it has few.
constexpr int64_t kMostValuesOfVariable = 1 << 12;
constexpr int64_t kMostValuesOfOther = 1 << 8;
constexpr int64_t kMostSourceValues = 1 << 22;
constexpr int64_t kMostMatrixEntries = 1 << 22;
// In steps to compute a node from its source, or from its two sides.
constexpr int kLargestImage = 200;
constexpr int kLargestPair = 40;
constexpr int64_t kWorkPerEntry = 40;

int64_t NumValuesOf(const Entry& entry) { return entry.high - entry.low + 1; }

// A test of the source itself takes the time of its fewer points.
Image ImageOfTest(const expr::Graph& graph, Node test) {
  auto [source, set] = graph.TestOf(test);
  const Entry& entry = graph[source];
  int64_t inside = 0;
  for (const expr::Interval& part : set) inside += part.high - part.low + 1;
  const int64_t outside = NumValuesOf(entry) - inside;
  const bool usual = inside > outside || (inside == outside && set[0].low <= entry.low);
  std::vector<Image::Point> points;
  for (const expr::Interval& part : usual ? expr::Complement(set) : set) {
    for (int64_t v = std::max(part.low, entry.low); v <= std::min(part.high, entry.high); ++v) {
      points.push_back({v, usual ? 0 : 1});
    }
  }
  return {usual ? 1 : 0, std::move(points)};
}

}  // namespace

Tabulator::Tabulator(const expr::Graph& graph, std::span<const int> users, Wiring& wiring,
                     Meter& meter)
    : graph_(graph),
      wiring_(wiring),
      meter_(meter),
      sources_(graph.size(), -1),
      is_admitted_(graph.size()) {
  std::vector<int> sizes(graph.size());
  for (int i = 0; i < graph.size(); ++i) {
    if (users[i] == 0) continue;
    int source = -1;
    bool is_unary = true;
    for (const Node operand : graph[Node{i}].operands) {
      if (graph[operand].kind == Kind::kConstant) continue;
      const int below = static_cast<int>(operand);
      const int own = sources_[below] >= 0 ? sources_[below] : below;
      sizes[i] += sizes[below] + 1;
      is_unary = (source < 0 || source == own) && sizes[i] <= kLargestImage;
      source = own;
      if (!is_unary) break;
    }
    if (is_unary && source >= 0 && Admit(Node{source})) {
      sources_[i] = source;
    } else {
      sizes[i] = 0;
    }
  }
}

bool Tabulator::Admit(Node source) {
  if (is_admitted_[static_cast<int>(source)]) return true;
  const Entry& entry = graph_[source];
  const int64_t most = entry.kind == Kind::kVariable ? kMostValuesOfVariable : kMostValuesOfOther;
  if (NumValuesOf(entry) > most || num_source_values_ > kMostSourceValues) return false;
  num_source_values_ += NumValuesOf(entry);
  is_admitted_[static_cast<int>(source)] = true;
  return true;
}

std::optional<Node> Tabulator::SourceOf(Node node) const {
  const int source = sources_[static_cast<int>(node)];
  return source < 0 ? std::nullopt : std::optional(Node{source});
}

bool Tabulator::Describe(Node node, std::span<const Node> leaves, Shape& shape) const {
  constexpr size_t kLongest = 1 << 14;
  const Entry& entry = graph_[node];
  if (const auto leaf = std::ranges::find(leaves, node); leaf != leaves.end()) {
    shape.insert(shape.end(), {-1 - (leaf - leaves.begin()), entry.low, entry.high});
    return true;
  }
  shape.insert(shape.end(), {static_cast<int64_t>(entry.kind), std::ssize(entry.numbers),
                             std::ssize(entry.operands)});
  shape.insert(shape.end(), entry.numbers.begin(), entry.numbers.end());
  return shape.size() < kLongest && std::ranges::all_of(entry.operands, [&](Node operand) {
           return Describe(operand, leaves, shape);
         });
}

const Image* Tabulator::ImageOf(Node node) {
  const Node source{sources_[static_cast<int>(node)]};
  shape_.clear();
  const bool is_described = Describe(node, {&source, 1}, shape_);
  if (const auto known = images_.find(shape_); is_described && known != images_.end())
    return known->second;
  const Image* image = nullptr;
  if (graph_[node].kind == Kind::kWithin && graph_[node].operands[0] == source) {
    image = wiring_.Share(ImageOfTest(graph_, node));
  } else {
    expr::Cone cone(graph_, node, {&source, 1}, scratch_);
    std::vector<int64_t> results;
    for (int64_t v = graph_[source].low; v <= graph_[source].high; ++v)
      results.push_back(cone.At(v));
    image = wiring_.Share(Image::Of(graph_[source].low, results));
  }
  meter_.Charge(kWorkPerEntry * (std::ssize(image->points()) + 10));
  if (is_described) images_.emplace(shape_, image);
  return image;
}

// A side is the last node through which all paths to its variable go.
std::optional<std::array<Node, 2>> Tabulator::SidesOf(Node node) const {
  using Nodes = boost::container::small_vector<Node, 8>;
  Nodes variables;
  std::array<Nodes, 2> frontiers;
  const auto open = [&](Node user, Nodes& into) {
    for (const Node operand : graph_[user].operands) {
      if (graph_[operand].kind != Kind::kConstant && std::ranges::count(into, operand) == 0)
        into.push_back(operand);
    }
  };
  int steps = 0;
  for (Nodes waiting = {node}; !waiting.empty();) {
    const Node next = waiting.back();
    waiting.pop_back();
    const Node base = SourceOf(next).value_or(next);
    if (graph_[base].kind != Kind::kVariable) {
      if ((steps += static_cast<int>(graph_[next].operands.size())) > kLargestPair)
        return std::nullopt;
      open(next, waiting);
      continue;
    }
    const size_t side = std::ranges::find(variables, base) - variables.begin();
    if (side == 2) return std::nullopt;
    if (side == variables.size()) variables.push_back(base);
    if (std::ranges::count(frontiers[side], next) == 0) frontiers[side].push_back(next);
  }
  if (variables.size() < 2) return std::nullopt;
  for (Nodes& frontier : frontiers) {
    while (frontier.size() > 1) {
      const auto last = std::ranges::max_element(frontier);
      const Node user = *last;
      frontier.erase(last);
      open(user, frontier);
    }
  }
  const size_t first = variables[0] < variables[1] ? 0 : 1;
  return std::array{frontiers[first][0], frontiers[1 - first][0]};
}

std::optional<Tabulator::Pair> Tabulator::AsPair(Node node, int64_t most_entries,
                                                 std::optional<expr::Interval> range) {
  const std::optional<std::array<Node, 2>> sides = SidesOf(node);
  if (!sides) return std::nullopt;
  const Entry& first = graph_[(*sides)[0]];
  const Entry& second = graph_[(*sides)[1]];
  // A sum takes a condition more cheaply than a matrix does.
  if (std::min(NumValuesOf(first), NumValuesOf(second)) <= 2 ||
      Wide{NumValuesOf(first)} * NumValuesOf(second) > most_entries) {
    return std::nullopt;
  }
  shape_.clear();
  if (!Describe(node, *sides, shape_)) return std::nullopt;
  if (range) shape_.insert(shape_.end(), {range->low, range->high});
  if (const auto known = matrices_.find(shape_); known != matrices_.end())
    return Pair{*sides, known->second};
  if (wiring_.num_matrix_entries() > kMostMatrixEntries) return std::nullopt;

  expr::Cone cone(graph_, node, *sides, scratch_);
  std::vector<double> entries;
  for (std::array<int64_t, 2> at = {first.low}; at[0] <= first.high; ++at[0]) {
    for (at[1] = second.low; at[1] <= second.high; ++at[1]) {
      const int64_t value = cone.At(at);
      entries.push_back(static_cast<double>(
          range ? std::max({range->low - value, value - range->high, int64_t{0}}) : value));
    }
  }
  meter_.Charge(kWorkPerEntry * std::ssize(entries));
  const Matrix* const matrix =
      wiring_.Share(static_cast<int>(NumValuesOf(second)), std::move(entries));
  matrices_.emplace(shape_, matrix);
  return Pair{*sides, matrix};
}

}  // namespace trailbound::internal::graph
