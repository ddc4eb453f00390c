#if 0 // reported
#endif
#if LEVEL > 1
#endif
