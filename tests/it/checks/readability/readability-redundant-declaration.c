extern int count;
extern int count; // reported
int next(void);
int next(void); // reported
int next(void) { return ++count; }
