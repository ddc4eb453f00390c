struct Base { Base(); Base(const Base &); int id; };
struct Lossy : Base { Lossy(const Lossy &other) {} }; // reported
struct Whole : Base { Whole(const Whole &other) : Base(other) {} };
