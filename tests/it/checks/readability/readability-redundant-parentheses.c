int same(int n) { return (n); } // reported
int twice(int n) { return ((n + 1)) * 2; } // reported
int size(int n) { return (n + 1) * sizeof(n); }
