// Correct uses of the C library and POSIX.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <error.h>
#include <fcntl.h>
#include <glob.h>
#include <iconv.h>
#include <libgen.h>
#include <limits.h>
#include <netdb.h>
#include <pthread.h>
#include <pwd.h>
#include <regex.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <syslog.h>
#include <unistd.h>

void use(long);
#define NEVER(condition) do if (condition) use(*(int *)0); while (0)

void error_exits(const char *name, int status) {
  FILE *file = fopen(name, "r");
  if (!file) error(EXIT_FAILURE, errno, "%s", name);
  fclose(file);
  error_at_line(status, 0, name, 1, "odd");
  NEVER(status);
}

void results_are_the_buffer(const char *name) {
  char *room = malloc(PATH_MAX), *other = malloc(99);
  char *full = room ? realpath(name, room) : NULL, *here = other ? getcwd(other, 99) : NULL;
  free(full ? full : room);
  free(here ? here : other);
}

char *first_word(void) { return strtok(strdup("a b"), " "); }
char *folder_of(const char *path) {
  char *copy = strdup(path);
  return copy ? dirname(copy) : NULL;
}

void later_tokens_are_cut_too(void) {
  char list[] = "a,b,c";
  strtok(list, ",");
  list[3] = ',';
  strtok(NULL, ",");
  if (list[3] != ',') return;
  use(100 / (list[3] - '+'));
}

void position_keeps_the_text(const char *text, char **position) {
  char *copy = strdup(text);
  if (copy) strtok_r(copy, ",", position);
}

void end_points_into_the_text(void) {
  char text[] = "1,", *end;
  strtol(text, &end, 10);
  *end = 0;
  use(100 / (text[1] - ','));
}

void counts_are_stored(void) {
  char room[8];
  int printed, written;
  printf("abc%n", &printed);
  snprintf(room, sizeof room, "%1$d%2$n", 1, &written);
  use(printed + written);
}

void memory_stream(void) {
  char *text;
  size_t size;
  FILE *stream = open_memstream(&text, &size);
  if (!stream) return;
  size = 0;
  fputs("a", stream);
  fclose(stream);
  use(10 / size);
  free(text);
}

int descriptors_are_reused(int source, int target) {
  close(target);
  dup2(source, target);
  write(target, "x", 1);
  close(0);
  open("/dev/null", O_RDONLY);
  close(1);
  dup(source);
  close(source);
  return fcntl(source, F_GETFD) == -1;
}

void everything_is_closed(void) {
  int file = open("a", O_RDONLY);
  FILE *stream = fopen("a", "r");
  use(file > 0 && stream);
  closefrom(3);
  fcloseall();
}

void pointers_are_kept(void **root, int (*compare)(const void *, const void *), int channel) {
  int *key = calloc(1, sizeof *key);
  tsearch(key, root, compare);
  openlog(strdup("a"), 0, 0);
  char *message = malloc(4);
  write(channel, &message, sizeof message);
}

void length_of_the_datagram(int socket) {
  long size = recv(socket, NULL, 0, MSG_PEEK | MSG_TRUNC);
  char *room = size < 0 ? NULL : malloc(size + 1);
  if (room) room[1] = 0;
  free(room);
  recv(socket, NULL, 4096, MSG_TRUNC);
}

void plain_formats_cannot_fail(int number) {
  char room[32];
  room[sprintf(room, "%d", number)] = '!';
}

int checking_mutex(pthread_mutex_t *mutex, pthread_mutexattr_t *kind) {
  pthread_mutexattr_settype(kind, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_init(mutex, kind);
  pthread_mutex_lock(mutex);
  return pthread_mutex_lock(mutex) == EDEADLK;
}

void busy_mutex(pthread_mutex_t *mutex) {
  if (pthread_mutex_destroy(mutex) != EBUSY) return;
  pthread_mutex_lock(mutex);
  pthread_mutex_unlock(mutex);
}

void nothing_to_release_after_a_failure(const char *name) {
  struct addrinfo *list = NULL;
  if (getaddrinfo(name, NULL, NULL, &list) == 0) use(list->ai_family);
  if (list) freeaddrinfo(list);
  iconv_t converter = iconv_open("UTF-8", name);
  if (converter != (iconv_t)-1) iconv_close(converter);
  int ends[2];
  if (pipe(ends) == 0) close(ends[0]), close(ends[1]);
}

void stream_takes_the_descriptor(const char *path) {
  int file = open(path, O_RDONLY);
  if (file < 0) return;
  FILE *stream = fdopen(file, "r");
  if (stream) fclose(stream);
  else close(file);
}

char *part_of_a_mapping(void) {
  char *pages = mmap(NULL, 8192, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) return NULL;
  munmap(pages, 4096);
  pages[4096] = 1;
  return pages + 4096;
}

void *library_stays_loaded(const char *path) {
  void *library = dlopen(path, RTLD_NOW);
  dlopen("libm.so.6", RTLD_NOW | RTLD_GLOBAL);
  return library ? dlsym(library, "start") : NULL;
}

int objects_hold_their_memory(const char *pattern, regex_t *kept) {
  regex_t local;
  glob_t found;
  if (glob(pattern, 0, NULL, &found) != 0) return 0;
  if (regcomp(&local, pattern, 0) == 0) {
    use(regexec(&local, found.gl_pathv[0], 0, NULL, 0));
    *kept = local;
  }
  globfree(&found);
  return 1;
}

int entry_points_into_the_buffer(struct passwd *entry) {
  struct passwd *found;
  char *room = malloc(1024);
  return room ? getpwuid_r(0, entry, room, 1024, &found) : -1;
}

void lines(FILE *stream) {
  char *line = NULL, *last = NULL;
  size_t room = 0;
  while (getline(&line, &room, stream) != -1) last = line;
  if (last) puts(last);
  free(line);
}

void conversions(const char *text, FILE *stream) {
  int first, second;
  char letter, *word;
  switch (sscanf(text, "%d %d", &first, &second)) {
  case 2: use(second); // fall through
  case 1: use(first);
  }
  while (fscanf(stream, " %c", &letter) != EOF) use(letter);
  if (sscanf(text, "%ms", &word) == 1) free(word);
  printf("%.*s", 0, (char *)NULL);
}

void buffers_outlive_their_use(const char *path) {
  char room[4096], name[] = "tool", *setting = strdup("A=1");
  FILE *stream = fopen(path, "w");
  if (stream) setvbuf(stream, room, _IOFBF, sizeof room), fclose(stream);
  openlog(name, 0, 0);
  closelog();
  if (setting) putenv(setting);
  unsetenv("A");
  free(setting);
}

size_t search_stops_at_a_match(void) {
  char text[4] = "a\tb";
  return (char *)memchr(text, '\t', 64) - text;
}

void one_setting_has_one_value(void) {
  if (getenv("A")) NEVER(!getenv("A"));
}

void each_option_has_its_own_argument(int count, char **arguments) {
  if (getopt(count, arguments, "ab:") == 'a' && !optarg && getopt(count, arguments, "ab:") == 'b') puts(optarg);
}

int main(void) {
  char setting[] = "A=1";
  return putenv(setting);
}
