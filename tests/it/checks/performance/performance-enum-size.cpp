enum Color { Red, Green }; // reported
enum Small : char { One };
enum Large { Many = 100000 };
