struct Widget { virtual void draw(); };
struct Frame : Widget { void draw() override; };
struct Window : Frame { void draw() override { Widget::draw(); } }; // reported
struct Dialog : Frame { void draw() override { Frame::draw(); } };
