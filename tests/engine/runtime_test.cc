#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/check.h"
#include "base/memory_budget.h"
#include "base/system_memory.h"
#include "engine/network/network.h"
#include "lp/tuning.h"
#include "search/catalogue.h"

namespace trailbound::internal {
namespace {

TEST(Parameters, EveryRowHasAKeyOfItsOwnAndReadsBackItsDefaultAndItsEnds) {
  std::set<uint64_t> keys;
  for (const ParameterRow& row : AllParameters()) {
    EXPECT_TRUE(keys.insert(Parameters::KeyOf(row.name)).second) << row.name;
    for (const double value : {row.standard, row.least, row.most}) {
      Parameters parameters;
      ASSERT_TRUE(SetParameter(parameters, row.name, row.Format(value)).ok()) << row.name;
      EXPECT_DOUBLE_EQ(parameters.Get(Parameters::KeyOf(row.name), -1), value) << row.name;
    }
  }
}

TEST(Parameters, ARefusalSaysWhyAndChangesNothing) {
  Parameters parameters;
  ASSERT_TRUE(SetParameter(parameters, "cuts.per_round=7").ok());
  EXPECT_EQ(SetParameter(parameters, "cuts.per_round=1.5").message(),
            "the parameter 'cuts.per_round' takes a whole number from 1 to 1000, not '1.5'");
  EXPECT_EQ(SetParameter(parameters, "cuts.per_rond=1").message(),
            "there is no parameter 'cuts.per_rond'; did you mean 'cuts.per_round'?");
  for (const char* bad :
       {"cuts.per_round", "cuts.per_round=0", "cuts.max_cosine=nan", "cuts.rows=2"}) {
    EXPECT_FALSE(SetParameter(parameters, bad).ok()) << bad;
  }
  EXPECT_EQ(Param<"cuts.per_round">(parameters), 7);
  EXPECT_TRUE(Param<"cuts.rows">(parameters));
}

TEST(Checks, TheSlowTierSeesABrokenSupportAndTheCheapOneAPopAtTheRoot) {
  Parameters slow;
  ASSERT_TRUE(SetParameter(slow, "engine.slow_checks=on").ok());
  Meter meter;
  Network network(std::vector{2, 2}, {.top = 10}, meter);
  network.AddUnary(0, std::vector<Cost>{0, 3});
  ASSERT_TRUE(network.Propagate());
  network.state().SetSupport(0, 1);
  EXPECT_TRUE(network.Propagate());
  meter.Configure(slow);
  EXPECT_THROW((void)network.Propagate(), std::logic_error);
  EXPECT_THROW(network.Pop(), std::logic_error);
}

TEST(MemoryBudget, StopsTheMeterUntilItIsResumed) {
  MemoryBudget memory(64 << 20);
  Meter meter;
  meter.Configure({}, &memory);
  EXPECT_FALSE(meter.TryMemory(100 << 20));
  EXPECT_TRUE(meter.NeedMemory(1 << 20));
  EXPECT_FALSE(meter.Stopped() || memory.ran_out());
  EXPECT_FALSE(meter.NeedMemory(100 << 20));
  EXPECT_TRUE(meter.Stopped() && meter.out_of_memory() && memory.ran_out());
  meter.ResumeWithMemory();
  EXPECT_FALSE(meter.Poll());
}

TEST(SystemMemory, IsTheLeastThatTheMachineAndEachGroupAboveLeave) {
  const std::filesystem::path root = ::testing::TempDir() + "/system_memory";
  std::filesystem::remove_all(root);
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  EXPECT_EQ(ReadFreeMemory(root), kUnlimitedMemory);
  write("proc/meminfo", "MemTotal: 99 kB\nMemAvailable: 50 kB\n");
  write("proc/self/cgroup", "3:cpu:/other\n0::/jobs/one\n");
  write("sys/fs/cgroup/jobs/one/memory.max", "max\n");
  EXPECT_EQ(ReadFreeMemory(root), 50 * 1024);
  write("sys/fs/cgroup/jobs/memory.max", "9000\n");
  write("sys/fs/cgroup/jobs/memory.current", "4000\n");
  write("sys/fs/cgroup/jobs/memory.stat", "active_file 7\ninactive_file 500\n");
  EXPECT_EQ(ReadFreeMemory(root), 5500);
  write("sys/fs/cgroup/jobs/memory.high", "6000\n");
  EXPECT_EQ(ReadFreeMemory(root), 2500);
  write("proc/self/cgroup", "4:memory:/not/mounted\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n");
  write("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n");
  EXPECT_EQ(ReadFreeMemory(root), 2000);
}

}  // namespace
}  // namespace trailbound::internal
