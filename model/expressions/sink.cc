#include "model/expressions/sink.h"

#include <algorithm>
#include <utility>

#include "model/limits.h"

namespace trailbound::internal::expr {
namespace {

// Once there are so many tuples in all, only tiny tables are still made.
constexpr int64_t kTabulationBudget = kMaxExpansion;
constexpr int64_t kTinyTable = 64;
constexpr int64_t kWorkPerFunction = 600;
constexpr int64_t kWorkPerCell = 4;

void AddCostTo(Wide& total, Wide cost) {
  total = total == kNever || cost == kNever ? kNever : total + cost;
}

void AddPrices(const std::vector<int64_t>& values, Price price, std::vector<Wide>& totals) {
  totals.resize(values.size());
  for (size_t i = 0; i < values.size(); ++i) AddCostTo(totals[i], price.Of(values[i]));
}

}  // namespace

void Sink::Poll(int64_t work) {
  constexpr int64_t kWorkPerNewNode = 600;
  const int new_nodes = graph_.size() - std::exchange(nodes_charged_, graph_.size());
  meter_.Charge(work + kWorkPerNewNode * new_nodes);
  if (meter_.Stopped()) throw LoweringStopped();
}

void Sink::Reserve(Wide items) {
  constexpr int64_t kManyItems = 1 << 17;
  if (items > kManyItems && !meter_.NeedMemory(Saturate(items * sizeof(int64_t))))
    throw LoweringStopped();
  Poll(Saturate(items * kWorkPerCell));
}

void Sink::Add(build::Result function) {
  if (!function.ok()) return graph_.Fault(function.status());
  // A builder reads each value of a function that lists them.
  int64_t values = 0;
  for (const VarId x : function->scope)
    values += function->numbers.empty() ? problem_.variables[x].size : 1;
  Poll(kWorkPerFunction + kWorkPerNode * function->arity() + kWorkPerCell * values);
  problem_.functions.push_back(*std::move(function));
}

void Sink::AddConstant(Wide cost) {
  if (cost == kNever) return AddShared({}, Table::Dense({}, {kForbidden}));
  problem_.units.offset += cost;
}

std::vector<Wide>& Sink::UnaryCosts(Node variable) {
  const auto [entry, is_new] = unary_.try_emplace(variable, graph_[variable].tuples);
  if (is_new) Poll(kWorkPerNode + kWorkPerCell * graph_[variable].tuples);
  return entry->second;
}

void Sink::AddUnary(Node variable, ValueIndex a, Wide cost) {
  AddCostTo(UnaryCosts(variable)[a], cost);
}

void Sink::AddTable(Node node, Price price, std::span<const Node> inputs,
                    std::span<const Node> variables) {
  Poll(3 * kWorkPerNode);
  if (variables.size() == 1) {
    return AddPrices(tabulator_.Compute(node, inputs, variables), price, UnaryCosts(variables[0]));
  }
  const Addend addend = {&tabulator_.Shared(node, inputs, variables), price};
  if (known_addends_.insert(addend).second) tabulated_ += std::ssize(*addend.first);
  addends_[{variables.begin(), variables.end()}].push_back(addend);
}

Sink::Raised Sink::Raise(std::span<const Node> variables, const std::vector<Wide>& costs) {
  Poll(kWorkPerFunction + 2 * kWorkPerCell * std::ssize(costs));
  const auto [least, most] = std::ranges::minmax(costs);
  if (least == most) return {least};
  std::vector<Cost> raised;
  raised.reserve(costs.size());
  for (const Wide cost : costs) {
    if (cost != kNever && cost - least >= kMaxCost) {
      graph_.Fault(absl::InvalidArgumentError("the costs span more than 18 digits"));
      return {least};
    }
    raised.push_back(cost == kNever ? kForbidden : Saturate(cost - least));
  }
  return {least, Share(Table::Dense(ScopeOf(variables).sizes, std::move(raised)))};
}

void Sink::AddRaised(std::span<const Node> variables, const Raised& table) {
  Poll(kWorkPerFunction);
  AddConstant(table.least);
  if (table.rest == nullptr) return;
  problem_.functions.push_back(TableFunction(ScopeOf(variables).variables, table.rest));
}

std::shared_ptr<const Table> Sink::Share(std::shared_ptr<const Table> table) {
  if (!table->is_dense() || table->arity() < 2) return table;
  uint64_t hash = 0;
  for (const Cost cost : table->costs()) hash = Scramble(hash ^ static_cast<uint64_t>(cost));
  const auto [first, end] = tables_.equal_range(hash);
  const auto twin = std::find_if(first, end, [&](const auto& known) {
    return known.second->sizes() == table->sizes() && known.second->costs() == table->costs();
  });
  return twin == end ? tables_.emplace(hash, table)->second : twin->second;
}

void Sink::AddShared(std::vector<VarId> scope, std::shared_ptr<const Table> table) {
  Poll(kWorkPerFunction + 5 * kWorkPerCell * table->num_listed());
  problem_.functions.push_back(TableFunction(std::move(scope), Share(std::move(table))));
}

void Sink::Finish() {
  std::map<std::vector<Addend>, Raised> sums;
  for (auto& [variables, addends] : std::exchange(addends_, {})) {
    std::ranges::sort(addends);
    const auto [sum, is_new] = sums.try_emplace(addends);
    if (is_new) {
      std::vector<Wide> costs;
      for (const auto& [values, price] : addends) {
        Poll(kWorkPerCell * std::ssize(*values));
        AddPrices(*values, price, costs);
      }
      sum->second = Raise(variables, costs);
    }
    AddRaised(variables, sum->second);
  }
  for (const auto& [variable, costs] : std::exchange(unary_, {})) {
    AddRaised({&variable, 1}, Raise({&variable, 1}, costs));
  }
}

bool Sink::IsUnary(Node node) const {
  const Entry& entry = graph_[node];
  return entry.support.size() == 1 && entry.tuples <= kSmallDomain && entry.size < Entry::kMaxSize;
}

bool Sink::Affords(int64_t tuples) const {
  return tabulated_ < kTabulationBudget || tuples <= kTinyTable;
}

bool Sink::Fits(Node node, int64_t tuples) const {
  return Tabulator::IsQuick(graph_[node], tuples) && Affords(graph_[node].tuples);
}

std::vector<int64_t> Sink::Tabulate(Node node) {
  Poll();
  if (graph_[node].support.size() == 1) return tabulator_.Compute(node);
  tabulated_ += graph_[node].tuples;
  return tabulator_.Shared(node);
}

build::Scope Sink::ScopeOf(std::span<const Node> variables) const {
  build::Scope scope;
  for (const Node variable : variables) {
    scope.variables.push_back(graph_.IdOf(variable));
    scope.numbers.push_back(graph_.NumbersOf(variable));
  }
  scope.sizes = problem_.SizesOf(scope.variables);
  return scope;
}

}  // namespace trailbound::internal::expr
