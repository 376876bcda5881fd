// How a model knows its own variables.
//
// A variable's origin is a word that it gets when it is added and keeps in every copy of the model:
// a stamp of the model that added it, whether it came from a file, and a hash of its name. The
// origin 0 is that of a Var made from an index.
#ifndef TRAILBOUND_API_MODEL_ORIGIN_H_
#define TRAILBOUND_API_MODEL_ORIGIN_H_

#include <cstdint>
#include <string_view>

#include "trailbound/variable.h"

namespace trailbound::api {

struct Origin {
  // Differs between any two models that exist or did, but for a chance in 2^38. It is made of the
  // model's address and the time, since the library keeps no global counter.
  static uint64_t NewStamp(const void* model);
  static uint64_t Make(uint64_t stamp, std::string_view name, bool from_file);

  // Whether a variable of origin `given` may stand for the one at its index, of origin `own`. A
  // file carries no stamp, so there the name decides: a model can be written and read back.
  static bool Serves(uint64_t given, uint64_t own);

  static uint64_t Of(Var x) { return x.origin_; }
  static Var Tagged(int index, uint64_t origin) {
    Var x(index);
    x.origin_ = origin;
    return x;
  }
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_ORIGIN_H_
