void save();
void f() {
  try { save(); } catch (...) {} // reported
  try { save(); } catch (...) { /* @TODO tell the user */ }
  try { save(); } catch (...) { throw; }
}
