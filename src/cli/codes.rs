//! `--select` and `--ignore`.

use clap::Args;

use crate::lints;

/// The codes that a run reports and fixes.
#[derive(Args)]
pub(super) struct Codes {
    /// Report and fix only these codes, given with commas between them
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = known_code)]
    select: Vec<&'static str>,
    /// Neither report nor fix these codes
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = known_code)]
    ignore: Vec<&'static str>,
}

fn known_code(text: &str) -> Result<&'static str, String> {
    lints::named(text.trim()).map(|lint| lint.code)
}

impl Codes {
    pub fn is_all(&self) -> bool {
        self.select.is_empty() && self.ignore.is_empty()
    }

    pub fn has(&self, code: &str) -> bool {
        (self.select.is_empty() || self.select.contains(&code)) && !self.ignore.contains(&code)
    }
}
