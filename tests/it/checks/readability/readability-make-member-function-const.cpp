class Counter {
  int count;
  int *shared;
public:
  int get() { return count; } // reported
  void step() { count++; }
  int *data() { return shared; }
};
