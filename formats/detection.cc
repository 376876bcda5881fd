#include "formats/detection.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/ascii.h"
#include "formats/text/error.h"
#include "formats/text/scanner.h"

namespace trailbound::internal {
namespace {

using std::string_view_literals::operator""sv;

struct BinaryFormat {
  size_t offset;
  std::string_view magic;
  const char* what;
  const char* advice;
};

constexpr const char* kUnpack = "take the model out of it first";
constexpr const char* kRestate = "state the model as .cfn, or through the API";

constexpr auto kBinaryFormats = std::to_array<BinaryFormat>({
    {0, "\x28\xB5\x2F\xFD", "zstd data", "pipe it in: zstd -dc FILE | trailbound solve -"},
    {0, "\x04\x22\x4D\x18", "lz4 data", "pipe it in: lz4 -dc FILE | trailbound solve -"},
    {0, "\x5D\0\0"sv, "lzma data", "pipe it in: xz -dc FILE | trailbound solve -"},
    {0, "\x1F\x9D", "compress (.Z) data", "pipe it in: gzip -dc FILE | trailbound solve -"},
    {0, "\x1F\x8B", "a file that was compressed twice", "decompress it once first"},
    {0, "PK\x03\x04", "a zip archive or a spreadsheet", kUnpack},
    {0, "7z\xBC\xAF", "a 7z archive", kUnpack},
    {0, "Rar!\x1A", "a rar archive", kUnpack},
    {257, "ustar\0"sv, "a tar archive", kUnpack},
    {257, "ustar  \0"sv, "a tar archive", kUnpack},
    {0, "\x93NUMPY", "a NumPy array", "load it in Python, and pass it to Table"},
    {0, "%PDF-", "a PDF document", kRestate},
});

// Each list holds its items between bars.
struct TextFormat {
  std::string_view extensions;
  std::string_view openings;  // Of the first line that is no comment, in lower case.
  const char* what;
  const char* advice;
};

constexpr auto kTextFormats = std::to_array<TextFormat>({
    {"", "|<!doctype html|<html|", "a web page", "download the raw file instead"},
    {"", "|version https://git-lfs|", "a Git LFS pointer", "fetch the file with git lfs pull"},
    {"|xml|xcsp|xcsp3|", "|<?xml|<instance|", "XML, such as XCSP", kRestate},
    {"|qubo|", "|p qubo|", "a QUBO in qbsolv's format",
     "write it as .qpbo, where indices start at 1 and an entry off the diagonal counts twice"},
    {"|mzn|dzn|", "|include \"|", "MiniZinc", "run it with minizinc --solver trailbound"},
    {"|bif|net|xdsl|dsc|erg|", "|network unknown|", "a Bayesian network",
     "export it as .uai, as pgmpy and pyAgrum can"},
    {"|col|clq|", "|p edge |p col |", "a DIMACS graph", kRestate},
    {"|smt2|", "|(set-logic|(set-info|", "SMT-LIB", kRestate},
    {"|csv|tsv|xls|xlsx|", "", "a table of data", kRestate},
    {"|sol|evid|", "", "a solution or evidence", "give the model's file first"},
});

template <typename Predicate>
bool AnyItem(std::string_view list, const Predicate& predicate) {
  for (size_t bar = 0; bar + 1 < list.size();) {
    const size_t next = list.find('|', bar + 1);
    if (predicate(list.substr(bar + 1, next - bar - 1))) return true;
    bar = next;
  }
  return false;
}

// In lower case and with its line feed. A comment is one of any of the foreign formats.
std::string FirstStatement(std::string_view head) {
  while (!head.empty()) {
    const size_t end = std::min(head.find_first_of("\r\n"), head.size());
    std::string line = absl::AsciiStrToLower(std::string(head.substr(0, end)));
    absl::StripAsciiWhitespace(&line);
    const bool is_comment = line.find_first_of("\\*%#;") == 0 || (line + " ").starts_with("c ");
    if (!line.empty() && !is_comment) return line + "\n";
    head.remove_prefix(std::min(end + 1, head.size()));
  }
  return "";
}

std::string LooksLike(const char* what, const char* advice) {
  return std::string("this looks like ") + what + ", which trailbound does not read; " + advice;
}

}  // namespace

std::string_view GuessFormat(std::string_view head) {
  Scanner in(OpenMemory(head));
  while (in.Window().starts_with("//")) in.SkipLine();
  if (in.PeekChar() == '{' || in.PeekChar() == '[') return "cfn";
  const auto opens_with = [first = FirstStatement(head)](std::string_view item) {
    return first.starts_with(item);
  };
  if (AnyItem("|predicate |array [|var bool|var int|var {|", opens_with) ||
      (opens_with("var ") && head.find("..") != std::string_view::npos)) {
    return "fzn";
  }
  if (AnyItem("|min\n|max\n|minimize\n|maximize\n|minimise\n|maximise\n|minimize obj|maximize obj|",
              opens_with)) {
    return "lp";
  }
  if (AnyItem("|rows\n|name\n|name    |objsense\n|objsense m|", opens_with) ||
      (opens_with("name ") && head.find("ROWS") != std::string_view::npos)) {
    return "mps";
  }
  if (in.PeekChar() == '*') return "opb";
  std::vector<std::string> words;
  while (!in.AtEnd() && words.size() < 6 && (words.empty() || !in.AtEndOfLine())) {
    words.push_back(absl::AsciiStrToLower(std::string(in.Word("a word"))));
  }
  words.emplace_back();
  const std::string& first = words[0];
  const auto is_number = [](const std::string& word) { return IsNumber(word); };
  const auto numbers = std::ranges::count_if(words, is_number);
  if (words.size() == 6 && numbers == 4 && !IsNumber(first) && words[4] != "0") return "wcsp";
  if (first == "markov" || first == "bayes") return "uai";
  if (first == "c" || first == "h" || (first == "p" && words[1].ends_with("cnf"))) return "wcnf";
  if (first.starts_with("min:") || first.starts_with("max:") || first.starts_with("soft:"))
    return "opb";
  if (IsNumber(first.substr(0, first.find('*'))) && numbers + 1 < std::ssize(words)) return "opb";
  if (numbers == 2 && words.size() == 3) return "qpbo";
  if (IsNumber(first) && words[words.size() - 2] == "0") return "wcnf";
  return "wcsp";
}

void RefuseBinaryFormats(std::string_view head) {
  for (const BinaryFormat& format : kBinaryFormats) {
    if (head.size() > format.offset && head.substr(format.offset).starts_with(format.magic)) {
      throw FormatError(LooksLike(format.what, format.advice));
    }
  }
}

std::string DescribeForeignText(std::string_view extension, std::string_view head) {
  const std::string first = FirstStatement(head);
  for (const TextFormat& format : kTextFormats) {
    if (AnyItem(format.openings, [&](std::string_view item) { return first.starts_with(item); }) ||
        AnyItem(format.extensions, [&](std::string_view item) { return item == extension; })) {
      return LooksLike(format.what, format.advice);
    }
  }
  return "";
}

}  // namespace trailbound::internal
