struct Counter {
  Counter(int n) : count(0), scale(1.5), limit(n) {}
  int count; // reported
  double scale; // reported
  int limit;
};
struct Again { Again() : size(4) {} int size = 4; }; // reported
struct Two { Two() : n(0) {} Two(int) : n(1) {} int n; };
