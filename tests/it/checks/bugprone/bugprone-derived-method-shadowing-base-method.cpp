struct Base { void reset(); virtual void draw(); };
struct Derived : Base { void reset(); }; // reported
struct Other : Base { void reset(int); void draw() override; };
