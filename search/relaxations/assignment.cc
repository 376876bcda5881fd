// Half of each term on a pair goes to either variable. If a variable takes a value, its partners
// take different ones of the others. So its halves cost at least what they do if the heaviest has
// the cheapest value, the next the next, and so on. That holds for each set of terms that are
// multiples of one matrix. The cheapest assignment of values at those costs is the bound.
#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "search/relaxations/relaxation.h"
#include "search/relaxations/relaxations.h"

namespace trailbound::internal::expr {
namespace {

constexpr int64_t kMostAssignedValues = 360;

// Variables that must all differ, and the terms on two of them.
struct PairTerms {
  std::vector<Node> variables;  // Ascending.
  std::vector<Term> terms;
};

PairTerms FindPairTerms(Structure& structure) {
  constexpr int kMostTried = 16;
  const Graph& graph = structure.graph();
  PairTerms best;
  int tried = 0;
  for (const Node condition : structure.required()) {
    PairTerms own;
    for (const Node operand : DifferentOperands(graph, condition)) {
      const Entry& entry = graph[operand];
      if (entry.kind == Kind::kVariable && entry.tuples <= kMostAssignedValues)
        own.variables.push_back(operand);
    }
    if (own.variables.size() < 2 || std::ssize(own.variables) > kMostAssignedValues) continue;
    if (++tried > kMostTried) break;
    const auto is_own = [&](Node x) { return std::ranges::binary_search(own.variables, x); };
    for (const Term& term : structure.objective().terms) {
      const Entry& entry = graph[term.node];
      if (entry.support.size() == 2 && std::ranges::all_of(entry.support, is_own) &&
          Tabulator::IsQuick(entry, Entry::kMaxTuples)) {
        own.terms.push_back(term);
      }
    }
    if (own.terms.size() > best.terms.size()) best = std::move(own);
  }
  return best;
}

// The Hungarian method, a row at a time. There are at least as many columns as rows.
class CheapestAssignment {
 public:
  explicit CheapestAssignment(int columns) : prices_(columns), holders_(columns, kNobody) {}

  Cost cost() const { return cost_; }

  // By a shortest path from the row to a free column, in costs less the prices.
  void AddRow(std::vector<Cost> costs) {
    const int columns = static_cast<int>(prices_.size());
    std::vector<Cost> distances(columns, INT64_MAX);
    std::vector<int> previous(columns, kNobody);
    std::vector<bool> is_settled(columns);
    int row = static_cast<int>(rows_.size());
    rows_.push_back(std::move(costs));
    int column = kNobody;
    for (Cost base = 0; row != kNobody;) {
      int nearest = kNobody;
      for (int c = 0; c < columns; ++c) {
        if (is_settled[c]) continue;
        if (Lower(distances[c], base + rows_[row][c] - prices_[c])) previous[c] = column;
        if (nearest == kNobody || distances[c] < distances[nearest]) nearest = c;
      }
      is_settled[column = nearest] = true;
      row = holders_[column];
      if (row != kNobody) base = distances[column] - (rows_[row][column] - prices_[column]);
    }
    cost_ += distances[column];
    for (int c = 0; c < columns; ++c) {
      if (is_settled[c]) prices_[c] += distances[c] - distances[column];
    }
    for (; previous[column] != kNobody; column = previous[column])
      holders_[column] = holders_[previous[column]];
    holders_[column] = static_cast<int>(rows_.size()) - 1;
  }

 private:
  static constexpr int kNobody = -1;

  std::vector<std::vector<Cost>> rows_;
  std::vector<Cost> prices_;  // Of the columns. A free one's is 0.
  std::vector<int> holders_;
  Cost cost_ = 0;
};

class AssignmentBound final : public StatedRelaxation {
 public:
  AssignmentBound(const Context& context, Structure& structure)
      : StatedRelaxation(context, structure),
        found_(FindPairTerms(structure)),
        unary_(structure, tabulator_, meter_),
        halves_(found_.variables.size()) {
    for (const Node variable : found_.variables) {
      const Numbering& numbers = graph_.NumbersOf(variable);
      for (ValueIndex a = 0; a < numbers.size; ++a)
        columns_.try_emplace(numbers[a], columns_.size());
    }
    assignment_ = CheapestAssignment(static_cast<int>(std::max(columns_.size(), halves_.size())));
  }

 private:
  // For each of one variable's values, the costs with the other's different values, ascending.
  using SortedRows = std::vector<std::vector<Cost>>;
  // A table as a multiple of a matrix whose least entry is 0, seen from either variable.
  struct Multiple {
    std::array<const SortedRows*, 2> sides = {};
    int64_t factor = 0;
    int64_t cheapest = 0;  // The value at which the term costs least.
  };

  // The variables that have had their turn bound the cost already.
  bool Step() override {
    if (num_terms_ < found_.terms.size()) {
      AddTerm(found_.terms[num_terms_++]);
      return true;
    }
    assignment_.AddRow(CostsOf(num_rows_++));
    meter_.Charge(2 * std::ssize(columns_) * static_cast<int64_t>(num_rows_));
    Prove(least_ + (assignment_.cost() + 1) / 2);
    return num_rows_ < halves_.size();
  }

  // With too many matrices, the further terms are left out.
  void AddTerm(const Term& term) {
    constexpr int64_t kMostEntries = 2'000'000;
    if (tabulator_.num_kept() > kMostEntries) return;
    const Entry& entry = graph_[term.node];
    const std::vector<int64_t>& table = tabulator_.Shared(term.node);
    const int sign = term.coefficient > 0 ? 1 : -1;
    const auto [known, is_new] = multiples_.try_emplace({&table, sign, entry.low, entry.high});
    if (is_new) known->second = AsMultiple(entry, table, sign);
    const Multiple& multiple = known->second;
    least_ += SurplusOf(graph_, term, multiple.cheapest);
    for (const int side : {0, 1}) {
      const auto own = std::ranges::lower_bound(found_.variables, entry.support[side]);
      halves_[own - found_.variables.begin()][multiple.sides[side]][entry.support[1 - side]] +=
          sign * term.coefficient * multiple.factor;
    }
  }

  Multiple AsMultiple(const Entry& entry, std::vector<int64_t> table, int sign) {
    constexpr int64_t kWorkPerEntry = 100;
    meter_.Charge(kWorkPerEntry * std::ssize(table));
    for (int64_t& value : table) value = sign * std::clamp(value, entry.low, entry.high);
    const int64_t least = std::ranges::min(table);
    Multiple multiple = {.cheapest = sign * least};
    for (int64_t& value : table) multiple.factor = std::gcd(multiple.factor, value -= least);
    for (int64_t& value : table) value /= std::max<int64_t>(multiple.factor, 1);
    for (const int side : {0, 1}) {
      const Numbering& own = graph_.NumbersOf(entry.support[side]);
      const Numbering& other = graph_.NumbersOf(entry.support[1 - side]);
      std::vector<int64_t> key = {tabulator_.DomainOf(entry.support[side]),
                                  tabulator_.DomainOf(entry.support[1 - side])};
      SortedRows rows(own.size);
      for (ValueIndex a = 0; a < own.size; ++a) {
        for (ValueIndex b = 0; b < other.size; ++b) {
          if (own[a] == other[b]) continue;
          key.push_back(table[side == 0 ? a * other.size + b : b * own.size + a]);
          rows[a].push_back(key.back());
        }
        std::ranges::sort(rows[a]);
      }
      multiple.sides[side] = &matrices_.try_emplace(std::move(key), std::move(rows)).first->second;
    }
    return multiple;
  }

  // Twice the least surplus of a variable's share, by column.
  std::vector<Cost> CostsOf(size_t row) {
    constexpr Cost kRuledOut = 2 * kModest;
    const Node variable = found_.variables[row];
    std::vector<Cost> by_value = unary_.Of(variable);
    for (Cost& cost : by_value) cost *= 2;
    for (const auto& [rows, partners] : halves_[row]) {
      std::vector<Cost> weights;
      for (const auto& [partner, weight] : partners) weights.push_back(weight);
      std::ranges::sort(weights, std::greater());
      meter_.Charge(std::ssize(by_value) * (10 + std::ssize(weights)));
      for (size_t a = 0; a < by_value.size(); ++a) {
        const std::vector<Cost>& costs = (*rows)[a];
        by_value[a] +=
            costs.size() < weights.size()
                ? kRuledOut
                : std::inner_product(weights.begin(), weights.end(), costs.begin(), Cost{0});
        Lower(by_value[a], kRuledOut);
      }
    }
    std::vector<Cost> by_column(std::max(columns_.size(), halves_.size()), kRuledOut);
    for (size_t a = 0; a < by_value.size(); ++a)
      by_column[columns_[graph_.NumbersOf(variable)[a]]] = by_value[a];
    return by_column;
  }

  PairTerms found_;
  UnarySurplus unary_;
  std::map<int64_t, size_t> columns_;  // By number.
  std::map<std::vector<int64_t>, SortedRows> matrices_;
  // By table, sign and bounds.
  std::map<std::tuple<const std::vector<int64_t>*, int, int64_t, int64_t>, Multiple> multiples_;
  // For each variable and matrix, the weight of each partner.
  std::vector<std::map<const SortedRows*, std::map<Node, Cost>>> halves_;
  Cost least_ = 0;  // The surplus that the terms have wherever their matrices are 0.
  CheapestAssignment assignment_{0};
  size_t num_terms_ = 0;
  size_t num_rows_ = 0;
};

}  // namespace
}  // namespace trailbound::internal::expr

namespace trailbound::internal {

Offer OfferAssignmentBound(Structure& structure) {
  constexpr int64_t kWorkPerTerm = 100;
  const int64_t all = std::ssize(structure.objective().terms);
  const expr::PairTerms found = expr::FindPairTerms(structure);
  if (found.terms.empty() || 2 * std::ssize(found.terms) + 2 * std::ssize(found.variables) < all)
    return {.why = "few terms are on pairs of variables that all differ"};
  if (!expr::HasModestCosts(structure)) return expr::TooCostly();
  return {true, kWorkPerTerm * all, "the terms are on pairs of variables that all differ"};
}

std::unique_ptr<Method> MakeAssignmentBound(const Context& context, Structure& structure) {
  return std::make_unique<expr::AssignmentBound>(context, structure);
}

}  // namespace trailbound::internal
