// Seeded normal problems with the shapes that preprocessing and decomposition look for.
#ifndef TRAILBOUND_TESTS_SEARCH_STRUCTURE_NETWORKS_H_
#define TRAILBOUND_TESTS_SEARCH_STRUCTURE_NETWORKS_H_

#include <vector>

#include "model/problem.h"
#include "tests/harness/seeds.h"

namespace trailbound::internal::testing {

struct NetworkShape {
  int variables = 7;
  int max_size = 3;
  bool globals = false;
};
// By the seed: sparse or dense, soft or with forbidden tuples and functional links, with small
// costs or costs near 10^17, under a loose or a tight top.
Problem SeededNetwork(int seed, NetworkShape shape = {});

// Random soft tables on half of all pairs, which no rule or bound makes short work of.
Problem FrustratedNetwork(int seed, int variables, int size);

// A square grid with random unary costs, whose edges share one table.
Problem PottsGrid(int side, int size);

void AddTable(Problem& problem, const std::vector<VarId>& scope, std::vector<Cost> costs);

// The least total, or `top` if that is lower. By enumeration, cut off where a prefix costs too
// much.
Cost Optimum(const Problem& problem, Assignment* solution = nullptr);

}  // namespace trailbound::internal::testing

#endif  // TRAILBOUND_TESTS_SEARCH_STRUCTURE_NETWORKS_H_
