// A model as the search takes it, with its statements turned into functions.
//
// Its helper variables come after the user's and have no origins, so no call takes or returns one.
// Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_EXPRESSIONS_LOWERED_H_
#define TRAILBOUND_API_EXPRESSIONS_LOWERED_H_

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "api/model/model_data.h"
#include "model/expressions/graph.h"
#include "model/expressions/lowering.h"
#include "trailbound/solve.h"

namespace trailbound::api {

// What a lowered model keeps of where it came from.
struct Lowered {
  // Appends the helpers' values to those of the user's variables.
  void Complete(internal::Assignment& assignment) const;

  std::shared_ptr<const ModelData> source;
  internal::expr::Graph graph;
  std::vector<internal::expr::Helper> helpers;
};

// One solve of a model with priorities. At priority 0, the cost is the model's whole total.
struct Stage {
  int priority = 0;
  std::map<int, internal::Wide> reached;  // For each higher priority, the most that it may cost.
  bool is_proved = true;                  // None of those can cost less.
};

// A model with no statements is itself. With no stage, priorities do not count.
std::shared_ptr<const ModelData> Lower(std::shared_ptr<const ModelData> source,
                                       const Stage* stage = nullptr,
                                       const std::function<void()>& poll = {});

// Lowers the model within the options' limits, and hands `search` what is left of them.
using SearchCall = std::function<Result(const Model&, const Options&)>;
Result SearchLowered(const Model& model, const Options& options, const SearchCall& search,
                     const Stage* stage = nullptr);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_LOWERED_H_
