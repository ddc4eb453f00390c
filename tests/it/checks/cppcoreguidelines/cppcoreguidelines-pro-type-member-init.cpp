struct Point { Point() : x(0) {} int x; int y; }; // reported
struct Size { Size() { width = 0; } int width; int height = 0; };
struct Raw { int n; };
void f() { Raw raw; } // reported
struct Mixed { Size size; int count; }; // reported
