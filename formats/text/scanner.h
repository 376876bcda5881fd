// Splits a stream into blank-separated tokens, and counts its lines under any line ending.
//
// A token that starts with '#' begins a comment, which runs to the end of its line. Whatever is
// missing or malformed throws a FormatError that names `what` was expected.
#ifndef TRAILBOUND_FORMATS_TEXT_SCANNER_H_
#define TRAILBOUND_FORMATS_TEXT_SCANNER_H_

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "formats/text/source.h"
#include "formats/text/warnings.h"
#include "formats/text/watchdog.h"

namespace trailbound::internal {

inline constexpr int64_t kMaxInteger = std::numeric_limits<int64_t>::max();

// Also takes a whole number spelt as a decimal, such as "1e+06" or "3.0".
int64_t ToInteger(std::string_view token, const char* what, int64_t low, int64_t high);

bool IsNumber(std::string_view token);
// Whether it is spelt as a number, but has too many digits for IsNumber().
bool IsHugeNumber(std::string_view token);

[[noreturn]] void FailExpected(const char* what, std::string_view found);

class Scanner {
 public:
  // `watchdog` may be null.
  explicit Scanner(std::unique_ptr<Source> source, Watchdog* watchdog = nullptr);

  Warnings& warnings() { return warnings_; }
  // A warning about the last token.
  void Warn(std::string_view topic, std::string cause) {
    warnings_.Add(topic, token_line_, std::move(cause));
  }
  // For work that consumes no input, counted as so many bytes. Throws if reading must stop.
  void Spend(int64_t work) {
    if (watchdog_ != nullptr) watchdog_->Spend(work);
  }

  // The line of the last token, from 1.
  int64_t line() const { return token_line_; }

  // For formats in which a name may start with '#': only one before a blank or another '#' then
  // begins a comment.
  void AllowHashInNames() { hash_in_names_ = true; }

  // The first character of the next token, or '\0' at the end.
  char PeekChar();
  bool AtEnd() { return PeekChar() == '\0'; }
  // Whether the current line has no further token.
  bool AtEndOfLine() { return AtEnd() || line_ != token_line_; }
  // Whether the next token is the first of its line, with no blank before it. Only for readers that
  // use none of the fast paths.
  bool AtMargin() { return !AtEnd() && at_margin_; }
  void SkipLine();
  void ExpectEnd(const char* after);

  // Views last until the next call.
  std::string_view Word(const char* what);
  // For formats with their own punctuation: the text from the next token on, of which at least
  // kMaxTokenBytes are there unless the file ends first. A '\0' follows it.
  std::string_view Window();
  // Consumes the start of the window, which holds no line ending.
  void Advance(size_t size) {
    cursor_ += size;
    at_margin_ = false;
  }

  // All the text that is left. `limit` bounds its size.
  std::string Rest(int64_t limit);

  int64_t Integer(const char* what, int64_t low, int64_t high) {
    int64_t value = 0;
    return TryPlainInteger(low, high, value) ? value : ToInteger(Word(what), what, low, high);
  }
  int Index(const char* what, int64_t size) { return static_cast<int>(Integer(what, 0, size - 1)); }

  // The fast paths. Each takes the next token only if it is an ordinary number that lies wholly in
  // the buffer. Otherwise it consumes at most blanks, and the caller falls back on Word().
  bool TryPlainInteger(int64_t low, int64_t high, int64_t& value) {
    const char* first = SkipPlainBlanks();
    const bool negative = *first == '-';
    first += negative ? 1 : 0;
    const char* last = first;
    uint64_t digits = 0;
    while (IsDigit(*last)) digits = digits * 10 + (*last++ - '0');
    if (last == first || last - first > kSafeDigits || !IsBlank(*last)) return false;
    value = negative ? -static_cast<int64_t>(digits) : static_cast<int64_t>(digits);
    return value >= low && value <= high && Accept(last);
  }
  // Takes one index below each of `sizes`, and then a cost, if one blank comes before each. Most of
  // a large .wcsp is such rows, and this keeps the cursor in a register across one.
  bool TryPlainRow(std::span<const int> sizes, int64_t* indices, int64_t& cost) {
    const char* next = SkipPlainBlanks();
    for (const int size : sizes) {
      uint32_t index = *next - '0';
      if (index > 9) return false;
      // The index stays small: it is checked before each further digit.
      while (IsDigit(*++next) && index < size) index = index * 10 + (*next - '0');
      if (index >= size || *next++ != ' ') return false;
      *indices++ = index;
    }
    const char* first = next;
    uint64_t digits = 0;
    while (IsDigit(*next)) digits = digits * 10 + (*next++ - '0');
    cost = static_cast<int64_t>(digits);
    return next != first && next - first <= kSafeDigits && IsBlank(*next) && Accept(next);
  }
  // Only takes numbers that are zero or normal.
  bool TryPlainDouble(double& value);

  static bool IsDigit(char c) { return c >= '0' && c <= '9'; }
  static bool IsBlank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

 private:
  static constexpr int kSafeDigits = std::numeric_limits<int64_t>::digits10;

  const char* SkipPlainBlanks() {
    const char* next = cursor_;
    for (;; ++next) {
      if (*next == ' ') continue;
      if (*next == '\n') {
        ++line_;
      } else if (*next != '\t' && !(*next == '\r' && next[1] == '\n')) {
        return cursor_ = next;
      }
    }
  }
  bool Accept(const char* token_end) {
    cursor_ = token_end;
    token_line_ = line_;
    return true;
  }

  // Makes the window as long as promised.
  void Refill();

  Watchdog* watchdog_;
  Warnings warnings_;
  std::unique_ptr<Source> source_;  // Null once it is exhausted.
  std::unique_ptr<char[]> buffer_;  // NOLINT(modernize-avoid-c-arrays): left uninitialised.
  const char* cursor_;
  const char* end_;  // Points at a '\0'.
  int64_t line_ = 1;
  int64_t token_line_ = 1;
  bool at_margin_ = true;
  bool hash_in_names_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_TEXT_SCANNER_H_
