// A model as the search takes it: with its statements gathered in one graph, or flat.
//
// A flat one's helper variables come after the user's and have no origins, so no call takes or
// returns one. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_EXPRESSIONS_LOWERED_H_
#define TRAILBOUND_API_EXPRESSIONS_LOWERED_H_

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "api/model/model_data.h"
#include "model/expressions/flatten.h"
#include "trailbound/solve.h"

namespace trailbound::api {

// What a lowered model keeps of where it came from.
struct Lowered {
  std::shared_ptr<const ModelData> source;
  internal::expr::HelperDefinitions definitions;  // None until it is flat.
  // For each gathered condition and term, the source's function that it is of; or else -1.
  std::vector<int> rule_owners;
  std::vector<int> term_owners;
};

// One solve of a model with priorities. At priority 0, the cost is the model's whole total.
struct Stage {
  int priority = 0;
  std::map<int, internal::Wide> reached;  // For each higher priority, the most that it may cost.
  bool is_proved = true;                  // None of those can cost less.
};

// The model with its statements among the problem's expressions. One with none is itself. With no
// stage, priorities do not count.
std::shared_ptr<const ModelData> Gather(std::shared_ptr<const ModelData> source,
                                        const Stage* stage = nullptr,
                                        const std::function<void()>& poll = {});
// The same, flat. One with no expressions is itself.
std::shared_ptr<const ModelData> Lower(std::shared_ptr<const ModelData> source,
                                       const Stage* stage = nullptr,
                                       const std::function<void()>& poll = {});

enum class Depth { kGathered, kFlat };

// Prepares the model within the options' limits, and hands `search` what is left of them.
using SearchCall = std::function<Result(const Model&, const Options&)>;
Result SearchLowered(const Model& model, const Options& options, const SearchCall& search,
                     Depth depth, const Stage* stage = nullptr);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_LOWERED_H_
