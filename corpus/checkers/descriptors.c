#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

struct connection { int socket; };
int ready(void);

int early_return(const char *path) {
  int file = open(path, O_RDONLY);
  char byte;
  if (file == -1) return -1;
  if (read(file, &byte, 1) != 1) return -1; // expected-warning {{'file' is never closed}}
  close(file);
  return byte;
}

void after_close(int file) {
  close(file);
  write(file, "", 1); // expected-warning {{after it is closed}}
}

void failed_open(const char *path) {
  int file = open(path, O_RDONLY);
  if (file < 0) fsync(file); // expected-warning {{1st argument to 'fsync' is -1}}
  else close(file);
}

int stored(struct connection *connection) {
  int socket_ = socket(AF_UNIX, SOCK_STREAM, 0);
  if (socket_ < 0) return -1;
  connection->socket = socket_;
  return ready() ? listen(socket_, 1) : 0;
}

FILE *wrapped(const char *path) {
  int file = open(path, O_RDONLY);
  return file < 0 ? NULL : fdopen(file, "r"); // expected-possible {{'file' is never closed}}
}

void closed_by_its_stream(const char *path) {
  int file = open(path, O_RDONLY);
  FILE *stream = file < 0 ? NULL : fdopen(file, "r");
  if (stream) fclose(stream);
  else if (file >= 0) close(file);
}

int one_end_of_a_pipe(void) {
  int ends[2];
  if (pipe(ends) != 0) return -1;
  close(ends[0]);
  return close(ends[0]); // expected-warning {{closed again}}
}

void stream_after_close(FILE *stream) {
  fclose(stream);
  fprintf(stream, "done"); // expected-warning {{after it is closed}}
}

int second_stream_fails(const char *from, const char *to) {
  FILE *in = fopen(from, "r"), *out = fopen(to, "w");
  if (!in || !out) return -1; // expected-warning {{'in' is never closed}} expected-warning {{'out' is never closed}}
  fclose(in);
  return fclose(out);
}

int is_empty(const char *path) {
  DIR *directory = opendir(path);
  return directory && !readdir(directory); // expected-warning {{never closed}}
}

void retried(int file) {
  int result;
  do
    result = close(file);
  while (result == -1 && ready());
}
