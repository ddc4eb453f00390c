int area(int w, int rows); // reported
int area(int width, int height) { return width * height; }
int half(int);
int half(int n) { return n / 2; }
