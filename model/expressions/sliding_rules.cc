#include "model/expressions/sliding_rules.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "model/expressions/row_pool.h"
#include "model/expressions/values.h"
#include "model/expressions/window_automaton.h"

namespace trailbound::internal::expr {
namespace {

constexpr int kMostLetters = 64;
constexpr int kMostRuleSteps = 200;
constexpr int kLatestStart = 8;  // Of a rule that begins to slide only some way into its row.

// A condition or a term on evenly spaced variables that have the same few values.
struct Window {
  Node node = {};
  Price price;
  int rule = 0;
  Wide least = 0;  // What it costs besides its rule.
  VarId first = 0;
  int stride = 1;
  bool is_taken = false;
};

// Windows of one rule, each a stride after the one before.
struct Slide {
  VarId first = 0;
  std::vector<int> windows;
};

class SlidingRules {
 public:
  SlidingRules(Graph& graph, Sink& sink) : graph_(graph), sink_(sink) {}

  void Note(Node node, Price price) {
    sink_.Poll();
    if (!FindLeaves(node)) return;
    const auto key = std::pair(sink_.tabulator().ShapeOf(node, variables_, variables_), price);
    const auto [known, is_new] = by_shape_.try_emplace(key);
    if (is_new) known->second = Describe(node, price);
    if (!known->second) return;
    const VarId first = graph_.IdOf(variables_[0]);
    windows_.push_back({node, price, known->second->first, known->second->second, first,
                        graph_.IdOf(variables_[1]) - first});
  }

  // Returns the windows, of which it has marked those that it has added.
  const std::vector<Window>& Finish() {
    for (int w = 0; w < std::ssize(windows_); ++w) {
      starting_[{windows_[w].first, windows_[w].stride}].push_back(w);
    }
    for (auto& [end, slides] : FindSlides()) {
      const auto [last, stride] = end;
      const VarId first = std::ranges::min(slides, {}, &Slide::first).first;
      std::erase_if(slides,
                    [&](const Slide& s) { return s.first > first + kLatestStart * stride; });
      if (TryRow(slides, last, /*hard_only=*/false)) continue;
      std::erase_if(slides, [&](const Slide& s) { return !windows_[s.windows[0]].price.is_rule; });
      TryRow(slides, last, /*hard_only=*/true);
    }
    return windows_;
  }

 private:
  // The largest parts of the node that are on one variable each. False if it is no window.
  bool FindLeaves(Node root) {
    if (graph_[root].size > kMostRuleSteps) return false;
    leaves_.clear();
    variables_.clear();
    for (std::vector<Node> open = {root}; !open.empty();) {
      const Node node = open.back();
      open.pop_back();
      const Entry& entry = graph_[node];
      sink_.meter().Charge(kWorkPerNode / 4);
      if (entry.kind == Kind::kVariable && entry.tuples > kMostLetters) return false;
      if (entry.support.size() == 1 && entry.tuples <= kMostLetters) {
        leaves_.emplace_back(graph_.IdOf(entry.support[0]), node);
      } else {
        open.insert(open.end(), entry.operands.begin(), entry.operands.end());
      }
    }
    std::ranges::sort(leaves_);
    for (const auto& [x, leaf] : leaves_) {
      const Node variable = graph_[leaf].support[0];
      if (variables_.empty() || variables_.back() != variable) variables_.push_back(variable);
    }
    if (variables_.size() < 2) return false;
    Tabulator& tabulator = sink_.tabulator();
    const int stride = graph_.IdOf(variables_[1]) - graph_.IdOf(variables_[0]);
    return std::ranges::adjacent_find(variables_, [&](Node x, Node y) {
             return graph_.IdOf(y) - graph_.IdOf(x) != stride ||
                    tabulator.DomainOf(x) != tabulator.DomainOf(y);
           }) == variables_.end();
  }

  // The number of the rule of the node whose leaves were just found, and its least cost.
  std::optional<std::pair<int, Wide>> Describe(Node node, Price price) {
    WindowRule rule;
    std::vector<Node> inputs;
    std::vector<std::vector<std::vector<int64_t>>> meanings;  // [place][class][leaf].
    for (const Node variable : variables_) {
      std::vector<std::vector<int64_t>> values(graph_[variable].tuples);
      for (const auto& [x, leaf] : leaves_) {
        if (x != graph_.IdOf(variable)) continue;
        Cone cone(graph_, leaf, {&variable, 1}, sink_.tabulator().scratch());
        for (size_t a = 0; a < values.size(); ++a)
          values[a].push_back(cone.At(graph_.NumbersOf(x)[a]));
        inputs.push_back(leaf);
        sink_.Poll(kWorkPerNode * std::ssize(values));
      }
      auto& known = meanings.emplace_back();
      std::vector<int>& classes = rule.classes.emplace_back();
      for (std::vector<int64_t>& meaning : values) {
        classes.push_back(static_cast<int>(std::ranges::find(known, meaning) - known.begin()));
        if (classes.back() == std::ssize(known)) known.push_back(std::move(meaning));
      }
      rule.sizes.push_back(static_cast<int>(known.size()));
    }
    if (NumTuples(rule.sizes) > kSmallTable) return std::nullopt;
    sink_.Poll(NumTuples(rule.sizes) * 3 * (graph_[node].size + rule.length()));
    Cone cone(graph_, node, inputs, sink_.tabulator().scratch());
    Assignment tuple(rule.sizes.size());
    std::vector<int64_t> values;
    std::vector<Wide> costs;
    do {
      values.clear();
      for (size_t i = 0; i < tuple.size(); ++i) {
        values.insert(values.end(), meanings[i][tuple[i]].begin(), meanings[i][tuple[i]].end());
      }
      costs.push_back(price.Of(cone.At(values)));
    } while (NextTuple(rule.sizes, tuple));
    const Wide least = price.is_rule ? 0 : std::ranges::min(costs);
    for (const Wide cost : costs) rule.costs.push_back(Saturate(cost - least));
    const auto [numbered, is_new] = numbers_.try_emplace(std::move(rule), rules_.size());
    if (is_new) rules_.push_back(&numbered->first);
    return std::pair(numbered->second, least);
  }

  VarId LastOf(const Window& window) const {
    return window.first + window.stride * (rules_[window.rule]->length() - 1);
  }

  // By last variable and stride. A rule that has fewer windows than places may repeat by chance.
  std::map<std::pair<VarId, int>, std::vector<Slide>> FindSlides() {
    std::vector<Slide> slides;
    std::multimap<std::tuple<int, int, VarId>, int> awaited;  // By rule, stride and first variable.
    for (const auto& [start, windows] : starting_) {
      const auto [first, stride] = start;
      for (const int w : windows) {
        sink_.Poll(2 * kWorkPerNode);
        const auto before = awaited.extract({windows_[w].rule, stride, first});
        const int slide = before ? before.mapped() : static_cast<int>(slides.size());
        if (!before) slides.push_back({first});
        slides[slide].windows.push_back(w);
        awaited.emplace(std::tuple(windows_[w].rule, stride, first + stride), slide);
      }
    }
    std::map<std::pair<VarId, int>, std::vector<Slide>> by_end;
    for (Slide& slide : slides) {
      const Window& last = windows_[slide.windows.back()];
      if (std::ssize(slide.windows) < rules_[last.rule]->length()) continue;
      by_end[{LastOf(last), last.stride}].push_back(std::move(slide));
    }
    return by_end;
  }

  // One rule alone has as good a form of its own, and so have rules on pairs.
  bool TryRow(std::vector<Slide> slides, VarId last, bool hard_only) {
    const auto is_taken = [&](int w) { return windows_[w].is_taken; };
    std::erase_if(slides, [&](const Slide& s) { return std::ranges::any_of(s.windows, is_taken); });
    const auto is_pair = [&](const Slide& slide) {
      return rules_[windows_[slide.windows[0]].rule]->length() == 2;
    };
    if (slides.size() < 2 || std::ranges::all_of(slides, is_pair)) return false;
    const int stride = windows_[slides[0].windows[0]].stride;
    const auto [earliest, latest] = std::ranges::minmax(slides, {}, &Slide::first);
    std::set<int> members;
    std::vector<std::tuple<int, int, bool>> placed;  // A rule, its first place, and if it slides.
    for (const Slide& slide : slides) {
      members.insert(slide.windows.begin(), slide.windows.end());
      placed.emplace_back(windows_[slide.windows[0]].rule, (slide.first - earliest.first) / stride,
                          true);
    }
    for (VarId x = earliest.first; x <= latest.first; x += stride) {
      for (const int w : starting_[{x, stride}]) {
        const Window& window = windows_[w];
        if (window.is_taken || LastOf(window) > last || (hard_only && !window.price.is_rule) ||
            !members.insert(w).second) {
          continue;
        }
        placed.emplace_back(window.rule, (x - earliest.first) / stride, false);
      }
    }
    std::ranges::sort(placed);
    const std::optional<Moves>& moves = Compile(placed);
    if (!moves) return false;
    AddAutomaton(*moves, earliest.first, last, stride);
    for (const int w : members) {
      windows_[w].is_taken = true;
      sink_.AddConstant(windows_[w].least);
    }
    return true;
  }

  const std::optional<Moves>& Compile(const std::vector<std::tuple<int, int, bool>>& placed) {
    const auto [entry, is_new] = compiled_.try_emplace(placed);
    if (!is_new) return entry->second;
    std::vector<PlacedRule> rules;
    rules.reserve(placed.size());
    for (const auto& [rule, first, slides] : placed) rules.push_back({rules_[rule], first, slides});
    return entry->second = CompileWindows(rules, sink_);
  }

  void AddAutomaton(const Moves& moves, VarId first, VarId last, int stride) {
    const Numbering& values = graph_.NumbersOf(first);
    build::Language language = {static_cast<int>(moves.size()), {{0, 0}}};
    for (int state = 0; state < language.num_states; ++state) {
      language.finals.emplace_back(state, 0);
      for (ValueIndex a = 0; a < values.size; ++a) {
        const auto [to, cost] = moves[state][a];
        if (cost < kForbidden) language.transitions.push_back({state, values[a], to, cost});
      }
    }
    std::vector<Node> row;
    for (VarId x = first; x <= last; x += stride) row.push_back(graph_.Variable(x, values));
    build::Scope scope = sink_.ScopeOf(row);
    ListValues(scope, sink_);
    sink_.Poll(kWorkPerNode / 4 * std::ssize(language.transitions));
    sink_.Add(build::Regular(scope, language));
  }

  Graph& graph_;
  Sink& sink_;
  // Of the node in hand.
  std::vector<std::pair<VarId, Node>> leaves_;
  std::vector<Node> variables_;

  std::map<std::pair<Tabulator::Shape, Price>, std::optional<std::pair<int, Wide>>> by_shape_;
  std::map<WindowRule, int> numbers_;
  std::vector<const WindowRule*> rules_;
  std::vector<Window> windows_;
  std::map<std::pair<VarId, int>, std::vector<int>> starting_;  // By first variable and stride.
  std::map<std::vector<std::tuple<int, int, bool>>, std::optional<Moves>> compiled_;
};

}  // namespace

void LowerSlidingRules(Graph& graph, Sink& sink, std::vector<Node>& required,
                       std::vector<Term>& objective) {
  SlidingRules rules(graph, sink);
  for (const Node condition : required) rules.Note(condition, Price::OfRule(kForbidden));
  for (const Term& term : objective)
    rules.Note(term.node, Price::OfTerm(graph[term.node], term.coefficient));
  std::set<std::pair<Node, bool>> taken;
  for (const Window& window : rules.Finish()) {
    if (window.is_taken) taken.emplace(window.node, window.price.is_rule);
  }
  std::erase_if(required, [&](Node condition) { return taken.contains({condition, true}); });
  std::erase_if(objective, [&](const Term& term) { return taken.contains({term.node, false}); });
}

}  // namespace trailbound::internal::expr
