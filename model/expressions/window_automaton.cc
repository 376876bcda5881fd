#include "model/expressions/window_automaton.h"

#include <algorithm>
#include <map>
#include <utility>

namespace trailbound::internal::expr {
namespace {

constexpr size_t kMostWindowStates = 4096;
constexpr size_t kMostMinimalStates = 512;
constexpr int64_t kWorkPerMove = 150;

// Gives equal lists one number, in the order first seen.
template <typename Item>
class Numbered {
 public:
  size_t size() const { return lists_.size(); }
  const std::vector<Item>& operator[](size_t number) const { return *lists_[number]; }
  int NumberOf(std::vector<Item> list) {
    const auto [entry, is_new] = numbers_.try_emplace(std::move(list), lists_.size());
    if (is_new) lists_.push_back(&entry->first);
    return entry->second;
  }

 private:
  std::map<std::vector<Item>, int> numbers_;
  std::vector<const std::vector<Item>*> lists_;
};

// Moore's algorithm.
Moves Minimized(const Moves& moves, Sink& sink) {
  std::vector<int> block(moves.size());
  for (size_t before = 1;;) {
    Numbered<Move> rows;
    std::vector<int> refined;
    for (std::vector<Move> row : moves) {
      sink.Poll(kWorkPerMove * 2);
      for (Move& move : row) move.to = block[move.to];
      refined.push_back(rows.NumberOf(std::move(row)));
    }
    block = std::move(refined);
    if (std::exchange(before, rows.size()) != rows.size()) continue;
    Moves merged;
    for (size_t state = 0; state < rows.size(); ++state) merged.push_back(rows[state]);
    return merged;
  }
}

// A window that has been read in part is a residue: for each letter, what it then costs and the
// residue that is left. It is paid for at its last place, so one that the row cuts short is free.
class WindowCompiler {
 public:
  WindowCompiler(std::span<const PlacedRule> rules, Sink& sink) : rules_(rules), sink_(sink) {
    FindLetters();
    residues_.NumberOf(std::vector<Move>(values_.size()));
    for (const PlacedRule& placed : rules) {
      wholes_.push_back(ResidueOf(*placed.rule, 0, placed.rule->costs));
      steady_ = std::max(steady_, placed.first + (placed.slides ? 0 : 1));
    }
  }

  // A state is the place, up to where all places are alike, and then the open windows' residues.
  std::optional<Moves> Run() {
    Numbered<int> states;
    states.NumberOf({0});
    Moves moves;
    while (moves.size() < states.size()) {
      if (states.size() > kMostWindowStates) return std::nullopt;
      moves.push_back(MovesFrom(states[moves.size()], states));
    }
    moves = Minimized(moves, sink_);
    if (moves.size() > kMostMinimalStates) return std::nullopt;
    for (std::vector<Move>& row : moves) {
      const std::vector<Move> by_letter = std::exchange(row, {});
      for (const int letter : letters_) row.push_back(by_letter[letter]);
    }
    return moves;
  }

 private:
  static constexpr int kFree = 0;  // The residue that costs nothing, whatever follows.

  // Values that no rule tells apart are one letter.
  void FindLetters() {
    Numbered<int> meanings;
    for (size_t a = 0; a < rules_[0].rule->classes[0].size(); ++a) {
      std::vector<int> meaning;
      for (const PlacedRule& placed : rules_) {
        for (const std::vector<int>& classes : placed.rule->classes) meaning.push_back(classes[a]);
      }
      letters_.push_back(meanings.NumberOf(std::move(meaning)));
      if (meanings.size() > values_.size()) values_.push_back(a);
    }
  }

  int ResidueOf(const WindowRule& rule, int place, std::span<const Cost> costs) {
    if (std::ranges::max(costs) == 0) return kFree;
    sink_.Poll(2 * kWorkPerMove + std::ssize(costs));
    const size_t width = costs.size() / rule.sizes[place];
    std::vector<Move> by_class;
    for (size_t at = 0; at < costs.size(); at += width) {
      by_class.push_back(place + 1 == rule.length()
                             ? Move{kFree, costs[at]}
                             : Move{ResidueOf(rule, place + 1, costs.subspan(at, width)), 0});
    }
    std::vector<Move> by_letter;
    by_letter.reserve(values_.size());
    for (const size_t a : values_) by_letter.push_back(by_class[rule.classes[place][a]]);
    return residues_.NumberOf(std::move(by_letter));
  }

  std::vector<Move> MovesFrom(const std::vector<int>& state, Numbered<int>& states) {
    const int place = state[0];
    std::vector<int> open(state.begin() + 1, state.end());
    for (size_t r = 0; r < rules_.size(); ++r) {
      if (place == rules_[r].first || (rules_[r].slides && place > rules_[r].first))
        open.push_back(wholes_[r]);
    }
    std::vector<Move> row;
    for (size_t letter = 0; letter < values_.size(); ++letter) {
      sink_.Poll(kWorkPerMove + 10 * std::ssize(open));
      std::vector<int> next = {std::min(place + 1, steady_)};
      Cost cost = 0;
      for (const int residue : open) {
        const Move& step = residues_[residue][letter];
        cost = SaturatingAdd(cost, step.cost);
        if (step.to != kFree) next.push_back(step.to);
      }
      std::sort(next.begin() + 1, next.end());
      row.push_back({cost == kForbidden ? 0 : states.NumberOf(std::move(next)), cost});
    }
    return row;
  }

  std::span<const PlacedRule> rules_;
  Sink& sink_;
  std::vector<int> letters_;    // For each value.
  std::vector<size_t> values_;  // One for each letter.
  Numbered<Move> residues_;
  std::vector<int> wholes_;  // Each rule's residue before any of it is read.
  int steady_ = 0;           // From this place on, the same windows begin at each.
};

}  // namespace

std::optional<Moves> CompileWindows(std::span<const PlacedRule> rules, Sink& sink) {
  return WindowCompiler(rules, sink).Run();
}

}  // namespace trailbound::internal::expr
