#include "trailbound/c.h"

#include <gtest/gtest.h>

#include <fstream>
#include <string>
#include <vector>

namespace {

// The message, which is empty on success.
std::string Said(tb_error* error) {
  std::string message = tb_error_message(error);
  tb_error_free(error);
  return message;
}

#define EXPECT_DONE(call) EXPECT_EQ(Said(call), "")

// Three variables over 1 to 3, with costs in tenths.
class CApi : public testing::Test {
 protected:
  CApi() {
    EXPECT_DONE(tb_model_new("m", false, 1, &model_));
    for (tb_var& x : x_) EXPECT_DONE(tb_add_variable(model_, nullptr, kValues, 3, &x));
    EXPECT_DONE(tb_options_new(&options_));
  }
  ~CApi() override {
    tb_model_free(model_);
    tb_options_free(options_);
  }

  static constexpr tb_value kValues[3] = {1, 2, 3};
  tb_model* model_ = nullptr;
  tb_options* options_ = nullptr;
  tb_var x_[3] = {};
};

TEST_F(CApi, AddsEveryKindOfFunction) {
  const tb_cost costs[9] = {5, -6, 7, 8, 9, 10, 11, 12, 13};
  const tb_cost penalties[6] = {1, 2, 3, 4, 5, 6};
  const tb_count count = {2, 0, 1, 1, 3};
  const tb_variable_count tally = {kValues, 2, x_[2]};
  const tb_term term = {x_[0], 2, 4};
  const tb_task tasks[2] = {{x_[0], 2, 2}, {x_[2], 1, 1}};
  const tb_state state = {0, 1};
  const tb_transition move = {0, 2, 0, 0};
  const tb_terminal_rule terminal = {0, 3, 0};
  const tb_pair_rule pair = {0, 0, 0, 1};
  const auto last = [](void* scale, const tb_value* values, size_t arity) {
    return *static_cast<tb_cost*>(scale) * values[arity - 1];
  };
  tb_cost scale = 7;
  EXPECT_DONE(tb_add_table(model_, "t", x_, 1, costs, 3));
  EXPECT_DONE(tb_add_sparse_table(model_, "", x_, 1, kValues, costs + 3, 2, 0));
  EXPECT_DONE(tb_add_all_different(model_, "", x_, 3, 15, false));
  EXPECT_DONE(tb_add_cardinality(model_, "", x_, 3, &count, 1, 2, false));
  EXPECT_DONE(tb_add_variable_cardinality(model_, "", x_, 2, &tally, 1, 4));
  EXPECT_DONE(tb_add_same(model_, "", x_, x_ + 1, 2, 3));
  EXPECT_DONE(tb_add_among(model_, "", x_, 3, kValues, 2, {0, 0, 1, TB_QUADRATIC}, 0));
  EXPECT_DONE(tb_add_distinct_values(model_, "", x_, 3, 3, TB_NO_HIGH, 8));
  EXPECT_DONE(tb_add_sum(model_, "", x_, 3, nullptr, {TB_NO_LOW, 3, 10, TB_LINEAR}, 2));
  EXPECT_DONE(tb_add_linear(model_, "", &term, 1, {0, 1, 11, TB_STEP}));
  EXPECT_DONE(tb_add_cumulative(model_, "", tasks, 2, 2, 12));
  EXPECT_DONE(tb_add_regular(model_, "", x_, 3, &state, 1, &state, 1, &move, 1, 20, false));
  EXPECT_DONE(tb_add_grammar(model_, "", x_, 3, &terminal, 1, &pair, 1, 0, 30));
  EXPECT_DONE(tb_add_extremum(model_, "", x_, 2, penalties, 6, false));
  EXPECT_DONE(tb_add_custom(model_, "", x_, 3, last, nullptr, &scale));

  const tb_value values[3] = {2, 2, 3};
  tb_cost total = 0;
  std::vector<tb_cost> terms(tb_model_num_functions(model_));
  EXPECT_DONE(tb_model_evaluate(model_, values, 3, &total, terms.data()));
  EXPECT_EQ(terms, (std::vector<tb_cost>{-6, 9, 15, 6, 4, 3, 4, 8, 30, 11, 12, 22, 62, 5, 21}));
  EXPECT_EQ(total, 206);
}

TEST_F(CApi, EnumeratesThroughCallbacks) {
  EXPECT_DONE(tb_add_all_different(model_, nullptr, x_, 3, 25, true));
  int count = 0;
  const auto tally = [](void* total, const tb_result* found) {
    *static_cast<int*>(total) += found->num_values == 3 && found->cost == 0;
  };
  const auto largest_first = [](void*, const tb_node* node, tb_var* x, tb_value* value) {
    tb_value left[3];
    size_t size = 0;
    EXPECT_DONE(tb_node_domain(node, *x = 0, left, 3, &size));
    *value = left[size - 1];
    return size > 1;
  };
  EXPECT_DONE(tb_options_set(options_, "upper-bound", "2.5"));
  EXPECT_DONE(tb_options_on_solution(options_, tally, &count));
  EXPECT_DONE(tb_options_set_branch(options_, largest_first, nullptr));
  tb_result* result = nullptr;
  EXPECT_DONE(tb_enumerate(model_, options_, &result));
  EXPECT_EQ(count, 6);
  EXPECT_EQ(result->outcome, TB_OPTIMAL);
  EXPECT_EQ(result->values[0], 3);
  tb_result_free(result);
}

TEST_F(CApi, StepsAnEngine) {
  EXPECT_DONE(tb_add_all_different(model_, nullptr, x_, 3, 25, true));
  tb_engine* engine = nullptr;
  EXPECT_DONE(tb_engine_new(model_, nullptr, &engine));
  const tb_value domains[5] = {1, 1, 1, 2, 3};
  const size_t sizes[3] = {1, 1, 3};
  bool consistent = false;
  tb_cost bound = 0;
  tb_literal removed = {};
  size_t count = 0;
  EXPECT_DONE(tb_engine_set_domains(engine, domains, sizes, 3, 50, &consistent));
  EXPECT_DONE(tb_engine_bound(engine, &bound));
  EXPECT_DONE(tb_engine_removed(engine, &removed, 1, &count));
  EXPECT_TRUE(consistent && bound == 25 && count == 1 && removed.variable == 2 &&
              removed.value == 1);
  EXPECT_EQ(Said(tb_engine_pop(engine)), "no level is open");
  tb_engine_free(engine);
}

TEST_F(CApi, ChangesCopiesAndSolvesALiveEngine) {
  tb_engine* engine = nullptr;
  tb_engine* copy = nullptr;
  EXPECT_DONE(tb_options_set(options_, "lp", "dual"));
  EXPECT_DONE(tb_engine_new(model_, options_, &engine));
  EXPECT_EQ(Said(tb_engine_add(engine, model_)), "no call has added a function to that model");
  EXPECT_DONE(tb_add_all_different(model_, nullptr, x_, 3, TB_FORBIDDEN, false));
  EXPECT_DONE(tb_engine_add(engine, model_));
  const tb_cost costs[3] = {30, 10, 20};
  EXPECT_DONE(tb_engine_push(engine));
  EXPECT_DONE(tb_engine_add_costs(engine, x_[0], costs, 3));
  EXPECT_DONE(tb_engine_copy(engine, &copy));
  const tb_condition nogood[2] = {{x_[0], TB_NOT_EQUAL, 2}, {x_[1], TB_EQUAL, 2}};
  EXPECT_DONE(tb_engine_add_nogood(engine, nogood, 2));

  for (const auto& [own, optimum] : {std::pair(engine, 20), std::pair(copy, 10)}) {
    tb_result* result = nullptr;
    EXPECT_DONE(tb_engine_solve(own, nullptr, &result));
    EXPECT_EQ(result->cost, optimum);
    tb_result_free(result);
  }
  tb_value support = 0;
  double part = 0;
  tb_statistic first = {};
  size_t count = 0;
  EXPECT_DONE(tb_engine_support(copy, x_[0], &support));
  EXPECT_NE(Said(tb_engine_lp_value(copy, x_[0], 2, &part)), "");
  EXPECT_DONE(tb_engine_pop(copy));
  EXPECT_DONE(tb_engine_add_costs(copy, x_[0], costs, 3));
  EXPECT_DONE(tb_engine_lp_value(copy, x_[0], 2, &part));
  EXPECT_TRUE(support == 2 && part > 0.99 && !tb_engine_interrupted(copy));
  EXPECT_DONE(tb_engine_statistics(copy, &first, 1, &count));
  EXPECT_STREQ(first.name, "engine");
  EXPECT_DONE(tb_engine_assign(copy, x_[2], 1));
  EXPECT_DONE(tb_engine_assign(copy, x_[1], 3));
  EXPECT_DONE(tb_engine_set_minimal_reasons(copy, true));
  EXPECT_DONE(tb_engine_explain(copy, {x_[1], TB_NOT_EQUAL, 2}, nullptr, 0, &count));
  EXPECT_EQ(count, 1);
  tb_engine_free(engine);
  tb_engine_free(copy);
}

TEST_F(CApi, TakesNamesAndGivesWarningsAndStatistics) {
  const char* const names[2] = {"off", "day"};
  const tb_value day = tb_named("day");
  const tb_state idle = {4, 0};
  tb_var y = 0;
  EXPECT_DONE(tb_add_enum_variable(model_, "y", names, 2, &y));
  EXPECT_DONE(tb_add_among(model_, "", &y, 1, &day, 1, {1, 1, TB_FORBIDDEN, TB_LINEAR}, 0));
  EXPECT_DONE(tb_add_all_different(model_, "", x_, 3, 5, false));
  EXPECT_DONE(tb_options_set_partial_start(options_, &y, &day, 1));
  EXPECT_DONE(tb_options_set(options_, "search", "plain"));
  tb_result* result = nullptr;
  size_t count = 0;
  EXPECT_DONE(tb_solve(model_, options_, &result));
  EXPECT_DONE(tb_result_statistics(result, nullptr, 0, &count));
  EXPECT_TRUE(result->values[y] == 1 && tb_result_work(result) > 0 && count > 0);
  EXPECT_EQ(tb_result_warning(result, 0), nullptr);
  tb_result_free(result);
  EXPECT_DONE(tb_list_parameters(nullptr, 0, &count));
  EXPECT_GT(count, 0);
  EXPECT_EQ(tb_model_warning(model_, 0), nullptr);
  EXPECT_DONE(tb_add_regular(model_, "r", x_, 3, &idle, 1, &idle, 1, nullptr, 0, 1, false));
  EXPECT_STREQ(tb_model_warning(model_, 0), "function r: the start state 4 is in no transition");
}

TEST_F(CApi, ReadsEvidenceAndKeepsTheReadersWarnings) {
  const std::string stem = testing::TempDir() + "c_api";
  std::ofstream(stem + ".uai") << "MARKOV 1 2 1 1 0 2 0.25 0.75 9";
  std::ofstream(stem + ".seen") << "1 0 0";
  tb_model* read = nullptr;
  tb_result* result = nullptr;
  EXPECT_DONE(tb_model_read_with_evidence((stem + ".uai").c_str(), nullptr,
                                          (stem + ".seen").c_str(), &read));
  EXPECT_DONE(tb_solve(read, nullptr, &result));
  EXPECT_EQ(result->values[0], 0);
  EXPECT_TRUE(tb_model_warning(read, 0) != nullptr && tb_model_warning(read, 1) == nullptr);
  tb_result_free(result);
  tb_model_free(read);
}

TEST_F(CApi, AddsEveryKindOfRule) {
  const tb_operand x[3] = {{x_[0], -1}, {x_[1], -1}, {x_[2], -1}};
  const tb_operand two = {TB_CONSTANT, 2};
  const tb_condition low = {x_[0], TB_AT_MOST, 1};
  const tb_activity tasks[2] = {{x[0], two, two, nullptr}, {x[1], two, x[2], &low}};
  EXPECT_DONE(tb_add_clause(model_, "", &low, 1, 1, nullptr));
  EXPECT_DONE(tb_add_comparison(model_, "", x_, 3, nullptr, 0, 5, true, &low, 2, nullptr));
  EXPECT_DONE(tb_add_element(model_, "", x[0], x + 1, 2, two, 3, nullptr));
  EXPECT_DONE(tb_add_arithmetic(model_, "", TB_PRODUCT, x + 1, 2, two, 4, &low));
  EXPECT_DONE(tb_add_circuit(model_, "", x, 3, false, 5, nullptr));
  EXPECT_DONE(tb_add_no_overlap(model_, "", tasks, 2, false, 6, nullptr));
  EXPECT_DONE(tb_add_capacity(model_, "", tasks, 2, two, 7, nullptr));
  const auto costs_of = [&](std::vector<tb_value> values) {
    std::vector<tb_cost> costs(7);
    tb_cost total = 0;
    EXPECT_DONE(tb_model_evaluate(model_, values.data(), 3, &total, costs.data()));
    return costs;
  };
  EXPECT_EQ(costs_of({1, 2, 2}), (std::vector<tb_cost>{0, 2, 3, 4, 5, 6, 7}));
  EXPECT_EQ(costs_of({1, 3, 2}), (std::vector<tb_cost>{0, 0, 0, 0, 5, 0, 0}));
  EXPECT_EQ(costs_of({2, 3, 1}), (std::vector<tb_cost>{1, 2, 3, 0, 0, 0, 0}));
  EXPECT_NE(Said(tb_add_arithmetic(model_, "", 7, x, 2, two, 1, nullptr)), "");
}

TEST_F(CApi, GivesCoresAndReasonsOnAWideRange) {
  constexpr tb_value kFar = tb_value{1} << 53;
  tb_var wide = 0;
  tb_value low = 0;
  tb_value high = 0;
  EXPECT_DONE(tb_add_range_variable(model_, "wide", -kFar, kFar, &wide));
  EXPECT_DONE(tb_model_bounds(model_, wide, &low, &high));
  EXPECT_TRUE(low == -kFar && high == kFar);
  const tb_var pair[2] = {x_[0], wide};
  EXPECT_DONE(tb_add_sum(model_, "", pair, 2, nullptr, {0, 0, TB_FORBIDDEN, TB_LINEAR}, 0));
  const tb_condition assumed[2] = {{x_[1], TB_EQUAL, 2}, {wide, TB_AT_LEAST, 0}};
  EXPECT_DONE(tb_options_set_assumptions(options_, assumed, 2));
  tb_result* result = nullptr;
  int place = 0;
  size_t count = 0;
  EXPECT_DONE(tb_solve(model_, options_, &result));
  EXPECT_DONE(tb_result_core(result, &place, 1, &count));
  EXPECT_TRUE(result->outcome == TB_INFEASIBLE && count == 1 && place == 1);
  tb_result_free(result);

  tb_engine* engine = nullptr;
  tb_condition reason = {};
  bool consistent = false;
  EXPECT_DONE(tb_engine_new(model_, nullptr, &engine));
  EXPECT_DONE(tb_engine_assign(engine, x_[1], 1));
  EXPECT_DONE(tb_engine_set_bounds(engine, x_[0], 2, TB_NO_HIGH));
  EXPECT_DONE(tb_engine_propagate(engine, &consistent));
  EXPECT_DONE(tb_engine_bounds(engine, wide, &low, &high));
  EXPECT_TRUE(low == -3 && high == -2);
  EXPECT_DONE(tb_engine_explain(engine, {wide, TB_AT_MOST, -2}, &reason, 1, &count));
  EXPECT_TRUE(count == 1 && reason.variable == x_[0] && reason.relation == TB_AT_LEAST);
  EXPECT_DONE(tb_engine_explain_bound(engine, nullptr, 0, &count));
  EXPECT_EQ(count, 0);
  EXPECT_DONE(tb_engine_assign(engine, wide, -1));
  EXPECT_DONE(tb_engine_explain_failure(engine, nullptr, 0, &count));
  EXPECT_EQ(count, 2);
  tb_engine_free(engine);
}

TEST_F(CApi, GivesTheLeastViolatedAssignment) {
  EXPECT_DONE(tb_add_all_different(model_, "", x_, 3, TB_FORBIDDEN, false));
  EXPECT_DONE(tb_add_sum(model_, "", x_, 3, nullptr, {7, 7, TB_FORBIDDEN, TB_LINEAR}, 0));
  tb_result* result = nullptr;
  size_t num_values = 0;
  size_t num_broken = 0;
  EXPECT_DONE(tb_solve(model_, options_, &result));
  EXPECT_DONE(tb_result_least_violated(result, nullptr, 0, &num_values));
  EXPECT_DONE(tb_result_broken(result, nullptr, 0, &num_broken));
  EXPECT_TRUE(result->values == nullptr && num_values == 3 && num_broken == 1);
  tb_result_free(result);
}

TEST_F(CApi, RefusesNullAndNeverOverrunsABuffer) {
  EXPECT_EQ(Said(tb_solve(nullptr, nullptr, nullptr)), "a pointer is null");
  EXPECT_EQ(Said(tb_add_table(model_, nullptr, x_, 1, nullptr, 3)), "a pointer is null");
  EXPECT_EQ(Said(tb_add_variable(model_, "y", kValues, 3, nullptr)), "a pointer is null");
  EXPECT_EQ(tb_model_num_variables(model_), 3);

  const char* const names[1] = {"crimson"};
  tb_var y = 0;
  char text[4];
  size_t length = 0;
  EXPECT_DONE(tb_add_enum_variable(model_, "y", names, 1, &y));
  EXPECT_DONE(tb_model_value_name(model_, y, 0, text, sizeof text, &length));
  EXPECT_STREQ(text, "cri");
  EXPECT_EQ(length, 7);
}

}  // namespace
