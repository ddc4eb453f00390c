// What the C library and POSIX hand out, take over and take back.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <iconv.h>
#include <netdb.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <syslog.h>
#include <unistd.h>
#include <wchar.h>

void use(long);

void failed_fdopen(const char *path) {
  int file = open(path, O_RDONLY);
  if (file < 0) return;
  FILE *stream = fdopen(file, "r");
  if (!stream) return; // expected-warning {{'file' is never closed}}
  fclose(stream);
}

void closed_with_the_stream(int file) {
  FILE *stream = fdopen(file, "r");
  if (!stream) return;
  fclose(stream);
  close(file); // expected-warning {{closed again}}
}

void closed_with_the_directory(int file) {
  DIR *folder = fdopendir(file);
  if (!folder) return;
  closedir(folder);
  close(file); // expected-warning {{closed again}}
}

void descriptor_of_a_closed_stream(FILE *stream) {
  int file = fileno(stream);
  fclose(stream);
  fsync(file); // expected-warning {{after it is closed}}
}

void wrong_partner(int which) {
  FILE *stream = which ? popen("ls", "r") : fopen("a", "r");
  if (!stream) return;
  if (which) fclose(stream); // expected-warning {{by 'pclose()', not 'fclose()'}}
  else pclose(stream); // expected-warning {{by 'fclose()', not 'pclose()'}}
}

void reopened(void) {
  FILE *stream = fopen("a", "r");
  if (stream) stream = freopen("b", "r", stream);
} // expected-warning {{never closed}}

void failed_to_reopen(FILE *stream) {
  if (!freopen("b", "r", stream)) fgetc(stream); // expected-warning {{after it is closed}}
}

void paths_in_new_memory(const char *path) {
  use(!realpath(path, NULL)); // expected-warning {{leak}}
  use(!getcwd(NULL, 0)); // expected-warning {{leak}}
  use(!canonicalize_file_name(path)); // expected-warning {{leak}}
  use(!get_current_dir_name()); // expected-warning {{leak}}
}

void memory_stream(void) {
  char *text;
  size_t size;
  FILE *stream = open_memstream(&text, &size);
  if (!stream) return;
  fclose(stream);
  puts(text);
} // expected-warning {{leak}}

void failed_asprintf(void) {
  char *text;
  if (asprintf(&text, "%d", 1) < 0) free(text); // expected-warning {{uninitialized}}
  else free(text);
}

void line_moves(FILE *stream) {
  size_t room = 8;
  char *line = malloc(room), *old = line;
  if (line && getline(&line, &room, stream) > 0) puts(old); // expected-warning {{after it is freed}}
  free(line);
}

void line_on_the_stack(FILE *stream) {
  char first[8], *line = first;
  size_t room = sizeof first;
  if (getline(&line, &room, stream) < 0) exit(1); // expected-warning {{'getline()' is the address of the local variable 'first'}}
}

void setting_on_the_stack(void) {
  char setting[] = "A=1";
  putenv(setting); // expected-warning {{'putenv' keeps the local array 'setting'}}
}

void setting_is_freed(void) {
  char *setting = strdup("A=1");
  if (!setting) return;
  putenv(setting);
  free(setting); // expected-warning {{given to 'putenv' is freed}}
}

void buffer_on_the_stack(void) {
  char room[4096];
  setvbuf(stdout, room, _IOFBF, sizeof room);
} // expected-warning {{'room' that was given to 'setvbuf' is still in use}}

void name_on_the_stack(void) {
  char name[] = "tool";
  openlog(name, 0, 0);
} // expected-warning {{'name' that was given to 'openlog' is still in use}}

void lent_memory(int which) {
  if (which) free(getenv("A")); // expected-warning {{only lends}}
  else free(strerror(1)); // expected-warning {{only lends}}
}

void entry_ends_with_the_directory(DIR *folder) {
  struct dirent *entry = readdir(folder);
  closedir(folder);
  if (entry) puts(entry->d_name); // expected-warning {{after it is freed}}
}

void token_ends_with_the_text(char *text) {
  char *token = strtok(text, ",");
  free(text);
  if (token) puts(token); // expected-warning {{after it is freed}}
}

void end_ends_with_the_text(char *text) {
  char *end;
  strtol(text, &end, 10);
  free(text);
  use(*end); // expected-warning {{after it is freed}}
}

void tokens_do_not_keep_the_text(const char *text) {
  char *copy = strdup(text), *position;
  if (!copy) return;
  for (char *it = strtok_r(copy, ",", &position); it; it = strtok_r(NULL, ",", &position)) puts(it);
} // expected-warning {{leak}}

void one_end_stays_open(void) {
  int ends[2];
  if (pipe(ends) == 0) close(ends[0]);
} // expected-warning {{never closed}}

void one_socket_stays_open(void) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0) close(ends[1]);
} // expected-warning {{never closed}}

void new_descriptors(int file) {
  use(fcntl(file, F_DUPFD_CLOEXEC, 3) < 0); // expected-warning {{never closed}}
  use(accept4(file, NULL, NULL, 0) < 0); // expected-warning {{never closed}}
}

void descriptors_are_borrowed(void) {
  int file = open("a", O_RDONLY);
  if (file < 0) return;
  fchown(file, 0, 0);
  sendto(file, "", 1, 0, NULL, 0);
  readahead(file, 0, 1);
} // expected-warning {{'file' is never closed}}

void closed_descriptors(int file, struct iovec *parts, int which) {
  close(file);
  if (which) writev(file, parts, 1); // expected-warning {{after it is closed}}
  else close(openat(file, "b", O_RDONLY)); // expected-warning {{after it is closed}}
}

void mapping(int which) {
  char *page = mmap(NULL, 4096, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) return;
  if (which) return; // expected-warning {{leak}}
  munmap(page, 4096);
  page[0] = 1; // expected-warning {{after it is freed}}
}

int addresses(const char *host) {
  struct addrinfo *list;
  if (getaddrinfo(host, NULL, NULL, &list) != 0) return -1;
  if (list->ai_next) return -1; // expected-warning {{leak}}
  freeaddrinfo(list);
  return list->ai_family; // expected-warning {{after it is freed}}
}

int converter(void) {
  iconv_t handle = iconv_open("UTF-8", "UTF-16");
  return handle != (iconv_t)-1; // expected-warning {{converter 'handle' is never closed}}
}

int entries(void) {
  struct dirent **list;
  return scandir(".", &list, NULL, alphasort); // expected-warning {{leak}}
}

int library(void) {
  void *handle = dlopen("libm.so.6", RTLD_NOW);
  return handle != NULL; // expected-warning {{shared library 'handle' is never closed}}
}

int expression(const char *text) {
  regex_t compiled;
  if (regcomp(&compiled, "a*", 0) != 0) return -1;
  if (regexec(&compiled, text, 0, NULL, 0) != 0) return 0; // expected-warning {{leak}}
  regfree(&compiled);
  return 1;
}

void scanned_word(const char *text) {
  char *word;
  if (sscanf(text, "%ms", &word) == 1) puts(word);
} // expected-warning {{leak}}

void printing_can_fail(const wchar_t *text) {
  char *room = malloc(8);
  if (!room) return;
  if (snprintf(room, 8, "%ls", text) < 0) return; // expected-warning {{leak}}
  free(room);
}
