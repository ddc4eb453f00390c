struct Base { virtual void update(); };
struct Typo : Base { void updat(); }; // reported
struct Other : Base { void update() override; void updates(); };
