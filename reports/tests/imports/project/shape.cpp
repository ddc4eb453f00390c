int *origin() {
  int *point = 0;
  return point;
}
