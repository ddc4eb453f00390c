struct Buffer { Buffer(Buffer &&other); }; // reported
struct Quiet { Quiet(Quiet &&) noexcept; Quiet &operator=(Quiet &&) = default; };
struct Open { Open(Open &&) noexcept(false); };
