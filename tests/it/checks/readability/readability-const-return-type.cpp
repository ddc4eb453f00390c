const int size() { return 1; } // reported
const char *name() { return "a"; }
