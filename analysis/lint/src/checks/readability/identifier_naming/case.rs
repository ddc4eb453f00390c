//! Ways to join the words of a name.

pub(super) const CASES: &[&str] = &[
    "aNy_CasE",
    "lower_case",
    "UPPER_CASE",
    "camelBack",
    "CamelCase",
    "Camel_Snake_Case",
    "camel_Snake_Back",
    "Leading_upper_snake_case",
];

pub(super) struct Style<'a> {
    pub case: &'a str,
    pub prefix: &'a str,
    pub suffix: &'a str,
}

impl Style<'_> {
    pub fn accepts(&self, name: &str) -> bool {
        let core = name.strip_prefix(self.prefix).and_then(|it| it.strip_suffix(self.suffix));
        core.is_some_and(|core| {
            !core.starts_with('_') && !core.ends_with('_') && self.has_case(core)
        })
    }

    fn has_case(&self, core: &str) -> bool {
        let starts = |is_wanted: fn(char) -> bool| core.starts_with(is_wanted);
        match self.case {
            "lower_case" => starts(char::is_lowercase) && !core.contains(char::is_uppercase),
            "UPPER_CASE" => starts(char::is_uppercase) && !core.contains(char::is_lowercase),
            "camelBack" => starts(char::is_lowercase) && !core.contains('_'),
            "CamelCase" => starts(char::is_uppercase) && !core.contains('_'),
            _ => self.join(core) == core,
        }
    }

    pub fn apply(&self, name: &str) -> String {
        let core = name.strip_prefix(self.prefix).unwrap_or(name);
        let core = core.strip_suffix(self.suffix).unwrap_or(core);
        format!("{}{}{}", self.prefix, self.join(core.trim_matches('_')), self.suffix)
    }

    fn join(&self, core: &str) -> String {
        let (first, later, separator): (Shape, Shape, _) = match self.case {
            "lower_case" => (str::to_lowercase, str::to_lowercase, "_"),
            "UPPER_CASE" => (str::to_uppercase, str::to_uppercase, "_"),
            "camelBack" => (str::to_lowercase, capitalize, ""),
            "CamelCase" => (capitalize, capitalize, ""),
            "Camel_Snake_Case" => (capitalize, capitalize, "_"),
            "camel_Snake_Back" => (str::to_lowercase, capitalize, "_"),
            "Leading_upper_snake_case" => (capitalize, str::to_lowercase, "_"),
            _ => return core.to_owned(),
        };
        let shape = |(index, word)| if index == 0 { first(word) } else { later(word) };
        words(core).into_iter().enumerate().map(shape).collect::<Vec<_>>().join(separator)
    }
}

type Shape = fn(&str) -> String;

fn capitalize(word: &str) -> String {
    let (first, rest) = word.split_at(word.ceil_char_boundary(1));
    first.to_uppercase() + &rest.to_lowercase()
}

/// A word starts after `_`, and at a capital that follows or precedes a small letter.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let letters: Vec<_> = part.char_indices().collect();
        let mut start = 0;
        for (index, &(offset, letter)) in letters.iter().enumerate().skip(1) {
            let precedes_small = letters.get(index + 1).is_some_and(|it| it.1.is_lowercase());
            if letter.is_uppercase() && (letters[index - 1].1.is_lowercase() || precedes_small) {
                words.push(&part[start..offset]);
                start = offset;
            }
        }
        words.push(&part[start..]);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_case_accepts_its_own_suggestion() {
        let suggestions = CASES.iter().map(|case| {
            let style = Style { case, prefix: "m_", suffix: "" };
            let name = style.apply("_parseXMLFile_v2");
            assert!(style.accepts(&name), "{name}");
            name
        });
        assert_eq!(
            suggestions.collect::<Vec<_>>().join(" "),
            "m_parseXMLFile_v2 m_parse_xml_file_v2 m_PARSE_XML_FILE_V2 m_parseXmlFileV2 \
             m_ParseXmlFileV2 m_Parse_Xml_File_V2 m_parse_Xml_File_V2 m_Parse_xml_file_v2"
        );
    }
}
