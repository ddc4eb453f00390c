void stop();
void f(int n) { if (n) return stop(); stop(); } // reported
int g(int n) { return n; }
