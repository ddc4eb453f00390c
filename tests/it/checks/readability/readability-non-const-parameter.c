static int sum(int *all, int n) { return n ? all[0] + *(all + 1) : 0; } // reported
void clear(int *all) { all[0] = 0; }
int *same(int *all) { return all; }
