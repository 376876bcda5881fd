#include "model/expressions/compounds.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "model/limits.h"

namespace trailbound::internal::expr {
namespace {

// A table is a lookup if that has no more cells than this, or than so many for each number listed.
constexpr int64_t kFewCells = 1 << 10;
constexpr int64_t kCellsPerNumber = 16;

// `value_of(r)` where the items are row r, and `otherwise` where they are none.
template <typename ValueOf>
Node ByRow(Graph& graph, const std::vector<Node>& items, std::span<const int64_t> rows,
           ValueOf value_of, int64_t otherwise) {
  std::vector<Term> strides;
  Wide first = 0;
  int64_t cells = 1;
  const int64_t most_cells = std::max(kFewCells, kCellsPerNumber * std::ssize(rows));
  for (const Node item : items) {
    if (cells > most_cells) break;
    strides.push_back({item, cells});
    first += Wide{cells} * graph[item].low;
    cells = Clamped(Wide{cells} * (graph[item].high - graph[item].low + 1));
  }
  const bool is_dense = cells <= most_cells && std::ranges::all_of(items, [&](Node item) {
                          return Magnitude(graph[item].low) * cells <= kMaxNumber;
                        });

  std::vector<int64_t> entries(is_dense ? cells : 0, otherwise);
  std::set<Node> seen;
  std::vector<Term> matches;
  for (int64_t r = 0; r * std::ssize(items) < std::ssize(rows); ++r) {
    const std::span<const int64_t> row = rows.subspan(r * items.size(), items.size());
    const auto is_within = [&](int64_t number, Node item) {
      return number >= graph[item].low && number <= graph[item].high;
    };
    if (!std::ranges::equal(row, items, is_within)) continue;
    if (is_dense) {
      Wide cell = -first;
      for (size_t i = 0; i < row.size(); ++i) cell += Wide{strides[i].coefficient} * row[i];
      if (entries[Clamped(cell)] == otherwise) entries[Clamped(cell)] = value_of(r);
      continue;
    }
    std::vector<Node> equalities;
    equalities.reserve(row.size());
    for (size_t i = 0; i < row.size(); ++i) {
      equalities.push_back(graph.Between(items[i], row[i], row[i]));
    }
    const Node match = graph.All(equalities);
    if (seen.insert(match).second) matches.push_back({match, value_of(r) - otherwise});
  }
  if (!is_dense) return graph.Sum(std::move(matches), otherwise);
  return graph.Lookup(graph.Sum(std::move(strides), -first), graph.Share(std::move(entries)));
}

Interval HullOfAll(const Graph& graph, const std::vector<Node>& nodes) {
  Interval hull = {kBeyond, -kBeyond};
  for (const Node node : nodes) {
    hull = {std::min(hull.low, graph[node].low), std::max(hull.high, graph[node].high)};
  }
  return hull;
}

// Counts the rows that differ from all before them.
Node CountNewRows(Graph& graph, const std::vector<std::vector<Node>>& columns) {
  std::vector<Term> terms;
  for (size_t row = 0; row < columns[0].size(); ++row) {
    std::vector<Node> repeats;
    for (size_t earlier = 0; earlier < row; ++earlier) {
      std::vector<Node> equalities;
      equalities.reserve(columns.size());
      for (const auto& column : columns) {
        equalities.push_back(graph.Equal(column[row], column[earlier]));
      }
      repeats.push_back(graph.All(equalities));
    }
    terms.push_back({graph.Not(graph.Any(repeats))});
  }
  return graph.Sum(std::move(terms));
}

}  // namespace

Node IsRow(Graph& graph, const std::vector<Node>& items, std::span<const int64_t> rows) {
  const Node matches = ByRow(
      graph, items, rows, [](int64_t) { return 1; }, 0);
  return graph.Between(matches, 1, kBeyond);
}

Node WhichRow(Graph& graph, const std::vector<Node>& items, std::span<const int64_t> rows) {
  return ByRow(
      graph, items, rows, [](int64_t r) { return r; }, std::ssize(rows) / std::ssize(items));
}

// After each letter, a condition for each state: that some path has led there.
Node Accepts(Graph& graph, const Acceptor& acceptor, const std::vector<Node>& word) {
  std::map<int64_t, std::map<int64_t, IntervalSet>> letters;  // By the states that they join.
  for (const auto& [from, letter, to] : acceptor.moves) {
    letters[from][to].push_back({Clamped(letter), Clamped(letter)});
  }
  std::map<int64_t, Node> reached = {{acceptor.start, graph.Constant(1)}};
  for (const Node item : word) {
    std::map<int64_t, std::vector<Node>> ways;
    for (const auto& [from, is_there] : reached) {
      for (const auto& [to, set] : letters[from]) {
        const Node reads = graph.Within(item, set);
        if (graph[reads].high == 1) ways[to].push_back(graph.All({is_there, reads}));
      }
    }
    reached.clear();
    for (const auto& [to, any] : ways) reached[to] = graph.Any(any);
  }
  std::vector<Node> ends;
  for (const int64_t state : acceptor.finals) {
    if (const auto found = reached.find(state); found != reached.end()) {
      ends.push_back(found->second);
    }
  }
  return graph.Any(ends);
}

// A row is one number, with a digit for each column, as long as that fits.
Node DistinctRows(Graph& graph, const std::vector<std::vector<Node>>& columns) {
  if (columns[0].empty()) return graph.Constant(0);
  std::vector<std::vector<Term>> digits(columns[0].size());
  Wide stride = 1;
  Wide reach = 0;
  for (size_t c = columns.size(); c-- > 0;) {
    const Interval hull = HullOfAll(graph, columns[c]);
    reach += stride * std::max<int64_t>({-hull.low, hull.high, 1});
    if (reach > kMaxNumber) return CountNewRows(graph, columns);
    for (size_t row = 0; row < digits.size(); ++row) {
      digits[row].push_back({columns[c][row], Clamped(stride)});
    }
    stride *= hull.high - hull.low + 1;
  }
  std::vector<Node> rows;
  rows.reserve(digits.size());
  for (std::vector<Term>& row : digits) rows.push_back(graph.Sum(std::move(row)));
  return graph.Distinct(std::move(rows));
}

std::vector<Node> SetApart(Graph& graph, std::vector<Node> items, const IntervalSet& free) {
  int64_t unused = HullOfAll(graph, items).high;
  for (Node& item : items) {
    item = graph.Element(graph.Within(item, free), {item, graph.Constant(++unused)});
  }
  return items;
}

}  // namespace trailbound::internal::expr
