int between(int low, int x, int high) { return low < x < high; } // reported
int agree(int a, int b, int c) { return (a < b) == c; }
