// Automata and grammars: one unit of flow through the graph of their dynamic program.
#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "lp/forms/site.h"

namespace trailbound::internal {
namespace {

// A hypergraph in which flow into a node leaves by one of its arcs, and goes on to all that arc's
// heads. A cheapest derivation uses no arc twice. An arc with a position reads a symbol there.
class Derivations {
 public:
  static constexpr int kNone = -1;
  struct Arc {
    int tail = 0;
    int heads[2] = {kNone, kNone};
    Cost cost = 0;
    int position = kNone;
    Symbol symbol = kNone;  // kNone reads any.
  };

  Derivations(const FormSite& site, int num_nodes)
      : site_(site), num_nodes_(num_nodes), readers_(site.arity()) {
    for (int i = 0; i < site.arity(); ++i) {
      for (ValueIndex a = 0; a < site.size(i); ++a) {
        readers_[i][site.function.SymbolAt(i, a)].push_back({site.Indicator(i, a), -1});
      }
    }
  }

  void Add(const Arc& arc) {
    if (arc.cost >= site_.top) return;
    if (arc.symbol == kNone || readers_[arc.position].contains(arc.symbol)) arcs_.push_back(arc);
  }

  // Arcs should have been added tails first, so that few passes settle which are of use.
  void Write(int root) {
    DropUseless(root);
    std::vector<std::vector<LpTerm>> balances(num_nodes_);
    std::vector<uint8_t> reads_any(site_.arity());
    for (const Arc& arc : arcs_) {
      const int column = site_.program.AddColumn(arc.cost, 1);
      balances[arc.tail].push_back({column, 1});
      for (const int head : arc.heads) {
        if (head != kNone) balances[head].push_back({column, -1});
      }
      if (arc.symbol != kNone) {
        readers_[arc.position][arc.symbol].push_back({column, 1});
      } else if (arc.position != kNone) {
        reads_any[arc.position] = 1;
      }
    }
    for (int node = 0; node < num_nodes_; ++node) {
      const int supply = node == root ? 1 : 0;
      if (node == root || !balances[node].empty()) {
        site_.program.AddRow(std::move(balances[node]), {supply, supply});
      }
    }
    for (int i = 0; i < site_.arity(); ++i) {
      for (auto& [symbol, terms] : readers_[i]) Link(std::move(terms), reads_any[i] != 0);
    }
  }

 private:
  // `terms` holds a symbol's indicators, then the arcs that read it.
  void Link(std::vector<LpTerm> terms, bool may_misread) {
    if (may_misread) {
      if (terms.back().coefficient > 0) site_.program.AddRow(std::move(terms), {.high = 0});
      return;
    }
    const int splits = terms.size() > 1 && terms[1].coefficient > 0 ? terms[0].column : -1;
    site_.program.AddRow(std::move(terms), {0, 0}).splits = splits;
  }

  void DropUseless(int root) {
    std::vector<uint8_t> ends(num_nodes_);
    const auto can_end = [&](const Arc& arc) {
      return std::ranges::all_of(arc.heads, [&](int head) { return head == kNone || ends[head]; });
    };
    for (bool changed = true; std::exchange(changed, false);) {
      for (auto arc = arcs_.rbegin(); arc != arcs_.rend(); ++arc) {
        if (ends[arc->tail] == 0 && can_end(*arc)) ends[arc->tail] = changed = true;
      }
    }
    std::erase_if(arcs_, [&](const Arc& arc) { return !can_end(arc); });
    std::vector<uint8_t> reached(num_nodes_);
    reached[root] = 1;
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Arc& arc : arcs_) {
        for (const int head : arc.heads) {
          if (head != kNone && reached[arc.tail] > reached[head]) reached[head] = changed = true;
        }
      }
    }
    std::erase_if(arcs_, [&](const Arc& arc) { return reached[arc.tail] == 0; });
  }

  const FormSite& site_;
  int num_nodes_;
  std::vector<Arc> arcs_;
  std::vector<std::map<Symbol, std::vector<LpTerm>>> readers_;
};

template <typename Key>
void KeepCheapest(std::map<Key, Cost>& costs, const Key& key, Cost cost) {
  Cost& kept = costs.try_emplace(key, cost).first->second;
  kept = std::min(kept, cost);
}

}  // namespace

void AddForm(const FormSite& site, const Automaton& form) {
  constexpr int kNone = Derivations::kNone;
  std::map<std::pair<int, int>, Cost> misreads;
  std::map<std::pair<int, int>, Cost> insertions;
  for (const Automaton::Arc& arc : form.arcs) {
    KeepCheapest(misreads, {arc.from, arc.to}, arc.cost + form.substitution);
    if (arc.from != arc.to) {
      KeepCheapest(insertions, {arc.from, arc.to}, arc.cost + form.insertion_or_deletion);
    }
  }
  const int states = form.num_states();
  for (int q = 0; q < states; ++q) KeepCheapest(misreads, {q, q}, form.insertion_or_deletion);

  const auto node = [&](int layer, int q) { return 1 + layer * states + q; };
  Derivations graph(site, node(site.arity() + 1, 0));
  for (int q = 0; q < states; ++q) graph.Add({0, {node(0, q), kNone}, form.start_costs[q]});
  for (int i = 0; i <= site.arity(); ++i) {
    for (const auto& [ends, cost] : insertions) {
      graph.Add({node(i, ends.first), {node(i, ends.second), kNone}, cost});
    }
    if (i == site.arity()) break;
    for (const Automaton::Arc& arc : form.arcs) {
      graph.Add({node(i, arc.from), {node(i + 1, arc.to), kNone}, arc.cost, i, arc.symbol});
    }
    for (const auto& [ends, cost] : misreads) {
      graph.Add({node(i, ends.first), {node(i + 1, ends.second), kNone}, cost, i});
    }
  }
  for (int q = 0; q < states; ++q) {
    graph.Add({.tail = node(site.arity(), q), .cost = form.final_costs[q]});
  }
  graph.Write(0);
}

void AddForm(const FormSite& site, const Grammar& form) {
  const int n = site.arity();
  const auto node = [&](int begin, int end, int head) {
    return (begin * n + end - 1) * form.num_nonterminals + head;
  };
  Derivations graph(site, n * n * form.num_nonterminals);
  for (int length = n; length >= 2; --length) {
    for (int begin = 0, end = length; end <= n; ++begin, ++end) {
      for (int split = begin + 1; split < end; ++split) {
        for (const Grammar::PairRule& rule : form.pair_rules) {
          graph.Add({node(begin, end, rule.head),
                     {node(begin, split, rule.left), node(split, end, rule.right)},
                     rule.cost});
        }
      }
    }
  }
  std::map<int, Cost> misreads;
  for (const Grammar::TerminalRule& rule : form.terminal_rules) {
    KeepCheapest(misreads, rule.head, rule.cost + form.substitution);
  }
  for (int i = 0; i < n; ++i) {
    for (const Grammar::TerminalRule& rule : form.terminal_rules) {
      graph.Add({.tail = node(i, i + 1, rule.head),
                 .cost = rule.cost,
                 .position = i,
                 .symbol = rule.symbol});
    }
    for (const auto& [head, cost] : misreads) {
      graph.Add({.tail = node(i, i + 1, head), .cost = cost, .position = i});
    }
  }
  graph.Write(node(0, n, form.start));
}

}  // namespace trailbound::internal
