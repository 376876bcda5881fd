// Automata and extrema.
#include <algorithm>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "propagators/learning/integer/alternatives.h"
#include "propagators/learning/integer/at_most_one.h"
#include "search/learning/encoding/forms.h"

namespace trailbound::internal::learning {
namespace {

// One way from a state to the next layer's, for any of several values.
struct Move {
  int from;
  int to;
  Cost cost;
  std::vector<ValueIndex> values;
};

// Those that leave a state in `reached`.
std::vector<Move> MovesAt(Encoding& encoding, const Function& function, const Automaton& form,
                          int position, const std::vector<bool>& reached) {
  const ValueIndex size = encoding.problem.variables[function.scope[position]].size;
  const Cost top = encoding.objective.top();
  encoding.solver.meter().Charge(std::ssize(form.arcs) * (100 + 2 * size));
  std::map<std::tuple<int, int, ValueIndex>, Cost> cheapest;
  for (const Automaton::Arc& arc : form.arcs) {
    for (ValueIndex a = 0; a < size && reached[arc.from]; ++a) {
      const Cost cost =
          arc.cost + (arc.symbol == function.SymbolAt(position, a) ? 0 : form.substitution);
      if (cost >= top) continue;
      Cost& least = cheapest.try_emplace({arc.from, arc.to, a}, cost).first->second;
      least = std::min(least, cost);
    }
  }
  std::map<std::tuple<int, int, Cost>, std::vector<ValueIndex>> grouped;
  for (const auto& [key, cost] : cheapest) {
    grouped[{std::get<0>(key), std::get<1>(key), cost}].push_back(std::get<2>(key));
  }
  std::vector<Move> moves;
  moves.reserve(grouped.size());
  for (auto& [key, values] : grouped) {
    moves.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), std::move(values)});
  }
  return moves;
}

// For each position, the moves that lie on an accepting path.
std::vector<std::vector<Move>> UsefulMoves(Encoding& encoding, const Function& function,
                                           const Automaton& form) {
  const auto allowed = [&](const std::vector<Cost>& costs) {
    std::vector<bool> states(costs.size());
    for (size_t q = 0; q < costs.size(); ++q) states[q] = costs[q] < encoding.objective.top();
    return states;
  };
  std::vector<std::vector<Move>> layers(function.arity());
  std::vector<bool> live = allowed(form.start_costs);
  for (int i = 0; i < function.arity() && !encoding.solver.interrupted(); ++i) {
    layers[i] = MovesAt(encoding, function, form, i, live);
    live.assign(live.size(), false);
    for (const Move& move : layers[i]) live[move.to] = true;
  }
  live = allowed(form.final_costs);
  for (int i = function.arity(); i-- > 0;) {
    std::erase_if(layers[i], [&](const Move& move) { return !live[move.to]; });
    live.assign(live.size(), false);
    for (const Move& move : layers[i]) live[move.from] = true;
  }
  return layers;
}

// The state is passed just when one of the moves is made.
void TieState(Encoding& encoding, Literal state, std::vector<Literal> moves) {
  LinearSum& flow = encoding.variables.equations().emplace_back().Add(state, -1);
  for (const Literal move : moves) {
    encoding.solver.AddClause({~move, state});
    flow.Add(move, 1);
  }
  moves.push_back(~state);
  encoding.solver.AddClause(moves);
}

}  // namespace

// One path, with a Boolean for each state and each move of each layer.
void Encode(Encoding& encoding, const Function& function, const Automaton& form) {
  if (form.insertion_or_deletion < encoding.objective.top()) {
    return EncodeDefinition(encoding, function);
  }
  Solver& solver = encoding.solver;
  const std::vector<std::vector<Move>> layers = UsefulMoves(encoding, function, form);
  std::map<int, std::vector<Literal>> entering;
  for (int i = 0; i <= function.arity() && !solver.interrupted(); ++i) {
    std::map<int, std::vector<Literal>> leaving;
    std::map<int, std::vector<Literal>> next;
    if (i < function.arity()) {
      const VarId x = function.scope[i];
      const std::vector<Literal>& values = encoding.variables.Values(x);
      std::vector<std::vector<Literal>> readers(values.size());
      std::vector<Literal> all;
      for (const Move& move : layers[i]) {
        const Literal made = all.emplace_back(solver.NewBoolean());
        encoding.objective.Add(made, move.cost);
        solver.AddClause({~made, encoding.variables.IsOneOf(x, move.values)});
        for (const ValueIndex a : move.values) readers[a].push_back(made);
        leaving[move.from].push_back(made);
        next[move.to].push_back(made);
      }
      const bool single =
          std::ranges::all_of(layers[i], [](const Move& move) { return move.values.size() == 1; });
      for (size_t a = 0; a < values.size(); ++a) {
        if (single) TieState(encoding, values[a], readers[a]);
        readers[a].push_back(~values[a]);
        if (!single) solver.AddClause(readers[a]);
      }
      AddAtMostOne(solver, std::move(all));
    }
    for (const auto& [q, moves] : i == 0 ? leaving : entering) {
      const Literal state = moves.size() == 1 ? moves[0] : solver.NewBoolean();
      if (moves.size() > 1) TieState(encoding, state, moves);
      if (i == 0) encoding.objective.Add(state, form.start_costs[q]);
      if (i == function.arity()) encoding.objective.Add(state, form.final_costs[q]);
      if (i > 0 && i < function.arity()) TieState(encoding, state, leaving[q]);
    }
    entering = std::move(next);
  }
}

void Encode(Encoding& encoding, const Function& function, const Extremum& form) {
  const Ceilings ceilings = {encoding.objective.top(), function.arity()};
  const Shifted result = {encoding.objective.NewAmount(form.Ceiling(ceilings), 1)};
  encoding.objective.Add(result, 1);
  std::vector<Alternative> alternatives;
  for (int i = 0; i < function.arity(); ++i) {
    const Shifted cost = encoding.variables.Mapped(function.scope[i], form.costs[i]);
    if (form.is_max) encoding.solver.AddDifference(cost.view, cost.offset, result.view);
    alternatives.push_back({cost});
  }
  if (!form.is_max) AddAtLeastOneOf(encoding.solver, result, std::move(alternatives));
}

}  // namespace trailbound::internal::learning
