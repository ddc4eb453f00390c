class View {
  int &model;
public:
  void set_model(int *other) { model = *other; } // reported
  void set_value(int other) { model = other; }
};
