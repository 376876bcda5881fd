#include "propagators/network/globals.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <variant>
#include <vector>

#include "engine/network/tuning.h"
#include "model/evaluate.h"
#include "propagators/host/network_adapter.h"
#include "propagators/network/custom/oracle.h"
#include "propagators/network/dag/grammar_propagator.h"
#include "propagators/network/dag/layered_propagator.h"
#include "propagators/network/enumeration.h"
#include "propagators/network/flow/distinct_excess.h"
#include "propagators/network/flow/flow_propagator.h"
#include "propagators/network/linear/count_propagator.h"
#include "propagators/network/linear/knapsack_propagator.h"
#include "propagators/network/linear/row_graph.h"

namespace trailbound::internal {
namespace {

// A function whose tables would have more entries than this is only enumerated.
constexpr int64_t kMaxEntries = 20'000'000;

// A propagator's deltas, credits, shares and own data, for one value or one cell of a table.
constexpr int64_t kBytesPerEntry = 48;
// Rows with at most this many entries for each value of their scope are always affordable.
constexpr int64_t kMaxBlowUp = 32;

// One overload per form.
class GlobalAdder {
 public:
  GlobalAdder(Network& network, const Function& function, Consistency consistency,
              bool auto_consistency)
      : network_(network),
        function_(function),
        consistency_(consistency),
        auto_consistency_(auto_consistency) {
    for (const VarId x : function.scope) sizes_.push_back(network.state().domain(x).capacity());
    num_values_ = std::accumulate(sizes_.begin(), sizes_.end(), int64_t{0});
  }

  void Run() {
    if (MayBuild(kBytesPerEntry * num_values_)) std::visit(*this, function_.form);
  }

  void operator()(const auto&) {
    if (ExpandedSize(function_) > kMaxEntries / 10) return AddEnumeration();
    const LinearRows rows = Expand(function_);
    (*this)(rows);
  }
  void operator()(const Cardinality&) { Add<FlowPropagator>(Whole(), function_); }
  void operator()(const CardinalityVar&) { Add<FlowPropagator>(Whole(), function_); }
  void operator()(const Same&) { Add<FlowPropagator>(Whole(), function_); }
  void operator()(const Extremum& form) { Add<LayeredPropagator>(Whole(), ExtremumGraph(form)); }

  void operator()(const Opaque& form) {
    if (AddHostPropagator(network_, function_)) return;
    const bool weak = auto_consistency_ && !form.oracle->has_minimum();
    network_.Add(MakeOraclePropagator(network_.state(), function_),
                 weak ? Consistency::kArc : consistency_);
  }

  void operator()(const DistinctCount& form) {
    if (form.low > 1) Add<FlowPropagator>(DistinctShortage(function_), function_);
    if (form.high < function_.arity()) Add<DistinctExcessPropagator>(function_);
  }

  void operator()(const Automaton& form) {
    if (int64_t{function_.arity()} * form.num_states() > kMaxEntries) return AddEnumeration();
    if (!MayBuild(2 * sizeof(Cost) * function_.arity() * form.num_states())) return;
    Add<LayeredPropagator>(Whole(), AutomatonGraph(function_, network_.state()));
  }

  void operator()(const Grammar& form) {
    const int64_t spans = int64_t{function_.arity()} * function_.arity() / 2;
    if (spans * form.num_nonterminals > kMaxEntries) return AddEnumeration();
    if (MayBuild(2 * sizeof(Cost) * spans * form.num_nonterminals))
      Add<GrammarPropagator>(function_);
  }

  void operator()(const LinearRows& form) {
    const int64_t all_entries = CountEntries(form);
    if (!HasRoomForRows(all_entries)) return AddEnumeration();
    if (!MayBuild(kBytesPerEntry * all_entries)) return;
    std::vector<DenseRow> rows;
    int64_t entries = 0;
    for (const Row& row : form.rows) {
      DenseRow dense(row, sizes_);
      if (dense.MostPenalty(0, dense.largest_sum) == 0) continue;
      entries += NumValues(dense.positions);
      if (entries > kMaxEntries && !rows.empty()) return AddEnumeration();
      rows.push_back(std::move(dense));
    }
    std::vector<int> positions(function_.arity());
    std::iota(positions.begin(), positions.end(), 0);
    if (rows.size() > 1 && AddAsGraph(Whole(), rows, positions)) return;
    for (DenseRow& row : rows) {
      if (MayBuild(0)) AddRow(std::make_shared<const DenseRow>(std::move(row)));
    }
  }

 private:
  Definition Whole() const { return DefinitionOf(function_); }

  int64_t NumValues(const std::vector<int>& positions) const {
    int64_t total = 0;
    for (const int position : positions) total += sizes_[position];
    return total;
  }

  // Building charges little work, so it asks the clock and the memory budget itself.
  bool MayBuild(int64_t bytes) {
    Meter& meter = network_.state().meter();
    return !meter.Poll() && meter.NeedMemory(bytes);
  }

  // Whether the network has room for a function that its rows blow up to `entries`.
  bool HasRoomForRows(int64_t entries) const {
    const int64_t most = Param<"rows.max_entries">(network_.state().meter());
    if (entries <= std::max(kMaxBlowUp * num_values_, most / 32)) return true;
    for (int f = 0; f < network_.graph().num_functions() && entries <= most; ++f) {
      const Propagator& other = *network_.graph().function(f).propagator;
      entries += other.offset(other.arity());
    }
    return entries <= most;
  }

  // At least the values of each row's positions, in all.
  int64_t CountEntries(const LinearRows& form) const {
    std::vector<const Row*> last_rows(sizes_.size());
    int64_t entries = 0;
    for (const Row& row : form.rows) {
      for (const Row::Term& term : row.terms) {
        if (std::exchange(last_rows[term.position], &row) != &row) entries += sizes_[term.position];
      }
    }
    return entries;
  }

  template <typename Kind, typename... Arguments>
  void Add(Arguments&&... arguments) {
    auto propagator =
        std::make_unique<Kind>(network_.state(), std::forward<Arguments>(arguments)...);
    if (auto_consistency_) propagator->EnablePooling();
    // Pooled moves must wake whenever FDGAC* would.
    network_.Add(std::move(propagator),
                 auto_consistency_ ? Consistency::kFullDirectional : consistency_);
  }

  void AddEnumeration() {
    network_.Add(std::make_unique<EnumerationPropagator>(network_.state(), Whole()),
                 auto_consistency_ ? Consistency::kArc : consistency_);
  }

  // A consistency that the user names should hold exactly, so it is worth a far larger graph.
  bool AddAsGraph(Definition definition, std::span<const DenseRow> rows,
                  const std::vector<int>& positions) {
    const int64_t max_arcs =
        std::min(NumValues(positions) * (auto_consistency_ ? 16 : 1024), kMaxEntries / 10);
    auto graph = RowGraph(rows, positions, sizes_, network_.state().top(), max_arcs);
    if (graph) Add<LayeredPropagator>(std::move(definition), std::move(*graph));
    return graph.has_value();
  }

  void AddRow(const std::shared_ptr<const DenseRow>& row) {
    if (row->arity() == 0) return network_.AddConstant(row->Penalty(0));
    Definition definition = {.cost = [row](Tuple tuple) { return row->Evaluate(tuple); }};
    for (const int position : row->positions) definition.scope.push_back(function_.scope[position]);
    if (CountPropagator::Suits(*row, network_.state().top())) {
      Add<CountPropagator>(std::move(definition), *row);
    } else if (!AddAsGraph(definition, {row.get(), 1}, row->positions)) {
      Add<KnapsackPropagator>(std::move(definition), row);
    }
  }

  Network& network_;
  const Function& function_;
  Consistency consistency_;
  bool auto_consistency_;
  std::vector<int> sizes_;
  int64_t num_values_ = 0;
};

}  // namespace

void AddGlobal(Network& network, const Function& function, Consistency consistency,
               bool auto_consistency) {
  GlobalAdder(network, function, consistency, auto_consistency).Run();
}

}  // namespace trailbound::internal
