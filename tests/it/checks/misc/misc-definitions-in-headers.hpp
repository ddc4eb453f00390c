int counter = 0; // reported
int next() { return ++counter; } // reported
inline int peek() { return counter; }
const int limit = 3;
struct Box { int size() { return 1; } };
