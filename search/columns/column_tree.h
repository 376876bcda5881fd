// The diver of branch and price. It generates columns at each node, and branches on one value,
// which the pricers respect.
#ifndef TRAILBOUND_SEARCH_COLUMNS_COLUMN_TREE_H_
#define TRAILBOUND_SEARCH_COLUMNS_COLUMN_TREE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "search/columns/column_generation.h"
#include "search/method.h"
#include "search/tree/diver.h"

namespace trailbound::internal {

class ColumnTree final : public Diver {
 public:
  using Place = ColumnGeneration::Place;

  // Both outlive this. Others may use the generation, and improve the root, while this is idle.
  ColumnTree(const Context& context, ColumnGeneration& generation, const Place& root)
      : context_(context), generation_(generation), root_(root) {}

  Incumbent& incumbent() const override { return context_.incumbent; }
  Meter& meter() const override { return context_.meter; }

  bool idle() const override { return !has_node_; }
  void Start(const OpenNode& node) override;
  void Continue(Budget budget) override;
  void Suspend(std::vector<OpenNode>& open) override;

  Cost OpenBound() const override;
  int64_t backtracks() const override { return backtracks_; }
  int64_t replay_work() const override { return 0; }
  // In all its dives.
  int64_t work() const { return work_; }
  // Writes the warm starts that it has for open nodes, or adds those of a record.
  void Transfer(Wire& wire);

 private:
  using Path = std::vector<Decision>;
  struct Node {
    Path path;
    Place place;
  };

  void GoTo(Node node);
  std::optional<Place> WarmStart(const OpenNode& node, const Path& path);
  void CatchUp(int most_rounds);
  void Step();
  std::optional<Decision> Choose();
  bool IsSpent(const Place& place) const;
  void Forget();

  const Context context_;
  ColumnGeneration& generation_;
  const Place& root_;

  bool has_node_ = false;
  Path path_;        // To where the generation stands.
  int skipped_ = 0;  // The levels on the way there at which it has generated no columns.
  std::vector<Node> siblings_;
  int64_t backtracks_ = 0;
  int64_t work_ = 0;
  // The paths of the nodes that it has given back, and the warm starts that came in records.
  std::vector<std::weak_ptr<const Path>> given_;
  std::map<Path, Place> restored_;
  size_t next_purge_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_COLUMN_TREE_H_
