// Nested dissection: a valid tree, short and even cuts, and a host left as it was.
#include <signal.h>
#include <stdlib.h>

#include "mesh/mesh.h"
#include "support/harness.h"

static sth_arena arena;
static sthedg_mesh *mesh;

static sth_dissection dissect_grid(int columns, int rows) {
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 1, 1, 0, columns, rows, 0, 0, &mesh));
  sth_dissection d;
  assert_ok(sth_mesh_dissect(mesh, &arena, &d));
  return d;
}

static void release(void) {
  sthedg_mesh_destroy(&mesh);
  sth_arena_free(&arena);
}

static bool starts_a_rank(const sth_dissection *d, int place) {
  for (int r = 0; r < mesh->context->size; r++)
    if (d->rank_start[r] == place) return true;
  return false;
}

// Returns the height of the subtree.
// NOLINTNEXTLINE(misc-no-recursion)
static int check_subtree(const sth_dissection *d, int start, int end, int depth, bool one_rank) {
  if (end - start == 1) return 0;
  int middle = -1;
  for (int i = start + 1; i < end; i++) {
    assert_true(d->cut_depth[i] > depth || (d->cut_depth[i] == depth && middle < 0));
    assert_true(!one_rank || !starts_a_rank(d, i));
    if (d->cut_depth[i] == depth) middle = i;
  }
  assert_true(middle > 0);
  const int first = check_subtree(d, start, middle, depth + 1, !starts_a_rank(d, middle));
  const int second = check_subtree(d, middle, end, depth + 1, !starts_a_rank(d, middle));
  return 1 + (first > second ? first : second);
}

static const int *positions(const sth_dissection *d) {
  int *const position = STH_NEW(&arena, int, mesh->triangle_count);
  assert_non_null(position);
  for (int i = 0; i < mesh->triangle_count; i++) position[d->order[i]] = i;
  for (int t = 0; t < mesh->triangle_count; t++) assert_int_equal(d->order[position[t]], t);
  return position;
}

static void every_size_gives_a_tree_that_all_ranks_share(void **state) {
  (void)state;
  for (int n = 1; n <= 9; n++) {
    const sth_dissection d = dissect_grid(n, (n + 1) / 2);
    const int count = (int)mesh->triangle_count;
    assert_int_equal(d.rank_start[0], 0);
    assert_int_equal(d.rank_start[mesh->context->size], count);
    assert_at_most(check_subtree(&d, 0, count, 0, false), 10);
    const int *const position = positions(&d);
    for (int t = 0; t < count; t++) {
      double spread[2] = {position[t], -position[t]};
      sth_max(mesh->context, 2, spread);
      assert_close(spread[0], -spread[1], 0);
    }
    release();
  }
}

static void cuts_are_short_and_ranks_even(void **state) {
  (void)state;
  const sth_dissection d = dissect_grid(96, 24);
  const int ranks = mesh->context->size, count = (int)mesh->triangle_count;
  for (int r = 0; r < ranks; r++)
    assert_close(d.rank_start[r + 1] - d.rank_start[r], (double)count / ranks,
                 0.025 * count / ranks);
  assert_at_most(check_subtree(&d, 0, count, 0, false), 18);
  int root = 1, crossed = 0;
  while (d.cut_depth[root] != 0) root++;
  const int *const position = positions(&d);
  for (const sth_edge *e = mesh->edges; e < mesh->edges + mesh->edge_count; e++)
    crossed += e->triangle[1] >= 0 &&
               (position[e->triangle[0]] < root) != (position[e->triangle[1]] < root);
  assert_at_most(crossed, 1.2 * 24);
  release();
}

static void on_signal(int number, siginfo_t *info, void *unused) {
  (void)number, (void)info, (void)unused;
}

static void the_host_neither_matters_nor_notices(void **state) {
  (void)state;
  const sth_dissection first = dissect_grid(20, 10);
  sthedg_mesh_destroy(&mesh);
  const struct sigaction host = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO};
  struct sigaction before, after;
  sigaction(SIGTERM, &host, &before);
  const unsigned seed = (unsigned)first.order[1];
  srandom(seed);
  const long expected = random();
  srandom(seed);

  const sth_dissection second = dissect_grid(20, 10);
  assert_int_equal(random(), expected);
  sigaction(SIGTERM, &before, &after);
  assert_true(after.sa_sigaction == on_signal && (after.sa_flags & SA_SIGINFO));
  assert_memory_equal(first.order, second.order, 400 * sizeof(int));
  release();
}

static void pieces_are_refused(void **state) {
  (void)state;
  const double x[] = {0, 0, 1, 0, 0, 1, -1, 0, 0, -1};
  assert_ok(sthedg_mesh_create(test_context(), 5, x, 2, (int[]){0, 1, 2, 0, 3, 4}, &mesh));
  assert_fails(sth_mesh_dissect(mesh, &arena, &(sth_dissection){0}), STHEDG_ERROR_MESH,
               "several pieces");
  release();
}

TEST_MAIN(cmocka_unit_test(every_size_gives_a_tree_that_all_ranks_share),
          cmocka_unit_test(cuts_are_short_and_ranks_even),
          cmocka_unit_test(the_host_neither_matters_nor_notices),
          cmocka_unit_test(pieces_are_refused))
