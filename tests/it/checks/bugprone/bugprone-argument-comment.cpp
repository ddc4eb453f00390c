// Options: CommentBoolLiterals=true
void resize(int width, int height);
void show(bool modal);
void f() {
  resize(/*height=*/1, 2); // reported
  resize(/*widht=*/1, /*height=*/2); // reported
  resize(/* Width_ = */ 1, /* tall */ 2);
  show(true); // reported
}
