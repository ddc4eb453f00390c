int same(int n) { return static_cast<int>(n); } // reported
int sum(int a, int b) { return (int)(a + b) * 2; } // reported
long wide(int n) { return static_cast<long>(n); }
