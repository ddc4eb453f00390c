//! Arrays that are deleted through a pointer to a base class of their elements.

use cvet_engine::models::Family;
use cvet_engine::{Checker, Context, Defect, Events, Release};
use cvet_ir::Operation;

use crate::{CheckerInfo, Implementation};

pub(crate) const ARRAY_DELETE: CheckerInfo = CheckerInfo {
    name: "cplusplus.ArrayDelete",
    summary: "An array of a derived class is deleted through a pointer to its base.",
    description: "`delete[]` finds the elements by the size of the pointer's own type, so a virtual \
        destructor does not help.",
    bad: "
struct Animal { virtual ~Animal(); };
struct Dog : Animal { int tricks; };

void train() {
  Animal *pack = new Dog[3];
  delete[] pack;
}",
    good: "
struct Animal { virtual ~Animal(); };
struct Dog : Animal { int tricks; };

void train() {
  Dog *pack = new Dog[3];
  delete[] pack;
}",
    cwe: Some(758),
    is_cpp: true,
    implementation: Implementation::Path(|_| Ok(Box::new(ArrayDelete))),
    ..CheckerInfo::BASE
};

struct ArrayDelete;

impl Checker for ArrayDelete {
    fn events(&self) -> Events {
        Events::RELEASE
    }

    fn release(&self, cx: &mut Context, release: &Release) {
        let Some(resource) = cx.resource(release.handle).filter(|it| it.family == Family::NewArray)
        else {
            return;
        };
        let types = &cx.program().types;
        if let Some(&Operation::Delete { ty: deleted, is_array: true, .. }) = cx.operation()
            && let Some(&Operation::New { ty: made, .. }) = cx.acquiring_operation(&resource)
            && types[made].bases.iter().any(|base| base.0 == deleted)
        {
            let (made, deleted) = (&types[made].spelling, &types[deleted].spelling);
            let message = format!(
                "Deleting an array of '{made}' objects as their base class '{deleted}' is undefined"
            );
            cx.report_fatal(Defect::new(ARRAY_DELETE.name, message).about(release.handle));
        }
    }
}
