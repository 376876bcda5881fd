// A message in Protocol Buffers' wire format, read by field number. CP-SAT's models need only
// integers, doubles and nested messages, which is too little to link that library for.
#ifndef TRAILBOUND_FORMATS_CPSAT_MESSAGE_H_
#define TRAILBOUND_FORMATS_CPSAT_MESSAGE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/inlined_vector.h"

namespace trailbound::internal::cpsat {

// Throws a Refusal.
[[noreturn]] void RefuseModel(const std::string& cause);

using Integers = absl::InlinedVector<int64_t, 4>;

// A field that is absent reads as 0 or as empty. Malformed bytes are refused.
class Message {
 public:
  struct Field {
    int number = 0;
    bool is_bytes = false;
    uint64_t word = 0;
    std::string_view bytes;
  };

  // The bytes outlive this.
  explicit Message(std::string_view bytes = {});

  const absl::InlinedVector<Field, 4>& fields() const { return fields_; }
  bool Has(int number) const;
  int64_t Integer(int number) const;
  double Real(int number) const;
  Message Child(int number) const;
  Integers AllIntegers(int number) const;
  std::vector<double> AllReals(int number) const;
  std::vector<std::string_view> AllBytes(int number) const;

 private:
  const Field& Last(int number) const;

  absl::InlinedVector<Field, 4> fields_;
};

}  // namespace trailbound::internal::cpsat

#endif  // TRAILBOUND_FORMATS_CPSAT_MESSAGE_H_
