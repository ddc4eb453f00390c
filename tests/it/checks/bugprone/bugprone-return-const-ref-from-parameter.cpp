struct Text {};
const Text &same(const Text &text) { return text; } // reported
Text copy(const Text &text) { return text; }
const Text &safe(const Text &text) { return text; }
const Text &safe(Text &&) = delete;
