#include "api/model/origin.h"

#include <chrono>
#include <stdexcept>

#include "model/forms/form.h"
#include "trailbound/options.h"

namespace trailbound {
namespace api {
namespace {

constexpr uint64_t kFromFile = uint64_t{1} << 24;
constexpr uint64_t kNameHash = kFromFile - 1;  // 0 for no name.
constexpr uint64_t kIsStamped = kFromFile << 1;

}  // namespace

uint64_t Origin::NewStamp(const void* model) {
  const uint64_t now = std::chrono::steady_clock::now().time_since_epoch().count();
  const uint64_t bits = internal::Scramble(internal::Scramble(now) ^ uintptr_t(model));
  return (bits & ~(kFromFile | kNameHash)) | kIsStamped;
}

uint64_t Origin::Make(uint64_t stamp, std::string_view name, bool from_file) {
  const uint64_t hash = name.empty() ? 0 : 1 + static_cast<uint64_t>(Named(name)) % kNameHash;
  return stamp | (from_file ? kFromFile : 0) | hash;
}

bool Origin::Serves(uint64_t given, uint64_t own) {
  if (given == 0 || given == own) return true;
  return ((given | own) & kFromFile) != 0 && (own & kNameHash) != 0 &&
         (own & kNameHash) == (given & kNameHash);
}

}  // namespace api

Value Solution::operator[](Var x) const {
  if (origins != nullptr && x.index() < origins->size() &&
      !api::Origin::Serves(api::Origin::Of(x), (*origins)[x.index()])) {
    throw std::out_of_range("the variable belongs to another model than the solution");
  }
  return values.at(x.index());
}

}  // namespace trailbound
