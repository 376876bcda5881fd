// What Linux says of this process's memory, in bytes. What it will not say sets no limit.
#ifndef TRAILBOUND_BASE_SYSTEM_MEMORY_H_
#define TRAILBOUND_BASE_SYSTEM_MEMORY_H_

#include <cstdint>
#include <string>

namespace trailbound::internal {

inline constexpr int64_t kUnlimitedMemory = int64_t{1} << 60;

struct ProcessMemory {
  int64_t resident = 0;
  int64_t mappable = kUnlimitedMemory;  // What its resource limits still let it map.
};

ProcessMemory ReadProcessMemory();

// What the machine and every control group above the process can still give. `root` is for tests.
int64_t ReadFreeMemory(const std::string& root = "");

// The pages first touched so far, by this thread or by the whole process.
int64_t CountPageFaults(bool this_thread);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_SYSTEM_MEMORY_H_
