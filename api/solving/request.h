// A solve in the search's own terms, and the way back to the user's. Throws on misuse (errors.h).
#ifndef TRAILBOUND_API_SOLVING_REQUEST_H_
#define TRAILBOUND_API_SOLVING_REQUEST_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/model/model_data.h"
#include "api/solving/gap.h"
#include "model/assumption.h"
#include "search/run/options.h"
#include "search/run/outcome.h"
#include "trailbound/solve.h"

namespace trailbound::internal {
class Server;
}

namespace trailbound::api {

struct Request {
  // On the model made flat.
  Request(const Model& model, const Options& user);
  // On a model that has no statements, and may have expressions.
  Request(std::shared_ptr<const ModelData> gathered, const Options& user);

  // With the help of the server's clients, if there is a server.
  Result Solve(internal::Server* server = nullptr) const;
  Result ToResult(const internal::Outcome& outcome) const;

  // The model's, with a function after its own for each assumption.
  const internal::Problem& problem() const { return assumed ? *assumed : data->problem; }

  std::shared_ptr<const ModelData> data;
  std::shared_ptr<const std::vector<uint64_t>> origins;  // A copy, for solutions to keep.
  internal::Options options;
  internal::Observer observer;
  std::string checkpoint;
  bool repeatable;
  Gap gap;
  std::vector<internal::Assumption> assumptions;
  std::optional<internal::Problem> assumed;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_REQUEST_H_
