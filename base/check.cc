#include "base/check.h"

#include <stdexcept>
#include <string>

namespace trailbound::internal {

void FailCheck(const char* condition, const char* file, int line) {
  throw std::logic_error(std::string("an invariant is broken at ") + file + ":" +
                         std::to_string(line) + ": " + condition);
}

}  // namespace trailbound::internal
