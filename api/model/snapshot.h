// A model as bytes, exactly, to hand to another process that runs the same build. It is no file
// format: the bytes follow the structs, and are trusted. Both functions throw (see errors.h).
#ifndef TRAILBOUND_API_MODEL_SNAPSHOT_H_
#define TRAILBOUND_API_MODEL_SNAPSHOT_H_

#include <functional>
#include <string>
#include <string_view>

#include "trailbound/model.h"

namespace trailbound::api {

// The code of Custom functions is left out.
std::string TakeSnapshot(const Model& model);

// `custom` gives that code back, by the function's number. The first model's variables serve.
Model RestoreSnapshot(std::string_view bytes, const std::function<Custom(int)>& custom);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_SNAPSHOT_H_
