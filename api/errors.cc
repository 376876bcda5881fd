#include "api/errors.h"

#include <exception>
#include <new>

#include "base/refusal.h"

namespace trailbound::api {
void Fail(absl::Status status) { throw internal::Refusal{std::move(status)}; }

void Refuse(const std::string& cause) { Fail(absl::InvalidArgumentError(cause)); }

absl::Status CurrentError() {
  try {
    throw;
  } catch (const internal::Refusal& refusal) {
    return refusal.status;
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("out of memory");
  } catch (const std::exception& error) {
    return absl::AbortedError(std::string("stopped by an exception: ") + error.what());
  } catch (...) {
    return absl::AbortedError("stopped by an exception");
  }
}

}  // namespace trailbound::api
