#include <glib.h>

void use(long);

void allocation_does_not_fail(void) {
  char *block = g_malloc(4), *copy = g_strdup("a");
  block = g_realloc(block, 8);
  if (!block) return;
  if (!copy) use(0);
  use(copy[0]);
  g_free(block);
  g_free(copy);
}

void cleanups(const char *name) {
  g_autofree char *path = g_build_filename("a", name, NULL);
  g_autoptr(GString) text = g_string_new(path);
  g_autoptr(GHashTable) table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_hash_table_insert(table, g_strdup(name), NULL);
  g_strfreev(g_strsplit(name, ",", 0));
}

void strings(const char *name) {
  char *greeting = g_strdup_printf("Hello %s", name);
  g_print("%s\n", greeting);
} // expected-warning {{leak}}

char *builder(const char *name) {
  GString *text = g_string_new("a");
  g_string_append(text, name);
  if (text->len > 80) return NULL; // expected-warning {{leak}}
  return g_string_free(text, FALSE);
}

void contents(const char *path) {
  char *text;
  GError *problem = NULL;
  if (!g_file_get_contents(path, &text, NULL, &problem)) {
    g_printerr("%s\n", problem->message);
    return; // expected-warning {{leak}}
  }
  g_free(text);
}

void references(void) {
  GHashTable *table = g_hash_table_new(NULL, NULL);
  g_hash_table_ref(table);
  g_hash_table_unref(table);
  g_hash_table_unref(table);
  g_print("%s\n", 1); // expected-warning {{takes a pointer to characters}}
}
