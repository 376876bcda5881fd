#include "model/structure/blocks.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/disjoint_sets.h"

namespace trailbound::internal {
namespace {

class BlockFinder {
 public:
  explicit BlockFinder(const Patterns& patterns)
      : patterns_(patterns),
        problem_(patterns.problem),
        block_of_(problem_.variables.size(), -1),
        ranks_(block_of_.size()) {}

  std::vector<Block> Run() {
    for (const std::vector<VarId>& row : patterns_.sequences.variables) Open(row);
    TakeDefined();
    OpenSharedScopes();
    TakeDefined();
    TakeEnclosed();
    for (int f = 0; f < problem_.functions.size(); ++f) {
      const Function& function = problem_.functions[f];
      if (function.table() != nullptr && function.arity() < 2) continue;
      if (const int b = BlockOf(function.scope); b >= 0) blocks_[b].functions.push_back(f);
    }
    for (Block& block : blocks_)
      std::ranges::stable_sort(block.variables, {}, [&](VarId x) { return ranks_[x]; });
    return std::move(blocks_);
  }

 private:
  void Open(const std::vector<VarId>& variables) {
    for (int i = 0; i < variables.size(); ++i) {
      block_of_[variables[i]] = static_cast<int>(blocks_.size());
      ranks_[variables[i]] = i;
    }
    blocks_.push_back({variables});
  }

  // Negative unless they are all in one.
  int BlockOf(const std::vector<VarId>& variables) const {
    const int b = variables.empty() ? -1 : block_of_[variables[0]];
    return std::ranges::all_of(variables, [&](VarId x) { return block_of_[x] == b; }) ? b : -1;
  }

  // Each is read right after its last input.
  void TakeDefined() {
    for (const Defined& defined : patterns_.defined) {
      const int b = BlockOf(defined.inputs);
      if (b < 0 || block_of_[defined.y] >= 0) continue;
      block_of_[defined.y] = b;
      for (const VarId x : defined.inputs)
        ranks_[defined.y] = std::max(ranks_[defined.y], ranks_[x]);
      blocks_[b].variables.push_back(defined.y);
    }
  }

  // Variables that are joined to each other and to one block alone belong to it. Each is read after
  // its neighbours in the narrowest functions.
  void TakeEnclosed() {
    constexpr int kSeveral = -2;
    DisjointSets groups(problem_.num_variables());
    const auto is_loose = [&](VarId x) { return block_of_[x] < 0; };
    for (const Function& function : problem_.functions) {
      const auto first = std::ranges::find_if(function.scope, is_loose);
      for (const VarId x : function.scope) {
        if (is_loose(x)) groups.Join(x, *first);
      }
    }
    std::vector<int> around(block_of_.size(), -1);
    std::vector<std::pair<int, int>> nearest(block_of_.size(), {-INT32_MAX, INT32_MAX});
    for (const Function& function : problem_.functions) {
      const auto first = std::ranges::find_if(function.scope, is_loose);
      if (first == function.scope.end()) continue;
      int& b = around[groups.Find(*first)];
      int rank = -1;
      for (const VarId x : function.scope) {
        if (is_loose(x)) continue;
        b = b == -1 || b == block_of_[x] ? block_of_[x] : kSeveral;
        rank = std::max(rank, ranks_[x]);
      }
      for (const VarId x : function.scope) {
        if (rank >= 0) nearest[x] = std::max(nearest[x], {-function.arity(), rank});
      }
    }
    for (VarId x = 0; x < block_of_.size(); ++x) {
      const int b = is_loose(x) ? around[groups.Find(x)] : -1;
      if (b < 0) continue;
      block_of_[x] = b;
      ranks_[x] = nearest[x].second;
      blocks_[b].variables.push_back(x);
    }
  }

  // Where no function reads in order, a block is a scope that several global functions have.
  // Defined variables offer no choice, and so make none.
  void OpenSharedScopes() {
    std::vector<bool> is_defined(block_of_.size());
    for (const Defined& defined : patterns_.defined) is_defined[defined.y] = true;
    std::map<std::vector<VarId>, std::vector<const Function*>> by_scope;
    for (const Function& function : problem_.functions) {
      if (function.table() != nullptr || function.arity() < 3 || block_of_[function.scope[0]] >= 0)
        continue;
      if (std::ranges::all_of(function.scope, [&](VarId x) { return is_defined[x]; })) continue;
      std::vector<VarId> scope = function.scope;
      std::ranges::sort(scope);
      by_scope[std::move(scope)].push_back(&function);
    }
    std::vector<const std::vector<const Function*>*> groups;
    for (const auto& [scope, functions] : by_scope) {
      if (functions.size() > 1) groups.push_back(&functions);
    }
    std::ranges::stable_sort(groups, std::greater(),
                             [](const auto* group) { return group->size(); });
    for (const auto* group : groups) {
      const std::vector<VarId>& scope = group->front()->scope;
      if (std::ranges::all_of(scope, [&](VarId x) { return block_of_[x] < 0; })) Open(scope);
    }
  }

  const Patterns& patterns_;
  const Problem& problem_;
  std::vector<int> block_of_;
  std::vector<int> ranks_;
  std::vector<Block> blocks_;
};

}  // namespace

std::vector<Block> FindBlocks(const Patterns& patterns, Meter& meter) {
  for (const Function& function : patterns.problem.functions)
    meter.Charge(20 + 5 * function.arity());
  return BlockFinder(patterns).Run();
}

}  // namespace trailbound::internal
