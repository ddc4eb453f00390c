void handle(int) {} // reported
void ignore(int /*signal*/) {}
void declared(int);
int twice(int); // reported
int twice(int n) { return 2 * n; }
