struct Failure { Failure(); Failure(const Failure &); };
struct Quiet { Quiet(); Quiet(const Quiet &) noexcept; };
void fail(const Failure &failure) { throw failure; } // reported
void quiet(const Quiet &failure) { throw failure; }
