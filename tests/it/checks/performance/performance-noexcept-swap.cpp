struct Buffer { void swap(Buffer &other); }; // reported
void swap(Buffer &a, Buffer &b) noexcept;
void swap(int index);
