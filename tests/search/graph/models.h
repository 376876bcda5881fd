// Small seeded models with expressions: of any shape, with routes, and with schedules.
#ifndef TRAILBOUND_TESTS_SEARCH_GRAPH_MODELS_H_
#define TRAILBOUND_TESTS_SEARCH_GRAPH_MODELS_H_

#include <cstdint>
#include <vector>

#include "model/expressions/expressions.h"
#include "model/problem.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {

class Sketch {
 public:
  expr::Graph& graph() { return expressions_.graph; }
  expr::Node Variable(int64_t low, int64_t high);
  expr::Node Variable(std::vector<int64_t> numbers);
  expr::Node Number(int64_t number) { return graph().Constant(number); }
  expr::Node Plus(expr::Node node, int64_t number) { return graph().Sum({{node}}, number); }
  void Require(expr::Node condition) { expressions_.required.push_back(condition); }
  void Minimize(expr::Node node, Cost weight = 1) {
    expressions_.objective.push_back({node, weight});
  }
  Problem Finish();

 private:
  Problem problem_;
  expr::Expressions expressions_;
};

// Every kind of node. With `is_wide` some variables have too many values to tabulate.
Problem RandomExpressions(int seed, bool is_wide);
// Loads or times along routes, with a side rule. Some have optional nodes.
Problem RandomRoutes(int seed, int num_stops);
// Machines with alternatives, shared resources or separations; for a makespan, or earliness and
// lateness.
Problem RandomShop(int seed, int num_tasks);

// Events that must not clash and cost when they are near, in periods and rooms of limited size. An
// event has a variable for each, or with `is_joined` one for both.
Problem RandomTimetable(int seed, int num_events, bool is_joined);

// The least total, by trying every assignment.
Cost LeastByTrial(const Problem& problem);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_SEARCH_GRAPH_MODELS_H_
