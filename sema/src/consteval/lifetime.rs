//! The beginning and end of objects: temporaries, destructors and dynamic storage.

use super::Evaluator;
use super::memory::is_union;
use crate::ast::*;
use crate::error::Res;

impl Evaluator<'_, '_> {
    /// Runs `work`, then destroys the temporaries that it made.
    pub(super) fn full_expression<T>(&mut self, work: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        let outer = self.temporaries.len();
        let result = work(self)?;
        while self.temporaries.len() > outer
            && let Some(slot) = self.temporaries.pop()
        {
            self.end_life(slot)?;
        }
        Ok(result)
    }

    /// Runs `work`, then destroys the variables that it declared.
    pub(super) fn block<T>(&mut self, work: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        let (outer, visible) = (self.variables.len(), self.frame.locals.len());
        let result = work(self)?;
        while self.variables.len() > outer
            && let Some(slot) = self.variables.pop()
        {
            self.end_life(slot)?;
        }
        self.frame.locals.truncate(visible);
        Ok(result)
    }

    /// Puts a value in an object that lasts to the end of the full expression.
    pub(super) fn temporary(&mut self, value: ExprId) -> Res<Address> {
        let (slot, address) = self.allocate(self.sema.ast[value].ty);
        self.initialize(&address, value)?;
        self.temporaries.push(slot);
        Ok(address)
    }

    /// Puts a value in an object that lasts as long as a variable.
    pub(super) fn lasting_temporary(
        &mut self,
        id: ExprId,
        value: ExprId,
        is_static: bool,
    ) -> Res<Address> {
        if is_static {
            let address = self.add_static(Object::Literal(id));
            return self.initialize(&address, value).map(|()| address);
        }
        let (slot, address) = self.allocate(self.sema.ast[value].ty);
        self.initialize(&address, value)?;
        self.variables.push(slot);
        Ok(address)
    }

    fn end_life(&mut self, slot: u32) -> Res<()> {
        self.destroy(&self.slot_address(slot), self.slots[slot as usize].ty)?;
        self.release(slot);
        Ok(())
    }

    pub(super) fn destroy(&mut self, object: &Address, ty: Type) -> Res<()> {
        let ast = &self.sema.ast;
        let Some(class) = ast.record_of(ast.innermost_element(ty)) else { return Ok(()) };
        let Some(destructor) = ast.record(class).and_then(|class| class.destructor) else {
            return Ok(());
        };
        if let (Some(element), Some(length)) = (ast.element(ty), self.array_length(ty)) {
            return (0..length).rev().try_for_each(|index| {
                self.destroy(&self.element_address(object, element, index, length), element)
            });
        }
        self.invoke(destructor, Some(object.clone()), &[], None)?;
        if is_union(&self.sema.ast, class) {
            return Ok(());
        }
        for field in self.sema.ast.fields(class).to_vec().into_iter().rev() {
            self.destroy(&self.field_address(object, field), self.sema.ast.type_of(field))?;
        }
        for base in self.sema.ast.bases(class).to_vec().into_iter().rev() {
            let address = self.base_address(object, class, base.record)?;
            self.destroy(&address, self.sema.ast.type_of(base.record))?;
        }
        Ok(())
    }

    pub(super) fn new_object(&mut self, new: &New) -> Res<Value> {
        let length = new.array_length.map(|length| self.integer(length)).transpose()?;
        let Ok(length) = length.map(u64::try_from).transpose() else {
            return self.refuse("the length of an array is negative");
        };
        let ast = &mut self.sema.ast;
        let ty = length.map_or(new.allocated, |length| {
            ast.types.array(new.allocated, ArrayLength::Fixed(length))
        });
        if new.allocator.is_some_and(|allocator| ast.parent_record(allocator).is_some()) {
            return self.refuse("it calls a class's own operator new");
        }
        let object = match *new.placement.as_slice() {
            [storage] if ast.is_pointer(ast[storage].ty) => {
                let object = self.object_of(storage, true)?;
                self.write(&object, Value::Uninitialized)?;
                object
            }
            _ => self.allocate(ty).1,
        };
        match new.initializer {
            Some(zero) if matches!(self.sema.ast[zero].kind, ExprKind::ZeroInit) => {
                self.zero_fill(&object, ty)?
            }
            Some(initializer) => self.initialize(&object, initializer)?,
            None => {}
        }
        Ok(match length {
            Some(length) => self.element_address(&object, new.allocated, 0, length).into_value(),
            None => object.into_value(),
        })
    }

    pub(super) fn delete_object(&mut self, pointer: ExprId) -> Res<Value> {
        if let Value::Address(address) = self.value(pointer)? {
            self.end_life(self.live_slot(address.object)?)?;
        }
        Ok(Value::Uninitialized)
    }

    /// The global `operator new` and `operator delete`, as `std::allocator<T>` may call them.
    pub(super) fn allocator_call(&mut self, operator: Operator, argument: ExprId) -> Res<Value> {
        let Some(element) = self.allocator_element() else {
            return self.refuse("it allocates memory outside std::allocator");
        };
        if operator == Operator::Delete {
            let address = self.object_of(argument, true)?;
            self.release(self.live_slot(address.object)?);
            return Ok(Value::Uninitialized);
        }
        let bytes = self.integer(argument)? as u64;
        let length = bytes / self.sema.ast.size_of(element).unwrap_or(1).max(1);
        let ty = self.sema.ast.types.array(element, ArrayLength::Fixed(length));
        let array = self.allocate(ty).1;
        Ok(self.element_address(&array, element, 0, length).into_value())
    }

    fn allocator_element(&self) -> Option<Type> {
        let ast = &self.sema.ast;
        self.frames().find_map(|frame| {
            let class = ast.parent_record(frame.function?)?;
            match *ast.types.arguments(ast[class].specialization?.arguments) {
                [TemplateArgument::Type(element)]
                    if ast.qualified_name(class) == "std::allocator" =>
                {
                    Some(element)
                }
                _ => None,
            }
        })
    }
}
