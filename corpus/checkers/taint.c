// RUN: --enable optin.taint.*
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

void echo(void) {
  char line[80];
  if (!fgets(line, sizeof line, stdin))
    return;
  printf("%s", line);
  printf(line); // expected-warning {{is the format string of 'printf'}}
}

void command(void) {
  char line[80], text[100];
  if (!fgets(line, sizeof line, stdin))
    return;
  snprintf(text, sizeof text, "sleep %d", atoi(line));
  system(text);
  snprintf(text, sizeof text, "cat %s", line);
  system(text); // expected-warning {{decides what 'system' runs}}
  strcpy(text, "date");
  system(text);
}

struct header { unsigned length; unsigned char kind; };
struct connection { int socket, capacity; char input[32]; };

void packet(int socket, const char *payload) {
  static int counts[256];
  char body[64];
  struct header header;
  if (recv(socket, &header, sizeof header, 0) != sizeof header)
    return;
  counts[header.kind]++;
  memcpy(body, payload, header.length); // expected-warning {{untrusted length may lead out of bounds}}
}

void *neighbouring_field(struct connection *connection) {
  recv(connection->socket, connection->input, sizeof connection->input, 0);
  return malloc(connection->capacity);
}

int main(int count, char **arguments) {
  char name[16];
  if (count < 2)
    return 1;
  if (strlen(arguments[0]) < sizeof name)
    strcpy(name, arguments[0]);
  strcpy(name, arguments[1]); // expected-warning {{copies an untrusted string of any length}}
  return 0;
}
