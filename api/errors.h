// How faults become statuses.
//
// Converting a user's input is a deep walk in which any step may fail, and a user's own code may
// fail in the middle of a search. Both throw. Every public entry point runs under Guard, so no
// exception leaves the library.
#ifndef TRAILBOUND_API_ERRORS_H_
#define TRAILBOUND_API_ERRORS_H_

#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace trailbound::api {

// Leaves the current entry point with that status.
[[noreturn]] void Fail(absl::Status status);
// The same, for an invalid argument.
[[noreturn]] void Refuse(const std::string& cause);

inline void Check(absl::Status status) {
  if (!status.ok()) Fail(std::move(status));
}

template <typename T>
T Take(absl::StatusOr<T> result) {
  Check(result.status());
  return *std::move(result);
}

// The status for the exception being handled.
absl::Status CurrentError();

// Runs `body`, and returns its result as a StatusOr, or as a Status when it has none.
template <typename Body>
auto Guard(Body body) {
  if constexpr (std::is_void_v<decltype(body())>) {
    try {
      body();
      return absl::OkStatus();
    } catch (...) {
      return CurrentError();
    }
  } else {
    using Result = absl::StatusOr<decltype(body())>;
    try {
      return Result(body());
    } catch (...) {
      return Result(CurrentError());
    }
  }
}

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_ERRORS_H_
