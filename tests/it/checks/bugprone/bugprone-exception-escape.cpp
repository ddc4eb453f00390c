void validate(int n) { if (n < 0) throw n; }
void store(int n) noexcept { validate(n); } // reported
void attempt(int n) noexcept { try { validate(n); } catch (int) {} }
void open(int n) { validate(n); }
