#ifndef SMALL
#ifndef SMALL // reported
#endif
#ifdef LARGE
#endif
#endif
