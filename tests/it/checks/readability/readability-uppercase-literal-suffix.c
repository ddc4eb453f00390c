long large = 1l; // reported
float half = 0.5f; // reported
unsigned long mask = 0xffUL + 0xf;
