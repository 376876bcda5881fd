#include "search/local/critical_path.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/split_mix.h"
#include "search/local/tuning.h"

namespace trailbound::internal {
namespace {

// The machines' orders, and the earliest schedule that they allow.
class Shop {
 public:
  using Orders = std::vector<std::vector<int>>;
  static constexpr int64_t kNoPath = INT64_MIN / 4;

  struct Operation {
    int machine = -1;
    int place = 0;  // In the machine's order.
    int previous = -1;
    int next = -1;
    int64_t duration = 0;
    int64_t head = 0;
    int64_t tail = 0;      // From its start to the goal's.
    int64_t job_head = 0;  // The same by precedences alone.
    int64_t job_tail = 0;
  };

  Shop(const TaskNetwork& network, int goal)
      : nodes_(network.nodes), goal_(goal), operations_(nodes_.size()), waits_(nodes_.size()) {
    for (size_t v = 0; v < nodes_.size(); ++v) {
      if (nodes_[v].needs.empty()) continue;
      operations_[v].machine = nodes_[v].needs[0].resource;
      operations_[v].duration = nodes_[v].needs[0].duration;
    }
  }

  const Operation& operator[](int v) const { return operations_[v]; }
  const Orders& orders() const { return orders_; }
  int64_t length() const { return operations_[goal_].head; }

  // They have no cycle.
  void Set(Orders orders) {
    orders_ = std::move(orders);
    for (int m = 0; m < orders_.size(); ++m) Link(m);
    Schedule();
  }

  // Changes nothing, and returns false, if that would close a cycle.
  bool Move(int machine, int from, int to) {
    Rotate(machine, from, to);
    if (Schedule()) return true;
    Rotate(machine, to, from);
    Schedule();
    return false;
  }

 private:
  void Rotate(int machine, int from, int to) {
    const auto at = [&](int place) { return orders_[machine].begin() + place; };
    if (from < to) std::rotate(at(from), at(from + 1), at(to + 1));
    if (to < from) std::rotate(at(to), at(from), at(from + 1));
    Link(machine);
  }

  void Link(int machine) {
    const std::vector<int>& order = orders_[machine];
    for (int place = 0; place < order.size(); ++place) {
      Operation& own = operations_[order[place]];
      own.place = place;
      own.previous = place > 0 ? order[place - 1] : -1;
      own.next = place + 1 < order.size() ? order[place + 1] : -1;
    }
  }

  bool Schedule() {
    sorted_.clear();
    for (int v = 0; v < nodes_.size(); ++v) {
      waits_[v] =
          static_cast<int>(nodes_[v].before.size()) + (operations_[v].previous >= 0 ? 1 : 0);
      operations_[v].job_head = nodes_[v].release;
      if (waits_[v] == 0) sorted_.push_back(v);
    }
    for (size_t k = 0; k < sorted_.size(); ++k) {
      Operation& own = operations_[sorted_[k]];
      own.head = own.previous < 0 ? own.job_head
                                  : std::max(own.job_head, operations_[own.previous].head +
                                                               operations_[own.previous].duration);
      for (const TaskNetwork::Arc& arc : nodes_[sorted_[k]].after) {
        operations_[arc.node].job_head =
            std::max(operations_[arc.node].job_head, own.head + arc.lag);
        if (--waits_[arc.node] == 0) sorted_.push_back(arc.node);
      }
      if (own.next >= 0 && --waits_[own.next] == 0) sorted_.push_back(own.next);
    }
    if (sorted_.size() < nodes_.size()) return false;
    for (size_t k = sorted_.size(); k-- > 0;) {
      Operation& own = operations_[sorted_[k]];
      own.job_tail = sorted_[k] == goal_ ? 0 : kNoPath;
      for (const TaskNetwork::Arc& arc : nodes_[sorted_[k]].after) {
        own.job_tail = std::max(own.job_tail, arc.lag + operations_[arc.node].tail);
      }
      own.tail = own.next < 0 ? own.job_tail
                              : std::max(own.job_tail, own.duration + operations_[own.next].tail);
    }
    return true;
  }

  const std::vector<TaskNetwork::Node>& nodes_;
  int goal_;
  Orders orders_;
  std::vector<Operation> operations_;
  std::vector<int> waits_;
  std::vector<int> sorted_;
};

class CriticalPathSearch final : public Method {
 public:
  CriticalPathSearch(const Context& context, const TaskNetwork& network, int goal)
      : context_(context),
        nodes_(network.nodes),
        goal_(goal),
        shop_(network, goal),
        random_(context.seed),
        slots_(nodes_.size()),
        barred_(nodes_.size()) {
    Shop::Orders orders(network.resources.size());
    for (int v = 0; v < nodes_.size(); ++v) {
      if (shop_[v].machine < 0) continue;
      slots_[v] = static_cast<int>(orders[shop_[v].machine].size());
      orders[shop_[v].machine].push_back(v);
    }
    for (const std::vector<int>& order : orders) {
      for (const int v : order) barred_[v].resize(order.size());
    }
    shop_.Set(std::move(orders));
    Keep();
    best_ = shop_.orders();
    best_length_ = shop_.length();
  }

  bool Run(int64_t work) override {
    Meter& meter = context_.meter;
    TakeIncumbent();
    const int64_t patience = Param<"local.tabu_patience">(meter) * std::ssize(nodes_);
    for (const int64_t start = meter.work(); meter.work() - start < work && !meter.Stopped();) {
      meter.Charge(300 + 14 * std::ssize(nodes_));
      // A critical path of precedences alone is as short as any.
      if (!Iterate(/*at_random=*/false)) {
        Report();
        return false;
      }
      if (shop_.length() < round_length_) Keep();
      if (iteration_ - last_gain_ > patience) NextRound();
    }
    Report();
    return true;
  }

 private:
  struct Candidate {
    int machine = 0;
    int from = 0;
    int to = 0;
    int64_t estimate = INT64_MAX;
    int ties = 0;
  };

  void Keep() {
    round_ = shop_.orders();
    round_length_ = shop_.length();
    last_gain_ = iteration_;
    if (round_length_ >= offered_length_) return;
    offered_length_ = round_length_;
    unreported_.resize(context_.problem.variables.size());
    for (int v = 0; v < nodes_.size(); ++v) {
      const ValueIndex last = context_.problem.variables[nodes_[v].x].size - 1;
      unreported_[nodes_[v].x] = std::min(shop_[v].head - nodes_[v].origin, last);
    }
  }

  void Report() {
    if (!unreported_.empty()) context_.incumbent.Offer(std::exchange(unreported_, {}));
  }

  void TakeIncumbent() {
    const std::optional<Assignment> solution = context_.incumbent.solution();
    const auto start = [&](int v) { return nodes_[v].origin + (*solution)[nodes_[v].x]; };
    if (!solution.has_value() || start(goal_) >= offered_length_) return;
    Shop::Orders orders = shop_.orders();
    for (std::vector<int>& order : orders) std::ranges::sort(order, {}, start);
    shop_.Set(std::move(orders));
    Keep();
  }

  // Goes on from near the last round's best, unless that fell well short of the best of all.
  void NextRound() {
    const double slack = Param<"local.tabu_slack">(context_.meter) * random_.Fraction();
    if (static_cast<double>(round_length_ - best_length_) <=
        slack * static_cast<double>(offered_length_ - nodes_[goal_].origin)) {
      best_ = round_;
      best_length_ = round_length_;
    }
    shop_.Set(best_);
    for (int kicks = 2 + random_.Below(Param<"local.tabu_kicks">(context_.meter)); kicks > 0;
         --kicks)
      Iterate(/*at_random=*/true);
    Keep();
  }

  // Walks one critical path back from the goal. False if it has no block.
  bool Iterate(bool at_random) {
    ++iteration_;
    chosen_ = fallback_ = {};
    int block_end = -1;
    for (int v = goal_; v >= 0;) {
      const Shop::Operation& own = shop_[v];
      const bool by_machine = own.previous >= 0 &&
                              shop_[own.previous].head + shop_[own.previous].duration == own.head &&
                              (own.job_head < own.head || random_.Below(2) == 0);
      if (by_machine) {
        block_end = std::max(block_end, own.place);
        v = own.previous;
        continue;
      }
      if (block_end >= 0) ConsiderBlock(own.machine, own.place, std::exchange(block_end, -1));
      v = CriticalPredecessor(v);
    }
    if (fallback_.ties == 0) return shop_.length() > LeastLength();
    const Candidate& move = at_random || chosen_.ties == 0 ? fallback_ : chosen_;
    const int64_t until = iteration_ + Param<"local.tabu_tenure">(context_.meter) +
                          random_.Below(Param<"local.tabu_tenure">(context_.meter) + 1);
    ForEachPassed(move, [&](int first, int second) { barred_[first][slots_[second]] = until; });
    shop_.Move(move.machine, move.from, move.to);
    return true;
  }

  int CriticalPredecessor(int v) {
    int chosen = -1;
    int ties = 0;
    for (const TaskNetwork::Arc& arc : nodes_[v].before) {
      if (shop_[arc.node].head + arc.lag == shop_[v].head && random_.Below(++ties) == 0)
        chosen = arc.node;
    }
    return chosen;
  }

  // The goal's time with no machines.
  int64_t LeastLength() const {
    std::vector<int64_t> heads;
    for (const TaskNetwork::Node& node : nodes_) {
      int64_t head = node.release;
      for (const TaskNetwork::Arc& arc : node.before)
        head = std::max(head, heads[arc.node] + arc.lag);
      heads.push_back(head);
    }
    return heads[goal_];
  }

  void ConsiderBlock(int machine, int first, int last) {
    Consider({machine, first, last});
    if (last - first > 1) Consider({machine, last, first});
    for (int place = first + 1; place < last; ++place) {
      Consider({machine, place, last});
      Consider({machine, place, first});
      if (place > first + 1) Consider({machine, first, place});
      if (place < last - 1) Consider({machine, last, place});
    }
  }

  // Calls visit(first, second) on each pair that the move puts the other way round.
  template <typename Visit>
  void ForEachPassed(const Candidate& move, Visit visit) const {
    const std::vector<int>& order = shop_.orders()[move.machine];
    for (int place = move.from + 1; place <= move.to; ++place)
      visit(order[move.from], order[place]);
    for (int place = move.to; place < move.from; ++place) visit(order[place], order[move.from]);
  }

  // A cycle needs a path from a successor of the moved task to one that it passes, or the reverse.
  bool MayCycle(const Candidate& move) const {
    const std::vector<int>& order = shop_.orders()[move.machine];
    const Shop::Operation& target = shop_[order[move.to]];
    const TaskNetwork::Node& moved = nodes_[order[move.from]];
    if (move.from < move.to) {
      return std::ranges::any_of(moved.after, [&](const TaskNetwork::Arc& arc) {
        return arc.node == order[move.to] ||
               (shop_[arc.node].tail > target.tail && shop_[arc.node].head < target.head);
      });
    }
    return std::ranges::any_of(moved.before, [&](const TaskNetwork::Arc& arc) {
      return arc.node == order[move.to] ||
             (shop_[arc.node].head > target.head && shop_[arc.node].tail < target.tail);
    });
  }

  // The longest path through the stretch in its new order, if no head or tail outside it changed.
  int64_t Estimate(const Candidate& move) {
    const std::vector<int>& order = shop_.orders()[move.machine];
    const int first = std::min(move.from, move.to);
    const int last = std::max(move.from, move.to);
    const auto at = [&](int place) -> const Shop::Operation& {
      return shop_[order[place == move.to      ? move.from
                         : move.from < move.to ? place + 1
                                               : place - 1]];
    };
    int64_t time =
        first > 0 ? shop_[order[first - 1]].head + shop_[order[first - 1]].duration : Shop::kNoPath;
    int64_t longest = Shop::kNoPath;
    for (int place = first; place <= last; ++place) {
      time = std::max(time, at(place).job_head);
      longest = std::max(longest, time + at(place).job_tail);
      time += at(place).duration;
    }
    context_.meter.Charge(int64_t{25} + int64_t{5} * (last - first));
    return last + 1 < order.size() ? std::max(longest, time + shop_[order[last + 1]].tail)
                                   : longest;
  }

  void Consider(Candidate move) {
    if (MayCycle(move)) return;
    move.estimate = Estimate(move);
    move.ties = fallback_.ties + 1;
    if (random_.Below(move.ties) == 0) fallback_ = move;
    fallback_.ties = move.ties;
    if (move.estimate > chosen_.estimate) return;
    bool is_tabu = false;
    ForEachPassed(move, [&](int first, int second) {
      is_tabu |= barred_[second][slots_[first]] > iteration_;
    });
    if (is_tabu && move.estimate >= round_length_) return;
    move.ties = move.estimate < chosen_.estimate ? 1 : chosen_.ties + 1;
    if (random_.Below(move.ties) == 0) chosen_ = move;
    chosen_.ties = move.ties;
  }

  const Context context_;
  const std::vector<TaskNetwork::Node>& nodes_;
  int goal_;
  Shop shop_;
  SplitMix random_;
  std::vector<int> slots_;                    // A task's number among its machine's.
  std::vector<std::vector<int64_t>> barred_;  // Until when one may not come before another again.
  int64_t iteration_ = 0;
  Candidate chosen_;
  Candidate fallback_;  // Any, at random.

  Shop::Orders round_;  // The best of this round.
  int64_t round_length_ = INT64_MAX;
  int64_t last_gain_ = 0;
  Shop::Orders best_;  // Where rounds start.
  int64_t best_length_ = INT64_MAX;
  int64_t offered_length_ = INT64_MAX;
  Assignment unreported_;
};

}  // namespace

std::unique_ptr<Method> MakeCriticalPathSearch(const Context& context, const TaskNetwork& network) {
  constexpr size_t kMostNodes = 20'000;
  const auto& nodes = network.nodes;
  const auto needs_several = [](const TaskNetwork::Node& node) { return node.needs.size() > 1; };
  if (!network.is_regular || nodes.size() != context.problem.variables.size() ||
      nodes.size() > kMostNodes ||
      std::ranges::count(nodes, true, &TaskNetwork::Node::has_cost) != 1 ||
      std::ranges::any_of(nodes, needs_several) ||
      !std::ranges::all_of(network.resources, &TaskNetwork::Capacity::is_unary)) {
    return nullptr;
  }
  const auto goal = std::ranges::find(nodes, true, &TaskNetwork::Node::has_cost) - nodes.begin();
  return std::make_unique<CriticalPathSearch>(context, network, static_cast<int>(goal));
}

}  // namespace trailbound::internal
