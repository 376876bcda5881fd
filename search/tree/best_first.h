// Hybrid best-first search, after Allouche, de Givry, Katsirelos, Schiex and Zytnicki: take the
// open node of least bound, and dive below it for a few backtracks. The lower bound rises all the
// while.
#ifndef TRAILBOUND_SEARCH_TREE_BEST_FIRST_H_
#define TRAILBOUND_SEARCH_TREE_BEST_FIRST_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "search/method.h"
#include "search/tree/diver.h"
#include "search/tree/frontier.h"

namespace trailbound::internal {

// The backtracks that a dive may make. It adapts, to keep replay at 5 to 10% of the work.
class DiveBudget {
 public:
  int64_t backtracks() const { return backtracks_; }
  // After each dive, with the totals so far.
  void Adapt(int64_t replay_work, int64_t all_work, const Meter& meter);

 private:
  int64_t backtracks_ = 1;
};

// A method whose open nodes another owner may keep. That owner then calls this in place of Run().
class TreeMethod : public Method {
 public:
  struct Readiness {
    Diver* search = nullptr;  // Idle, and ready for a node; or null.
    bool restarts = false;    // It would sooner start again from the root.
  };

  // Spends up to about `work` on whatever comes between dives, which have taken `tree_work`.
  virtual Readiness PrepareDive(int64_t work, int64_t tree_work) = 0;
  // Tells it whether it was the last method to raise the bound.
  virtual void SetLead(bool /*leads*/) {}
};

class BestFirst final : public Method {
 public:
  // Once the open nodes fill `memory_limit` bytes, or memory is tight, dives run to their end: 0 is
  // depth-first search. `preparer`, unless null, is asked before each dive.
  BestFirst(Diver& search, int64_t memory_limit, TreeMethod* preparer = nullptr);

  bool Run(int64_t work) override;
  // What its own tree shows, once it has run.
  std::optional<Cost> bound() const { return bound_; }

 private:
  bool StartDive(int64_t work);
  void EndDive();
  int64_t TreeWork() const;

  Diver& search_;
  int64_t memory_limit_;
  TreeMethod* preparer_;
  Frontier frontier_;
  DiveBudget budget_;
  std::optional<Cost> bound_;
  int64_t work_ = 0;
  int64_t dive_work_ = 0;
  std::vector<OpenNode> left_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_BEST_FIRST_H_
