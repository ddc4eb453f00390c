enum Kind { Whole, Real };
struct Value { enum Kind kind; union { int whole; float real; char *text; } as; }; // reported
struct Number { enum Kind kind; union { int whole; float real; } as; };
