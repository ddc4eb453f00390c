void drop(int *value) { if (value) delete value; } // reported
void clear(int *&value) { if (value != nullptr) { delete value; value = nullptr; } }
