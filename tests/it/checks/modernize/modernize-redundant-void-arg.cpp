int next(void); // reported
typedef void (*Callback)(void); // reported
void f(int n) { (void)n; if (n) (void)next(); }
