int nearest(double x) { return (int)(x + 0.5); } // reported
int shifted(double x) { return (int)(x + 1.5); }
