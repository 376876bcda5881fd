// What the API's tests share.
#ifndef TRAILBOUND_TESTS_API_HELPERS_H_
#define TRAILBOUND_TESTS_API_HELPERS_H_

#include <gtest/gtest.h>

#include <string>

#include "tests/harness/seeds.h"
#include "trailbound/model.h"

#define ASSERT_OK(status) ASSERT_EQ((status), absl::OkStatus())

namespace trailbound {

inline testing::AssertionResult FailsWith(const absl::Status& status, const char* cause) {
  if (!status.ok() && std::string(status.message()).find(cause) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << status << " does not say '" << cause << "'";
}

inline std::vector<Var> AddVariables(Model& model, int count, const std::vector<Value>& values) {
  std::vector<Var> variables;
  while (variables.size() < count) variables.push_back(model.AddVariable("", values).value());
  return variables;
}

}  // namespace trailbound

#endif  // TRAILBOUND_TESTS_API_HELPERS_H_
