//! The text that stands for standard input. It is taken a line at a time, as if someone typed it at a terminal.

use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Input {
    /// Each line ends in a newline.
    pub(super) text: String,
    /// How many bytes have been read, and how many have been typed.
    pub(super) read: usize,
    pub(super) typed: usize,
    /// The prompt for the next line, if the program has set one.
    pub(super) prompt: Option<Rc<str>>,
    /// For each line that has been typed, how long the output was by then, and that prompt.
    moments: Vec<(usize, Option<Rc<str>>)>,
}

impl Input {
    pub fn new(text: &str) -> Input {
        Input { text: text.lines().flat_map(|line| [line, "\n"]).collect(), ..Input::default() }
    }

    /// Has another line typed, after so much output. Returns whether there is one.
    pub(super) fn type_line(&mut self, output: usize) -> bool {
        let Some(length) = self.text[self.typed..].find('\n') else { return false };
        self.typed += length + 1;
        self.moments.push((output, self.prompt.take()));
        true
    }

    /// The output with the typed lines at their places, as a terminal shows them. `None` if nothing was typed.
    pub fn dialogue(&self, output: &str) -> Option<String> {
        let (mut dialogue, mut shown) = (String::new(), 0);
        for (line, (moment, prompt)) in self.text.split_inclusive('\n').zip(&self.moments) {
            dialogue.push_str(&output[std::mem::replace(&mut shown, *moment)..*moment]);
            // SWI-Prolog prompts only at the start of a line.
            let is_at_start = dialogue.is_empty() || dialogue.ends_with('\n');
            dialogue.extend([if is_at_start { prompt.as_deref().unwrap_or("|: ") } else { "" }, line]);
        }
        (!self.moments.is_empty()).then(|| dialogue + &output[shown..])
    }
}
