struct Silent { void operator=(const Silent &); }; // reported
struct Greedy { Greedy &operator=(Greedy &); }; // reported
struct Other { Other &operator=(Other &&other) { return other; } }; // reported
struct Usual { Usual &operator=(const Usual &) { return *this; } };
