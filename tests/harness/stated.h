// Builds a problem with expressions, for tests that compare something with brute force.
#ifndef TRAILBOUND_TESTS_HARNESS_STATED_H_
#define TRAILBOUND_TESTS_HARNESS_STATED_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <random>
#include <vector>

#include "model/evaluate.h"
#include "model/expressions/expressions.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

class Stated {
 public:
  explicit Stated(int seed = 0) : random_(seed) {}

  int64_t Draw(int64_t low, int64_t high) {
    return std::uniform_int_distribution(low, high)(random_);
  }
  template <typename T>
  T Pick(const std::vector<T>& items) {
    return items[Draw(0, std::ssize(items) - 1)];
  }
  std::vector<int64_t> Numbers(int64_t count, int64_t low, int64_t high) {
    std::vector<int64_t> numbers(count);
    for (int64_t& number : numbers) number = Draw(low, high);
    return numbers;
  }

  Node Variable(ValueIndex size, int64_t first = 0) {
    problem_.variables.push_back({size});
    return graph.Variable(problem_.num_variables() - 1, {size, first});
  }
  std::vector<Node> Variables(int64_t count, ValueIndex size, int64_t first = 0) {
    std::vector<Node> nodes(count);
    for (Node& node : nodes) node = Variable(size, first);
    return nodes;
  }
  Node Is(Node node, int64_t number) { return graph.Between(node, number, number); }
  Node At(Node index, std::vector<int64_t> entries) {
    return graph.Lookup(index, graph.Share(std::move(entries)));
  }
  void Require(Node condition) { required_.push_back(condition); }
  void Minimize(Node node, Cost weight = 1) { objective_.push_back({node, weight}); }

  // Call it once, after all the above.
  const Problem& Finish() {
    for (const Node premise : graph.TakePremises()) Require(premise);
    const Wide least = LeastOf(graph, objective_);
    problem_.units.offset = least;
    problem_.expressions =
        std::make_shared<const Expressions>(Expressions{graph, required_, objective_, least});
    return problem_;
  }

  Assignment AnyAssignment() {
    Assignment assignment;
    for (const auto& variable : problem_.variables)
      assignment.push_back(Draw(0, variable.size - 1));
    return assignment;
  }

  Graph graph;

 private:
  std::mt19937_64 random_;
  Problem problem_;
  std::vector<Node> required_;
  std::vector<Term> objective_;
};

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_TESTS_HARNESS_STATED_H_
