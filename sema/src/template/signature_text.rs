//! `__PRETTY_FUNCTION__` in GCC's form, which reflection libraries take apart at compile time.

use cvet_frontend::syntax::{TemplateParameterKind, TypeSpecifier};

use crate::ast::{DeclId, FunctionFlags, TemplateArgument, Type};
use crate::sema::Sema;

impl Sema<'_> {
    /// Such as `constexpr auto name() [with T = int]`.
    pub(crate) fn pretty_function_name(&mut self, function: DeclId) -> String {
        let mut owners: Vec<DeclId> =
            std::iter::once(function).chain(self.ast.ancestors(function)).collect();
        owners.reverse();
        let mut bindings: Vec<String> =
            owners.into_iter().flat_map(|owner| self.binding_texts(owner)).collect();
        let ast = &self.ast;
        let result = ast.function(function).map(|found| found.written_result);
        if let Some(result) =
            result.filter(|result| result.alias().is_some() && !bindings.is_empty())
        {
            bindings.push(format!(
                "{} = {}",
                ast.type_name(result),
                ast.type_name(result.canonical())
            ));
        }
        let is_constexpr = ast.function_flags(function).contains(FunctionFlags::CONSTEXPR);
        let parameters =
            ast.function_type(function).map(|ty| ast.parameters_text(ty)).unwrap_or_default();
        let signature = ast.declaration_text(
            result.unwrap_or(Type::VOID),
            &(ast.qualified_name(function) + &parameters),
        );
        let signature = signature.trim_end_matches(" noexcept");
        let suffix = if bindings.is_empty() {
            String::new()
        } else {
            format!(" [with {}]", bindings.join("; "))
        };
        format!("{}{signature}{suffix}", if is_constexpr { "constexpr " } else { "" })
    }

    fn binding_texts(&mut self, owner: DeclId) -> Vec<String> {
        let Some(from) = self.ast[self.ast.first_declaration(owner)].specialization else {
            return Vec::new();
        };
        let Some(info) = self.templates.infos.get(&from.template) else { return Vec::new() };
        let parameters = info.definition.unwrap_or(info.first).head.parameters;
        let arguments = self.ast.types.shared_arguments(from.arguments);
        let texts = parameters.iter().zip(arguments.iter()).map(|(parameter, &argument)| {
            let name =
                parameter.name.map_or("<anonymous>", |name| self.ast.text(name.symbol)).to_owned();
            let list = self.ast.types.intern_arguments(&[argument]);
            let text = self.ast.arguments_text(list);
            let value = &text[1..text.len() - 1];
            match argument {
                TemplateArgument::Pack(_) => format!("{name} = {{{value}}}"),
                _ if matches!(parameter.kind, TemplateParameterKind::Value(written) if matches!(written.specifiers.type_specifier, TypeSpecifier::Auto { .. })) => { format!("auto {name} = {value}") }
 TemplateArgument::Integer { ty, .. } | TemplateArgument::Value { ty, .. } => {
                    format!("{} {name} = {value}", self.ast.type_name(ty))
                }
                _ => format!("{name} = {value}"),
            }
        });
        texts.collect()
    }
}
