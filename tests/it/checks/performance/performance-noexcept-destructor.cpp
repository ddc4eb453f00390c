struct Risky { ~Risky() noexcept(false); };
struct Holder { ~Holder() {} Risky part; }; // reported
struct Plain { ~Plain() {} };
