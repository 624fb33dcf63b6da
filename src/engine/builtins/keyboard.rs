//! The text that stands for standard input. It is taken a line at a time, as if someone typed it at a terminal.

#[derive(Default)]
pub(crate) struct Input {
    /// Each line ends in a newline.
    pub(super) text: String,
    /// How many bytes have been read, and how many have been typed.
    pub(super) read: usize,
    pub(super) typed: usize,
    /// For each line that has been typed, how long the output was by then.
    moments: Vec<usize>,
}

impl Input {
    pub fn new(text: &str) -> Input {
        Input { text: text.lines().flat_map(|line| [line, "\n"]).collect(), ..Input::default() }
    }

    /// Has another line typed, after so much output. Returns whether there is one.
    pub(super) fn type_line(&mut self, output: usize) -> bool {
        let Some(length) = self.text[self.typed..].find('\n') else { return false };
        self.typed += length + 1;
        self.moments.push(output);
        true
    }

    /// The output with the typed lines at their places, as a terminal shows them. `None` if nothing was typed.
    pub fn dialogue(&self, output: &str) -> Option<String> {
        let (mut dialogue, mut shown) = (String::new(), 0);
        for (line, &moment) in self.text.split_inclusive('\n').zip(&self.moments) {
            dialogue.push_str(&output[std::mem::replace(&mut shown, moment)..moment]);
            // This is the prompt of SWI-Prolog.
            dialogue.extend([if dialogue.is_empty() || dialogue.ends_with('\n') { "|: " } else { "" }, line]);
        }
        (!self.moments.is_empty()).then(|| dialogue + &output[shown..])
    }
}
