//! Reads the symbols, names and numbers of a formula, and says where it went wrong.

use crate::support::{Code, Error, Result, error::fail, limits};

const DEEPEST: usize = 40;

pub struct Scanner<'a> {
    text: &'a str,
    position: usize,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        limits::check(
            text.chars().count(),
            limits::FORMULA_CHARACTERS,
            "characters in the formula",
            "Shorten it.",
        )?;
        Ok(Self { text, position: 0, depth: 0 })
    }

    /// Skips spaces, and gives the position of what follows them.
    pub fn mark(&mut self) -> usize {
        self.position = self.text.len() - self.rest().trim_start().len();
        self.position
    }

    pub fn since(&self, mark: usize) -> &'a str {
        self.text[mark..self.position].trim_end()
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        self.mark();
        let found = self.rest().starts_with(symbol);
        self.position += if found { symbol.len() } else { 0 };
        found
    }

    pub fn number(&mut self) -> Option<f64> {
        self.mark();
        let rest = self.rest();
        if !rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let longest =
            rest.bytes().take(40).take_while(|c| c.is_ascii_digit() || b".eE+-".contains(c)).count();
        let (length, value) =
            (1..=longest).rev().find_map(|length| Some((length, rest[..length].parse().ok()?)))?;
        self.position += length;
        Some(value)
    }

    /// Text between single or double quotation marks.
    pub fn text(&mut self) -> Option<&'a str> {
        self.mark();
        let mark = self.rest().chars().next().filter(|mark| ['"', '\''].contains(mark))?;
        let (text, _) = self.rest()[1..].split_once(mark)?;
        self.position += text.len() + 2;
        Some(text)
    }

    /// A plain name, or any text between backticks.
    pub fn name(&mut self) -> Result<Option<&'a str>> {
        if self.eat("`") {
            let Some((name, _)) = self.rest().split_once('`') else {
                fail!(
                    BadFormula,
                    "The name `{} in the formula is not closed. End it with a backtick.",
                    self.rest()
                );
            };
            self.position += name.len() + 1;
            return Ok(Some(name));
        }
        let name = plain_name(self.rest());
        self.position += name.len();
        Ok((!name.is_empty()).then_some(name))
    }

    /// Runs `parse` one level deeper, refusing depths that could exhaust the stack.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            fail!(BadFormula, "The formula nests more than {DEEPEST} levels deep. Simplify it.");
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Parses the inside of a bracket that has been opened, and closes it.
    pub fn bracketed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let inside = self.nested(parse)?;
        if self.eat(")") { Ok(inside) } else { Err(self.expected("`)`")) }
    }

    pub fn finish(&mut self, wanted: &str) -> Result<()> {
        if self.mark() == self.text.len() { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub fn expected(&mut self, wanted: &str) -> Error {
        let column = self.text[..self.mark()].chars().count() + 1;
        let found: String = self.rest().chars().take(20).collect();
        Code::BadFormula.because(match found.is_empty() {
            true => format!("The formula `{}` ends too early. Add {wanted}.", self.text.trim()),
            false => format!(
                "The formula cannot be read from `{found}`, at character {column}. Put {wanted} there."
            ),
        })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }
}

/// `name` as it must be written in a formula.
pub fn quoted(name: &str) -> String {
    if !name.is_empty() && plain_name(name) == name { name.to_owned() } else { format!("`{name}`") }
}

/// The name that `text` starts with, which may be empty.
fn plain_name(text: &str) -> &str {
    let belongs =
        |(i, c): &(usize, char)| c.is_alphabetic() || *c == '_' || (*i > 0 && (c.is_numeric() || *c == '.'));
    &text[..text.char_indices().find(|letter| !belongs(letter)).map_or(text.len(), |(i, _)| i)]
}
