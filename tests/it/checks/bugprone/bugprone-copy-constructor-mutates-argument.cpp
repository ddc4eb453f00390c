struct Handle {
  int id;
  Handle(Handle &other) : id(other.id) { other.id = 0; } // reported
  Handle(Handle &&other) : id(other.id) { other.id = 0; }
};
