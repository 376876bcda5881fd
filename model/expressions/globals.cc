#include "model/expressions/globals.h"

#include <algorithm>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "model/expressions/sink.h"
#include "model/limits.h"

namespace trailbound::internal::expr {
namespace {

std::vector<Activity> ActivitiesIn(std::span<const Node> operands) {
  std::vector<Activity> tasks;
  for (size_t i = 1; i < operands.size(); i += 4) {
    tasks.push_back({operands[i], operands[i + 1], operands[i + 2], operands[i + 3]});
  }
  return tasks;
}

Tasks::Limit LimitOf(const Entry& entry) { return static_cast<Tasks::Limit>(entry.numbers[0]); }

int64_t OverloadOf(std::span<const int64_t> numbers) {
  std::vector<std::pair<Wide, Wide>> changes;  // A time, and by how much the load rises then.
  for (size_t i = 1; i < numbers.size(); i += 4) {
    if (numbers[i + 3] == 0 || numbers[i + 1] <= 0 || numbers[i + 2] <= 0) continue;
    changes.emplace_back(numbers[i], numbers[i + 2]);
    changes.emplace_back(Wide{numbers[i]} + numbers[i + 1], -numbers[i + 2]);
  }
  std::ranges::sort(changes);
  Wide excess = -std::max<int64_t>(numbers[0], 0);
  int64_t total = 0;
  for (size_t i = 0; i + 1 < changes.size(); ++i) {
    excess += changes[i].second;
    if (excess <= 0) continue;
    total = Clamped(total + Clamped(excess) * (changes[i + 1].first - changes[i].first));
  }
  return total;
}

// Counts each operand that differs from all before it; or each value that is taken, if they are
// few.
Node ExpandDistinct(Graph& graph, Sink& sink, std::span<const Node> operands) {
  Interval hull = {kBeyond, -kBeyond};
  for (const Node node : operands) {
    hull = {std::min(hull.low, graph[node].low), std::max(hull.high, graph[node].high)};
  }
  const bool by_value = hull.high - hull.low < std::ssize(operands);
  std::vector<Term> terms;
  for (int64_t i = 0; i < (by_value ? hull.high - hull.low + 1 : std::ssize(operands)); ++i) {
    const Node sought = by_value ? graph.Constant(hull.low + i) : operands[i];
    std::vector<Node> matches;
    for (const Node other : by_value ? operands : operands.first(i)) {
      sink.Poll();
      matches.push_back(graph.Equal(sought, other));
    }
    terms.push_back({by_value ? graph.Any(matches) : graph.Not(graph.Any(matches))});
  }
  return graph.Sum(std::move(terms));
}

// The successors are a permutation, and the walk from the first node on the tour does not return
// before it has seen them all.
Node ExpandCircuit(Graph& graph, Sink& sink, std::span<const Node> successors,
                   bool optional_nodes) {
  const int64_t n = std::ssize(successors);
  std::vector<Node> rules = {graph.AllDifferent({successors.begin(), successors.end()})};
  std::vector<Node> next;
  std::vector<Node> firsts;
  std::vector<Term> visited;
  for (int64_t i = 0; i < n; ++i) {
    rules.push_back(graph.Between(successors[i], 0, n - 1));
    next.push_back(graph.Clamp(successors[i], 0, n - 1));
    const Node is_on =
        optional_nodes ? graph.Not(graph.Between(successors[i], i, i)) : graph.Constant(1);
    visited.push_back({is_on});
    firsts.push_back(graph.Sum({{is_on, i - (n - 1)}}, n - 1));
  }
  const Node length = graph.Sum(std::move(visited));
  const Node first = graph.Apply(Operator::kMinimum, firsts);
  Node at = first;
  for (int64_t steps = 1; steps < n; ++steps) {
    sink.Poll(kWorkPerNode / 10 * n);
    at = graph.Element(at, next);
    rules.push_back(
        graph.Any({graph.Not(graph.Equal(at, first)), graph.Between(length, 0, steps)}));
  }
  return graph.All(rules);
}

Node ExpandTasks(Graph& graph, Sink& sink, std::span<const Node> operands, Tasks::Limit limit) {
  const std::vector<Activity> tasks = ActivitiesIn(operands);
  const auto is_natural = [&](Node node) { return graph.Between(node, 0, kBeyond); };
  const auto ends_by = [&](const Activity& task, Node time) {
    return is_natural(graph.Sum({{time, 1}, {task.start, -1}, {task.duration, -1}}));
  };
  std::vector<Node> rules = {is_natural(operands[0])};
  for (const Activity& task : tasks) {
    const Node absent = graph.Not(task.present);
    rules.push_back(
        graph.Any({absent, graph.All({is_natural(task.duration), is_natural(task.demand)})}));
    std::vector<Term> load;  // It can only rise when a task starts.
    for (const Activity& other : tasks) {
      sink.Poll();
      if (limit == Tasks::Limit::kCapacity) {
        const Node runs = graph.All({other.present, graph.AtMost(other.start, task.start),
                                     graph.Not(ends_by(other, task.start))});
        load.push_back({graph.Apply(Operator::kProduct, {runs, other.demand})});
      } else if (&other < &task) {
        std::vector<Node> ways = {absent, graph.Not(other.present), ends_by(task, other.start),
                                  ends_by(other, task.start)};
        for (const Node duration : {task.duration, other.duration}) {
          if (limit == Tasks::Limit::kNoOverlap) ways.push_back(graph.Between(duration, 0, 0));
        }
        rules.push_back(graph.Any(ways));
      }
    }
    if (!load.empty()) rules.push_back(graph.AtMost(graph.Sum(std::move(load)), operands[0]));
  }
  return graph.All(rules);
}

// The load of an overload's tasks beyond its capacity, at a time that is given as a node.
Node ExcessAt(Graph& graph, Sink& sink, std::span<const Node> operands, Node time) {
  const auto natural = [&](Node node) {
    return graph.Apply(Operator::kMaximum, {node, graph.Constant(0)});
  };
  std::vector<Term> load = {{natural(operands[0]), -1}};
  for (size_t i = 1; i < operands.size(); i += 4) {
    sink.Poll();
    const Node elapsed = graph.Difference(time, operands[i]);
    const Node runs = graph.All({operands[i + 3], graph.Between(elapsed, 0, kBeyond),
                                 graph.Not(graph.AtMost(operands[i + 1], elapsed))});
    load.push_back({graph.Apply(Operator::kProduct, {runs, natural(operands[i + 2])})});
  }
  return natural(graph.Sum(std::move(load)));
}

// The load changes only when a task starts or ends. So each such event counts its excess until the
// next, and of those at one time only the last does. A short horizon has fewer instants than that.
Node ExpandOverload(Graph& graph, Sink& sink, std::span<const Node> operands) {
  std::vector<Node> events;
  Interval horizon = {kBeyond, -kBeyond};
  int64_t longest = 0;
  for (size_t i = 1; i < operands.size(); i += 4) {
    const Node end = graph.Sum({{operands[i]}, {operands[i + 1]}});
    events.insert(events.end(), {operands[i], end});
    horizon = {std::min(horizon.low, graph[operands[i]].low),
               std::max(horizon.high, graph[end].high)};
    longest = std::max(longest, graph[operands[i + 1]].high);
  }
  std::vector<Term> excesses;
  if (horizon.high - horizon.low <= 2 * std::ssize(events)) {
    for (int64_t time = horizon.low; time < horizon.high; ++time) {
      excesses.push_back({ExcessAt(graph, sink, operands, graph.Constant(time))});
    }
    return graph.Sum(std::move(excesses));
  }
  // While there is an excess some task runs, so the next event is no further off than this.
  const Node never = graph.Constant(longest);
  for (size_t e = 0; e < events.size(); ++e) {
    std::vector<Node> waits = {never};
    for (size_t other = 0; other < events.size(); ++other) {
      sink.Poll();
      if (other == e) continue;
      const Node wait = graph.Difference(events[other], events[e]);
      waits.push_back(
          graph.Element(graph.Between(wait, other > e ? 0 : 1, kBeyond), {never, wait}));
    }
    const Node lasts = graph.Clamp(graph.Apply(Operator::kMinimum, waits), 0, longest);
    excesses.push_back(
        {graph.Apply(Operator::kProduct, {lasts, ExcessAt(graph, sink, operands, events[e])})});
  }
  return graph.Sum(std::move(excesses));
}

}  // namespace

Node Graph::Distinct(std::vector<Node> operands) {
  if (!CheckOperands(operands)) return Constant(0);
  std::ranges::sort(operands);
  operands.erase(std::unique(operands.begin(), operands.end()), operands.end());
  if (operands.empty()) return Constant(0);
  Interval hull = {kBeyond, -kBeyond};
  int64_t constants = 0;
  for (const Node node : operands) {
    hull = {std::min(hull.low, (*this)[node].low), std::max(hull.high, (*this)[node].high)};
    constants += (*this)[node].kind == Kind::kConstant ? 1 : 0;
  }
  const int64_t most = std::min<int64_t>(std::ssize(operands), hull.high - hull.low + 1);
  return Make(Kind::kDistinct, operands, {}, {std::max<int64_t>(constants, 1), most});
}

Node Graph::AllDifferent(const std::vector<Node>& operands) {
  return Between(Distinct(operands), std::ssize(operands), kBeyond);
}

Node Graph::Circuit(const std::vector<Node>& successors, bool optional_nodes) {
  if (successors.empty() || !CheckOperands(successors)) return Constant(1);
  const int64_t code = optional_nodes ? 1 : 0;
  return Make(Kind::kCircuit, successors, {&code, 1}, {0, 1});
}

Node Graph::Tasks(internal::Tasks::Limit limit, const std::vector<Activity>& tasks, Node capacity) {
  const bool is_shared = limit == internal::Tasks::Limit::kCapacity;
  std::vector<Node> operands = {is_shared ? capacity : Constant(1)};
  for (const auto& [start, duration, demand, present] : tasks) {
    if ((*this)[present].high == 0) continue;
    operands.insert(operands.end(), {start, duration, is_shared ? demand : Constant(1), present});
  }
  if (!CheckOperands(operands)) return Constant(1);
  const int64_t code = static_cast<int64_t>(limit);
  return Make(Kind::kTasks, operands, {&code, 1}, {0, 1});
}

Node Graph::Overload(const std::vector<Activity>& tasks, Node capacity) {
  const auto is_natural = [&](Node node) { return Between(node, 0, kBeyond); };
  std::vector<Node> operands = {capacity};
  AddPremise(is_natural(capacity));
  Wide most = 0;
  for (const auto& [start, duration, demand, present] : tasks) {
    if ((*this)[present].high == 0) continue;
    operands.insert(operands.end(), {start, duration, demand, present});
    AddPremise(Any({Not(present), All({is_natural(duration), is_natural(demand)})}));
    most = Clamped(most + Wide{(*this)[duration].reach()} * (*this)[demand].reach());
  }
  if (!CheckOperands(operands)) return Constant(0);
  const Node overload = Make(Kind::kOverload, operands, {}, {0, Clamped(most)});
  return CheckNumber(overload) ? overload : Constant(0);
}

bool IsGlobalRule(const Entry& entry) {
  return entry.kind == Kind::kCircuit || entry.kind == Kind::kTasks;
}

std::optional<Node> DifferingIn(const Graph& graph, Node condition) {
  const Entry& entry = graph[condition];
  if (entry.kind == Kind::kCircuit) return condition;
  if (entry.kind != Kind::kWithin) return std::nullopt;
  const Entry& tested = graph[entry.operands[0]];
  const bool are_all =
      tested.kind == Kind::kDistinct && entry.numbers[0] == std::ssize(tested.operands);
  return are_all ? std::optional(entry.operands[0]) : std::nullopt;
}

Node GlobalLike(Graph& graph, const Entry& entry, std::vector<Node> operands) {
  if (entry.kind == Kind::kDistinct) return graph.Distinct(std::move(operands));
  if (entry.kind == Kind::kCircuit) return graph.Circuit(operands, entry.numbers[0] != 0);
  if (entry.kind == Kind::kOverload) return graph.Overload(ActivitiesIn(operands), operands[0]);
  return graph.Tasks(LimitOf(entry), ActivitiesIn(operands), operands[0]);
}

Form RuleOf(const Entry& entry, absl::FunctionRef<Operand(size_t)> number,
            absl::FunctionRef<Condition(size_t)> condition) {
  const size_t size = entry.operands.size();
  if (entry.kind == Kind::kCircuit) {
    Tour tour = {.optional_nodes = entry.numbers[0] != 0};
    tour.successors.reserve(size);
    for (size_t i = 0; i < size; ++i) tour.successors.push_back(number(i));
    return tour;
  }
  Tasks form = {.limit = LimitOf(entry)};
  form.tasks.reserve(size / 4);
  for (size_t i = 1; i < size; i += 4) {
    form.tasks.push_back({number(i), number(i + 1), number(i + 2), condition(i + 3)});
  }
  form.capacity = number(0);
  return form;
}

Cost ViolationOfGlobal(const Entry& entry, std::span<const int64_t> operands) {
  const auto number = [&](size_t i) {
    return Operand::Constant(std::clamp(operands[i], -kMaxNumber, kMaxNumber));
  };
  const auto condition = [&](size_t i) {
    return Condition{number(i), Condition::Relation::kNotEqual};
  };
  const auto violation = [](const auto& form) -> Cost {
    if constexpr (requires { form.enforcement; }) return form.Violation({});
    return 0;
  };
  return std::visit(violation, RuleOf(entry, number, condition));
}

int64_t ValueOfGlobal(const Entry& entry, std::span<int64_t> operands) {
  if (IsGlobalRule(entry)) return ViolationOfGlobal(entry, operands) == 0 ? 1 : 0;
  if (entry.kind == Kind::kOverload) return OverloadOf(operands);
  std::ranges::sort(operands);
  return std::unique(operands.begin(), operands.end()) - operands.begin();
}

Node Expansion(Graph& graph, Sink& sink, Node global) {
  const Entry& entry = graph[global];
  const std::span<const Node> operands(entry.operands.data(), entry.operands.size());
  const int64_t n = std::ssize(operands) / (HasTasks(entry) ? 4 : 1);
  if (10 * n * n > kMaxExpansion) {
    graph.Fault(absl::InvalidArgumentError(
        absl::StrCat("a global condition on ", n, " items is too large to be spelt out")));
    return graph.Constant(0);
  }
  if (entry.kind == Kind::kOverload) return ExpandOverload(graph, sink, operands);
  if (entry.kind == Kind::kDistinct) return ExpandDistinct(graph, sink, operands);
  if (entry.kind == Kind::kCircuit)
    return ExpandCircuit(graph, sink, operands, entry.numbers[0] != 0);
  return ExpandTasks(graph, sink, operands, LimitOf(entry));
}

}  // namespace trailbound::internal::expr
