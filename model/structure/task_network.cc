#include "model/structure/task_network.h"

#include <algorithm>
#include <utility>
#include <variant>

#include "model/structure/definitions.h"
#include "model/structure/lists.h"

namespace trailbound::internal {
namespace {

class TaskFinder {
 public:
  TaskFinder(const Problem& problem, const LinearSystem& linear)
      : problem_(problem), linear_(linear), node_of_(problem.variables.size(), -1) {}

  std::optional<TaskNetwork> Run(Meter& meter) {
    std::vector<bool> is_resource(problem_.functions.size());
    for (size_t f = 0; f < is_resource.size(); ++f)
      is_resource[f] = AddResource(problem_.functions[f]);
    if (network_.resources.empty()) return std::nullopt;
    for (size_t f = 0; f < is_resource.size(); ++f)
      is_resource[f] = is_resource[f] || AddMaximum(problem_.functions[f]);
    AddPrecedences();
    for (int f = 0; f < is_resource.size(); ++f) {
      const Function& function = problem_.functions[f];
      if (is_resource[f] || function.arity() == 0 || linear_.Covers(f)) continue;
      if (function.table() != nullptr && function.arity() == 1 &&
          node_of_[function.scope[0]] >= 0) {
        AddCosts(network_.nodes[node_of_[function.scope[0]]], *function.table());
        meter.Charge(10 * problem_.variables[function.scope[0]].size);
      } else {
        network_.is_regular = false;
      }
    }
    for (int t = 0; t < linear_.size(); ++t) {
      if (!IsDifference(t) || node_of_[linear_.parts(t)[0].x] < 0) AddOtherRow(t);
    }
    Sort();
    return std::move(network_);
  }

 private:
  int NodeOf(VarId x, int64_t origin) {
    if (node_of_[x] < 0) {
      node_of_[x] = static_cast<int>(network_.nodes.size());
      network_.nodes.push_back({x, origin, origin, origin + problem_.variables[x].size - 1});
    }
    return node_of_[x];
  }

  // Whether it is hard, and each variable starts one rigid task, all after the same delay.
  bool IsPlain(const Function& function, const Tasks& form) const {
    const auto is_plain = [&](const Tasks::Task& task) {
      return task.IsRigid() && task.start.offset == form.tasks[0].start.offset &&
             task.duration.offset >= 0 && task.demand.offset >= 0 &&
             function.numbers[task.start.position].listed == nullptr;
    };
    return form.enforcement.IsAlwaysHard(problem_.top) && form.capacity.is_constant() &&
           form.tasks.size() == function.scope.size() && std::ranges::all_of(form.tasks, is_plain);
  }

  // A maximum of starts is a node that follows them all.
  bool AddMaximum(const Function& function) {
    const auto* const form = std::get_if<IntegerOperation>(&function.form);
    if (form == nullptr || form->op != IntegerOperation::Operator::kMaximum ||
        ResultOf(function, problem_.top) == nullptr)
      return false;
    const auto is_start = [&](const Operand& operand) {
      return !operand.is_constant() && node_of_[function.scope[operand.position]] >= 0 &&
             function.numbers[operand.position].listed == nullptr;
    };
    if (!std::ranges::all_of(form->operands, is_start)) return false;
    const auto shift = [&](const Operand& operand, int node) {
      return operand.offset + function.numbers[operand.position].first -
             network_.nodes[node].origin;
    };
    const int last = NodeOf(function.scope[form->result.position],
                            function.numbers[form->result.position].first + form->result.offset);
    for (const Operand& operand : form->operands) {
      const int node = node_of_[function.scope[operand.position]];
      arcs_.push_back({node, {last, shift(operand, node) - shift(form->result, last)}});
    }
    return true;
  }

  bool AddResource(const Function& function) {
    const auto* const form = std::get_if<Tasks>(&function.form);
    if (form == nullptr || !IsPlain(function, *form)) return false;
    const bool is_shared = form->limit == Tasks::Limit::kCapacity;
    const int64_t capacity = is_shared ? form->capacity.offset : 1;
    const int resource = static_cast<int>(network_.resources.size());
    std::vector<int64_t> demands;
    for (const Tasks::Task& task : form->tasks) {
      const int i = task.start.position;
      const int64_t duration = task.duration.offset;
      const int64_t demand = is_shared ? task.demand.offset : 1;
      const int node = NodeOf(function.scope[i], function.numbers[i].first);
      if (duration == 0 || demand == 0) continue;
      network_.nodes[node].needs.push_back({resource, duration, demand});
      demands.push_back(demand);
    }
    std::ranges::sort(demands);
    const bool is_unary = demands.size() < 2 || demands[0] + demands[1] > capacity;
    network_.resources.push_back({capacity, is_unary});
    return true;
  }

  bool IsDifference(int t) const {
    const std::span<const LinearSystem::Part> parts = linear_.parts(t);
    return linear_.IsHard(t) && parts.size() == 2 && Magnitude(parts[0].slope) == 1 &&
           parts[0].slope == -parts[1].slope;
  }

  // Takes in every variable that differences link to a task.
  void AddPrecedences() {
    const Lists<int> differences(problem_.num_variables(), [&](auto add) {
      for (int t = 0; t < linear_.size(); ++t) {
        for (int i = 0; i < 2 && IsDifference(t); ++i) add(linear_.parts(t)[i].x, t);
      }
    });
    for (int node = 0; node < network_.nodes.size(); ++node) {
      for (const int t : differences[network_.nodes[node].x]) {
        const std::span<const LinearSystem::Part> parts = linear_.parts(t);
        const int plus = NodeOf(parts[parts[0].slope > 0 ? 0 : 1].x, 0);
        const int minus = NodeOf(parts[parts[0].slope > 0 ? 1 : 0].x, 0);
        if (node != plus) continue;
        const Goal& goal = linear_[t].goal;
        const int64_t shift = network_.nodes[plus].origin - network_.nodes[minus].origin;
        if (goal.shortage > 0) arcs_.push_back({minus, {plus, goal.low + shift}});
        if (goal.excess > 0) arcs_.push_back({plus, {minus, -goal.high - shift}});
      }
    }
  }

  void AddCosts(TaskNetwork::Node& node, const Table& table) {
    const auto cost = [&](ValueIndex a) { return table.At({&a, 1}); };
    ValueIndex first = 0;
    ValueIndex last = table.sizes()[0] - 1;
    while (first < last && cost(first) >= problem_.top) ++first;
    while (first < last && cost(last) >= problem_.top) --last;
    node.release = std::max(node.release, node.origin + first);
    node.deadline = std::min(node.deadline, node.origin + last);
    for (ValueIndex a = first; a < last; ++a) {
      node.has_cost |= cost(a + 1) != cost(a);
      network_.is_regular &= cost(a + 1) >= cost(a);
    }
  }

  void AddOtherRow(int t) {
    const std::span<const LinearSystem::Part> parts = linear_.parts(t);
    if (parts.size() == 1 && parts[0].slope == 1 && linear_.IsHard(t) &&
        node_of_[parts[0].x] >= 0) {
      TaskNetwork::Node& node = network_.nodes[node_of_[parts[0].x]];
      node.release = std::max(node.release, node.origin + linear_[t].goal.low);
      node.deadline = std::min(node.deadline, node.origin + linear_[t].goal.high);
      return;
    }
    for (const LinearSystem::Part& part : parts) {
      const int node = node_of_[part.x];
      network_.is_regular &=
          node >= 0 && TrendOf(linear_, t, part, problem_.variables[part.x].size) == kRises;
      if (node >= 0) network_.nodes[node].has_cost = true;
    }
  }

  // An order cannot express a negative lag or a cycle, so those arcs are left out.
  void Sort() {
    const auto is_backward = [](const auto& arc) { return arc.second.lag < 0; };
    if (std::erase_if(arcs_, is_backward) > 0) network_.is_regular = false;
    const int n = static_cast<int>(network_.nodes.size());
    const Lists<TaskNetwork::Arc> after(n, [&](auto add) {
      for (const auto& [from, arc] : arcs_) add(from, arc);
    });
    std::vector<int> waits(n);
    for (const auto& [from, arc] : arcs_) ++waits[arc.node];
    std::vector<int> order;
    for (int node = 0; node < n; ++node) {
      if (waits[node] == 0) order.push_back(node);
    }
    std::vector<int> rank(n);
    for (int next = 0, stuck = 0; next < n; ++next) {
      if (next == order.size()) {
        while (waits[stuck] <= 0) ++stuck;
        waits[stuck] = -1;
        order.push_back(stuck);
        network_.is_regular = false;
      }
      rank[order[next]] = next;
      for (const TaskNetwork::Arc& arc : after[order[next]]) {
        if (--waits[arc.node] == 0) order.push_back(arc.node);
      }
    }
    std::vector<TaskNetwork::Node> sorted(n);
    for (int node = 0; node < n; ++node) sorted[rank[node]] = std::move(network_.nodes[node]);
    for (const auto& [from, arc] : arcs_) {
      if (rank[from] >= rank[arc.node]) continue;
      sorted[rank[from]].after.push_back({rank[arc.node], arc.lag});
      sorted[rank[arc.node]].before.push_back({rank[from], arc.lag});
    }
    network_.nodes = std::move(sorted);
  }

  const Problem& problem_;
  const LinearSystem& linear_;
  std::vector<int> node_of_;
  std::vector<std::pair<int, TaskNetwork::Arc>> arcs_;
  TaskNetwork network_;
};

}  // namespace

std::optional<TaskNetwork> FindTaskNetwork(const Problem& problem, const LinearSystem& linear,
                                           Meter& meter) {
  return TaskFinder(problem, linear).Run(meter);
}

}  // namespace trailbound::internal
