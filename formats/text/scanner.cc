#include "formats/text/scanner.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "formats/text/error.h"
#include "model/limits.h"
#include "model/units.h"

namespace trailbound::internal {
namespace {

constexpr size_t kBufferSize = size_t{4} * kMaxTokenBytes;

}  // namespace

void FailExpected(const char* what, std::string_view found) {
  throw FormatError(absl::StrCat("expected ", what, ", found ", Quote(found)));
}

bool IsNumber(std::string_view token) {
  return ParseDecimal(token, 0, Rounding::kNearest).has_value();
}

bool IsHugeNumber(std::string_view token) {
  // Scaled down past any exponent, every number fits.
  constexpr int kFarDown = -2'000'000;
  return !IsNumber(token) && ParseDecimal(token, kFarDown, Rounding::kNearest).has_value();
}

int64_t ToInteger(std::string_view token, const char* what, int64_t low, int64_t high) {
  int64_t plain = 0;
  const auto [end, error] = std::from_chars(token.data(), token.data() + token.size(), plain);
  const std::optional<Wide> value = error == std::errc() && end == token.data() + token.size()
                                        ? plain
                                        : ParseDecimal(token, 0, Rounding::kExact);
  if (!value) FailExpected(what, token);
  if (*value < low || *value > high) {
    throw FormatError(absl::StrCat(what, " is ", Quote(token), ", but ",
                                   low > high ? "there is none to choose from"
                                              : absl::StrCat("must be from ", low, " to ", high)));
  }
  return static_cast<int64_t>(*value);
}

Scanner::Scanner(std::unique_ptr<Source> source, Watchdog* watchdog)
    : watchdog_(watchdog),
      source_(std::move(source)),
      buffer_(new char[kBufferSize + 1]),
      cursor_(buffer_.get()),
      end_(cursor_) {
  buffer_[0] = '\0';
}

void Scanner::Refill() {
  if (end_ - cursor_ > kMaxTokenBytes || source_ == nullptr) return;
  size_t size = end_ - cursor_;
  std::memmove(buffer_.get(), cursor_, size);
  while (size <= kMaxTokenBytes && source_ != nullptr) {
    const size_t added = source_->Read({buffer_.get() + size, kBufferSize - size});
    if (added == 0) source_.reset();
    size += added;
    Spend(static_cast<int64_t>(added));
  }
  buffer_[size] = '\0';
  cursor_ = buffer_.get();
  end_ = cursor_ + size;
}

char Scanner::PeekChar() {
  while (true) {
    if (end_ - cursor_ < 2) Refill();
    const char c = *cursor_;
    if (IsBlank(c)) {
      ++cursor_;
      if (c == '\n' || (c == '\r' && *cursor_ != '\n')) ++line_;
      at_margin_ = c == '\n' || c == '\r';
    } else if (c == '#' && (!hash_in_names_ || IsBlank(cursor_[1]) || cursor_[1] == c)) {
      SkipLine();
    } else if (c == '\0' && cursor_ != end_) {
      throw FormatError(
          "the file holds a zero byte, so it is not text in UTF-8, nor in UTF-16 with a byte-order "
          "mark",
          line_);
    } else {
      return c;
    }
  }
}

void Scanner::SkipLine() {
  do {
    while (cursor_ != end_ && *cursor_ != '\n' && *cursor_ != '\r') ++cursor_;
    if (cursor_ != end_) return;
    Refill();
  } while (cursor_ != end_);
}

void Scanner::ExpectEnd(const char* after) {
  if (AtEnd()) return;
  const std::string found = Quote(Word(""));
  throw FormatError(absl::StrCat("expected the end of the file after ", after, ", found ", found));
}

std::string_view Scanner::Window() {
  if (!AtEnd()) token_line_ = line_;
  Refill();
  return {cursor_, end_};
}

std::string Scanner::Rest(int64_t limit) {
  std::string text;
  for (Refill(); cursor_ != end_; Refill()) {
    if (std::ssize(text) > limit) {
      throw FormatError(absl::StrCat("the file is larger than the limit of ", limit, " bytes"));
    }
    text.append(cursor_, end_);
    cursor_ = end_;
  }
  return text;
}

bool Scanner::TryPlainDouble(double& value) {
  // Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly.
  constexpr std::array<double, 16> kPowers = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char* start = SkipPlainBlanks();
  const char* first = start + (*start == '-' ? 1 : 0);
  const char* next = first;
  uint64_t digits = 0;
  while (IsDigit(*next)) digits = digits * 10 + (*next++ - '0');
  const char* fraction = next > first && *next == '.' ? ++next : next;
  while (IsDigit(*next)) digits = digits * 10 + (*next++ - '0');
  if (next > first && next - first < std::ssize(kPowers) && IsBlank(*next)) {
    value = (first == start ? 1 : -1) * static_cast<double>(digits) / kPowers[next - fraction];
    return Accept(next);
  }
  const auto [last, error] = std::from_chars(start, end_, value);
  return error == std::errc() && IsBlank(*last) && (value == 0 || std::isnormal(value)) &&
         Accept(last);
}

std::string_view Scanner::Word(const char* what) {
  const std::string_view window = Window();
  if (window.empty()) throw FormatError(absl::StrCat("the file ends where ", what, " should be"));
  size_t size = 0;
  // A name may hold a '#', but one that follows a number starts a comment.
  const char stop = !hash_in_names_ && (IsDigit(*cursor_) || *cursor_ == '-') ? '#' : '\0';
  while (!IsBlank(cursor_[size]) && cursor_[size] != '\0' && cursor_[size] != stop) ++size;
  if (size > kMaxTokenBytes) {
    throw FormatError(
        absl::StrCat("a word is longer than the limit of ", kMaxTokenBytes, " bytes"));
  }
  Advance(size);
  return window.substr(0, size);
}

}  // namespace trailbound::internal
