// What each method and each kind of propagator did in a solve. Each thread keeps its own.
#ifndef TRAILBOUND_BASE_STATISTICS_H_
#define TRAILBOUND_BASE_STATISTICS_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace trailbound::internal {

struct MethodCounts {
  int64_t work = 0;
  int64_t nodes = 0;
  int64_t solutions = 0;  // Each better than the last, on its part of the problem.
  int64_t bounds = 0;     // Rises of the lower bound, likewise.
};

struct PropagatorCounts {
  int64_t calls = 0;
  int64_t removals = 0;  // Of values.
  int64_t failures = 0;
};

struct Choice {
  std::string method;
  bool is_taken = false;
  std::string why;
};

// The counts are by name. An entry keeps its address, so a hot loop looks it up once.
struct Statistics {
  std::map<std::string, MethodCounts> methods;
  std::map<std::string, PropagatorCounts> propagators;
  std::vector<Choice> choices;  // In the order made.

  // Each part of a problem and each thread chooses again. The first reason for each answer stays.
  void Add(const Choice& choice) {
    const auto is_same = [&](const Choice& known) {
      return known.method == choice.method && known.is_taken == choice.is_taken;
    };
    if (std::ranges::none_of(choices, is_same)) choices.push_back(choice);
  }

  void Add(const Statistics& other) {
    for (const Choice& choice : other.choices) Add(choice);
    for (const auto& [name, counts] : other.methods) {
      MethodCounts& sum = methods[name];
      sum.work += counts.work;
      sum.nodes += counts.nodes;
      sum.solutions += counts.solutions;
      sum.bounds += counts.bounds;
    }
    for (const auto& [name, counts] : other.propagators) {
      PropagatorCounts& sum = propagators[name];
      sum.calls += counts.calls;
      sum.removals += counts.removals;
      sum.failures += counts.failures;
    }
  }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_STATISTICS_H_
