// Keeps an answer true of the file, where the model that was read from it differs: see Caveats in
// formats/integer_problem.h.
#ifndef TRAILBOUND_API_MODEL_CAVEATS_H_
#define TRAILBOUND_API_MODEL_CAVEATS_H_

#include "api/model/model_data.h"
#include "trailbound/solve.h"

namespace trailbound::api {

// What is asked of the model.
enum class Question { kBest, kBestUnderAssumptions, kAll };

// A bound of the model's, weakened to one of the file's. If there is none, it is no number.
Cost BoundOfFile(const ModelData& data, const Cost& bound, Question question = Question::kBest);

// Takes back, with a warning, a proof or a solution that does not hold of the file.
void Qualify(const ModelData& data, Question question, Result& result);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_CAVEATS_H_
