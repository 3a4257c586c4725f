// Small Gmsh files, as editors and other programs write them, rightly and wrongly.
#include <string.h>

#include "support/files.h"

// The unit square, with sparse and unordered tags.
static const char SQUARE[] =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    "$PhysicalNames\n1\n1 7 \"sea bed\"\n$EndPhysicalNames\n"
    "$Nodes\n5\n90 1 1 0\n4 0 0 0\n5000000000 0 1 0\n20 1 0 0\n21 0.5 -1 0\n$EndNodes\n"
    "$Elements\n3\n8 1 2 7 1 4 20\n31 2 2 1 1 4 20 90\n30 2 0 4 5000000000 90\n$EndElements\n";

static sthedg_mesh *mesh;

// Reads and frees the bytes of a file.
static sthedg_status read_bytes(sth_buffer *file) {
  write_file(test_path("square.msh"), file->data, file->size);
  sth_buffer_free(file);
  return sthedg_mesh_read_gmsh(test_context(), test_path("square.msh"), &mesh);
}

// Reads the square with every `old` replaced.
static sthedg_status read_edited(const char *old, const char *replacement) {
  sth_buffer file = {0};
  const char *rest = SQUARE;
  assert_non_null(strstr(rest, old));
  for (const char *at = strstr(rest, old); at; rest = at + strlen(old), at = strstr(rest, old))
    sth_buffer_print(&file, "%.*s%s", (int)(at - rest), rest, replacement);
  sth_buffer_print(&file, "%s", rest);
  return read_bytes(&file);
}

static void assert_square(sthedg_status status, const char *name) {
  assert_ok(status);
  assert_int_equal(sthedg_mesh_triangle_count(mesh), 2);
  assert_int_equal(sthedg_mesh_vertex_count(mesh), 4);
  double x[8];
  assert_ok(sthedg_mesh_get_arrays(mesh, x, NULL));
  assert_memory_equal(x, ((const double[]){0, 0, 1, 0, 1, 1, 0, 1}), sizeof x);
  assert_string_equal(sthedg_mesh_boundary_name(mesh, 0), name);
  assert_int_equal(sthedg_mesh_boundary_edge_count(mesh, 0), 1);
  assert_int_equal(sthedg_mesh_boundary_edge_count(mesh, 1), 3);
  sthedg_mesh_destroy(&mesh);
}

static void spellings_do_not_matter(void **state) {
  (void)state;
  static const char *const edits[][2] = {
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", " \t\n\n  "},
      {"$MeshFormat", "\xef\xbb\xbf$MeshFormat"},
      {"$MeshFormat", "$Comments\nby $Nodes\n$EndComments\n$MeshFormat"},
      {"$Elements", "$Other\n$EndOtherwise\n$Nodes\n$EndOther\nstray text\n$Elements"},
      {"$EndElements\n", "$EndElements"},
      {"$EndElements\n", "$EndElements\x1a"},
      {"90 1 1 0", "90\t+1.0E+000 .1e1 -0"},
      {"2.2 0", "2 0"},
      {"\"", ""},
      {" 0\n", " 2.5\n"}};
  for (size_t i = 0; i < sizeof edits / sizeof *edits; i++)
    assert_square(read_edited(edits[i][0], edits[i][1]), "sea bed");
}

static void names_become_utf8(void **state) {
  (void)state;
  assert_square(read_edited("sea bed", ""), "7");
  assert_square(read_edited("1 7 \"", "2 7 \""), "7");
  assert_square(read_edited("sea bed", "K\xc3\xbcste \"A\""), "K\xc3\xbcste \"A\"");
  assert_square(read_edited("sea bed", "K\xfcste"), "K\xc3\xbcste");
}

static void utf16_is_read(void **state) {
  (void)state;
  for (int big = 0; big < 2; big++) {
    sth_buffer file = {0};
    sth_buffer_put_integer(&file, big ? 0xfffe : 0xfeff, 2);
    for (const char *c = SQUARE; *c; c++) sth_buffer_put_integer(&file, (uint64_t)*c << 8 * big, 2);
    assert_square(read_bytes(&file), "sea bed");
  }
}

static void put_big_endian(sth_buffer *file, const char *text, int count, const uint32_t *words) {
  sth_buffer_print(file, "%s", text);
  for (int i = 0; i < 4 * count; i++)
    sth_buffer_put_integer(file, words[i / 4] >> (24 - i % 4 * 8), 1);
}

#define PUT(file, text, ...)                                                                       \
  put_big_endian(file, text, sizeof(uint32_t[]){__VA_ARGS__} / 4, (uint32_t[]){__VA_ARGS__})
#define ZERO 0, 0
#define ONE 0x3ff00000, 0

static void a_big_endian_machine_of_32_bits_is_understood(void **state) {
  (void)state;
  sth_buffer file = {0};
  PUT(&file, "$MeshFormat\n4.1 1 4\n", 1);
  PUT(&file, "\n$EndMeshFormat\n$Entities\n", 0, 1, 0, 0, 3, ZERO, ZERO, ZERO, ONE, ZERO, ZERO, 1,
      7, 0);
  PUT(&file, "\n$EndEntities\n$Nodes\n", 1, 4, 1, 4, 2, 1, 0, 4, 1, 2, 3, 4);
  PUT(&file, "", ZERO, ZERO, ZERO, ONE, ZERO, ZERO, ONE, ONE, ZERO, ZERO, ONE, ZERO);
  PUT(&file, "\n$EndNodes\n$Elements\n", 2, 3, 1, 3, 1, 3, 1, 1, 1, 1, 2);
  PUT(&file, "", 2, 1, 2, 2, 2, 1, 2, 3, 3, 1, 3, 4);
  sth_buffer_print(&file, "\n$EndElements\n");
  assert_square(read_bytes(&file), "7");
}

static void faults_are_named_with_their_place(void **state) {
  (void)state;
  static const char *const edits[][3] = {
      {"2.2 0", "5.0 0", "line 2, in $MeshFormat: format 5.0"},
      {"bed\"", "bed", "line 6, in $PhysicalNames: a name lacks its closing quote"},
      {"$Nodes\n5", "$Nodes\n4000000000000", "cannot hold 4000000000000 nodes"},
      {"$Nodes\n5", "$Nodes\n-5", "line 9, in $Nodes: -5 is out of range"},
      {"$Nodes\n5", "$Nodes\n99999999999999999999", "line 9, in $Nodes: expected a count"},
      {"$Nodes\n5", "$Nodes\n4", "line 14, in $Nodes: expected $EndNodes"},
      {"$Nodes\n5", "$Nodes\n6", "line 15, in $Nodes: expected a node's tag"},
      {"0.5", "0,5", "line 14, in $Nodes: expected a coordinate, but found \"0,5\""},
      {"0.5", "nan", "node 21 is not finite"},
      {"21 0.5", "20 0.5", "node 20 twice"},
      {"90 1 1 0", "90 1 1 0.1", "non-planar: node 4 has z = 0 and node 90 has z = 0.1"},
      {"31 2 2", "31 3 2", "line 19, in $Elements: element type 3: quadrilaterals"},
      {"31 2 2", "31 4 2", "3D elements"},
      {"31 2 2", "31 999 2", "element type 999"},
      {"4 20 90", "4 20 91", "element 31 has node 91"},
      {"4 20 90", "4 20 90 21", "line 19, in $Elements: this line has too many numbers"},
      {"$EndElements\n", "$EndElem", "truncated"},
      {"$EndElements\n", "$EndElements\n$NodeData\n1\n", "truncated: $EndNodeData is missing"}};
  for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
    assert_fails(read_edited(edits[i][0], edits[i][1]), STHEDG_ERROR_FORMAT, edits[i][2]);
    assert_non_null(strstr(sthedg_context_message(test_context()), "square.msh"));
  }
}

static void bad_triangles_are_named_by_their_tags(void **state) {
  (void)state;
  assert_fails(read_edited("20 1 0 0", "20 2 2 0"), STHEDG_ERROR_MESH,
               "square.msh: triangle 31 is degenerate");
  assert_fails(read_edited("8 1 2 7 1 4 20", "8 2 0 4 90 21"), STHEDG_ERROR_MESH,
               "non-manifold: triangles 8, 30 and 31");
  assert_fails(read_edited("20 1 0 0", "20 0 3 0"), STHEDG_ERROR_MESH,
               "triangles 30 and 31 overlap");
}

static void every_truncation_is_refused(void **state) {
  (void)state;
  for (isize size = 0; size < (isize)strlen(SQUARE) - 1; size++) {
    sth_buffer file = {0};
    sth_buffer_append(&file, SQUARE, size);
    assert_fails(read_bytes(&file), STHEDG_ERROR_FORMAT, size < 11 ? "line 1" : "truncated");
  }
}

static void a_rotation_is_not_periodic(void **state) {
  (void)state;
  assert_ok(read_edited("$EndElements",
                        "$EndElements\n$Periodic\n1\n1 2 1\n2\n4 4\n5000000000 20\n$EndPeriodic"));
  assert_fails(sthedg_mesh_make_periodic(mesh, NULL, NULL), STHEDG_ERROR_MESH, "translates");
  sthedg_mesh_destroy(&mesh);
}

static void what_cannot_be_read_is_named(void **state) {
  (void)state;
  assert_fails(sthedg_mesh_read_gmsh(test_context(), "absent.msh", &mesh), STHEDG_ERROR_IO,
               "absent.msh: No such file");
  assert_fails(sthedg_mesh_read_gmsh(test_context(), "tests", &mesh), STHEDG_ERROR_IO,
               "tests: Is a directory");
}

TEST_MAIN(cmocka_unit_test(spellings_do_not_matter), cmocka_unit_test(names_become_utf8),
          cmocka_unit_test(utf16_is_read),
          cmocka_unit_test(a_big_endian_machine_of_32_bits_is_understood),
          cmocka_unit_test(faults_are_named_with_their_place),
          cmocka_unit_test(bad_triangles_are_named_by_their_tags),
          cmocka_unit_test(every_truncation_is_refused),
          cmocka_unit_test(a_rotation_is_not_periodic),
          cmocka_unit_test(what_cannot_be_read_is_named))
