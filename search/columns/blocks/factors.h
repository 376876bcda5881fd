// One function of a block, as a machine that reads its variables in the block's order. Its cost on
// a tuple is that of the cheapest run.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BLOCKS_FACTORS_H_
#define TRAILBOUND_SEARCH_COLUMNS_BLOCKS_FACTORS_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/linear_system.h"

namespace trailbound::internal {

class LayerFactor {
 public:
  struct Exit {
    int64_t state;
    Cost cost;
  };

  virtual ~LayerFactor() = default;
  // Appends what may follow from reading `a` at its k-th layer. Every run starts in state 0.
  virtual void Read(int k, int64_t state, ValueIndex a, std::vector<Exit>& exits) const = 0;

  std::vector<int> layers;  // Ascending.
};

// `layers` and `sizes` are by position in the scope. Null unless the function has few tuples, or is
// an automaton that reads in order and neither inserts nor deletes. The function outlives it.
std::unique_ptr<LayerFactor> MakeLayerFactor(const Function& function, std::span<const int> layers,
                                             std::span<const int> sizes, Cost top, Meter& meter);
// `layers` has the layer of each part. The linear rows outlive it.
std::unique_ptr<LayerFactor> MakeLayerFactor(const LinearSystem& linear, int t,
                                             std::span<const int> layers);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BLOCKS_FACTORS_H_
