#include "model/rewrite/cells.h"

#include <algorithm>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

// Calls visit(place) for each value that the test accepts, until it returns false.
template <typename Visit>
bool ForEachPlace(const Graph& graph, const Entry& test, Visit visit) {
  const int64_t low = graph[test.operands[0]].low;
  for (size_t k = 0; k < test.numbers.size(); k += 2) {
    for (int64_t v = test.numbers[k]; v <= test.numbers[k + 1]; ++v) {
      if (!visit(v - low)) return false;
    }
  }
  return true;
}

class FamilyFinder {
 public:
  FamilyFinder(const Draft& draft, const std::vector<Cell>& cells, bool shares)
      : draft_(draft), graph_(draft.graph()), cells_(cells), shares_(shares) {}

  std::vector<Family> Run() {
    std::vector<int> order(cells_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](int c) { return cells_[c].size(); });
    for (const int c : order) Place(c);
    return std::move(families_);
  }

 private:
  // Rows that overlap, such as windows, would otherwise found a family each.
  static constexpr size_t kMostFamiliesOfVariable = 64;

  struct Meeting {
    size_t variables = 0;       // Those of the cell that the family has.
    int key = Family::kNoCell;  // The one that all their values have.
  };

  std::optional<Meeting> Meet(const Cell& cell, const Family& family) const {
    Meeting meeting;
    bool is_first = true;
    for (const Node test : cell) {
      const auto table = family.tables.find(graph_[test].operands[0]);
      if (table == family.tables.end()) continue;
      ++meeting.variables;
      const auto agrees = [&](int64_t place) {
        if (std::exchange(is_first, false)) meeting.key = table->second[place];
        return table->second[place] == meeting.key;
      };
      if (!ForEachPlace(graph_, graph_[test], agrees)) return std::nullopt;
    }
    return meeting;
  }

  void Place(int c) {
    constexpr int64_t kWorkPerTest = 40;
    const Cell& cell = cells_[c];
    std::vector<int> candidates;
    for (const Node test : {cell.front(), cell[cell.size() / 2], cell.back()}) {
      const std::vector<int>& own = families_of_[graph_[test].operands[0]];
      candidates.insert(candidates.end(), own.begin(), own.end());
    }
    std::ranges::sort(candidates);
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
    draft_.Charge(kWorkPerTest * std::ssize(cell) * (std::ssize(candidates) + 1));

    bool is_placed = false;
    int nearest = -1;  // One that has most of the variables may grow by the rest.
    size_t most_shared = 3 * cell.size() / 4;
    for (const int f : candidates) {
      const std::optional<Meeting> meeting = Meet(cell, families_[f]);
      if (!meeting || (is_placed && !shares_)) continue;
      const bool is_free = meeting->key == Family::kNoCell;
      if (meeting->variables == cell.size() && (is_free || shares_)) {
        is_free ? Join(c, f) : families_[f].parts.push_back(c);
        is_placed = true;
      } else if (is_free && meeting->variables > most_shared) {
        nearest = f;
        most_shared = meeting->variables;
      }
    }
    if (is_placed) return;
    if (nearest >= 0) return Join(c, nearest);
    if (cell.size() < 2 || candidates.size() >= kMostFamiliesOfVariable) return;
    families_.emplace_back();
    Join(c, static_cast<int>(families_.size()) - 1);
  }

  void Join(int c, int f) {
    Family& family = families_[f];
    for (const Node test : cells_[c]) {
      const Node variable = graph_[test].operands[0];
      std::vector<int>& table = family.tables[variable];
      if (table.empty()) {
        table.assign(SpanOf(graph_[variable]) + 1, Family::kNoCell);
        families_of_[variable].push_back(f);
        draft_.Charge(std::ssize(table));
      }
      ForEachPlace(graph_, graph_[test], [&](int64_t place) {
        table[place] = static_cast<int>(family.cells.size());
        return true;
      });
    }
    family.cells.push_back(c);
  }

  const Draft& draft_;
  const Graph& graph_;
  const std::vector<Cell>& cells_;
  bool shares_;
  std::vector<Family> families_;
  absl::flat_hash_map<Node, std::vector<int>> families_of_;
};

// Whether two of the variables are in one cell just when they are equal.
bool IsByValue(const Graph& graph, const Family& family) {
  absl::flat_hash_map<int64_t, int> cell_of_value;
  std::vector<std::optional<int64_t>> value_of_cell(family.cells.size());
  for (const auto& [variable, table] : family.tables) {
    const std::vector<bool> domain = DomainOf(graph, variable);
    for (int64_t i = 0; i < std::ssize(table); ++i) {
      if (!domain[i]) continue;
      const int64_t value = graph[variable].low + i;
      const int cell = table[i];
      const auto [known, is_new] = cell_of_value.try_emplace(value, cell);
      if (!is_new && (cell == Family::kNoCell || cell != known->second)) return false;
      if (cell == Family::kNoCell) continue;
      if (value_of_cell[cell].value_or(value) != value) return false;
      value_of_cell[cell] = value;
    }
  }
  return true;
}

}  // namespace

std::optional<Cell> CellOf(const Graph& graph, const LinearRow& row) {
  constexpr int64_t kWidest = 4 * kSmallSpan;
  Cell cell;
  for (const auto& [node, coefficient] : row.terms) {
    if (coefficient != 1 || graph[node].kind != Kind::kWithin) return std::nullopt;
    const Entry& tested = graph[graph[node].operands[0]];
    if (tested.kind != Kind::kVariable || SpanOf(tested) >= kWidest) return std::nullopt;
    cell.push_back(node);
  }
  const auto variable_of = [&](Node test) { return graph[test].operands[0]; };
  std::ranges::sort(cell, {}, variable_of);
  if (cell.empty() || std::ranges::adjacent_find(cell, {}, variable_of) != cell.end())
    return std::nullopt;
  return cell;
}

double Family::Coverage(const Graph& graph) const {
  int64_t values = 0;
  int64_t covered = 0;
  for (const auto& [variable, table] : tables) {
    const std::vector<bool> domain = DomainOf(graph, variable);
    for (size_t i = 0; i < table.size(); ++i) {
      values += domain[i] ? 1 : 0;
      covered += domain[i] && table[i] != kNoCell ? 1 : 0;
    }
  }
  return static_cast<double>(covered) / static_cast<double>(values);
}

// Cells are numbered by their least values, so that families on the same cells share their arrays.
// A variable's values that are in no cell have a key of their own.
std::vector<Node> Family::Keys(Graph& graph) const {
  std::vector<Node> keys;
  if (IsByValue(graph, *this)) {
    for (const auto& [variable, table] : tables) keys.push_back(variable);
    return keys;
  }
  std::vector<std::pair<int64_t, int>> order(cells.size(), {kBeyond, 0});
  for (const auto& [variable, table] : tables) {
    for (int64_t i = 0; i < std::ssize(table); ++i) {
      if (table[i] == kNoCell) continue;
      order[table[i]] = std::min(order[table[i]], {graph[variable].low + i, table[i]});
    }
  }
  std::ranges::sort(order);
  std::vector<int64_t> numbers(cells.size());
  for (int64_t k = 0; k < std::ssize(order); ++k) numbers[order[k].second] = k;
  for (const auto& [variable, table] : tables) {
    std::vector<int64_t> values;
    values.reserve(table.size());
    for (const int cell : table)
      values.push_back(cell == kNoCell ? std::ssize(cells) + std::ssize(keys) : numbers[cell]);
    keys.push_back(NodeOfTable(graph, variable, std::move(values)));
  }
  return keys;
}

std::vector<Family> FindFamilies(const Draft& draft, const std::vector<Cell>& cells, bool shares) {
  return FamilyFinder(draft, cells, shares).Run();
}

}  // namespace trailbound::internal::rewrite
