// A linear program as .lp and .mps files state it.
#ifndef TRAILBOUND_FORMATS_PROGRAMS_PROGRAM_H_
#define TRAILBOUND_FORMATS_PROGRAMS_PROGRAM_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/integer_problem.h"
#include "formats/programs/number.h"
#include "formats/text/scanner.h"

namespace trailbound::internal {

struct IntegerProgram {
  struct Column {
    std::string name;
    int64_t line = 0;
    Number low;
    Number high = Number::Infinity();
    bool is_integer = false;
  };
  struct Entry {
    int column = 0;
    Number coefficient;
  };
  struct Inequality {
    std::string name;
    int64_t line = 0;
    std::vector<Entry> entries;
    Number low = -Number::Infinity();
    Number high = Number::Infinity();
  };

  // Adds it if it is new.
  int ColumnNamed(const std::string& word, int64_t line);

  std::string name;
  bool maximize = false;
  std::vector<Entry> objective;
  Number constant;
  std::vector<Column> columns;
  std::unordered_map<std::string, int> column_places;
  std::vector<Inequality> rows;
};

// Throws unless it is a finite number.
Number ToCoefficient(std::string_view word);

// Puts the entries in the order of their columns, with one for each column that counts.
void MergeEntries(std::vector<IntegerProgram::Entry>& entries);

// Throws unless each column can be made an integer with bounds, or be left out.
IntegerProblem TranslateProgram(IntegerProgram program, Scanner& in);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_PROGRAMS_PROGRAM_H_
