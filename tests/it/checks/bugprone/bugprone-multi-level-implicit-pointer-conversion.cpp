void release(void *);
void f(char **names) {
  release(names); // reported
  release(*names);
  release(static_cast<void *>(names));
}
