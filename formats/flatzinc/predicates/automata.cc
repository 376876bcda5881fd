// The automata of the library folder. Each call starts with the word, the alphabet, the rows of the
// transition function, the start and the final states. States count from 1, and 0 fails.
#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "formats/flatzinc/predicates/predicates.h"
#include "formats/text/error.h"
#include "model/limits.h"

namespace trailbound::internal::flatzinc {
namespace {

class Machine {
 public:
  explicit Machine(const Call& call) : call_(call), rows_(call.Array(2)) {
    if (call.Set(1).size() != 1) throw FormatError("an automaton's alphabet must be a range");
    first_ = call.Set(1)[0].low;
    letters_ = call.Set(1)[0].high - first_ + 1;
    const int64_t states = std::ssize(rows_) / letters_;
    if (states * letters_ != std::ssize(rows_) || states + 2 > kMaxStates) {
      throw FormatError(
          "an automaton's transitions do not fit its alphabet, or the limit on states");
    }
    language_.num_states = static_cast<int>(states) + 1;
    language_.starts = {{State(call.Number(3)), 0}};
    for (int q = 1; q <= states; ++q) {
      if (expr::Contains(call.Set(4), q)) language_.finals.emplace_back(q, 0);
    }
    for (int64_t cell = 0; cell < std::ssize(rows_); ++cell) ReadCell(cell);
  }

  const build::Language& language() const { return language_; }

  void Post(std::vector<Node> word, Cost substitution = kForbidden) const {
    // A variable shared between fixed letters would tie the rows of a roster together.
    for (Node& letter : word) {
      const expr::Entry& entry = call_.graph()[letter];
      if (entry.low != entry.high) continue;
      letter = call_.target->builder.AddProxy(letter);
    }
    if (!word.empty()) {
      return call_.target->builder.Add(
          build::Regular(call_.ScopeOf(word), language_, substitution));
    }
    const bool accepts = expr::Contains(call_.Set(4), call_.Number(3)) && call_.Number(3) != 0;
    call_.target->builder.Presuppose(call_.graph().Constant(accepts ? 1 : 0));
  }

  // Makes it read one more letter, which is 1 just when (or only if) the word was accepted.
  void AppendVerdict(const std::vector<Node>& word, bool is_half) {
    std::set<int64_t> letters;
    const build::Scope scope = call_.ScopeOf(word);
    for (int i = 0; i < scope.arity(); ++i) {
      for (ValueIndex a = 0; a < scope.sizes[i]; ++a) letters.insert(scope.ValueAt(i, a));
    }
    const int end = language_.num_states++;
    call_.target->builder.Charge(end * std::ssize(letters));
    for (int q = 0; q < end; ++q) {
      for (const int64_t letter : letters) {
        const bool is_known = q > 0 && letter >= first_ && letter - first_ < letters_;
        if (!is_known || rows_[Cell(q, letter)].number == 0) Arc(q, letter, 0);
      }
      const bool accepts = q > 0 && expr::Contains(call_.Set(4), q);
      if (accepts) Arc(q, 1, end);
      if (!accepts || is_half) Arc(q, 0, end);
    }
    language_.finals = {{end, 0}};
  }

  // Puts `weight` times the costs, less their least, on the arcs. Returns what that took off each.
  Wide Weigh(const Data& costs, Cost weight) {
    const int64_t least = std::ranges::min(costs, {}, &Datum::number).number;
    for (build::Transition& arc : language_.transitions) {
      arc.cost = SaturatingMultiply(weight, costs[Cell(arc.from, arc.value)].number - least);
      if (arc.cost >= kMaxCost) throw FormatError("a cost is past the limit of 10^18");
    }
    return ToSignedCost(Wide{least} * weight);
  }

  // The sum of `costs` along the word's path. It means nothing unless the word is accepted.
  Node PathCost(const std::vector<Node>& word, const Data& costs) const {
    expr::Graph& graph = call_.graph();
    std::vector<Node> targets;
    std::vector<Node> prices;
    for (size_t cell = 0; cell < rows_.size(); ++cell) {
      targets.push_back(graph.Constant(std::max<int64_t>(rows_[cell].number - 1, 0)));
      prices.push_back(graph.Constant(costs[cell].number));
    }
    std::vector<expr::Term> terms;
    Node state = graph.Constant(std::max<int64_t>(call_.Number(3) - 1, 0));
    for (const Node letter : word) {
      call_.target->builder.Charge(std::ssize(rows_));
      graph.Narrow(letter, first_, first_ + letters_ - 1);
      const Node cell = graph.Sum({{state, letters_}, {letter, 1}}, -first_);
      terms.push_back({graph.Element(cell, prices), 1});
      state = graph.Element(cell, targets);
    }
    return graph.Sum(std::move(terms));
  }

  // The Hamming distance to the language, or 0 if that has no word of this length.
  Node Distance(const std::vector<Node>& word) const {
    expr::Graph& graph = call_.graph();
    std::vector<std::vector<Node>> ways(language_.num_states);
    ways[language_.starts[0].first] = {graph.Constant(0)};
    const auto least = [&](std::vector<Node>& costs) {
      if (costs.size() > 1) costs = {graph.Apply(expr::Operator::kMinimum, costs)};
      return costs[0];
    };
    for (const Node letter : word) {
      call_.target->builder.Charge(std::ssize(rows_));
      std::vector<std::vector<Node>> next(ways.size());
      for (const build::Transition& arc : language_.transitions) {
        if (ways[arc.from].empty()) continue;
        const Node kept = graph.Between(letter, arc.value, arc.value);
        next[arc.to].push_back(graph.Sum({{least(ways[arc.from]), 1}, {kept, -1}}, 1));
      }
      ways = std::move(next);
    }
    std::vector<Node> ends;
    for (const auto& [q, cost] : language_.finals) {
      if (!ways[q].empty()) ends.push_back(least(ways[q]));
    }
    if (!ends.empty()) return least(ends);
    call_.target->builder.Presuppose(graph.Constant(0));
    return graph.Constant(0);
  }

 private:
  int64_t Cell(int state, int64_t letter) const { return (state - 1) * letters_ + letter - first_; }
  void Arc(int from, int64_t letter, int to) {
    language_.transitions.push_back({from, letter, to});
  }

  int State(int64_t number) const {
    if (number < 0 || number >= language_.num_states || language_.num_states == 1) {
      throw FormatError("an automaton has no state " + std::to_string(number));
    }
    return static_cast<int>(number);
  }

  void ReadCell(int64_t cell) {
    const auto [kind, number] = rows_[cell];
    const auto add = [&](int to) {
      call_.target->builder.Charge(1);
      if (to != 0) Arc(static_cast<int>(cell / letters_) + 1, first_ + cell % letters_, to);
    };
    if (kind == Datum::Kind::kNumber) return add(State(number));
    for (const Interval& part : call_.document.sets[number]) {
      for (int to = State(part.low); to <= State(part.high); ++to) add(to);
    }
  }

  const Call& call_;
  const Data& rows_;
  int64_t first_ = 0;
  int64_t letters_ = 0;
  build::Language language_;
};

void PostRegular(const Call& call) {
  Machine machine(call);
  std::vector<Node> word = call.Operands(0);
  if (const std::optional<Datum>& control = call.statement.control) {
    machine.AppendVerdict(word, call.statement.is_half);
    word.push_back(call.target->NodeOf(*control));
  }
  machine.Post(word);
}

Node CostOfPath(const Call& call) {
  call.Length({2, 5});
  return Machine(call).PathCost(call.Operands(0), call.Array(5));
}

void PricePath(const Call& call, Cost weight) {
  Machine machine(call);
  const Wide shift = machine.Weigh(call.Array(5), weight);
  call.target->builder.problem().units.offset += shift * std::ssize(call.Array(0));
  machine.Post(call.Operands(0));
}

Node DistanceToLanguage(const Call& call) { return Machine(call).Distance(call.Operands(0)); }

void PriceDistance(const Call& call, Cost weight) {
  if (weight > 0) Machine(call).Post(call.Operands(0), weight);
}

constexpr auto kAutomata = std::to_array<Predicate>({
    {.name = "trailbound_regular", .signature = "VsNns", .post = PostRegular},
    {.name = "trailbound_regular_nfa",
     .signature = "VsSns",
     .post = PostRegular,
     .is_total = false},
    {"trailbound_cost_regular", "VsNnsNr", nullptr, CostOfPath, nullptr, PricePath, false},
    {"trailbound_soft_regular", "VsNnsr", nullptr, DistanceToLanguage, nullptr, PriceDistance,
     false},
});

}  // namespace

std::span<const Predicate> Automata() { return kAutomata; }

}  // namespace trailbound::internal::flatzinc
