// The value of every cell, the cost and the violations, kept true as variables change, in the time
// of what changed.
//
// A move sets variables and propagates, as often as it likes. All that it wrote is on a trail until
// it is committed or taken back.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_INVARIANTS_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_INVARIANTS_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/structure/lists.h"
#include "search/annealing/violations.h"
#include "search/graph/invariants/globals.h"
#include "search/graph/invariants/wiring.h"

namespace trailbound::internal::graph {

class Invariants {
 public:
  // A cell's or a constraint's earlier value.
  struct Write {
    int32_t id;
    int64_t before;
  };
  struct Mark {
    size_t cells = 0;
    size_t degrees = 0;
    size_t slots = 0;
    size_t links = 0;
    double cost = 0;
    double penalty = 0;
    int num_broken = 0;
  };

  // The arguments outlive this. It has no values until Reset().
  Invariants(const Wiring& wiring, Meter& meter);

  // From a number for each variable. The weights stay.
  void Reset(std::span<const int64_t> numbers);

  const Wiring& wiring() const { return wiring_; }
  int64_t value(CellId cell) const { return cells_[cell].value; }
  // As last committed.
  int64_t kept(CellId cell) const { return kept_[cell]; }
  double cost() const { return cost_; }
  double kept_cost() const { return committed_.cost; }
  // Each constraint's weight times its degree of violation.
  double penalty() const { return penalty_; }
  double kept_penalty() const { return committed_.penalty; }
  int num_broken() const { return num_broken_; }
  expr::Interval range(int c) const { return rules_[c].range; }
  int64_t degree(int c) const { return rules_[c].degree; }
  // As last committed.
  std::span<const int> broken() const { return broken_.broken(); }
  // Whether anything depends on it.
  bool IsRead(CellId cell) const { return cells_[cell].flags != 0; }
  Global& GlobalOf(CellId cell) const { return *globals_[wiring_.cells[cell].detail]; }

  double weight(int c) const { return rules_[c].weight; }
  // With nothing staged.
  void SetWeight(int c, double weight);
  // Likewise, for a constraint on one cell.
  void SetRange(int c, expr::Interval range);
  // For each family, what multiplies the weights of its constraints.
  void SetHardness(std::span<const double> hardness);
  // Adds the cost and the penalty up again, since rounding makes them drift.
  void Recount();

  // ---- A move ----

  void Set(VarId x, int64_t number);
  // For a constraint with no cell.
  void Report(int c, int64_t degree) {
    if (degree != rules_[c].degree) SetDegree(c, degree);
  }
  void Propagate();

  // The next four need all to be propagated.
  Mark mark() const {
    return {cell_writes_.size(),
            degree_writes_.size(),
            slot_writes_.size(),
            link_writes_.size(),
            cost_,
            penalty_,
            num_broken_};
  }
  void Undo(const Mark& mark);
  void Rollback() { Undo(committed_); }
  void Commit();

  // Since the last commit, in order.
  std::span<const Write> cell_writes() const { return cell_writes_; }
  std::span<const Write> degree_writes() const { return degree_writes_; }

  // For a global's own state, which must not move.
  void Store(int64_t& slot, int64_t value) {
    slot_writes_.emplace_back(&slot, slot);
    slot = value;
  }
  void Charge(int64_t work) { meter_.Charge(work); }

 private:
  // What reads a cell.
  enum Flag : uint8_t {
    kSlopes = 1,
    kPoints = 2,
    kPrices = 4,
    kRules = 8,
    kPairs = 16,
    kReaders = 32,
    kEntry = 64,
    kWeight = 128
  };

  struct Cell {
    int64_t value = 0;
    int64_t pending = 0;  // What a sum has still to add.
    int64_t low = 0;
    uint32_t last = 0;  // The greatest slot.
    uint32_t first_price = 0;
    int32_t level = 0;
    uint32_t first_slot = 0;  // In points_.
    uint8_t flags = 0;
    bool is_sum = false;
    bool is_waiting = false;

    // Only a premise that fails takes a value out of bounds, and then any slot will do.
    uint64_t SlotOf(int64_t number) const { return std::min<uint64_t>(number - low, last); }
  };
  struct Share {
    CellId sum;
    int64_t amount;
  };
  struct Reader {
    CellId cell;
    int position;
  };
  // A matrix as one of its cells sees it.
  struct End {
    const double* entries;
    int32_t width;
    CellId other;
    union {
      double weight;
      int constraint;
    };
  };
  struct Rule {
    int64_t degree = 0;
    double weight = 1;
    int family = 0;
    expr::Interval range;

    int64_t DegreeAt(int64_t value) const {
      return std::max({range.low - value, value - range.high, int64_t{0}});
    }
  };
  // An element is in the list of the entry that it picks.
  struct Link {
    CellId entry = kNoCell;
    CellId before = kNoCell;
    CellId after = kNoCell;
    CellId first_element = kNoCell;
  };

  void WireSums();
  void WireCosts();
  void WireReaders();

  // Without a branch, since whether a cell is waiting already is hard to predict. Returns the bit
  // of its level among the first 64, for the caller to put in busy_levels_[0].
  uint64_t Enqueue(CellId cell) {
    Cell& own = cells_[cell];
    CellId*& end = queue_ends_[own.level];
    *end = cell;
    end += std::exchange(own.is_waiting, true) ? 0 : 1;
    if (own.level < 64) return uint64_t{1} << own.level;
    busy_levels_[own.level / 64] |= uint64_t{1} << own.level % 64;
    last_busy_word_ = std::max(last_busy_word_, own.level / 64);
    return 0;
  }
  uint64_t AddAll(std::span<const Share> shares, int64_t factor) {
    uint64_t levels = 0;
    for (const Share& share : shares) {
      cells_[share.sum].pending += factor * share.amount;
      levels |= Enqueue(share.sum);
    }
    steps_ += std::ssize(shares);
    return levels;
  }
  void RunLevel(int level);
  void PublishToReaders(CellId cell, int64_t from, int64_t to);
  void Publish(CellId cell, int64_t to);
  void PublishToPairs(CellId cell, uint64_t from, uint64_t to);
  double WeightOf(const Rule& rule) const { return rule.weight * hardness_[rule.family]; }
  void SetDegree(int c, int64_t degree) {
    Rule& rule = rules_[c];
    degree_writes_.push_back({c, rule.degree});
    penalty_ += WeightOf(rule) * static_cast<double>(degree - rule.degree);
    num_broken_ += (degree > 0 ? 1 : 0) - (rule.degree > 0 ? 1 : 0);
    rule.degree = degree;
  }
  int64_t Compute(CellId cell);
  void Relink(CellId element, CellId entry);
  double EntryOf(const Matrix& matrix, CellId first, CellId second) const {
    return matrix.At(static_cast<int64_t>(cells_[first].SlotOf(value(first))),
                     static_cast<int64_t>(cells_[second].SlotOf(value(second))));
  }

  const Wiring& wiring_;
  Meter& meter_;
  std::vector<Cell> cells_;
  std::vector<int64_t> kept_;
  std::vector<Rule> rules_;
  std::vector<double> hardness_;
  std::vector<Link> links_;
  std::vector<std::unique_ptr<Global>> globals_;

  Lists<Share> slopes_;  // By cell.
  Lists<Share> points_;  // By slot.
  Lists<int> rules_of_;
  Lists<End> soft_ends_;
  Lists<End> hard_ends_;
  Lists<Reader> readers_;

  std::vector<CellId> queues_;  // For each level, room for its cells and one more.
  std::vector<CellId*> queue_begins_;
  std::vector<CellId*> queue_ends_;
  std::vector<uint64_t> busy_levels_;
  int last_busy_word_ = 0;
  int64_t steps_ = 0;  // Not yet charged.

  double cost_ = 0;
  double penalty_ = 0;
  int num_broken_ = 0;
  Violations broken_;
  Mark committed_;
  std::vector<Write> cell_writes_;
  std::vector<Write> degree_writes_;
  std::vector<std::pair<int64_t*, int64_t>> slot_writes_;
  std::vector<Write> link_writes_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_INVARIANTS_H_
