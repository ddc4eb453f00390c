typedef char *Text;
void show(const Text text); // reported
void print(const char *text, Text other);
