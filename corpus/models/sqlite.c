// RUN: --enable optin.taint.*
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int failed_open_must_be_closed(const char *path) {
  sqlite3 *database;
  if (sqlite3_open(path, &database) != SQLITE_OK) return -1; // expected-warning {{opened by 'sqlite3_open' is never closed}}
  while (sqlite3_close(database) == SQLITE_BUSY) sqlite3_sleep(1);
  return 0;
}

void statement(sqlite3 *database) {
  sqlite3_stmt *query;
  if (sqlite3_prepare_v2(database, "SELECT 1", -1, &query, NULL) != SQLITE_OK) return;
  if (sqlite3_step(query) != SQLITE_ROW) return; // expected-warning {{leak}}
  const unsigned char *text = sqlite3_column_text(query, 0);
  sqlite3_finalize(query);
  if (text) puts((const char *)text); // expected-warning {{after it is freed}}
}

void message(sqlite3 *database) {
  char *problem;
  if (sqlite3_exec(database, "VACUUM", NULL, NULL, &problem) != SQLITE_OK) puts(problem);
} // expected-warning {{leak}}

void message_is_freed(sqlite3 *database) {
  char *problem;
  if (sqlite3_exec(database, "VACUUM", NULL, NULL, &problem) != SQLITE_OK) puts(problem);
  sqlite3_free(problem);
  sqlite3_exec(database, "VACUUM", NULL, NULL, NULL);
}

void bound_values(sqlite3_stmt *query) {
  sqlite3_bind_text(query, 1, strdup("taken"), -1, free);
  sqlite3_bind_text(query, 2, strdup("copied"), -1, SQLITE_TRANSIENT); // expected-warning {{leak}}
}

void untrusted_query(sqlite3 *database, sqlite3_stmt *prepared) {
  char query[256], *name = getenv("NAME");
  if (!name) return;
  sqlite3_bind_text(prepared, 1, name, -1, SQLITE_TRANSIENT);
  snprintf(query, sizeof query, "DELETE FROM users WHERE name = '%s'", name);
  sqlite3_exec(database, query, NULL, NULL, NULL); // expected-warning {{decides what 'sqlite3_exec' runs}}
}
