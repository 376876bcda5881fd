#include "model/structure/shop.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace trailbound::internal::expr {
namespace {

constexpr int kMostTerms = 200;
// A variable with fewer values is taken for a start only if a resource says so.
constexpr ValueIndex kFewestTimes = 16;

// sum >= 0.
struct Inequality {
  LinearSum sum;
  bool is_whole = true;  // The condition says no more.
};

// A required disjunction: its inequalities on two or more variables, and its other ways to hold.
struct Choice {
  Node condition = {};
  std::vector<Inequality> inequalities;
  std::vector<Node> sources;  // The disjunct of each.
  std::vector<Node> others;
};

class ShopFinder {
 public:
  ShopFinder(const Expressions& expressions, std::span<const Node> required,
             std::span<const Routes> routes)
      : expressions_(expressions),
        graph_(expressions.graph),
        required_(required),
        roles_(graph_.size()),
        task_of_(graph_.size(), -1) {
    for (const Routes& own : routes) {
      for (const ShiftedVariable& next : own.successors) Exclude(next.variable);
      for (const Routes::Quantity& quantity : own.quantities) {
        for (const Node node : quantity.at) Exclude(node);
      }
    }
  }

  std::optional<Shop> Run() {
    for (const Node condition : required_) ExcludeAmounts(condition);
    for (const Node condition : required_) Read(condition);
    if (shop_.starts.empty()) return std::nullopt;
    SpreadAlongPrecedences();
    MarkWhatDependsOnStarts();
    for (const Node condition : required_) AddResource(condition);
    for (const Choice& choice : choices_) {
      if (!AddSeparation(choice)) AddPrecedences(choice);
    }
    constexpr double kLeastMeanLength = 1.5;
    if (num_lengths_ == 0 || total_length_ < kLeastMeanLength * num_lengths_) return std::nullopt;
    FindMakespan();
    Sort();
    return std::move(shop_);
  }

 private:
  enum Role : uint8_t { kUnknown, kExcluded, kStart, kAboveStart };

  Role& RoleOf(Node node) { return roles_[static_cast<int>(node)]; }
  int TaskOf(Node node) const { return task_of_[static_cast<int>(node)]; }
  bool IsTimeless(Node node) { return RoleOf(node) < kStart; }
  void Exclude(std::optional<Node> node) {
    if (node) RoleOf(*node) = kExcluded;
  }
  bool MayBeStart(Node node) {
    const Entry& entry = graph_[node];
    return RoleOf(node) == kStart || (RoleOf(node) == kUnknown && entry.kind == Kind::kVariable &&
                                      graph_.NumbersOf(node).size >= kFewestTimes);
  }
  bool AddStart(Node variable) {
    if (RoleOf(variable) != kUnknown) return false;
    RoleOf(variable) = kStart;
    task_of_[static_cast<int>(variable)] = shop_.size();
    shop_.starts.push_back(variable);
    return true;
  }

  void ExcludeAmounts(Node condition) {
    const Entry& entry = graph_[condition];
    for (size_t i = 0; entry.kind == Kind::kTasks && i < entry.operands.size(); ++i) {
      const std::optional<ShiftedVariable> amount = AsShiftedVariable(graph_, entry.operands[i]);
      if (i % 4 != 1 && amount) Exclude(amount->variable);
    }
  }

  // Seeds the starts from resources and separations, and keeps what may be precedences.
  void Read(Node condition) {
    const Entry& entry = graph_[condition];
    for (size_t i = 1; entry.kind == Kind::kTasks && i < entry.operands.size(); i += 4) {
      const std::optional<ShiftedVariable> start = AsShiftedVariable(graph_, entry.operands[i]);
      if (start && start->variable) AddStart(*start->variable);
    }
    constexpr size_t kMostDisjuncts = 6;
    const std::vector<Node> disjuncts = DisjunctsOf(graph_, condition);
    if (disjuncts.size() > kMostDisjuncts) return;
    Choice choice = {condition};
    for (const Node disjunct : disjuncts) {
      if (!ReadInequalities(disjunct, disjuncts.size() == 1, choice))
        choice.others.push_back(disjunct);
    }
    if (choice.inequalities.empty()) return;
    if (IsSeparation(choice)) {
      for (const Term& term : choice.inequalities[0].sum.terms) AddStart(term.node);
    }
    choices_.push_back(std::move(choice));
  }

  bool ReadInequalities(Node condition, bool takes_both_sides, Choice& choice) {
    const std::optional<RangeTest> test = AsRangeTest(graph_, condition);
    if (!test || graph_[test->sum].kind != Kind::kSum) return false;
    const bool is_two_sided = test->low > -kBeyond && test->high < kBeyond;
    if ((is_two_sided && !takes_both_sides) || graph_[test->sum].high - graph_[test->sum].low < 4)
      return false;
    const std::optional<LinearSum> sum = Linearized(graph_, {{test->sum}}, kMostTerms);
    const auto may_be_start = [&](const Term& term) { return MayBeStart(term.node); };
    if (!sum || std::ranges::none_of(sum->terms, may_be_start)) return false;
    for (const int sign : {1, -1}) {
      const int64_t end = sign > 0 ? test->low : test->high;
      if (std::abs(end) == kBeyond) continue;
      Inequality inequality = {{sum->terms, sign * (sum->constant - end)}, !is_two_sided};
      for (Term& term : inequality.sum.terms) term.coefficient *= sign;
      choice.inequalities.push_back(std::move(inequality));
      choice.sources.push_back(condition);
    }
    return true;
  }

  bool IsSeparation(const Choice& choice) {
    if (choice.inequalities.size() != 2 || !choice.inequalities[0].is_whole) return false;
    const std::vector<Term>& one = choice.inequalities[0].sum.terms;
    const std::vector<Term>& two = choice.inequalities[1].sum.terms;
    const auto are_opposite = [&](const Term& a, const Term& b) {
      return a.node == b.node && a.coefficient == -b.coefficient && std::abs(a.coefficient) == 1 &&
             MayBeStart(a.node);
    };
    return one.size() == 2 && one[0].coefficient == -one[1].coefficient &&
           std::ranges::equal(one, two, are_opposite);
  }

  // What a start is compared with, such as a milestone or an end, is a time too.
  void SpreadAlongPrecedences() {
    constexpr int kMostRounds = 8;
    bool has_grown = true;
    for (int round = 0; round < kMostRounds && std::exchange(has_grown, false); ++round) {
      for (const Choice& choice : choices_) {
        std::vector<Term> times = choice.inequalities[0].sum.terms;
        std::erase_if(times, [&](const Term& term) { return !MayBeStart(term.node); });
        if (times.size() != 2 || times[0].coefficient * times[1].coefficient != -1) continue;
        for (const int i : {0, 1}) {
          if (RoleOf(times[i].node) == kStart) has_grown |= AddStart(times[1 - i].node);
        }
      }
    }
  }

  void MarkWhatDependsOnStarts() {
    for (int i = 0; i < graph_.size(); ++i) {
      const auto is_timeless = [&](Node operand) { return IsTimeless(operand); };
      if (!std::ranges::all_of(graph_[Node{i}].operands, is_timeless)) roles_[i] = kAboveStart;
    }
  }

  void CountLength(int64_t length) {
    total_length_ += static_cast<double>(length);
    ++num_lengths_;
  }

  void AddResource(Node condition) {
    const Entry& entry = graph_[condition];
    if (entry.kind != Kind::kTasks || graph_[entry.operands[0]].kind != Kind::kConstant) return;
    const auto limit = static_cast<Tasks::Limit>(entry.numbers[0]);
    Shop::Resource resource = {.capacity = graph_[entry.operands[0]].low,
                               .is_unary = true,
                               .is_strict = limit == Tasks::Limit::kStrictNoOverlap};
    bool is_whole = resource.capacity >= 0;
    for (size_t i = 1; i < entry.operands.size(); i += 4) {
      const std::optional<ShiftedVariable> start = AsShiftedVariable(graph_, entry.operands[i]);
      if (!start || (start->variable && TaskOf(*start->variable) < 0)) return;
      const Shop::Use use = {start->variable ? TaskOf(*start->variable) : Shop::kOrigin,
                             start->offset, entry.operands[i + 1], entry.operands[i + 2],
                             entry.operands[i + 3]};
      if (!IsTimeless(use.duration) || !IsTimeless(use.demand) || !IsTimeless(use.present)) return;
      const Entry& demand = graph_[use.demand];
      if (demand.low == 0 && demand.high == 0 && graph_[use.duration].low >= 0) continue;
      is_whole &=
          graph_[use.duration].low >= 0 && demand.low >= 0 && demand.high <= resource.capacity;
      resource.is_unary &= 2 * demand.low > resource.capacity;
      resource.uses.push_back(use);
    }
    for (const Shop::Use& use : resource.uses) CountLength(graph_[use.duration].high);
    // Uses by one task, or by none, can clash wherever the tasks start, unless they are
    // alternatives.
    std::vector<int> tasks;
    tasks.reserve(resource.uses.size());
    for (const Shop::Use& use : resource.uses) tasks.push_back(use.task);
    std::ranges::sort(tasks);
    is_whole &= std::ranges::adjacent_find(tasks) == tasks.end();
    if (is_whole) shop_.described.push_back(condition);
    shop_.resources.push_back(std::move(resource));
  }

  bool AreTimeless(const std::vector<Node>& nodes) {
    return std::ranges::all_of(nodes, [&](Node node) { return IsTimeless(node); });
  }

  bool AddSeparation(const Choice& choice) {
    if (!IsSeparation(choice) || !AreTimeless(choice.others)) return false;
    const LinearSum& one = choice.inequalities[0].sum;
    const int later = one.terms[0].coefficient > 0 ? 0 : 1;
    shop_.separations.push_back({TaskOf(one.terms[1 - later].node), TaskOf(one.terms[later].node),
                                 -one.constant, -choice.inequalities[1].sum.constant,
                                 choice.others});
    CountLength(-one.constant);
    shop_.described.push_back(choice.condition);
    return true;
  }

  // The sum as start[after] - start[before] - lag. Either task may be the origin.
  std::optional<Shop::Precedence> AsPrecedence(const LinearSum& sum) {
    Shop::Precedence precedence = {Shop::kOrigin, Shop::kOrigin, {{}, -sum.constant}};
    for (const auto& [node, coefficient] : sum.terms) {
      int& task = coefficient > 0 ? precedence.after : precedence.before;
      if (IsTimeless(node)) {
        precedence.lag.terms.push_back({node, -coefficient});
      } else if (RoleOf(node) == kStart && std::abs(coefficient) == 1 && task == Shop::kOrigin) {
        task = TaskOf(node);
      } else {
        return std::nullopt;
      }
    }
    return precedence;
  }

  // Sums that are all at least 0 just when this one is. What follows a maximum of times follows
  // each.
  std::vector<LinearSum> Unfolded(const LinearSum& whole) {
    constexpr size_t kMostParts = 100'000;
    const auto is_folded = [&](const Term& term) {
      const Entry& entry = graph_[term.node];
      return !IsTimeless(term.node) && entry.kind == Kind::kOperation &&
             entry.op() == (term.coefficient < 0 ? Operator::kMaximum : Operator::kMinimum);
    };
    std::vector<LinearSum> parts;
    for (std::vector<LinearSum> open = {whole}; !open.empty();) {
      LinearSum sum = std::move(open.back());
      open.pop_back();
      const auto folded = std::ranges::find_if(sum.terms, is_folded);
      if (folded == sum.terms.end() || parts.size() + open.size() > kMostParts) {
        parts.push_back(std::move(sum));
        continue;
      }
      for (const Node operand : graph_[folded->node].operands) {
        folded->node = operand;
        LinearSum& part = open.emplace_back(
            Linearized(graph_, sum.terms, kMostTerms).value_or(LinearSum{sum.terms}));
        part.constant += sum.constant;
      }
    }
    return parts;
  }

  void AddPrecedences(const Choice& choice) {
    for (size_t k = 0; k < choice.inequalities.size(); ++k) {
      std::vector<Node> unless = choice.others;
      for (const Node source : choice.sources) {
        if (source != choice.sources[k]) unless.push_back(source);
      }
      if (!AreTimeless(unless)) continue;
      const std::vector<LinearSum> parts = Unfolded(choice.inequalities[k].sum);
      for (const LinearSum& part : parts) {
        std::optional<Shop::Precedence> precedence = AsPrecedence(part);
        if (!precedence || precedence->after == Shop::kOrigin) continue;
        precedence->unless = unless;
        shop_.precedences.push_back(*std::move(precedence));
        const bool says_all = choice.inequalities[k].is_whole && parts.size() == 1;
        conditions_.push_back(says_all ? std::optional(choice.condition) : std::nullopt);
      }
    }
  }

  void FindMakespan() {
    const std::optional<LinearSum> whole = Linearized(graph_, expressions_.objective, kMostTerms);
    if (!whole || whole->terms.size() != 1 || whole->terms[0].coefficient < 0) return;
    for (const LinearSum& negated : Unfolded({{{whole->terms[0].node, -1}}})) {
      if (negated.terms.empty()) continue;
      const std::optional<Shop::Precedence> to_end = AsPrecedence(negated);
      if (!to_end || to_end->after != Shop::kOrigin || to_end->before == Shop::kOrigin)
        return shop_.finishes.clear();
      shop_.finishes.push_back({to_end->before, to_end->lag});
    }
    shop_.weight = whole->terms[0].coefficient;
  }

  // The tasks in an order that the precedences follow. Where they form a cycle, as a greatest lag
  // does with a least one, those with a negative lag give way first.
  std::vector<int> Ranks() const {
    const int n = shop_.size();
    std::vector<std::vector<int>> afters(n);
    std::vector<int> waiting(n);
    for (const Shop::Precedence& precedence : shop_.precedences) {
      Wide most = precedence.lag.constant;
      for (const auto& [node, coefficient] : precedence.lag.terms) {
        most += Wide{coefficient} * (coefficient > 0 ? graph_[node].high : graph_[node].low);
      }
      if (precedence.before == Shop::kOrigin || most < 0) continue;
      afters[precedence.before].push_back(precedence.after);
      ++waiting[precedence.after];
    }
    std::vector<int> ranks(n, -1);
    std::vector<int> order;
    const auto take = [&](int task) {
      if (ranks[task] >= 0) return;
      ranks[task] = static_cast<int>(order.size());
      order.push_back(task);
    };
    for (int task = 0; task < n; ++task) {
      if (waiting[task] == 0) take(task);
    }
    for (int done = 0, forced = 0; done < n; ++done) {
      while (done == std::ssize(order)) take(forced++);
      for (const int after : afters[order[done]]) {
        if (--waiting[after] == 0) take(after);
      }
    }
    return ranks;
  }

  void Sort() {
    const std::vector<int> ranks = Ranks();
    const auto rename = [&](int& task) { task = task == Shop::kOrigin ? task : ranks[task]; };
    const std::vector<Node> starts = shop_.starts;
    for (int task = 0; task < shop_.size(); ++task) shop_.starts[ranks[task]] = starts[task];
    std::vector<Shop::Precedence> all = std::exchange(shop_.precedences, {});
    for (size_t k = 0; k < all.size(); ++k) {
      rename(all[k].before);
      rename(all[k].after);
      if (all[k].before >= all[k].after) continue;
      shop_.precedences.push_back(std::move(all[k]));
      if (const std::optional<Node>& condition = conditions_[k])
        shop_.described.push_back(*condition);
    }
    for (Shop::Separation& separation : shop_.separations) {
      rename(separation.first);
      rename(separation.second);
    }
    for (Shop::Resource& resource : shop_.resources) {
      for (Shop::Use& use : resource.uses) rename(use.task);
    }
    for (Shop::Finish& finish : shop_.finishes) rename(finish.task);
  }

  const Expressions& expressions_;
  const Graph& graph_;
  std::span<const Node> required_;
  std::vector<Role> roles_;   // By node.
  std::vector<int> task_of_;  // By node.
  std::vector<Choice> choices_;
  std::vector<std::optional<Node>> conditions_;  // What each precedence says all of, if anything.
  double total_length_ = 0;
  int num_lengths_ = 0;
  Shop shop_;
};

}  // namespace

std::optional<Shop> FindShop(const Expressions& expressions, std::span<const Node> required,
                             std::span<const Routes> routes) {
  return ShopFinder(expressions, required, routes).Run();
}

}  // namespace trailbound::internal::expr
