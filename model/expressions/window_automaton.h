// Compiles costs on windows of a row into one deterministic weighted automaton.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_WINDOW_AUTOMATON_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_WINDOW_AUTOMATON_H_

#include <compare>
#include <optional>
#include <span>
#include <vector>

#include "model/cost.h"
#include "model/expressions/sink.h"

namespace trailbound::internal::expr {

// A cost on consecutive places of a row. Values that it does not tell apart are one class.
struct WindowRule {
  int length() const { return static_cast<int>(classes.size()); }
  friend auto operator<=>(const WindowRule&, const WindowRule&) = default;

  std::vector<std::vector<int>> classes;  // [place][value], numbered as they first occur.
  std::vector<int> sizes;                 // The classes at each place.
  std::vector<Cost> costs;                // For each tuple of classes, in dense order.
};

struct PlacedRule {
  const WindowRule* rule = nullptr;
  int first = 0;       // Where its window begins.
  bool slides = true;  // It also begins at each later place, as long as it ends within the row.
};

struct Move {
  friend auto operator<=>(const Move&, const Move&) = default;

  int to = 0;
  Cost cost = 0;
};
// [state][value]. State 0 is the start, and all are final. A move that is forbidden leads nowhere.
using Moves = std::vector<std::vector<Move>>;

// A word's path costs what the rules do on it. Empty if that takes too many states.
std::optional<Moves> CompileWindows(std::span<const PlacedRule> rules, Sink& sink);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_WINDOW_AUTOMATON_H_
