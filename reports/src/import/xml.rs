//! Short ways to walk an XML document.

use roxmltree::{Document, Node, ParsingOptions};

use super::ImportError;

/// Parses a document whose root element must be `root`. No external entity is ever read.
pub(super) fn parse<'a>(
    text: &'a str,
    root: &str,
    expected: &'static str,
) -> Result<Document<'a>, ImportError> {
    // Progress lines may precede the document.
    let text = &text[text.find("<?xml").unwrap_or(0)..];
    if !text.trim_start().starts_with('<') {
        return Err(ImportError::Expected(expected));
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options)?;
    if document.root_element().has_tag_name(root) {
        Ok(document)
    } else {
        Err(ImportError::Expected(expected))
    }
}

pub(super) fn children<'a, 'b>(
    node: Node<'a, 'b>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

pub(super) fn child_text<'a>(node: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    children(node, name).next()?.text()
}

/// An attribute's value as a number, if it is one and above 0.
pub(super) fn number(node: Node, attribute: &str) -> Option<u32> {
    node.attribute(attribute)?.parse().ok().filter(|&number| number > 0)
}
