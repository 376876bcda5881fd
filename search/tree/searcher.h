// A network, a brancher and the tree search over them, owned together.
#ifndef TRAILBOUND_SEARCH_TREE_SEARCHER_H_
#define TRAILBOUND_SEARCH_TREE_SEARCHER_H_

#include <memory>

#include "search/method.h"
#include "search/run/options.h"
#include "search/tree/assemble.h"
#include "search/tree/tree_search.h"

namespace trailbound::internal {

class Searcher {
 public:
  // Branches as the options say. The plain strategies, and a user's brancher, eliminate nothing.
  Searcher(const Context& context, Plan plan, const Options& options);

  Network& network() { return *network_; }
  TreeSearch& search() { return search_; }

 private:
  std::unique_ptr<Network> network_;
  std::unique_ptr<Brancher> brancher_;
  TreeSearch search_;
};

// Hybrid best-first or depth-first search with a Searcher, as the options say.
std::unique_ptr<Method> MakeBranchAndBound(const Context& context, const Plan& plan,
                                           const Options& options);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_SEARCHER_H_
