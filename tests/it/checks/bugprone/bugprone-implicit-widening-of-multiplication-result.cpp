long long area(int width, int height) { return width * height; } // reported
char *row(char *pixels, int y, int stride) { return pixels + y * stride; } // reported
long long right(long long width, int height) { return width * height; }
