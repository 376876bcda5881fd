/* The C API: four talks want different rooms, of which there are three. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "trailbound/c.h"

static void must(tb_error* error) {
  if (error == NULL) return;
  fprintf(stderr, "%s\n", tb_error_message(error));
  tb_error_free(error);
  exit(1);
}

int main(void) {
  const tb_value rooms[3] = {101, 102, 103};
  const tb_cost dislike[4][3] = {{0, 2, 4}, {0, 3, 1}, {2, 0, TB_FORBIDDEN}, {1, 0, 3}};
  tb_model* model;
  tb_var talks[4];
  must(tb_model_new("talks", /*maximize=*/false, /*decimals=*/0, &model));
  for (int i = 0; i < 4; ++i) {
    must(tb_add_variable(model, NULL, rooms, 3, &talks[i]));
    must(tb_add_table(model, NULL, &talks[i], 1, dislike[i], 3));
  }
  must(tb_add_all_different(model, "no clash", talks, 4, /*weight=*/5, /*per_pair=*/true));

  tb_result* result;
  must(tb_solve(model, NULL, &result));
  printf("optimum %" PRId64 ":", result->cost);
  for (size_t i = 0; i < result->num_values; ++i) printf(" %" PRId64, result->values[i]);
  printf("\n");
  tb_result_free(result);
  tb_model_free(model);
  return 0;
}
