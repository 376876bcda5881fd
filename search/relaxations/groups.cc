// The terms fall into groups that share no variable, such as each team's travel. A group keeps the
// small rules that lie within it, and its cheapest tuple is found by elimination. An all-different
// is too wide for that, so each of its values gets a price, which every operand that takes it pays
// and which is refunded once. Subgradient steps move the prices.
#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "base/disjoint_sets.h"
#include "search/relaxations/elimination.h"
#include "search/relaxations/relaxation.h"
#include "search/relaxations/relaxations.h"

namespace trailbound::internal::expr {
namespace {

constexpr int64_t kMostTuplesOfNode = 1 << 13;

struct TermGroup {
  std::vector<Term> terms;
  std::vector<Node> rules;
  std::vector<std::vector<Node>> different;
};

// Those that have a term on several variables. Terms that are too large for a table are left out.
std::vector<TermGroup> FindTermGroups(Structure& structure) {
  const Graph& graph = structure.graph();
  const auto is_small = [&](Node node) {
    return !graph[node].support.empty() && Tabulator::IsQuick(graph[node], kMostTuplesOfNode);
  };
  DisjointSets sets(structure.problem().num_variables());
  const auto set_of = [&](Node node) { return sets.Find(graph.IdOf(graph[node].support[0])); };
  for (const auto& [node, weight] : structure.objective().terms) {
    if (!is_small(node)) continue;
    for (const Node variable : graph[node].support) sets.Join(set_of(node), graph.IdOf(variable));
  }
  std::map<int, TermGroup> by_set;
  for (const auto& [node, weight] : structure.objective().terms) {
    if (is_small(node) && graph[node].support.size() > 1) by_set[set_of(node)];
  }
  const auto group_of = [&](Node node) -> TermGroup* {
    const auto is_beside = [&](Node variable) { return set_of(variable) == set_of(node); };
    if (!is_small(node) || !std::ranges::all_of(graph[node].support, is_beside)) return nullptr;
    const auto found = by_set.find(set_of(node));
    return found == by_set.end() ? nullptr : &found->second;
  };
  for (const Term& term : structure.objective().terms) {
    if (TermGroup* const group = group_of(term.node)) group->terms.push_back(term);
  }
  for (const Node rule : structure.required()) {
    if (TermGroup* const group = group_of(rule)) {
      group->rules.push_back(rule);
      continue;
    }
    std::map<TermGroup*, std::vector<Node>> parts;
    for (const Node operand : DifferentOperands(graph, rule))
      parts[group_of(operand)].push_back(operand);
    for (auto& [group, operands] : parts) {
      if (group != nullptr && operands.size() > 1) group->different.push_back(std::move(operands));
    }
  }
  std::vector<TermGroup> groups;
  groups.reserve(by_set.size());
  for (auto& [set, group] : by_set) groups.push_back(std::move(group));
  return groups;
}

// Its costs are in parts of the problem's, so that prices can be finer than those.
class PricedGroup {
 public:
  static constexpr Cost kScale = 64;

  PricedGroup(const Graph& graph, Tabulator& tabulator, Meter& meter)
      : graph_(graph), tabulator_(tabulator), meter_(meter) {}

  // The rules are dropped if they make it too large. False if it is too large even so.
  bool Plan(const TermGroup& group, int64_t most_tuples) {
    std::vector<Elimination::Factor> factors;
    for (const std::vector<Node>& operands : group.different) AddDifferent(operands, factors);
    double spans = 0;
    for (const Term& term : group.terms) {
      const auto cost = [&](int64_t value) { return kScale * SurplusOf(graph_, term, value); };
      factors.push_back(FactorOf(term.node, cost));
      spans += static_cast<double>(std::ranges::max(factors.back().costs));
      if (meter_.Stopped()) return false;
    }
    constexpr double kFirstHope = 0.1;  // As a part of the most that the terms can cost.
    hope_ = kFirstHope * spans;
    std::vector<Elimination::Factor> with_rules = factors;
    for (const Node rule : group.rules) {
      with_rules.push_back(
          FactorOf(rule, [](int64_t holds) { return holds == 1 ? 0 : kForbidden; }));
      if (meter_.Stopped()) return false;
    }
    elimination_ = Elimination::Plan(sizes_, std::move(with_rules), most_tuples, meter_);
    if (!elimination_) elimination_ = Elimination::Plan(sizes_, factors, most_tuples, meter_);
    return elimination_.has_value();
  }

  int64_t num_tuples() const { return elimination_->num_tuples(); }
  Cost surplus() const { return (best_ + kScale - 1) / kScale; }

  // False once further steps would gain next to nothing.
  bool Step() {
    Cost refund = 0;
    for (const Value& value : values_) refund += value.price;
    for (int f = 0; f < std::ssize(taken_); ++f) {
      std::ranges::transform(taken_[f], elimination_->costs(f).begin(),
                             [&](int v) { return values_[v].price; });
    }
    const Cost bound = elimination_->Solve(meter_) - refund;
    constexpr int kPatience = 6;
    constexpr double kNegligible = 1e-3;
    misses_ = bound > best_ ? 0 : misses_ + 1;
    best_ = std::max(best_, bound);
    if (misses_ > 0 && misses_ % kPatience == 0) hope_ /= 2;
    constexpr int kMostSteps = 1000;
    return best_ <= kScale * kModest && ++steps_ < kMostSteps &&
           hope_ > 1 + kNegligible * static_cast<double>(best_) &&
           MovePrices(static_cast<double>(best_ - bound) + hope_);
  }

 private:
  struct Value {
    bool is_needed =
        false;  // There are no more values than operands, so its price may be negative.
    Cost price = 0;
    double direction = 0;
  };

  template <typename CostOf>
  Elimination::Factor FactorOf(Node node, CostOf cost_of) {
    Elimination::Factor factor;
    for (const Node variable : graph_[node].support) {
      const auto [known, is_new] = places_.try_emplace(variable, sizes_.size());
      if (is_new) sizes_.push_back(static_cast<int>(graph_[variable].tuples));
      factor.scope.push_back(known->second);
    }
    for (const int64_t value : tabulator_.Compute(node)) factor.costs.push_back(cost_of(value));
    return factor;
  }

  void AddDifferent(const std::vector<Node>& operands, std::vector<Elimination::Factor>& factors) {
    std::map<int64_t, int> own;
    for (const Node operand : operands) {
      std::vector<int>& taken = taken_.emplace_back();
      factors.push_back(FactorOf(operand, [&](int64_t number) {
        taken.push_back(own.try_emplace(number, values_.size() + own.size()).first->second);
        return 0;
      }));
      factors.back().changes = true;
    }
    values_.resize(values_.size() + own.size(), {own.size() <= operands.size()});
  }

  // Polyak's step towards a bound that is `gain` higher. Keeping part of the last direction damps
  // the zigzag. False if the tuple breaks no rule and wastes no price.
  bool MovePrices(double gain) {
    constexpr double kMomentum = 0.6;
    std::vector<int> surplus(values_.size(), -1);
    for (int f = 0; f < std::ssize(taken_); ++f) ++surplus[taken_[f][elimination_->ChoiceIn(f)]];
    double norm = 0;
    bool is_best = true;
    for (size_t v = 0; v < values_.size(); ++v) {
      Value& value = values_[v];
      const bool is_held = !value.is_needed && value.price == 0 && surplus[v] <= 0;
      value.direction = is_held ? 0 : kMomentum * value.direction + surplus[v];
      norm += value.direction * value.direction;
      is_best &= is_held || surplus[v] == 0;
    }
    if (is_best) return false;
    const double most =
        static_cast<double>(kModest) / static_cast<double>(values_.size() + taken_.size());
    for (Value& value : values_) {
      const double price =
          static_cast<double>(value.price) + gain * value.direction / std::max(norm, 1.0);
      value.price = std::llround(std::clamp(price, value.is_needed ? -most : 0, most));
    }
    return true;
  }

  const Graph& graph_;
  Tabulator& tabulator_;
  Meter& meter_;
  std::map<Node, int> places_;  // Of the variables.
  std::vector<int> sizes_;
  std::vector<Value> values_;
  std::vector<std::vector<int>> taken_;  // The first factors are operands: each tuple's value.
  std::optional<Elimination> elimination_;
  Cost best_ = 0;
  double hope_ = 0;  // How much better a bound the steps aim for.
  int misses_ = 0;
  int steps_ = 0;
};

class GroupBound final : public StatedRelaxation {
 public:
  GroupBound(const Context& context, Structure& structure)
      : StatedRelaxation(context, structure), unplanned_(FindTermGroups(structure)) {}

 private:
  static constexpr int64_t kMostTuplesOfGroup = 1'000'000;

  // The groups take turns, since the first steps gain the most.
  bool Step() override {
    if (!unplanned_.empty()) {
      auto group = std::make_unique<PricedGroup>(graph_, tabulator_, meter_);
      if (group->Plan(unplanned_.back(), std::min(kMostTuplesOfGroup, tuples_left_))) {
        tuples_left_ -= group->num_tuples();
        open_.push_back(std::move(group));
      }
      unplanned_.pop_back();
      return true;
    }
    if (open_.empty()) return false;
    std::unique_ptr<PricedGroup>& group = open_[turn_++ % open_.size()];
    surplus_ -= group->surplus();
    const bool goes_on = group->Step();
    Prove(surplus_ += group->surplus());
    if (goes_on) return true;
    group.swap(open_.back());
    open_.pop_back();
    return true;
  }

  std::vector<TermGroup> unplanned_;
  std::vector<std::unique_ptr<PricedGroup>> open_;
  int64_t tuples_left_ = 8 * kMostTuplesOfGroup;
  size_t turn_ = 0;
  Wide surplus_ = 0;
};

}  // namespace
}  // namespace trailbound::internal::expr

namespace trailbound::internal {

// One large group is the problem itself, which the exact methods take better.
Offer OfferGroupBound(Structure& structure) {
  constexpr int64_t kWorkPerTerm = 300;
  constexpr int64_t kMostTuples = 4'000'000;
  const size_t all = structure.objective().terms.size();
  size_t grouped = 0;
  size_t largest = 0;
  int64_t tuples = 0;
  for (const expr::TermGroup& group : expr::FindTermGroups(structure)) {
    grouped += group.terms.size();
    largest = std::max(largest, group.terms.size());
    for (const expr::Term& term : group.terms) tuples += structure.graph()[term.node].tuples;
  }
  if (2 * grouped <= all || 3 * largest > 2 * grouped || tuples > kMostTuples)
    return {.why = "the terms do not fall into several groups of small tables"};
  if (!expr::HasModestCosts(structure)) return expr::TooCostly();
  return {true, kWorkPerTerm * static_cast<int64_t>(all),
          "the terms fall into groups that share no variable"};
}

std::unique_ptr<Method> MakeGroupBound(const Context& context, Structure& structure) {
  return std::make_unique<expr::GroupBound>(context, structure);
}

}  // namespace trailbound::internal
