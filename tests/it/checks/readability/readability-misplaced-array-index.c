int second(int *all) { return 1[all]; } // reported
int first(int *all) { return all[0]; }
