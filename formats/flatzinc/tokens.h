// FlatZinc's tokens, with one of lookahead.
#ifndef TRAILBOUND_FORMATS_FLATZINC_TOKENS_H_
#define TRAILBOUND_FORMATS_FLATZINC_TOKENS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/text/scanner.h"

namespace trailbound::internal::flatzinc {

class Tokens {
 public:
  enum class Kind { kEnd, kName, kInteger, kFloat, kString, kSign };

  explicit Tokens(Scanner& in) : in_(in) { Next(); }

  Kind kind() const { return kind_; }
  int64_t line() const { return in_.line(); }
  void Next();

  // Each consumes the token if it fits. Only Accept() does not throw otherwise.
  bool Accept(std::string_view text) {
    if (text_ != text) return false;
    Next();
    return true;
  }
  void Expect(std::string_view text);
  std::string Name(const char* what);
  int64_t Integer(const char* what);
  // The token is a string.
  std::string String();

  [[noreturn]] void Fail(const char* expected) const;

 private:
  size_t ScanNumber(std::string_view window);

  Scanner& in_;
  Kind kind_ = Kind::kEnd;
  std::string_view text_;
  int64_t integer_ = 0;
};

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_TOKENS_H_
