struct Meters { Meters(double value); }; // reported
struct Handle { operator bool() const; }; // reported
struct Feet { explicit Feet(double value); Feet(const Feet &); Feet(int a, int b); };
