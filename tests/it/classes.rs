//! Classes that behave like those of the standard library.

use crate::support::Project;

const TEXT: &str = "namespace app {
struct Text {
  Text(const char *);
  Text(const Text &);
  ~Text();
  const char *bytes() const { return start; }
  void add(char);
  char *start;
  long used, room;
};
}
void show(const char *);
app::Text title();
void grown(app::Text &text) { const char *old = text.bytes(); text.add('!'); show(old); }
void temporary() { const char *old = title().bytes(); show(old); }
";

fn check(settings: &str) -> crate::support::Output {
    Project::new(&[("a.cpp", TEXT), ("cvet.toml", settings)]).run("check --format gcc")
}

#[test]
fn a_declared_class_gets_the_model_of_the_standard_one() {
    let (grown, temporary) = ("a.cpp:14 cplusplus.InnerPointer", "a.cpp:15 cplusplus.InnerPointer");
    let class =
        "[[class]]\nname = 'app::Text'\nlike = 'std::string'\nmembers = { bytes = 'c_str' }\n";
    check("").expect(0, &[]);
    check(class).expect(1, &[grown, temporary]);
    check(&format!("{class}copy-on-write = true")).expect(1, &[grown]);
}

#[test]
fn a_wrong_declaration_is_refused() {
    check("[[class]]\nname = 'app::Text'\nlike = 'std::strong'")
        .exits_with(2)
        .says("`std::strong`, which has no model");
    check("[[class]]\nname = 'app::List<int>'\nlike = 'std::list'")
        .exits_with(2)
        .says("without template arguments");
    check("[[class]]\nname = 'app::Text'").exits_with(2).says("missing field `like`");
}
