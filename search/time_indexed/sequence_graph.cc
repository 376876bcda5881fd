#include "search/time_indexed/sequence_graph.h"

#include <algorithm>
#include <utility>

#include "search/time_indexed/work_rates.h"

namespace trailbound::internal {

int64_t SequenceGraph::bytes() const {
  constexpr int64_t kPerNode = sizeof(TimedTask) + 3 * sizeof(TwoShortest) + 3 * sizeof(int);
  return static_cast<int64_t>(kPerNode * nodes_.size() + sizeof(int) * heads_.size());
}

int SequenceGraph::AddNode(const TimedTask& step) {
  nodes_.push_back(step);
  first_arc_.push_back(static_cast<int>(heads_.size()));
  return num_nodes() - 1;
}

void SequenceGraph::Renumber(const std::vector<int>& numbers) {
  for (int& head : heads_) head = numbers[head];
}

std::unique_ptr<SequenceGraph> SequenceGraph::Link(const OneMachine& machine, Meter& meter,
                                                   StartGrid& grid, const TaskPrices& prices,
                                                   int64_t limit, int64_t max_bytes) {
  grid.Shortest(prices);
  const std::vector<TimedTask>& starts = grid.starts();
  const int sink = static_cast<int>(starts.size());
  std::vector<int64_t> to_go(sink);
  for (int i = 0; i < sink; ++i) to_go[i] = grid.LengthFrom(starts[i], prices);
  std::vector<int64_t> before(sink, kNoPath);
  std::vector<int> numbers(sink + 1);

  auto graph = std::make_unique<SequenceGraph>(machine, meter);
  for (int i = 0; i < grid.first(1); ++i) {
    before[i] = SumOfPrices(prices);
    graph->heads_.push_back(i);
  }
  graph->AddNode({.task = machine.idle()});
  for (int i = 0; i < sink; ++i) {
    if (before[i] == kNoPath) continue;
    const TimedTask& step = starts[i];
    const int end = step.start + machine.duration(step.task);
    const int64_t length = before[i] + step.cost - prices[step.task];
    if (end == machine.horizon()) graph->heads_.push_back(sink);
    for (int next = grid.first(end); next < grid.first(end + 1); ++next) {
      const int task = starts[next].task;
      if (length + to_go[next] > limit || task == TwoShortest::Key(machine, step.task) ||
          machine.Dominated(step.start, step.task, task)) {
        continue;
      }
      before[next] = std::min(before[next], length);
      graph->heads_.push_back(next);
    }
    numbers[i] = graph->AddNode(step);
    meter.Charge(rates::kLinkStart(grid.first(end + 1) - grid.first(end)));
    if (graph->bytes() > max_bytes || meter.Stopped()) return nullptr;
  }
  numbers[sink] = graph->AddNode({.task = machine.idle(), .start = machine.horizon()});
  graph->Renumber(numbers);
  return graph;
}

void SequenceGraph::MeasureBackwards(const TaskPrices& prices) {
  if (prices == measured_at_) return;
  measured_at_ = prices;
  to_go_.resize(nodes_.size());
  to_go_.back() = {.best = 0};
  for (int node = num_nodes() - 2; node >= 0; --node) {
    const TimedTask& step = nodes_[node];
    TwoShortest paths;
    for (const int head : Successors(node)) {
      const int64_t length = to_go_[head].Without(step.task);
      if (length < paths.second) paths.Add(length, TwoShortest::Key(machine_, nodes_[head].task));
    }
    paths.Lengthen(step.cost - prices[step.task]);
    to_go_[node] = paths;
  }
  meter_.Charge(rates::kMeasureSequences(nodes_.size(), heads_.size()));
}

TimedPath SequenceGraph::Shortest(const TaskPrices& prices) {
  MeasureBackwards(prices);
  int64_t rest = to_go_[0].best;
  if (rest == kNoPath) return {};
  TimedPath path = {.length = rest + SumOfPrices(prices)};
  for (int node = 0, last = TwoShortest::kAnonymous; node != num_nodes() - 1;) {
    const TimedTask& step = nodes_[node];
    if (step.task != machine_.idle()) path.steps.push_back(step);
    rest -= step.cost - prices[step.task];
    const std::span<const int> heads = Successors(node);
    node = *std::find_if(heads.begin(), heads.end(), [&](int head) {
      return nodes_[head].task != last && to_go_[head].Without(step.task) == rest;
    });
    last = TwoShortest::Key(machine_, step.task);
  }
  return path;
}

// On either side of the arc, the shortest way is of no use if its nearest task makes a repeat or a
// dominated triple. Every other way is at least as long as the second shortest.
bool SequenceGraph::MayJoin(int tail, const TwoShortest& before, int head, int64_t limit) const {
  const TimedTask& first = nodes_[tail];
  const int second = nodes_[head].task;
  const TwoShortest& after = to_go_[head];
  int64_t left = before.Without(second);
  int64_t right = after.Without(first.task);
  if (left + right > limit) return false;
  if (before.second + after.second <= limit || tail == 0 || head == num_nodes() - 1) return true;
  if (left < before.second && before.key != TwoShortest::kAnonymous &&
      machine_.Dominated(first.start - machine_.duration(before.key),
                         {before.key, first.task, second})) {
    left = before.second;
    if (left + right > limit) return false;
  }
  return left + after.second <= limit || after.key == TwoShortest::kAnonymous ||
         !machine_.Dominated(first.start, {first.task, second, after.key});
}

std::unique_ptr<SequenceGraph> SequenceGraph::Sublimated(int task, const TaskPrices& prices,
                                                         int64_t limit, int64_t max_bytes) {
  MeasureBackwards(prices);
  // A node's copies are numbered `copies` * node + whether the task has run by the node's end.
  const int copies = task == kNoTask ? 1 : 2;
  const int sink = num_nodes() - 1;
  std::vector<TwoShortest> so_far(copies * nodes_.size());
  std::vector<int> numbers(so_far.size());
  so_far[0].best = SumOfPrices(prices);
  int last_chance = 0;
  for (const TimedTask& step : nodes_) last_chance = step.task == task ? step.start : last_chance;

  auto graph = std::make_unique<SequenceGraph>(machine_, meter_);
  for (int node = 0; node < sink; ++node) {
    const TimedTask& step = nodes_[node];
    for (int has_run = 0; has_run < copies; ++has_run) {
      TwoShortest before = so_far[copies * node + has_run];
      if (before.best == kNoPath) continue;
      before.Lengthen(step.cost - prices[step.task]);
      for (const int head : Successors(node)) {
        const TimedTask& next = nodes_[head];
        const int runs = has_run + (next.task == task ? 1 : 0);
        const bool missed = runs < copies - 1 && next.start >= last_chance;
        if (runs == copies || missed || !MayJoin(node, before, head, limit)) continue;
        graph->heads_.push_back(copies * head + runs);
        so_far[copies * head + runs].Add(before.Without(next.task),
                                         TwoShortest::Key(machine_, step.task));
      }
      numbers[copies * node + has_run] = graph->AddNode(step);
      meter_.Charge(rates::kCopySequences(Successors(node).size()));
    }
    if (graph->bytes() > max_bytes || meter_.Stopped()) return nullptr;
  }
  numbers.back() = graph->AddNode(nodes_[sink]);
  graph->Renumber(numbers);
  return graph;
}

std::unique_ptr<SequenceGraph> SequenceGraph::Pruned(const TaskPrices& prices, int64_t limit,
                                                     int64_t max_bytes) {
  return Sublimated(kNoTask, prices, limit, max_bytes);
}

void SequenceGraph::Prune(const TaskPrices& prices, int64_t limit) {
  const std::unique_ptr<SequenceGraph> pruned = Pruned(prices, limit, INT64_MAX);
  if (pruned == nullptr) return;
  nodes_ = std::move(pruned->nodes_);
  first_arc_ = std::move(pruned->first_arc_);
  heads_ = std::move(pruned->heads_);
  to_go_ = std::vector<TwoShortest>();
  measured_at_.clear();
}

std::vector<int> SequenceGraph::CountNodes() const {
  std::vector<int> counts(machine_.num_tasks() + 1);
  for (const TimedTask& step : nodes_) ++counts[step.task];
  return counts;
}

}  // namespace trailbound::internal
