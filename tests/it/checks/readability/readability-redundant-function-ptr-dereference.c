int run(int (*step)(void)) { return (**step)(); } // reported
int once(int (*step)(void)) { return (*step)(); }
