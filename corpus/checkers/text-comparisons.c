// RUN: cvet verify %s
// A text that equals one constant equals no other.
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct request {
  char verb[8];
  char *body;
};
void read_line(char *);

void one_verb(struct request *request, const char *verb) {
  if (strcmp(verb, "GET") == 0)
    request->body = malloc(1);
  if (!strcmp("PUT", verb))
    request->body = malloc(2);
}

void verb_in_the_same_object(struct request *request) {
  if (!strcmp(request->verb, "GET"))
    request->body = malloc(1);
  if (!strcmp(request->verb, "PUT"))
    request->body = malloc(2);
}

void compared_before_either_test(struct request *request, const char *verb) {
  int from_get = strcmp(verb, "GET"), from_put = strncmp(verb, "PUT", 8);
  if (from_get == 0)
    request->body = malloc(1);
  if (from_put == 0)
    request->body = malloc(2);
}

void prefixes_of_one_length(struct request *request, const char *line) {
  if (!memcmp(line, "GET", 3))
    request->body = malloc(1);
  if (!memcmp(line, "PUT", 3))
    request->body = malloc(2);
}

void one_prefix_within_another(struct request *request, const char *line) {
  if (!strncmp(line, "P", 1))
    request->body = malloc(1);
  if (!strncmp(line, "PUT", 3))
    request->body = malloc(2); // expected-warning {{leak}}
}

void two_spellings(struct request *request, const char *verb) {
  if (!strcasecmp(verb, "get"))
    request->body = malloc(1);
  if (!strcasecmp(verb, "GET"))
    request->body = malloc(2); // expected-warning {{leak}}
}

void changed_between(struct request *request, char *verb) {
  if (!strcmp(verb, "GET"))
    request->body = malloc(1);
  verb[0] = 'S';
  if (!strcmp(verb, "SET"))
    request->body = malloc(2); // expected-warning {{leak}}
}

int two_constants(void) {
  const char *mode = "fast";
  return 10 / strcmp(mode, "fast"); // expected-warning {{Division by zero}}
}
