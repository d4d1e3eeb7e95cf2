//! What an analysis chose, dropped or doubts, in sentences that travel with its result.

/// How a note starts when the result it belongs to may not be trusted.
pub const WARNING: &str = "Warning: ";

#[derive(Debug, Clone, Default)]
pub struct Notes(Vec<String>);

impl Notes {
    /// Records a choice or a fact. A repeated sentence is kept once.
    pub fn say(&mut self, sentence: impl Into<String>) {
        let sentence = sentence.into();
        if !self.0.contains(&sentence) {
            self.0.push(sentence);
        }
    }

    /// Records a reason to doubt the result.
    pub fn warn(&mut self, sentence: impl AsRef<str>) {
        self.say(format!("{WARNING}{}", sentence.as_ref()));
    }

    pub fn has_warning(&self) -> bool {
        self.0.iter().any(|note| note.starts_with(WARNING))
    }
}

impl From<Notes> for Vec<String> {
    fn from(notes: Notes) -> Self {
        notes.0
    }
}
