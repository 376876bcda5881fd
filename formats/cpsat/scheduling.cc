// Intervals, and the constraints on them.
#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "formats/cpsat/constraints.h"

namespace trailbound::internal::cpsat {
namespace {

std::vector<expr::Activity> TasksOf(Builder& builder, const Message& message, int field) {
  std::vector<expr::Activity> tasks;
  for (const int64_t index : message.AllIntegers(field)) {
    const auto found = builder.intervals().find(index);
    if (found == builder.intervals().end())
      RefuseModel(absl::StrCat("constraint ", index, " is no interval"));
    tasks.push_back(found->second);
  }
  return tasks;
}

Node EndsBefore(expr::Graph& graph, const expr::Activity& first, const expr::Activity& second) {
  return graph.Between(graph.Sum({{second.start}, {first.start, -1}, {first.duration, -1}}), 0,
                       kBeyond);
}

struct Event {
  Node time = {};
  Node change = {};
  Node is_active = {};
};

// sign * the level <= most, at all times. A rise is a task from its time on. A fall is one up to
// its time, and as much more capacity.
void LimitLevel(Builder& builder, const std::vector<Event>& events, int64_t sign, int64_t most) {
  expr::Graph& graph = builder.graph();
  int64_t first = kBeyond;
  int64_t last = -kBeyond;
  for (const Event& event : events) {
    first = std::min(first, graph[event.time].low);
    last = std::max(last, graph[event.time].high + 1);
  }
  std::vector<expr::Activity> tasks;
  std::vector<Term> falls;
  Wide rises = 0;
  for (const auto& [time, change, is_active] : events) {
    const Node rise =
        graph.Apply(Operator::kMaximum, {graph.Constant(0), graph.Sum({{change, sign}})});
    const Node fall =
        graph.Apply(Operator::kMaximum, {graph.Constant(0), graph.Sum({{change, -sign}})});
    if (graph[rise].high > 0)
      tasks.push_back({time, graph.Sum({{time, -1}}, last), rise, is_active});
    if (graph[fall].high > 0)
      tasks.push_back({graph.Constant(first), graph.Sum({{time}}, -first), fall, is_active});
    falls.push_back({graph.Apply(Operator::kProduct, {fall, is_active})});
    rises += graph[rise].high;
  }
  if (rises <= most) return;
  builder.Require(graph.Tasks(Tasks::Limit::kCapacity, tasks, graph.Sum(std::move(falls), most)));
}

}  // namespace

expr::Activity AddInterval(Builder& builder, const Message& message) {
  enum Field { kStart = 4, kEnd = 5, kSize = 6 };
  expr::Graph& graph = builder.graph();
  const Node start = builder.Expression(message.Child(kStart));
  const Node size = builder.Expression(message.Child(kSize));
  const Node end = builder.Expression(message.Child(kEnd));
  builder.Require(graph.Between(size, 0, kBeyond));
  builder.Require(graph.Between(graph.Sum({{start}, {size}, {end, -1}}), 0, 0));
  return {start, size, graph.Constant(1), builder.IsEnforced()};
}

// An interval of no length may not lie inside another.
void AddNoOverlap(Builder& builder, const Message& message) {
  constexpr int kIntervals = 1;
  expr::Graph& graph = builder.graph();
  const std::vector<expr::Activity> tasks = TasksOf(builder, message, kIntervals);
  const bool may_be_empty =
      std::ranges::any_of(tasks, [&](const auto& task) { return graph[task.duration].low <= 0; });
  const auto limit = may_be_empty ? Tasks::Limit::kStrictNoOverlap : Tasks::Limit::kNoOverlap;
  if (tasks.size() > 1) builder.Require(graph.Tasks(limit, tasks, graph.Constant(1)));
}

void AddNoOverlap2d(Builder& builder, const Message& message) {
  enum Field { kAcross = 1, kUp = 2 };
  expr::Graph& graph = builder.graph();
  const std::vector<expr::Activity> across = TasksOf(builder, message, kAcross);
  const std::vector<expr::Activity> up = TasksOf(builder, message, kUp);
  if (across.size() != up.size()) RefuseModel("the boxes' two lists of intervals differ in length");
  for (size_t i = 0; i < up.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      std::vector<Node> ways;
      for (const auto* side : {&across, &up}) {
        const expr::Activity& a = (*side)[i];
        const expr::Activity& b = (*side)[j];
        ways.insert(ways.end(), {graph.Not(a.present), graph.Not(b.present),
                                 EndsBefore(graph, a, b), EndsBefore(graph, b, a)});
      }
      builder.RequireAny(std::move(ways));
    }
  }
}

void AddCumulative(Builder& builder, const Message& message) {
  enum Field { kCapacity = 1, kIntervals = 2, kDemands = 3 };
  expr::Graph& graph = builder.graph();
  std::vector<expr::Activity> tasks = TasksOf(builder, message, kIntervals);
  const std::vector<Node> demands = builder.Expressions(message, kDemands);
  if (demands.size() != tasks.size()) RefuseModel("the intervals and demands differ in number");
  for (size_t i = 0; i < tasks.size(); ++i) tasks[i].demand = demands[i];
  std::erase_if(tasks, [&](const expr::Activity& task) {
    return graph[task.demand].high <= 0 || graph[task.duration].high <= 0;
  });
  const Node capacity = builder.Expression(message.Child(kCapacity));
  builder.Require(tasks.empty() ? graph.Between(capacity, 0, kBeyond)
                                : graph.Tasks(Tasks::Limit::kCapacity, tasks, capacity));
}

void AddReservoir(Builder& builder, const Message& message) {
  enum Field { kLeast = 1, kMost = 2, kTimes = 3, kActive = 5, kChanges = 6 };
  expr::Graph& graph = builder.graph();
  const std::vector<Node> times = builder.Expressions(message, kTimes);
  const std::vector<Node> changes = builder.Expressions(message, kChanges);
  std::vector<Node> actives = builder.Literals(message.AllIntegers(kActive));
  if (actives.empty()) actives.resize(times.size(), graph.Constant(1));
  if (changes.size() != times.size() || actives.size() != times.size())
    RefuseModel("a reservoir's times, changes and literals differ in number");
  std::vector<Event> events;
  events.reserve(times.size());
  for (size_t i = 0; i < times.size(); ++i)
    events.push_back({times[i], changes[i], graph.Between(actives[i], 1, 1)});
  const int64_t least = expr::Clamped(message.Integer(kLeast));
  const int64_t most = expr::Clamped(message.Integer(kMost));
  if (least > 0 || most < 0) RefuseModel("a reservoir's limits must allow a level of 0");
  LimitLevel(builder, events, 1, most);
  LimitLevel(builder, events, -1, -least);
}

}  // namespace trailbound::internal::cpsat
