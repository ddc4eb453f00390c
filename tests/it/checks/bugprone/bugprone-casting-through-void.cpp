int *bits(float *value) { return static_cast<int *>(static_cast<void *>(value)); } // reported
int *typed(void *value) { return static_cast<int *>(value); }
