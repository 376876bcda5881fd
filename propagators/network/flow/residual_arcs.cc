#include "propagators/network/flow/residual_arcs.h"

#include <algorithm>

#include "propagators/network/work_rates.h"

namespace trailbound::internal {

ResidualArcs::ResidualArcs(const FlowNetwork& network, const Prices& prices, int few_nodes)
    : network_(network), prices_(prices), held_(prices.arity(), -1) {
  constexpr int kLeastValuesPerPair = 4;
  constexpr int kLeastBlock = 4;
  const int64_t num_pairs = int64_t{network.num_nodes} * network.num_nodes;
  const int64_t num_values = std::ssize(network.nodes);
  if (few_nodes > 0 &&
      (network.num_nodes <= few_nodes || kLeastValuesPerPair * num_pairs <= num_values)) {
    // A block has about two values for each pair, so the tree takes about as much room as they do.
    block_size_ = static_cast<int>(
        std::max<int64_t>(kLeastBlock, 2 * num_pairs * prices.arity() / num_values));
    tree_.emplace((prices.arity() + block_size_ - 1) / block_size_,
                  Block{std::vector<Pair>(num_pairs)});
    return;
  }
  values_.resize(network.num_nodes);
  for (int i = 0; i < prices.arity(); ++i) {
    for (int a = 0; a < std::ssize(prices[i]); ++a) values_[NodeOf(i, a)].emplace_back(i, a);
  }
}

void ResidualArcs::Block::Merge(const Block& left, const Block& right) {
  for (size_t k = 0; k < pairs.size(); ++k) {
    pairs[k] = (right.pairs[k].least < left.pairs[k].least ? right : left).pairs[k];
    pairs[k].most = std::max(left.pairs[k].most, right.pairs[k].most);
  }
}

template <typename Visit>
void ResidualArcs::ForEachIn(int block, Visit visit) const {
  const int end = std::min((block + 1) * block_size_, prices_.arity());
  for (int position = block * block_size_; position < end; ++position) ForEachOf(position, visit);
}

const ResidualArcs::Block& ResidualArcs::Root() {
  return tree_->Root([&](int index, Block& block) {
    std::ranges::fill(block.pairs, Pair{});
    ForEachIn(index, [&](const Arc& arc) {
      Pair& pair = block.pairs[arc.from * network_.num_nodes + arc.to];
      if (arc.cost < pair.least) pair = {arc.cost, pair.most, arc.position, arc.value};
      pair.most = std::max(pair.most, arc.cost);
    });
    prices_.meter().Charge(rates::kScanNode(2 * block.pairs.size()));
  });
}

void ResidualArcs::FindCostly(int from, int to, Cost limit, std::vector<int>& positions) {
  Root();
  const int pair = from * network_.num_nodes + to;
  tree_->Find([&](const Block& block) { return block.pairs[pair].most >= limit; },
              [&](int block) {
                ForEachIn(block, [&](const Arc& arc) {
                  if (arc.from == from && arc.to == to && arc.cost >= limit)
                    positions.push_back(arc.position);
                });
              });
}

}  // namespace trailbound::internal
