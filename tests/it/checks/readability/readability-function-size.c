// Options: ParameterThreshold=2 StatementThreshold=2
int volume(int a, int b, int c) { return a * b * c; } // reported
void steps(int n) { n++; n++; n++; } // reported
int area(int a, int b) { return a * b; }
