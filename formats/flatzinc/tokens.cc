#include "formats/flatzinc/tokens.h"

#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "formats/text/error.h"
#include "model/forms/form.h"
#include "model/limits.h"

namespace trailbound::internal::flatzinc {

// A '\0' follows the window, and stops every loop here.
size_t Tokens::ScanNumber(std::string_view window) {
  const char* first = window.data() + (window[0] == '-' || window[0] == '+' ? 1 : 0);
  const int base = first[0] != '0' ? 10 : first[1] == 'x' ? 16 : first[1] == 'o' ? 8 : 10;
  uint64_t magnitude = 0;
  auto [last, error] =
      std::from_chars(first + (base == 10 ? 0 : 2), window.data() + window.size(), magnitude, base);
  if (base == 10 && ((*last == '.' && last[1] != '.') || *last == 'e' || *last == 'E')) {
    double ignored = 0;
    kind_ = Kind::kFloat;
    return std::from_chars(first, window.data() + window.size(), ignored).ptr - window.data();
  }
  if (error == std::errc::invalid_argument) throw FormatError("a number has no digits");
  if (error != std::errc() || magnitude > kMaxRowSum) {
    throw FormatError("an integer is past the limit of 2^60");
  }
  kind_ = Kind::kInteger;
  integer_ = (window[0] == '-' ? -1 : 1) * static_cast<int64_t>(magnitude);
  return last - window.data();
}

void Tokens::Next() {
  while (in_.PeekChar() == '%') in_.SkipLine();
  const std::string_view window = in_.Window();
  const char* text = window.data();
  size_t size = 1;
  if (window.empty()) {
    kind_ = Kind::kEnd;
    size = 0;
  } else if (absl::ascii_isalpha(text[0]) || text[0] == '_') {
    kind_ = Kind::kName;
    while (absl::ascii_isalnum(text[size]) || text[size] == '_') ++size;
  } else if (Scanner::IsDigit(text[text[0] == '-' || text[0] == '+' ? 1 : 0])) {
    size = ScanNumber(window);
  } else if (text[0] == '"') {
    kind_ = Kind::kString;
    for (bool escaped = false; size <= kMaxTokenBytes && (escaped || text[size] != '"'); ++size) {
      if (text[size] == '\0' || text[size] == '\n' || text[size] == '\r') {
        throw FormatError("a string does not end on its line");
      }
      escaped = !escaped && text[size] == '\\';
    }
    ++size;
  } else {
    kind_ = Kind::kSign;
    if (window.starts_with("::") || window.starts_with("..")) size = 2;
  }
  if (size > kMaxTokenBytes) {
    throw FormatError(
        absl::StrCat("a word is longer than the limit of ", kMaxTokenBytes, " bytes"));
  }
  text_ = window.substr(0, size);
  in_.Advance(size);
}

void Tokens::Expect(std::string_view text) {
  if (!Accept(text)) Fail(Quote(text).c_str());
}

std::string Tokens::Name(const char* what) {
  if (kind_ != Kind::kName) Fail(what);
  std::string name(text_);
  Next();
  return name;
}

int64_t Tokens::Integer(const char* what) {
  if (kind_ != Kind::kInteger) Fail(what);
  const int64_t integer = integer_;
  Next();
  return integer;
}

// An escape that is not C's stays as it is written.
std::string Tokens::String() {
  const std::string written(text_.substr(1, text_.size() - 2));
  Next();
  std::string text;
  return absl::CUnescape(written, &text) ? text : written;
}

void Tokens::Fail(const char* expected) const {
  if (kind_ != Kind::kEnd) FailExpected(expected, text_);
  throw FormatError(absl::StrCat("the file ends where ", expected, " should be"));
}

}  // namespace trailbound::internal::flatzinc
