#include "engine/network/costs/binary_tables.h"

#include <algorithm>
#include <new>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engine/network/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr Cost kMaxNarrowTop = Cost{1} << 25;

// With F for the forbidden cost: entries are at most F, one move is at most F / 8, and extensions
// stop once a delta is below -F / 2. So deltas stay within (-F, 2F), and sums within a lane.
template <typename Lane>
class Tables final : public BinaryTables {
 public:
  Tables(State& state, Graph& graph, InstructionSet set)
      : state_(state),
        graph_(graph),
        meter_(state.meter()),
        kernels_(MinPlus<Lane>::For(set)),
        zeros_(state.max_domain_size()),
        minima_(state.max_domain_size()),
        lanes_(state.max_domain_size() + kLanes),
        raised_(state.max_domain_size()) {}

  void Add(VarId x, VarId y, const std::shared_ptr<const Table>& table) override {
    const int64_t height = table->sizes()[0];
    const int64_t width = table->sizes()[1];
    const int64_t lanes =
        2 * (height + width) + (copies_.contains(table.get()) ? 0 : 2 * height * width);
    if (!meter_.NeedMemory(sizeof(Edge) + lanes * sizeof(Lane))) return;
    auto [entry, is_new] = copies_.try_emplace(table.get());
    if (is_new) entry->second = Copy(table);
    graph_.Link(NewEdge(x, y, entry->second.rows, entry->second.columns));
  }

  void Merge(VarId x, VarId y, const Cost* costs, Culprit source) override {
    const SparseSet& xs = state_.domain(x);
    const SparseSet& ys = state_.domain(y);
    const size_t height = xs.capacity();
    const size_t width = ys.capacity();
    Lane* const rows = graph_.arena().Allocate<Lane>(2 * height * width);
    Lane* const columns = rows + height * width;
    // Scans of long rows read removed values' entries too.
    if (width >= kLanes) {
      for (const ValueIndex a : xs) std::fill_n(rows + a * width, width, kForbiddenLane);
    }
    if (height >= kLanes) {
      for (const ValueIndex b : ys) std::fill_n(columns + b * height, height, kForbiddenLane);
    }
    Arc* const old = graph_.Find(x, y);
    for (const ValueIndex a : xs) {
      for (const ValueIndex b : ys) {
        const Cost cost = costs[a * width + b] + (old == nullptr ? 0 : CurrentCost(*old, a, b));
        rows[a * width + b] = columns[b * height + a] = ToLane(cost);
      }
    }
    meter_.Charge(rates::kMergeEdge(int64_t{xs.size()} * ys.size()));

    Edge& edge = NewEdge(x, y, rows, columns);
    edge.source = source;
    edge.weight = edge.first_weight =
        graph_.WeightOf(source) + (old == nullptr ? 0 : old->edge->weight);
    graph_.Link(edge);
    if (old == nullptr) return;
    graph_.Unlink(*old);
    graph_.Unlink(*old->twin);
  }

  Cost CurrentCost(const Arc& arc, ValueIndex a, ValueIndex b) const override {
    return Cost{RowOf(arc, a)[b]} - Deltas(arc)[a] - Deltas(*arc.twin)[b];
  }

  bool Absorb(VarId x) override {
    const ValueIndex a = state_.support(x);
    for (Arc* arc : graph_.arcs(x)) {
      graph_.Unlink(*arc->twin);
      const Lane* const row = RowOf(*arc, a);
      const Lane* const deltas = Deltas(*arc->twin);
      const Cost own = Deltas(*arc)[a];
      meter_.Charge(rates::kAbsorbEdge(state_.domain(arc->other).size()));
      if (!state_.AddUnary(arc->other, [=](ValueIndex b) { return row[b] - own - deltas[b]; })) {
        return Fail(*arc);
      }
    }
    return true;
  }

  bool SupportNeighbours(VarId x, bool only_later) override {
    for (Arc* arc : graph_.arcs(x)) {
      if (only_later && !arc->other_is_later && arc->drifted == 0) continue;
      if (!FindSupports(*arc->twin)) return false;
    }
    return true;
  }

  bool FullySupportEarlier(VarId x, Queue* unsupported) override {
    for (Arc* arc : graph_.arcs(x)) {
      const VarId y = arc->other;
      if (!arc->other_is_later) {
        if (!FindFullSupports(*arc->twin)) return false;
      } else if (unsupported != nullptr && !unsupported->Contains(y) &&
                 !HasFullSupport(*arc->twin, state_.support(y))) {
        unsupported->Push(y);
      }
    }
    return true;
  }

  ValueIndex FindExistentialSupport(VarId x, const Cost* blocked) override {
    Arc* last_obstacle = nullptr;
    const auto is_support = [&](ValueIndex a) {
      if (blocked[a] != 0) return false;
      if (last_obstacle != nullptr && !HasFullSupport(*last_obstacle, a)) return false;
      for (Arc* arc : graph_.arcs(x)) {
        if (arc->other_is_later || HasFullSupport(*arc, a)) continue;
        last_obstacle = arc;
        return false;
      }
      return true;
    };
    const ValueIndex current = state_.support(x);
    if (is_support(current)) return current;
    for (const ValueIndex a : state_.domain(x)) {
      if (a != current && is_support(a)) return a;
    }
    return -1;
  }

  bool GatherFromEarlier(VarId x) override {
    for (Arc* arc : graph_.arcs(x)) {
      if (!arc->other_is_later && !FindFullSupports(*arc)) return false;
    }
    return true;
  }

  bool Eliminate(VarId x) override {
    const std::span<Arc* const> arcs = graph_.arcs(x);
    for (Arc* arc : arcs) graph_.Unlink(*arc->twin);
    const Cost* const unary = state_.unary(x);
    const VarId y = arcs[0]->other;
    if (arcs.size() == 1) {
      if (!ComputeMinima(*arcs[0]->twin, unary)) return true;
      return state_.AddUnary(y, [&](ValueIndex b) { return minima_[b]; }) || Fail(*arcs[0]);
    }

    const VarId z = arcs[1]->other;
    const SparseSet& zs = state_.domain(z);
    joined_.resize(kMaxNewTable + state_.max_domain_size());
    Cost* const through = &joined_[kMaxNewTable];
    Cost any = 0;
    for (const ValueIndex b : state_.domain(y)) {
      for (const ValueIndex a : state_.domain(x)) {
        through[a] = ToLane(unary[a] + CurrentCost(*arcs[0]->twin, b, a));
      }
      ComputeMinima(*arcs[1]->twin, through);
      for (const ValueIndex c : zs) any |= joined_[b * zs.capacity() + c] = ToLane(minima_[c]);
    }
    if (any == 0) return true;
    Edge* const lighter = arcs[arcs[0]->edge->weight <= arcs[1]->edge->weight ? 0 : 1]->edge;
    Merge(y, z, joined_.data(), {.edge = lighter});
    return true;
  }

 private:
  static constexpr int kLanes = MinPlus<Lane>::kMaxLanes;
  static constexpr Lane kForbiddenLane = Lane{1} << (8 * sizeof(Lane) - 4);
  static constexpr Lane kRemovedWeight = 5 * kForbiddenLane;

  struct TableCopy {
    std::shared_ptr<const Table> original;  // Keeps its address from being used again.
    const Lane* rows;
    const Lane* columns;
  };

  static Lane ToLane(Cost cost) { return static_cast<Lane>(std::min<Cost>(cost, kForbiddenLane)); }
  static Lane* Deltas(const Arc& arc) { return static_cast<Lane*>(arc.deltas); }
  const Lane* RowOf(const Arc& arc, ValueIndex a) const {
    const size_t width = state_.domain(arc.other).capacity();
    return static_cast<const Lane*>(arc.rows) + a * width;
  }
  bool Fail(const Arc& arc) {
    graph_.set_culprit({.edge = arc.edge});
    return false;
  }

  TableCopy Copy(const std::shared_ptr<const Table>& table) {
    const size_t height = table->sizes()[0];
    const size_t width = table->sizes()[1];
    const std::vector<Cost> expanded =
        table->is_dense() ? std::vector<Cost>() : table->DenseCosts();
    const Cost* const costs = table->is_dense() ? table->costs().data() : expanded.data();
    Lane* const rows = graph_.arena().Allocate<Lane>(2 * height * width);
    Lane* const columns = rows + height * width;
    for (size_t a = 0; a < height; ++a) {
      for (size_t b = 0; b < width; ++b) {
        const Cost cost = costs[a * width + b];
        rows[a * width + b] = columns[b * height + a] =
            cost >= state_.top() ? kForbiddenLane : static_cast<Lane>(cost);
      }
    }
    meter_.Charge(rates::kCopyEdge(height * width));
    return {table, rows, columns};
  }

  Edge& NewEdge(VarId x, VarId y, const Lane* rows, const Lane* columns) {
    Arena& arena = graph_.arena();
    Edge& edge = *new (arena.Allocate<Edge>(1)) Edge;
    for (Arc& arc : edge.arcs) {
      const int size = state_.domain(x).capacity();
      arc = {.twin = &edge.arcs[&arc == edge.arcs ? 1 : 0],
             .rows = rows,
             .deltas = arena.Allocate<Lane>(size),
             .supports = arena.Allocate<int32_t>(size),
             .edge = &edge,
             .other = y,
             .other_is_later = state_.rank(y) > state_.rank(x)};
      std::fill_n(Deltas(arc), size, 0);
      std::fill_n(arc.supports, size, 0);
      std::swap(x, y);
      std::swap(rows, columns);
    }
    return edge;
  }

  // Sets minima_[a] to the least current cost of (a, b) plus extra[b]. True if any is not 0.
  //
  // For small and middling domains, one vector pass over the transposed table is quicker than
  // checking cached supports: it has no branch to mispredict.
  bool ComputeMinima(const Arc& arc, const Cost* extra) {
    const SparseSet& xs = state_.domain(arc.own());
    const SparseSet& ys = state_.domain(arc.other);
    meter_.Charge(rates::kEdgeMinima(xs.size() + ys.size()));
    const int64_t vectors = (xs.capacity() + kLanes - 1) / kLanes;
    if (vectors * ys.size() > 6 * xs.size() + 32) return ComputeMinimaFromSupports(arc, extra);
    kernels_.column_minima(static_cast<const Lane*>(arc.twin->rows), xs.capacity(),
                           {ys.begin(), ys.end()}, extra, Deltas(*arc.twin), lanes_.data());
    const Lane* const deltas = Deltas(arc);
    const Lane* const lanes = lanes_.data();
    Cost* const minima = minima_.data();
    Cost any = 0;
    for (const ValueIndex a : xs) any |= minima[a] = Cost{lanes[a]} - deltas[a];
    return any != 0;
  }

  bool ComputeMinimaFromSupports(const Arc& arc, const Cost* extra) {
    const SparseSet& ys = state_.domain(arc.other);
    const Lane* const own = Deltas(arc);
    const Lane* const other = Deltas(*arc.twin);
    const bool scan_whole_rows = ys.capacity() >= kLanes && 4 * ys.size() >= ys.capacity();
    bool has_weights = false;
    Cost any = 0;
    for (const ValueIndex a : state_.domain(arc.own())) {
      const Lane* const row = RowOf(arc, a);
      const auto cost_with = [&](ValueIndex b) { return extra[b] + row[b] - other[b] - own[a]; };
      int32_t& support = arc.supports[a];
      minima_[a] = 0;
      if (ys.Contains(support) && cost_with(support) == 0) continue;
      if (scan_whole_rows) {
        if (!std::exchange(has_weights, true)) {
          std::fill_n(lanes_.data(), ys.capacity(), kRemovedWeight);
          for (const ValueIndex b : ys) lanes_[b] = static_cast<Lane>(extra[b] - other[b]);
        }
        support = kernels_.row_argmin(row, lanes_.data(), ys.capacity());
      } else {
        support = *std::min_element(ys.begin(), ys.end(), [&](ValueIndex b, ValueIndex c) {
          return cost_with(b) < cost_with(c);
        });
      }
      any |= minima_[a] = cost_with(support);
    }
    meter_.Charge(rates::kCheckSupports(state_.domain(arc.own()).size(),
                                        state_.domain(arc.own()).size() * (ys.size() / 8)));
    return any != 0;
  }

  bool HasFullSupport(const Arc& arc, ValueIndex a) {
    const SparseSet& ys = state_.domain(arc.other);
    const Lane* const row = RowOf(arc, a);
    const Lane* const other = Deltas(*arc.twin);
    const Cost* const unary = state_.unary(arc.other);
    const Cost own = Deltas(arc)[a];
    const auto is_support = [&](ValueIndex b) { return unary[b] + row[b] - other[b] == own; };
    meter_.Charge(rates::kHasFullSupport());
    if (ys.Contains(arc.supports[a]) && is_support(arc.supports[a])) return true;
    const int32_t* const found = std::find_if(ys.begin(), ys.end(), is_support);
    if (found == ys.end()) return false;
    arc.supports[a] = *found;
    return true;
  }

  // Projects minima_, and lists in raised_ the values that gained.
  bool Project(Arc& arc) {
    Lane* const deltas = Deltas(arc);
    const Cost* const minima = minima_.data();
    const SparseSet& xs = state_.domain(arc.own());
    int32_t* const raised = raised_.data();
    int count = 0;
    for (const ValueIndex a : xs) {
      raised[count] = a;
      count += minima[a] != 0 ? 1 : 0;
    }
    meter_.Charge(rates::kProjectEdge(xs.size()));
    if (!state_.AddUnary(arc.own(), [=](ValueIndex a) { return minima[a]; })) return Fail(arc);
    num_raised_ = 0;
    for (const ValueIndex a : std::span(raised, count)) {
      if (!xs.Contains(a)) continue;
      state_.trail().Set(deltas[a], static_cast<Lane>(deltas[a] + minima[a]));
      raised[num_raised_++] = a;
    }
    return true;
  }

  bool FindSupports(Arc& arc) { return !ComputeMinima(arc, zeros_.data()) || Project(arc); }

  // Projects as if the other variable's unary costs were in the table. That leaves negative costs
  // in the rows that gained, and the least extension that makes them good is their columns' minima.
  bool FindFullSupports(Arc& arc) {
    Arc& twin = *arc.twin;
    if (twin.drifted != 0) return FindSupports(arc);
    if (!ComputeMinima(arc, state_.unary(arc.other))) return true;
    if (!Project(arc)) return false;
    if (num_raised_ == 0) return true;

    const SparseSet& ys = state_.domain(arc.other);
    kernels_.column_minima(static_cast<const Lane*>(arc.rows), ys.capacity(),
                           {raised_.data(), num_raised_}, zeros_.data(), Deltas(arc),
                           lanes_.data());
    meter_.Charge(rates::kExtendEdge(ys.size()));
    Lane* const deltas = Deltas(twin);
    const Lane* const lanes = lanes_.data();
    Trail& trail = state_.trail();
    Lane lowest = 0;
    const bool alive = state_.AddUnary(arc.other, [&](ValueIndex b) {
      const Lane old = deltas[b];
      const Lane lowered = std::min(old, lanes[b]);
      trail.Set(deltas[b], lowered);
      lowest = std::min(lowest, lowered);
      return Cost{lowered} - old;
    });
    if (lowest < -kForbiddenLane / 2) trail.Set(twin.drifted, 1);
    return alive;
  }

  State& state_;
  Graph& graph_;
  Meter& meter_;
  MinPlus<Lane> kernels_;
  std::unordered_map<const Table*, TableCopy> copies_;

  const std::vector<Cost> zeros_;
  std::vector<Cost> minima_;
  std::vector<Lane> lanes_;
  std::vector<int32_t> raised_;
  size_t num_raised_ = 0;
  std::vector<Cost> joined_;
};

}  // namespace

std::unique_ptr<BinaryTables> BinaryTables::Create(State& state, Graph& graph, InstructionSet set) {
  if (state.top() <= kMaxNarrowTop) return std::make_unique<Tables<int32_t>>(state, graph, set);
  return std::make_unique<Tables<int64_t>>(state, graph, set);
}

}  // namespace trailbound::internal
