// A week's roster for five nurses, and what each broken rule costs. roster.wcsp is the same model.
#include <array>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "trailbound/solve.h"

namespace tb = trailbound;

namespace {

enum Shift { kOff, kEarly, kLate, kNight };
constexpr std::array kNurses = {"A", "B", "C", "D", "E"};
constexpr std::array kDays = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};

struct Request {
  int nurse, day, weight;
};
constexpr std::array<Request, 8> kDaysOffWanted = {
    {{0, 0, 5}, {0, 1, 5}, {1, 1, 4}, {2, 4, 3}, {3, 4, 6}, {4, 5, 2}, {1, 5, 2}, {2, 5, 2}}};

using Grid = std::vector<std::vector<tb::Var>>;  // [nurse][day]

void Must(const absl::Status& status) {
  if (status.ok()) return;
  std::fprintf(stderr, "%s\n", status.ToString().c_str());
  std::exit(1);
}

// A shift is followed by the same one, a later one, or a day off. The state is yesterday's shift.
tb::Regular Rest(const std::vector<tb::Var>& week) {
  tb::Regular rule = {.scope = week, .starts = {{kOff}}, .weight = 6};
  for (int yesterday = kOff; yesterday <= kNight; ++yesterday) {
    rule.finals.push_back({yesterday});
    for (int today = kOff; today <= kNight; ++today) {
      if (today == kOff || today >= yesterday)
        rule.transitions.push_back({yesterday, today, today});
    }
  }
  return rule;
}

void AddRules(tb::Model& model, const Grid& grid) {
  for (size_t day = 0; day < kDays.size(); ++day) {
    tb::Cardinality cover = {.counts = {{kEarly, day < 5 ? 2 : 1}, {kLate, 1}, {kNight, 1}},
                             .weight = 10};
    for (const auto& week : grid) cover.scope.push_back(week[day]);
    Must(model.Add(cover, std::string(kDays[day]) + " is covered"));
  }
  for (size_t nurse = 0; nurse < grid.size(); ++nurse) {
    const std::string name = kNurses[nurse];
    Must(model.Add(tb::Among{.scope = grid[nurse], .values = {kOff}, .low = 2, .weight = 4},
                   name + " has two days off"));
    Must(model.Add(tb::Among{.scope = grid[nurse], .values = {kNight}, .high = 2, .weight = 3},
                   name + " works at most two nights"));
    Must(model.Add(Rest(grid[nurse]), name + " rests between shifts"));
  }
  for (const auto& [nurse, day, weight] : kDaysOffWanted) {
    Must(model.Add(tb::Table{{grid[nurse][day]}, {0, weight, weight, weight}},
                   std::string(kNurses[nurse]) + " is off on " + kDays[day]));
  }
}

void Print(const tb::Model& model, const Grid& grid, const tb::Solution& solution) {
  std::printf(" ");
  for (const char* day : kDays) std::printf("%7s", day);
  for (size_t nurse = 0; nurse < grid.size(); ++nurse) {
    std::printf("\n%s", kNurses[nurse]);
    for (const tb::Var x : grid[nurse])
      std::printf("%7s", model.ValueName(x, solution[x])->c_str());
  }
  std::printf("\n\nBroken rules:\n");
  const std::vector<tb::Cost> costs = model.Evaluate(solution.values)->by_function;
  for (int f = 0; f < model.num_functions(); ++f) {
    if (costs[f] == 0) continue;
    std::printf("%4s  %s\n", costs[f].ToString().c_str(), model.Function(f)->name.c_str());
  }
  std::printf("%4s  in all\n", solution.cost.ToString().c_str());
}

}  // namespace

int main() {
  tb::Model model;
  Grid grid;
  for (const std::string nurse : kNurses) {
    grid.emplace_back();
    for (const char* day : kDays) {
      const auto x = model.AddEnumVariable(nurse + "." + day, {"-", "early", "late", "night"});
      Must(x.status());
      grid.back().push_back(*x);
    }
  }
  AddRules(model, grid);

  const absl::StatusOr<tb::Result> result = tb::Solve(model);
  Must(result.status());
  Print(model, grid, result->solution.value());  // Every rule is soft, so there is one.
}
