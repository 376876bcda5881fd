#include "search/relaxations/loads.h"

#include <algorithm>

#include "search/relaxations/relaxation.h"

namespace trailbound::internal::expr {
namespace {

// Reads sign * sum <= most. The terms that are no items leave as much room as they can.
std::optional<Load> AsLoad(const Graph& graph, const LinearSum& sum, int sign, int64_t most) {
  Load load;
  Wide room = most - sign * sum.constant;
  std::vector<Term> others;
  for (const auto& [node, coefficient] : sum.terms) {
    const int64_t size = sign * coefficient;
    if (Magnitude(size) > kModest) return std::nullopt;
    const auto choice = size > 0 ? AsChoice(graph, node) : std::nullopt;
    if (choice && (load.items.empty() || choice->second == load.bin)) {
      load.bin = choice->second;
      load.items.push_back({choice->first, size});
    } else {
      others.push_back({node, size});
    }
  }
  room -= LeastOf(graph, others);
  if (load.items.size() < 2 || room < 0 || room > kModest) return std::nullopt;
  load.capacity = static_cast<int64_t>(room);
  const int64_t smallest = std::ranges::min(load.items, {}, &Term::coefficient).coefficient;
  for (const auto& [node, size] : others) {
    const Entry& entry = graph[node];
    if (entry.low == 0 && entry.high == 1 && size < 0 && room + size < smallest) load.opener = node;
  }
  std::ranges::sort(load.items, {}, &Term::node);
  return load;
}

}  // namespace

std::optional<std::pair<Node, int64_t>> AsChoice(const Graph& graph, Node node) {
  const Entry& entry = graph[node];
  if (entry.kind == Kind::kVariable && entry.is_condition()) return std::pair(node, 1);
  if (entry.kind != Kind::kWithin || entry.numbers.front() != entry.numbers.back() ||
      graph[entry.operands[0]].kind != Kind::kVariable) {
    return std::nullopt;
  }
  return std::pair(entry.operands[0], entry.numbers[0]);
}

int64_t Dimension::SizeOf(const Graph& graph, Node item) const {
  const Numbering& bins = graph.NumbersOf(item);
  int64_t size = kModest;
  for (ValueIndex a = 0; a < bins.size; ++a) {
    const auto load = loads.find(bins[a]);
    if (load == loads.end()) return 0;
    const auto term = std::ranges::lower_bound(load->second.items, item, {}, &Term::node);
    if (term == load->second.items.end() || term->node != item) return 0;
    size = std::min(size, term->coefficient);
  }
  return size;
}

int64_t Dimension::LargestCapacity() const {
  int64_t largest = 0;
  for (const auto& [bin, load] : loads) largest = std::max(largest, load.capacity);
  return largest;
}

std::vector<Dimension> FindDimensions(Structure& structure) {
  constexpr size_t kMostDimensions = 8;
  constexpr int64_t kMostTermsInAll = 4'000'000;
  const Graph& graph = structure.graph();
  std::vector<Dimension> dimensions(kMostDimensions);
  int64_t terms_left = kMostTermsInAll;
  for (const Node condition : structure.required()) {
    const std::optional<RangeTest> test = AsRangeTest(graph, condition);
    if (!test || graph[test->sum].kind != Kind::kSum) continue;
    const std::optional<LinearSum> sum = Linearized(graph, {{test->sum}}, terms_left);
    if (!sum) break;
    terms_left -= std::ssize(sum->terms);
    if (Magnitude(sum->constant) > kModest) continue;
    for (const int sign : {1, -1}) {
      const int64_t most = sign > 0 ? test->high : -test->low;
      std::optional<Load> load = most < kBeyond ? AsLoad(graph, *sum, sign, most) : std::nullopt;
      if (!load) continue;
      const auto lacks_it = [&](const Dimension& own) { return !own.loads.contains(load->bin); };
      const auto first = std::ranges::find_if(dimensions, lacks_it);
      if (first == dimensions.end()) continue;
      Load& place = first->loads[load->bin];
      place = *std::move(load);
    }
  }
  std::erase_if(dimensions, [](const Dimension& dimension) { return dimension.loads.size() < 2; });
  return dimensions;
}

}  // namespace trailbound::internal::expr
