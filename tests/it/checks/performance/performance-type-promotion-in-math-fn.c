#include <math.h>
float side(float area) { return sqrt(area); } // reported
double exact(double area) { return sqrt(area); }
