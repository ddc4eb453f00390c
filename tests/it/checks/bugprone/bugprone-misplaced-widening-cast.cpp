long long area(int width, int height) { return (long long)(width * height); } // reported
long long right(int width, int height) { return (long long)width * height; }
long long small(char a, char b) { return (long long)(a * b); }
