// Tables, automata and the kin of all-different, as plain nodes. They serve wherever the rule is
// negated, counted or on expressions. None has a premise.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_COMPOUNDS_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_COMPOUNDS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/expressions/graph.h"

namespace trailbound::internal::expr {

// In both, there is at least one item, and `rows` has a number for each item, row after row.
//
// Whether the items' values are one of the rows.
Node IsRow(Graph& graph, const std::vector<Node>& items, std::span<const int64_t> rows);
// The first row that they are, or the number of rows if they are none.
Node WhichRow(Graph& graph, const std::vector<Node>& items, std::span<const int64_t> rows);

struct Acceptor {
  struct Move {
    int64_t from = 0;
    int64_t letter = 0;
    int64_t to = 0;
  };
  int64_t start = 0;
  std::vector<int64_t> finals;
  std::vector<Move> moves;  // A state may have several for one letter.
};
Node Accepts(Graph& graph, const Acceptor& acceptor, const std::vector<Node>& word);

// The number of different rows. The columns are of one length.
Node DistinctRows(Graph& graph, const std::vector<std::vector<Node>>& columns);

// The items, where each that takes a free value is given a value of its own instead.
std::vector<Node> SetApart(Graph& graph, std::vector<Node> items, const IntervalSet& free);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_COMPOUNDS_H_
