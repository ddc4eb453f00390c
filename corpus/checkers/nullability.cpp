// RUN: cvet verify --enable nullability -stdlib=libc++ %s
typedef const char *_Nonnull Name;
struct user {
  int age;
};
struct user *_Nullable find(Name name);
struct user *_Nonnull current();
void greet(struct user *_Nonnull user);

void null_through_a_typedef() {
  find(0); // expected-warning {{nullability.NullPassedToNonnull}}
}

struct user *_Nonnull null_after_a_test(struct user *user) {
  if (user)
    return current();
  return user; // expected-warning {{nullability.NullReturnedFromNonnull}}
}

int nonnull_is_believed(struct user *_Nonnull user) {
  int *none = 0;
  return user && current() ? user->age : *none;
}

int result_not_tested() {
  struct user *user = find("ada"); // expected-note {{declared '_Nullable'}}
  int age = user->age;             // expected-warning {{nullability.NullableDereferenced}}
  return age + user->age;
}

int result_tested() {
  struct user *user = find("ada");
  return user ? user->age : 0;
}

void passed_on(struct user *_Nullable user, struct user *_Nullable other) {
  if (other)
    greet(other);
  greet(user); // expected-warning {{nullability.NullablePassedToNonnull}}
}

struct user *_Nonnull handed_back() {
  return find("ada"); // expected-warning {{nullability.NullableReturnedFromNonnull}}
}
