void resize(const int width); // reported
void print(const char *const text); // reported
void show(const char *text, const int &n, const int all[]);
void draw(const int width) {}
