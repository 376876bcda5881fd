/* trailbound for C, and for any language that can call C. Each call mirrors the C++ one of the same
 * name, whose header gives its meaning in full.
 *
 * A call that can fail returns NULL, or an error that the caller frees; it writes its results only
 * when it succeeds. An array is a pointer and a count, and is copied. A name may be NULL. A call
 * that returns a list writes at most `capacity` items and sets `count` to the full number; text is
 * returned likewise, always ended by a zero that the count leaves out.
 */
#ifndef TRAILBOUND_C_H_
#define TRAILBOUND_C_H_

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A variable: its place in the model, from 0. */
typedef int32_t tb_var;
/* A value of a variable. */
typedef int64_t tb_value;
/* A cost times 10^decimals of its model: with two decimals, 250 is 2.5. */
typedef int64_t tb_cost;

/* The cost of what must not happen, and so the weight of a hard constraint. */
#define TB_FORBIDDEN INT64_MAX
/* The ends of a range that is open on that side. */
#define TB_NO_LOW INT64_MIN
#define TB_NO_HIGH INT64_MAX

/* Stands for the value of that name, wherever a call takes a value. */
tb_value tb_named(const char* name);

/* The library's version, as "major.minor.patch". */
const char* tb_version(void);

/* ---- Errors ---- */

/* Why a call failed. */
typedef struct tb_error tb_error;
/* An absl::StatusCode: 3 for a bad argument or file, 8 for no memory, 9 for a call out of turn. */
int tb_error_code(const tb_error* error);
/* The cause. It lives as long as the error. */
const char* tb_error_message(const tb_error* error);
/* Like every _free, this accepts NULL. */
void tb_error_free(tb_error* error);

/* ---- Models ---- */

/* Variables and cost functions. */
typedef struct tb_model tb_model;
/* An empty model. */
tb_error* tb_model_new(const char* name, bool maximize, int decimals, tb_model** model);
/* An independent copy. */
tb_error* tb_model_copy(const tb_model* model, tb_model** copy);
/* Reads a file. With a NULL format, the extension or the content decides. */
tb_error* tb_model_read(const char* path, const char* format, tb_model** model);
/* The same, with the variables fixed that a UAI evidence file names. */
tb_error* tb_model_read_with_evidence(const char* path, const char* format, const char* evidence,
                                      tb_model** model);
/* Reads a model from memory. */
tb_error* tb_model_parse(const char* text, size_t size, const char* format, tb_model** model);
/* Writes .wcsp, .cfn, .uai or .lp, by the extension. A model with names goes to .wcsp or .uai
 * only with `drop_names`. */
tb_error* tb_model_write(const tb_model* model, const char* path, bool drop_names);
/* Results and engines outlive their model. */
void tb_model_free(tb_model* model);

/* What a model holds. Each is 0 for NULL. */
int tb_model_num_variables(const tb_model* model);
int tb_model_num_functions(const tb_model* model);
int tb_model_decimals(const tb_model* model);
bool tb_model_maximizes(const tb_model* model);

/* What was accepted but looks like a slip, in the file read and the functions added. Warnings count
 * from 0, and past the last is NULL. The text lives until the model is changed or freed. */
const char* tb_model_warning(const tb_model* model, size_t index);

/* The variable of that name. */
tb_error* tb_model_find_variable(const tb_model* model, const char* name, tb_var* x);
/* The variable's values, in the order given. */
tb_error* tb_model_values(const tb_model* model, tb_var x, tb_value* values, size_t capacity,
                          size_t* count);
/* The least and the greatest of them. A range may have more values than can be listed. */
tb_error* tb_model_bounds(const tb_model* model, tb_var x, tb_value* low, tb_value* high);
/* The variable's name. */
tb_error* tb_model_variable_name(const tb_model* model, tb_var x, char* text, size_t capacity,
                                 size_t* count);
/* The value's name, or its digits. */
tb_error* tb_model_value_name(const tb_model* model, tb_var x, tb_value value, char* text,
                              size_t capacity, size_t* count);
/* The function's name. */
tb_error* tb_model_function_name(const tb_model* model, int function, char* text, size_t capacity,
                                 size_t* count);
/* An assignment's cost. `by_function` is NULL, or has room for one cost a function. */
tb_error* tb_model_evaluate(const tb_model* model, const tb_value* values, size_t num_values,
                            tb_cost* total, tb_cost* by_function);

/* Adds a variable over any distinct integers. */
tb_error* tb_add_variable(tb_model* model, const char* name, const tb_value* values,
                          size_t num_values, tb_var* x);
/* Adds a variable over low, low + 1, ... high, which may reach +-2^53. They are never listed. */
tb_error* tb_add_range_variable(tb_model* model, const char* name, tb_value low, tb_value high,
                                tb_var* x);
/* Adds a variable whose values 0, 1, 2... have these names. */
tb_error* tb_add_enum_variable(tb_model* model, const char* name, const char* const* value_names,
                               size_t num_values, tb_var* x);

/* ---- Cost functions: see functions.h ---- */

/* What a weight multiplies when a count or a sum misses its range: the distance, its square, 1. */
enum { TB_LINEAR, TB_QUADRATIC, TB_STEP };

/* A range, and what missing it costs. */
typedef struct {
  int64_t low, high;
  tb_cost weight;
  int shape;
} tb_range;

/* One cost for each tuple, the last variable running fastest. */
tb_error* tb_add_table(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                       const tb_cost* costs, size_t num_costs);
/* `tuples` holds `arity` values for each cost, end to end. */
tb_error* tb_add_sparse_table(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                              const tb_value* tuples, const tb_cost* costs, size_t num_costs,
                              tb_cost default_cost);
/* The weight is paid for each variable to change, or for each equal pair. */
tb_error* tb_add_all_different(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                               tb_cost weight, bool per_pair);

/* How often a value should occur, and how many times each occurrence too few or too many counts. */
typedef struct {
  tb_value value;
  int64_t low, high, shortage_factor, excess_factor;
} tb_count;
/* The weight multiplies the shortage plus the excess, or the larger of the two. */
tb_error* tb_add_cardinality(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                             const tb_count* counts, size_t num_counts, tb_cost weight,
                             bool per_variable);

/* A variable that should equal the number of occurrences of some values. */
typedef struct {
  const tb_value* values;
  size_t num_values;
  tb_var variable;
} tb_variable_count;
/* The weight multiplies the sum of the differences. */
tb_error* tb_add_variable_cardinality(tb_model* model, const char* name, const tb_var* scope,
                                      size_t arity, const tb_variable_count* counts,
                                      size_t num_counts, tb_cost weight);
/* Two lists should be permutations of each other. */
tb_error* tb_add_same(tb_model* model, const char* name, const tb_var* left, const tb_var* right,
                      size_t length, tb_cost weight);
/* Counts the variables that take one of `values`; in each run of `window`, when that is not 0. */
tb_error* tb_add_among(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                       const tb_value* values, size_t num_values, tb_range range, int window);
/* Counts the distinct values. */
tb_error* tb_add_distinct_values(tb_model* model, const char* name, const tb_var* scope,
                                 size_t arity, int64_t low, int64_t high, tb_cost weight);
/* Adds up coefficient * value. NULL coefficients are all 1. */
tb_error* tb_add_sum(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                     const int64_t* coefficients, tb_range range, int window);

/* Counts `coefficient` when `variable` takes `value`. */
typedef struct {
  tb_var variable;
  tb_value value;
  int64_t coefficient;
} tb_term;
/* Adds up the terms that hold. */
tb_error* tb_add_linear(tb_model* model, const char* name, const tb_term* terms, size_t num_terms,
                        tb_range range);

/* Runs over [start, start + duration). */
typedef struct {
  tb_var start;
  int64_t duration, demand;
} tb_task;
/* The weight multiplies the overload, summed over time. */
tb_error* tb_add_cumulative(tb_model* model, const char* name, const tb_task* tasks,
                            size_t num_tasks, int64_t capacity, tb_cost weight);

/* A state in which a path may start or end, and the penalty for doing so. */
typedef struct {
  int state;
  tb_cost cost;
} tb_state;
/* A move that reads `value`, and its penalty. */
typedef struct {
  int from;
  tb_value value;
  int to;
  tb_cost cost;
} tb_transition;
/* The weight is paid for each value changed and, with `edit`, inserted or deleted. */
tb_error* tb_add_regular(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                         const tb_state* starts, size_t num_starts, const tb_state* finals,
                         size_t num_finals, const tb_transition* transitions,
                         size_t num_transitions, tb_cost weight, bool edit);

/* head -> value, and its penalty. */
typedef struct {
  int head;
  tb_value value;
  tb_cost cost;
} tb_terminal_rule;
/* head -> left right, and its penalty. */
typedef struct {
  int head, left, right;
  tb_cost cost;
} tb_pair_rule;
/* The weight is paid for each value changed. */
tb_error* tb_add_grammar(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                         const tb_terminal_rule* terminals, size_t num_terminals,
                         const tb_pair_rule* pairs, size_t num_pairs, int start, tb_cost weight);
/* `costs` holds one penalty for each value of each variable, end to end. */
tb_error* tb_add_extremum(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                          const tb_cost* costs, size_t num_costs, bool smallest);

/* The values that a variable can still take, and the amount that taking each adds. */
typedef struct {
  const tb_value* values;
  const tb_cost* prices;
  size_t count;
} tb_choices;
/* The penalty of one value for each variable of the scope. */
typedef tb_cost (*tb_cost_function)(void* context, const tb_value* values, size_t arity);
/* A lower bound on the penalty plus the prices, over the choices of each variable. */
typedef tb_cost (*tb_minimum_function)(void* context, const tb_choices* choices, size_t arity);
/* The user's own function. `minimum` may be NULL. `context` must outlive the model, its copies and
 * its engines. */
tb_error* tb_add_custom(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                        tb_cost_function cost, tb_minimum_function minimum, void* context);

/* ---- Rules over integers: see rules.h ----
 *
 * Breaking one costs `weight`, once. It applies where `when` holds, or everywhere if that is NULL.
 */

/* How a condition compares a variable with a value. */
enum { TB_EQUAL, TB_NOT_EQUAL, TB_AT_LEAST, TB_AT_MOST };
/* The value need not be one of the variable's. */
typedef struct {
  tb_var variable;
  int relation;
  tb_value value;
} tb_condition;

/* In an operand, in place of a variable. */
#define TB_CONSTANT (-1)
/* A variable's value plus `offset`; or with TB_CONSTANT, the offset alone. */
typedef struct {
  tb_var variable;
  int64_t offset;
} tb_operand;

/* At least one of the conditions holds. */
tb_error* tb_add_clause(tb_model* model, const char* name, const tb_condition* conditions,
                        size_t num_conditions, tb_cost weight, const tb_condition* when);
/* The sum of coefficient * value lies in [low, high], or `outside` it; unless `iff` is NULL, if and
 * only if that holds. NULL coefficients are all 1. */
tb_error* tb_add_comparison(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                            const int64_t* coefficients, int64_t low, int64_t high, bool outside,
                            const tb_condition* iff, tb_cost weight, const tb_condition* when);
/* result = entries[index], counting from 0. */
tb_error* tb_add_element(tb_model* model, const char* name, tb_operand index,
                         const tb_operand* entries, size_t num_entries, tb_operand result,
                         tb_cost weight, const tb_condition* when);

/* What tb_add_arithmetic computes. */
enum { TB_MINIMUM, TB_MAXIMUM, TB_ABSOLUTE, TB_PRODUCT, TB_QUOTIENT, TB_REMAINDER, TB_POWER };
/* result = operation(operands). */
tb_error* tb_add_arithmetic(tb_model* model, const char* name, int operation,
                            const tb_operand* operands, size_t num_operands, tb_operand result,
                            tb_cost weight, const tb_condition* when);
/* The successors form one cycle; with `optional_nodes`, of the nodes that are not their own. */
tb_error* tb_add_circuit(tb_model* model, const char* name, const tb_operand* successors,
                         size_t num_nodes, bool optional_nodes, tb_cost weight,
                         const tb_condition* when);

/* A task that runs over [start, start + duration), where `present` holds or is NULL. */
typedef struct {
  tb_operand start, duration, demand;
  const tb_condition* present;
} tb_activity;
/* Demands do not count. With `strict`, not even an activity of no length starts inside another. */
tb_error* tb_add_no_overlap(tb_model* model, const char* name, const tb_activity* activities,
                            size_t num_activities, bool strict, tb_cost weight,
                            const tb_condition* when);
/* At no time do the running activities demand more than the capacity. */
tb_error* tb_add_capacity(tb_model* model, const char* name, const tb_activity* activities,
                          size_t num_activities, tb_operand capacity, tb_cost weight,
                          const tb_condition* when);

/* ---- Solving ---- */

/* How a solve ended. */
enum { TB_OPTIMAL, TB_INFEASIBLE, TB_FEASIBLE, TB_UNKNOWN };

/* Where a solve stands. The calls below take only one that the library made. */
typedef struct {
  int outcome;            /* TB_FEASIBLE or TB_UNKNOWN while the solve runs. */
  const tb_value* values; /* The solution; NULL when there is none, and in a bound callback. */
  size_t num_values;
  tb_cost cost; /* Of the best solution; TB_FORBIDDEN when there is none. */
  tb_cost bound;
  int64_t nodes, backtracks;
  double seconds;
} tb_result;
/* Frees what tb_solve, tb_enumerate or tb_root_bound gave. */
void tb_result_free(tb_result* result);
/* The counted steps of a solve that has ended. */
int64_t tb_result_work(const tb_result* result);
/* Such as that memory ran short, or that the checkpoint was not saved. Past the last is NULL. */
const char* tb_result_warning(const tb_result* result, size_t index);
/* With no solution, the assignment that came closest, if the search kept one; or no values. */
tb_error* tb_result_least_violated(const tb_result* result, tb_value* values, size_t capacity,
                                   size_t* count);
/* The functions that forbid that assignment. */
tb_error* tb_result_broken(const tb_result* result, int* functions, size_t capacity, size_t* count);
/* After TB_INFEASIBLE from tb_solve: the places of assumptions that are enough for that. */
tb_error* tb_result_core(const tb_result* result, int* places, size_t capacity, size_t* count);

/* One count of what a solve did. The texts live as long as the result. */
typedef struct {
  const char *group, *name, *counter;
  int64_t value;
} tb_statistic;
/* For research: any release may change the names. */
tb_error* tb_result_statistics(const tb_result* result, tb_statistic* statistics, size_t capacity,
                               size_t* count);

/* A node of the search, valid during one call of a branching rule. */
typedef struct tb_node tb_node;
/* No solution below the node is better. */
tb_error* tb_node_bound(const tb_node* node, tb_cost* bound);
/* The values left. */
tb_error* tb_node_domain(const tb_node* node, tb_var x, tb_value* values, size_t capacity,
                         size_t* count);
/* What the value adds to the bound, at least. */
tb_error* tb_node_unary_cost(const tb_node* node, tb_var x, tb_value value, tb_cost* cost);

/* Told of a solution or a bound, which is valid during the call. */
typedef void (*tb_callback)(void* context, const tb_result* progress);
/* Names the value to try first and returns true, or returns false to let the search choose. */
typedef bool (*tb_branch_function)(void* context, const tb_node* node, tb_var* x, tb_value* value);

/* The choices for a solve. Wherever options are taken, NULL means the defaults. */
typedef struct tb_options tb_options;
/* The defaults. */
tb_error* tb_options_new(tb_options** options);
/* No solve may be using them. */
void tb_options_free(tb_options* options);
/* Sets an option by its command-line name, such as ("time-limit", "10") or ("osac", "true"). */
tb_error* tb_options_set(tb_options* options, const char* name, const char* value);
/* Lists what the option ("set", "NAME=VALUE") can change, one a line: the name, default, least and
 * greatest value and meaning, parted by tabs. For experiments: any release may change them. */
tb_error* tb_list_parameters(char* text, size_t capacity, size_t* count);
/* A first solution. If it is forbidden, it is repaired. */
tb_error* tb_options_set_start(tb_options* options, const tb_value* values, size_t num_values);
/* In place of that, values for some variables, which the search completes and repairs. */
tb_error* tb_options_set_partial_start(tb_options* options, const tb_var* variables,
                                       const tb_value* values, size_t count);
/* Only solutions that meet all of these count. They replace any given before. */
tb_error* tb_options_set_assumptions(tb_options* options, const tb_condition* assumptions,
                                     size_t count);
/* Called on each better solution. Like the next two, NULL turns it off. */
tb_error* tb_options_on_solution(tb_options* options, tb_callback callback, void* context);
/* Called on each better bound. */
tb_error* tb_options_on_bound(tb_options* options, tb_callback callback, void* context);
/* The user's own branching. */
tb_error* tb_options_set_branch(tb_options* options, tb_branch_function branch, void* context);
/* While true, solves with these options stop soon. Safe in any thread or signal handler. */
void tb_options_set_cancelled(tb_options* options, bool cancelled);

/* Finds and proves the optimum, or as much as the limits allow. */
tb_error* tb_solve(const tb_model* model, const tb_options* options, tb_result** result);
/* Hands the solution callback every solution better than the upper bound. */
tb_error* tb_enumerate(const tb_model* model, const tb_options* options, tb_result** result);
/* Propagates at the root and stops. */
tb_error* tb_root_bound(const tb_model* model, const tb_options* options, tb_result** result);
/* A minimal set of functions that admit no solution together. */
tb_error* tb_find_conflict(const tb_model* model, const tb_options* options, int* functions,
                           size_t capacity, size_t* count);

/* ---- The stepwise engine: see engine.h ---- */

/* Domains and a bound, for a host that owns the search. */
typedef struct tb_engine tb_engine;
/* Propagates the root. */
tb_error* tb_engine_new(const tb_model* model, const tb_options* options, tb_engine** engine);
/* An engine of its own, with the same levels and decisions. */
tb_error* tb_engine_copy(const tb_engine* engine, tb_engine** copy);
/* At any level. */
void tb_engine_free(tb_engine* engine);
/* Opens a level. */
tb_error* tb_engine_push(tb_engine* engine);
/* Undoes all since the matching push, but keeps the upper bound. */
tb_error* tb_engine_pop(tb_engine* engine);
/* The number of open levels. */
int tb_engine_level(const tb_engine* engine);
/* Keeps only that value. */
tb_error* tb_engine_assign(tb_engine* engine, tb_var x, tb_value value);
/* Removes that value. */
tb_error* tb_engine_remove(tb_engine* engine, tb_var x, tb_value value);
/* Keeps only those values. */
tb_error* tb_engine_restrict(tb_engine* engine, tb_var x, const tb_value* values, size_t count);
/* Keeps only the values from `low` to `high`. */
tb_error* tb_engine_set_bounds(tb_engine* engine, tb_var x, tb_value low, tb_value high);
/* From now on, seeks only solutions strictly better than `bound`. */
tb_error* tb_engine_set_upper_bound(tb_engine* engine, tb_cost bound);
/* Adds one cost for each of the variable's values, until the matching pop. */
tb_error* tb_engine_add_costs(tb_engine* engine, tb_var x, const tb_cost* costs, size_t count);
/* Adds for good that at least one of the conditions holds. */
tb_error* tb_engine_add_nogood(tb_engine* engine, const tb_condition* conditions, size_t count);
/* Adds for good the function that the last tb_add_ call gave `model`, such as the engine's own. */
tb_error* tb_engine_add(tb_engine* engine, const tb_model* model);
/* Sets `consistent` to false when no solution better than the upper bound is left. */
tb_error* tb_engine_propagate(tb_engine* engine, bool* consistent);
/* Whether a limit cut the last propagation short. */
bool tb_engine_interrupted(const tb_engine* engine);
/* The best solution within the domains that beats the upper bound, with the added costs. */
tb_error* tb_engine_solve(tb_engine* engine, const tb_options* options, tb_result** result);
/* Replaces every domain and propagates. `values` holds sizes[x] values for each x, end to end. */
tb_error* tb_engine_set_domains(tb_engine* engine, const tb_value* values, const size_t* sizes,
                                size_t num_variables, tb_cost upper_bound, bool* consistent);
/* No solution within the domains is better. */
tb_error* tb_engine_bound(const tb_engine* engine, tb_cost* bound);
/* The values left. */
tb_error* tb_engine_domain(const tb_engine* engine, tb_var x, tb_value* values, size_t capacity,
                           size_t* count);
/* The least and the greatest of them. After a failure, `low` is above `high`. */
tb_error* tb_engine_bounds(const tb_engine* engine, tb_var x, tb_value* low, tb_value* high);
/* What the value adds to the bound, at least. */
tb_error* tb_engine_unary_cost(const tb_engine* engine, tb_var x, tb_value value, tb_cost* cost);
/* The value that the bound rests on, and so the one to try first. */
tb_error* tb_engine_support(const tb_engine* engine, tb_var x, tb_value* value);
/* The value's part in the optimum of the LP, under the option lp dual or conjoin blocks. */
tb_error* tb_engine_lp_value(const tb_engine* engine, tb_var x, tb_value value, double* part);
/* What it has done so far. The texts live until the next such call, or the engine's end. */
tb_error* tb_engine_statistics(tb_engine* engine, tb_statistic* statistics, size_t capacity,
                               size_t* count);

/* One value of one variable. */
typedef struct {
  tb_var variable;
  tb_value value;
} tb_literal;
/* What the last propagation removed. */
tb_error* tb_engine_removed(const tb_engine* engine, tb_literal* literals, size_t capacity,
                            size_t* count);

/* Whether the three calls below shrink their answers by replay. At first they do not. */
tb_error* tb_engine_set_minimal_reasons(tb_engine* engine, bool minimal);
/* The host's own decisions that account for `fact`, which holds of every value left. */
tb_error* tb_engine_explain(tb_engine* engine, tb_condition fact, tb_condition* decisions,
                            size_t capacity, size_t* count);
/* Those that account for the bound on the cost. */
tb_error* tb_engine_explain_bound(tb_engine* engine, tb_condition* decisions, size_t capacity,
                                  size_t* count);
/* Those that account for the failure. */
tb_error* tb_engine_explain_failure(tb_engine* engine, tb_condition* decisions, size_t capacity,
                                    size_t* count);

#ifdef __cplusplus
}
#endif

#endif /* TRAILBOUND_C_H_ */
