// The algebra of dense tables: sums, minima over variables, and picking out tuples.
//
// Whatever visits whole tables one tuple at a time uses NextTuple(). Combiner is the blocked walk
// over several at once, which elimination and mini-buckets share. DenseTable and DualAscent have
// their own, since they skip removed values and subtract deltas as they go.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_DENSE_H_
#define TRAILBOUND_SEARCH_PRESOLVE_DENSE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"

namespace trailbound::internal {

// A dense table on distinct variables.
struct Factor {
  std::vector<VarId> scope;
  std::shared_ptr<const Table> table;

  int arity() const { return static_cast<int>(scope.size()); }
  int64_t size() const { return table->num_listed(); }
  // The distance between the costs of two tuples that differ by one in `x`. Zero outside the scope.
  int64_t StrideOf(VarId x) const;
};

// One dense table for each function of the problem, shared wherever the problem's are. Null for a
// global function, and for a sparse table that would take too much room.
std::vector<std::shared_ptr<const Table>> DenseTables(const Problem& problem, Meter& meter);

// The same for a method that needs every function dense, and so spreads out a few larger tables
// too. Returns nothing if that is not enough.
std::optional<std::vector<std::shared_ptr<const Table>>> AllDenseTables(const Problem& problem,
                                                                        Meter& meter);

// The table whose tuple (a, b, ...) costs costs[offsets[0][a] + offsets[1][b] + ...].
std::shared_ptr<const Table> Gather(const Cost* costs,
                                    std::span<const std::vector<int64_t>> offsets);

// A view of dense costs, the last variable running fastest.
struct Term {
  Term(std::span<const VarId> variables, const Cost* values) : scope(variables), costs(values) {}
  explicit Term(const Factor& factor) : Term(factor.scope, factor.table->costs().data()) {}

  std::span<const VarId> scope;
  const Cost* costs;
};

class Combiner {
 public:
  // `sizes` has each variable's domain size. Both arguments outlive this.
  Combiner(const std::vector<int>& sizes, Meter& meter) : sizes_(sizes), meter_(meter) {}

  // Saturates at kForbidden.
  int64_t CountTuples(std::span<const VarId> scope) const;

  // For each tuple of `kept`, the least saturated sum of the terms over the rest of `scope`, which
  // holds all their variables. It is quickest when the terms list theirs in the order of `scope`.
  // If the meter stops, the result is unfinished and means nothing.
  std::vector<Cost> MinSum(std::span<const Term> terms, std::span<const VarId> scope,
                           std::span<const VarId> kept);

 private:
  // How a term, or the result, follows the walk over `scope`: its last variables form a block that
  // the inner loops cover, and the others step from block to block.
  struct Cursor {
    const Cost* costs;
    const int64_t* strides;  // One for each variable of the walk.
    int32_t* in_block;       // An offset for each tuple of the block.
    int64_t base;
    bool varies_in_block;
    bool varies_between_blocks;
  };

  void Follow(Term term, std::span<const VarId> scope, int num_outer, int block);
  void AddBlock(const Cursor& cursor, std::span<Cost> sums) const;
  bool NextBlock(std::span<const VarId> outer);

  const std::vector<int>& sizes_;
  Meter& meter_;
  std::vector<Cursor> cursors_;
  std::vector<int64_t> strides_;
  std::vector<int32_t> offsets_;
  std::vector<ValueIndex> outer_tuple_;
  std::vector<Cost> steady_;  // The terms that are the same in every block, added up.
  std::vector<Cost> sums_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_DENSE_H_
