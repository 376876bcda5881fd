// What every C call needs: errors in place of exceptions, and checks on its pointers.
#ifndef TRAILBOUND_API_C_BRIDGE_H_
#define TRAILBOUND_API_C_BRIDGE_H_

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "api/errors.h"
#include "trailbound/c.h"
#include "trailbound/model.h"
#include "trailbound/options.h"
#include "trailbound/solve.h"

struct tb_model {
  trailbound::Model model;
  int decimals = model.options().decimals;
  std::vector<std::string> reading_warnings = {};
  std::optional<trailbound::CostFunction> last_added = std::nullopt;  // For tb_engine_add.
};

namespace trailbound::api {

// The error for the exception being handled.
tb_error* NewError();

template <typename Body>
tb_error* CallFromC(Body body) {
  try {
    body();
    return nullptr;
  } catch (...) {
    return NewError();
  }
}

template <typename T>
T& Required(T* pointer) {
  if (pointer == nullptr) Refuse("a pointer is null");
  return *pointer;
}

template <typename T>
std::span<const T> Items(const T* items, size_t count) {
  return {count == 0 ? nullptr : &Required(items), count};
}

template <typename T>
std::vector<T> Copied(const T* items, size_t count) {
  const std::span<const T> view = Items(items, count);
  return {view.begin(), view.end()};
}

template <typename T>
void ReturnList(const std::vector<T>& list, T* items, size_t capacity, size_t* count) {
  size_t& full = Required(count);
  if (capacity > 0) std::copy_n(list.begin(), std::min(capacity, list.size()), &Required(items));
  full = list.size();
}

void ReturnText(const std::string& whole, char* text, size_t capacity, size_t* count);

inline std::string TextOrEmpty(const char* text) { return text == nullptr ? "" : text; }

inline Cost CostFromC(tb_cost cost, int decimals) {
  return cost == TB_FORBIDDEN ? Cost::Forbidden() : Cost::Decimal(cost, decimals);
}

tb_cost CostToC(const Cost& cost, int decimals);

inline Condition ConditionFromC(const tb_condition& condition) {
  return {Var(condition.variable), Relation{condition.relation}, condition.value};
}

inline std::vector<Condition> ConditionsFromC(const tb_condition* conditions, size_t count) {
  std::vector<Condition> all;
  for (const tb_condition& one : Items(conditions, count)) all.push_back(ConditionFromC(one));
  return all;
}

// The caller of the C call frees it.
tb_result* ResultToC(Result end, int decimals);
// The texts are the given ones.
std::vector<tb_statistic> StatisticsToC(const std::vector<Statistic>& statistics);

// Null gives the defaults.
Options OptionsFromC(const tb_options* given, int decimals);
// What their `cancel` points to, for a caller that may outlive them.
std::shared_ptr<const std::atomic<bool>> CancelFlagOf(const tb_options* given);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_C_BRIDGE_H_
