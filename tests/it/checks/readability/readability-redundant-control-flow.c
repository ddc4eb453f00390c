void step(int *n) { ++*n; return; } // reported
void skip(int n) { while (n--) { step(&n); continue; } } // reported
void early(int n) { if (n) return; step(&n); }
