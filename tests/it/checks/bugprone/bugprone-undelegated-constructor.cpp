struct Point {
  Point(int x, int y);
  Point() { Point(0, 0); } // reported
  Point(int x) : Point(x, 0) {}
};
