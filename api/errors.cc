#include "api/errors.h"

#include <exception>
#include <new>

namespace trailbound::api {
namespace {

struct Failure {
  absl::Status status;
};

}  // namespace

void Fail(absl::Status status) { throw Failure{std::move(status)}; }

void Refuse(const std::string& cause) { Fail(absl::InvalidArgumentError(cause)); }

absl::Status CurrentError() {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure.status;
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("out of memory");
  } catch (const std::exception& error) {
    return absl::AbortedError(std::string("stopped by an exception: ") + error.what());
  } catch (...) {
    return absl::AbortedError("stopped by an exception");
  }
}

}  // namespace trailbound::api
