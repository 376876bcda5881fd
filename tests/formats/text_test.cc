// Files as people save them: encodings, compression, foreign formats, and limits on reading.
#include <atomic>
#include <string>
#include <vector>

#include "formats/text/compression.h"
#include "tests/formats/invariants.h"
#include "tests/formats/support.h"

namespace trailbound::internal {
namespace {

std::string Replaced(std::string text, const std::string& from, const std::string& to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string Utf16(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Files, EveryWayOfSavingGivesTheSameModel) {
  for (const auto& [format, text] : std::vector<std::pair<std::string, std::string>>{
           {"wcsp", "p 2 2 1 90\n2 2\n2 0 1 3 1\n1 0 20\n"},
           {"cfn", "{{p <9.0}\n[2 2]\n[{[0 1] [1 2 -3 4]}]}\n"},
           {"uai", "MARKOV\n2\n2 2\n1\n2 0 1\n4\n0.1 0.2 0.3 0\n"},
           {"wcnf", "p wcnf 2 2 9\n9 1 2 0\n3 -1 0\n"},
           {"opb", "min: +2 a -1 b;\n+1 a +1 b >= 1;\n"},
           {"qpbo", "2 2\n1 1 5\n1 2 -3\n"}}) {
    const Problem clean = Parsed(text, format);
    const size_t half = text.size() / 2;
    for (const std::string& variant :
         {text, "\xEF\xBB\xBF" + text, "\xFF\xFE" + Utf16(text, false),
          "\xFE\xFF" + Utf16(text, true), Replaced(text, "\n", "\r\n"), Replaced(text, "\n", "\r"),
          Replaced(text, " ", " \t"), "\n" + Replaced(text, "\n", " \n\n"),
          "# 1 2\n" + Replaced(text, "\n", " # 3\n"), text.substr(0, text.size() - 1),
          Compress(text, Compression::kBzip2),
          Compress("\xFE\xFF" + Utf16(text, true), Compression::kXz),
          Compress(text.substr(0, half), Compression::kGzip) +
              Compress(text.substr(half), Compression::kGzip)}) {
      EXPECT_EQ(CompareCosts(clean, Parsed(variant, format), 4), "") << variant;
      EXPECT_EQ(CompareCosts(clean, Parsed(variant, /*format=*/""), 4), "") << variant;
    }
  }
}

TEST(Files, Utf16IsDecodedAcrossBuffersOrRefused) {
  std::string wide = "\xFF\xFE" + Utf16("{{ab", false);
  std::string name = "ab";
  for (int i = 0; i < 1500; ++i) {
    wide.append("\x3D\xD8\x00\xDE", 4);
    name += "\xF0\x9F\x98\x80";
  }
  const std::string rest = Utf16(" <9} [2] []}", false);
  EXPECT_EQ(Parsed(wide + rest, "cfn").name, name);
  ExpectRefusals("cfn", {{wide + rest + " ", "damaged"}, {wide + "\x3D\xD8" + rest, "damaged"}});
  ExpectRefusals("wcsp", {{Utf16("p 1 2 0 9 2", false), "byte-order mark"}});
}

TEST(Files, TokensAndLineEndingsSurviveTheBuffersEdges) {
  constexpr int kCount = 20'000;
  std::string text = "p 1 1 " + std::to_string(kCount) + " 1000000000 1\r\n";
  for (int i = 0; i < kCount; ++i) text += "0 " + std::to_string(i) + " 0\r\n";
  for (int pad = 0; pad < 3; ++pad) {
    EXPECT_EQ(CostText(Parsed(std::string(pad, ' ') + text, "wcsp"), {0}), "199990000");
  }
  EXPECT_TRUE(Says(ParseProblem(text + "x", "wcsp").status(), ":20002: "));
}

TEST(Files, DamagedCompressionIsRefused) {
  for (const Compression kind : {Compression::kGzip, Compression::kXz, Compression::kBzip2}) {
    std::string packed = Compress("p 1 1 0 9 1\n", kind);
    EXPECT_TRUE(
        Says(ParseProblem(packed.substr(0, packed.size() - 3), "wcsp").status(), "cut short"));
    packed[packed.size() - 6] ^= 1;
    EXPECT_TRUE(Says(ParseProblem(packed, "wcsp").status(), "damaged"));
  }
}

TEST(Files, AChecksumIsReadEvenFarPastTheContent) {
  std::string packed =
      Compress("p cnf 1 1\n1 0\n%\n0\n" + std::string(300'000, '\n'), Compression::kGzip);
  packed[packed.size() - 6] ^= 1;
  EXPECT_TRUE(Says(ParseProblem(packed, "cnf").status(), "damaged"));
}

TEST(Files, ZerosMayPadCompressedData) {
  for (const Compression kind : {Compression::kGzip, Compression::kXz, Compression::kBzip2}) {
    const std::string padded = Compress("p 1 1 0 9 1\n", kind) + std::string(70'000, '\0');
    EXPECT_EQ(Parsed(padded, "wcsp").num_variables(), 1);
    EXPECT_FALSE(ParseProblem(padded + "rubbish", "wcsp").ok());
  }
}

TEST(Files, AForeignFormatIsNamed) {
  ExpectRefusals("",
                 {{"% note\ninclude \"globals.mzn\";", "minizinc --solver trailbound"},
                  {"<?xml version='1.0'?>", "XML"},
                  {"c note\np qubo 0 2 2 1\n", "qbsolv"},
                  {"\x28\xB5\x2F\xFD...", "zstd -dc"},
                  {Compress(std::string(257, 'a') + std::string("ustar\0", 6), Compression::kGzip),
                   "tar archive"},
                  {"hello there", "the formats are"}});
  ExpectRefusals("wcsp", {{"<!DOCTYPE html>", "a web page"}});
  EXPECT_TRUE(
      Says(ReadProblem(Saved("a.mzn", "max: 3x;")).status(), "a.mzn:1: this looks like Mini"));
  std::vector<std::string> warnings;
  EXPECT_TRUE(ReadProblem(Saved("a.mzn", "max: 3 x;"), "", {.warnings = &warnings}).ok());
  EXPECT_EQ(warnings.size(), 1);
}

TEST(Files, ALimitOrACancelStopsAllButASmallReading) {
  const std::atomic<bool> cancel = true;
  const std::string small = "p 1 1 0 9 1";
  const std::string large = small + std::string(3'000'000, ' ');
  EXPECT_TRUE(ParseProblem(small, "wcsp", {.time_limit = 0, .cancel = &cancel}).ok());
  EXPECT_TRUE(absl::IsDeadlineExceeded(ParseProblem(large, "wcsp", {.time_limit = 0}).status()));
  EXPECT_TRUE(absl::IsCancelled(ParseProblem(large, "wcsp", {.cancel = &cancel}).status()));
}

}  // namespace
}  // namespace trailbound::internal
