const char *inner() { return [] { return __func__; }(); } // reported
const char *outer() { return __func__; }
