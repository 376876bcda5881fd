// One solve's settings of the tuning constants and switches. Any setting gives the right answer.
//
// The names are for experiments, and are outside the promise of compatibility. Each layer lists
// its own in a tuning.h, which only the source files that read one include.
#ifndef TRAILBOUND_BASE_PARAMETERS_H_
#define TRAILBOUND_BASE_PARAMETERS_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace trailbound::internal {

struct ParameterRow {
  enum Type { kSwitch, kInteger, kReal };

  std::string_view name;
  Type type;
  double standard;  // The default.
  double least;
  double most;
  std::string_view meaning;

  // "true" or "false", a whole number, or a decimal. Parameters::Set() reads it back.
  std::string Format(double value) const;
};

class Parameters {
 public:
  // FNV-1a. A test checks that no two parameters share a key.
  static constexpr uint64_t KeyOf(std::string_view name) {
    uint64_t key = 0xcbf29ce484222325;
    for (const char letter : name) key = (key ^ static_cast<uint8_t>(letter)) * 0x100000001b3;
    return key;
  }

  // Unchecked. SetParameter(), in search/catalogue.h, checks the name and the range.
  void Put(std::string_view name, double value);
  // Code reads through Param(), in tuning.h.
  double Get(uint64_t key, double standard) const {
    return settings_.empty() ? standard : Find(key, standard);
  }
  bool slow_checks() const { return slow_checks_; }

 private:
  struct Setting {
    uint64_t key;
    double value;
  };

  double Find(uint64_t key, double standard) const;

  std::vector<Setting> settings_;  // By key.
  bool slow_checks_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_PARAMETERS_H_
