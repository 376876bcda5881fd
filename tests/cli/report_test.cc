// Reports of results that a search does not produce on demand.
#include "cli/report.h"

#include <string>

#include "cli/json.h"
#include "gtest/gtest.h"
#include "trailbound/io.h"

namespace trailbound::cli {
namespace {

TEST(Report, TheLeastViolatedAssignmentIsShownButIsNoSolution) {
  const Model model = *ParseModel("{{p <9} {x [a b]} {f {[x] [0 1]} g {[x] [inf inf]}}}", "cfn");
  const Result result = {.least_violated = Violation{.values = {1}, .broken = {1}}};
  const std::string json = ResultJson(model, result, {});
  EXPECT_NE(json.find(R"("solution":null,"assignment":null,"least_violated":{"values":[1],)"
                      R"("assignment":{"x":"b"},"broken":[{"index":1,"kind":"table",)"
                      R"("name":"g","scope":[0]}]},"nodes")"),
            std::string::npos)
      << json;
  const std::string text = ResultText(model, result, {});
  EXPECT_NE(text.find("closest   x=b\nbreaks    g: table(x)\n"), std::string::npos) << text;
  EXPECT_EQ(text.find("solution"), std::string::npos) << text;
}

}  // namespace
}  // namespace trailbound::cli
