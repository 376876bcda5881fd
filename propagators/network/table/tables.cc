#include "propagators/network/table/tables.h"

#include <memory>
#include <numeric>
#include <variant>

#include "engine/network/tuning.h"
#include "propagators/network/table/dense_table.h"
#include "propagators/network/table/sparse_table.h"

namespace trailbound::internal {
namespace {

// A sparse table is written out in full when it has no more tuples than this.
constexpr int64_t kMaxExpandedEdge = int64_t{1} << 22;
constexpr int64_t kMaxExpandedTable = 64;

}  // namespace

void AddTable(Network& network, const Function& function, Consistency consistency,
              bool auto_consistency) {
  std::shared_ptr<const Table> table = std::get<Extension>(function.form).table;
  const std::vector<VarId>& scope = function.scope;
  if (scope.empty()) return network.AddConstant(table->At({}));
  if (scope.size() == 1) return network.AddUnary(scope[0], table->DenseCosts());

  const int64_t size = NumTuples(table->sizes());
  if (scope.size() == 2 && consistency >= Consistency::kArc &&
      (table->is_dense() || size <= kMaxExpandedEdge)) {
    return network.AddBinary(scope[0], scope[1], table);
  }
  if (!table->is_dense() && size <= kMaxExpandedTable) {
    table = Table::Dense(table->sizes(), table->DenseCosts());
  }
  State& state = network.state();
  constexpr int64_t kBytesPerValue = 24;
  const int64_t values = std::accumulate(table->sizes().begin(), table->sizes().end(), int64_t{0});
  if (!state.meter().NeedMemory(kBytesPerValue * values)) return;
  if (table->is_dense()) {
    network.Add(std::make_unique<DenseTable>(
                    state, scope, table,
                    auto_consistency ? Param<"table.wake_size">(state.meter()) : INT64_MAX),
                consistency);
  } else {
    network.Add(std::make_unique<SparseTable>(state, scope, table), consistency);
  }
}

}  // namespace trailbound::internal
