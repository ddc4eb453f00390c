// Flags: -std=c++14
void quiet() throw(); // reported
void loud() throw(int); // reported
void f(int n) { if (n) throw (n); }
