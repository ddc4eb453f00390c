#if defined(SMALL) // reported
#endif
#if !defined LARGE // reported
#endif
#if defined(SMALL) && defined(LARGE)
#endif
