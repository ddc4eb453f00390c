// RUN: cvet verify -std=c++17 %s
// Correct code in which only a wrong guess leads to a defect, beside real defects that look alike.

struct Token {
  Token *previous, *next;
  int kind;
};

bool is_name(const Token *token);
bool is_verbose();
void use(int);

int predicate_is_the_test(const Token *token) {
  if (!token)
    use(0);
  return is_name(token) ? token->kind : 0;
}

int predicate_is_about_something_else(const Token *token) {
  if (!token)
    use(0);
  return is_verbose() ? token->kind : 0; // expected-warning {{core.NullDereference}}
}

static void remove(Token *token) {
  if (token->previous)
    token->previous->next = token->next;
  if (token->next)
    token->next->previous = token->previous;
  delete token;
}

void removes_the_next_two(Token *token) {
  remove(token->next);
  remove(token->next);
}

int uses_the_removed_one(Token *token) {
  Token *next = token->next;
  remove(next);
  return next->kind; // expected-warning {{cplusplus.NewDelete}}
}

int second_of_a_chain(const Token *token) {
  int kinds[8], count = 0;
  do
    kinds[count++] = token->kind;
  while ((token = token->next));
  return kinds[1];
}

int beyond_a_counted_loop() {
  int kinds[8];
  for (int index = 0; index < 2; ++index)
    kinds[index] = index;
  return kinds[2]; // expected-warning {{core.uninitialized.UndefReturn}}
}

int head_after_a_walk(const Token *head) {
  for (const Token *at = head; at; at = at->next)
    use(at->kind);
  return head->kind;
}

int cursor_after_a_walk(const Token *at) {
  while (at)
    at = at->next;
  return at->kind; // expected-warning {{core.NullDereference}}
}

struct Found {
  const Token *token = nullptr;
};

static Found first_if(bool wanted, const Token &token) {
  if (!wanted)
    return Found();
  return Found{&token};
}

int caller_knows_the_case(const Token &token) {
  Found found = first_if(is_verbose(), token);
  return found.token->kind;
}

int caller_picks_the_empty_case(const Token &token) {
  Found found = first_if(false, token);
  return found.token->kind; // expected-warning {{core.NullDereference}}
}

const Token *first_token(const char *name);

int another_null_is_passed(bool has_count) {
  const char *any_name = nullptr;
  int count = 0, *counter = has_count ? &count : nullptr;
  if (first_token(any_name))
    ++*counter; // expected-possible {{core.NullDereference}}
  return count;
}
