struct Shape { virtual ~Shape(); };
struct Dot final : Shape {};
Shape *second(Shape *all) { return all + 1; } // reported
Dot *second(Dot *all) { return all + 1; }
