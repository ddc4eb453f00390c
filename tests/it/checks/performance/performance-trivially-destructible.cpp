struct Point { ~Point(); int x; }; // reported
Point::~Point() = default;
struct Shape { virtual ~Shape(); };
Shape::~Shape() = default;
