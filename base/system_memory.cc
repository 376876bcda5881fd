#include "base/system_memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <utility>

namespace trailbound::internal {

namespace {

// The number after the word `key`, or with no key the file's first word.
int64_t ReadNumber(const std::string& path, const std::string& key, int64_t otherwise) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) continue;
  int64_t number = 0;
  return file >> number ? std::min(number, kUnlimitedMemory) : otherwise;
}

struct GroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  const char* cache;  // The key of the usage that the kernel can take back.
};
constexpr GroupFiles kGroupsV1 = {"/sys/fs/cgroup/memory", "/memory.limit_in_bytes",
                                  "/memory.usage_in_bytes", "total_inactive_file"};
constexpr GroupFiles kGroupsV2 = {"/sys/fs/cgroup", "/memory.max", "/memory.current",
                                  "inactive_file"};

// A container mounts its own group as the root, so the walk goes all the way up.
int64_t RoomInGroups(const std::string& root, const GroupFiles& files, std::string group) {
  int64_t room = kUnlimitedMemory;
  while (true) {
    const std::string folder = root + files.mount + group;
    // Past `memory.high` the kernel throttles the group, which ends a search just as well.
    const int64_t limit = std::min(ReadNumber(folder + files.limit, "", kUnlimitedMemory),
                                   ReadNumber(folder + "/memory.high", "", kUnlimitedMemory));
    if (limit < kUnlimitedMemory) {
      room = std::min(room, limit - ReadNumber(folder + files.usage, "", 0) +
                                ReadNumber(folder + "/memory.stat", files.cache, 0));
    }
    const size_t slash = group.rfind('/');
    if (slash == std::string::npos) return room;
    group.resize(slash);
  }
}

}  // namespace

ProcessMemory ReadProcessMemory() {
  std::ifstream file("/proc/self/statm");
  int64_t mapped = 0;
  int64_t resident = 0;
  int64_t data = 0;
  int64_t skipped = 0;
  file >> mapped >> resident >> skipped >> skipped >> skipped >> data;
  const int64_t page = sysconf(_SC_PAGESIZE);
  ProcessMemory memory = {.resident = resident * page};
  for (const auto& [resource, pages] : {std::pair(RLIMIT_AS, mapped), {RLIMIT_DATA, data}}) {
    rlimit limit = {};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur >= kUnlimitedMemory) continue;
    memory.mappable =
        std::min(memory.mappable, static_cast<int64_t>(limit.rlim_cur) - pages * page);
  }
  return memory;
}

int64_t ReadFreeMemory(const std::string& root) {
  int64_t room =
      1024 * ReadNumber(root + "/proc/meminfo", "MemAvailable:", kUnlimitedMemory / 1024);
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is ID:CONTROLLERS:PATH, and version 2 names no controller.
  for (std::string line; std::getline(groups, line);) {
    const size_t first = line.find(':') + 1;
    const size_t last = line.find(':', first);
    if (last == std::string::npos) continue;
    if (first != last && line.find("memory", first) > last) continue;
    const GroupFiles& files = first == last ? kGroupsV2 : kGroupsV1;
    room = std::min(room, RoomInGroups(root, files, line.substr(last + 1)));
  }
  return room;
}

int64_t CountPageFaults(bool this_thread) {
  rusage usage = {};
  getrusage(this_thread ? RUSAGE_THREAD : RUSAGE_SELF, &usage);
  return usage.ru_minflt;
}

}  // namespace trailbound::internal
