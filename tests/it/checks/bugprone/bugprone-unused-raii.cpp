struct Lock { Lock(int *); ~Lock(); };
void f(int *mutex) {
  Lock(mutex + 1); // reported
  Lock held(mutex);
  Lock(mutex + 2);
}
