struct Box {
  int *value;
  Box &operator=(const Box &other) { delete value; value = new int(*other.value); return *this; } // reported
};
struct Careful {
  int *value;
  Careful &operator=(const Careful &other) { if (this != &other) *value = *other.value; return *this; }
};
