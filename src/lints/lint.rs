//! What a lint is, and what it reports.

use super::cause::Cause;
use super::checked::CheckedFile;
use super::gap::Gap;
use super::searched::{Searched, SearchedGoal};
use super::usage::Usage;
use super::{imports, spelling};
use crate::program::{ClauseId, FileId, PredId, Program};
use crate::syntax::{Edit, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Severity {
    Error,
    Warning,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        ["error", "warning", "hint"][self as usize]
    }
}

/// What the reports of a lint rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// What a warning says holds in every run.
    Proved,
    /// Names and the code around suggest that something else was meant.
    Likely,
    /// It says what could not be checked.
    Notice,
}

impl Basis {
    pub fn name(self) -> &'static str {
        ["proved", "likely", "notice"][self as usize]
    }
}

/// A kind of diagnostic.
#[derive(Debug)]
pub(crate) struct Lint {
    pub code: &'static str,
    pub basis: Basis,
    pub severity: Severity,
    /// Markdown. Its first line says what is reported. Its first Prolog example gets the
    /// diagnostic and its second does not; a test holds them to that.
    pub explanation: &'static str,
    /// Whether editors should fade the text, as code that can go.
    pub marks_unneeded: bool,
    pub(super) checks: &'static [Check],
}

/// What a lint is run on.
///
/// `Clause`, `ClauseWithGaps`, `Searched`, `Goal` and `Predicate` are *local*. Whether such a check finds something in a
/// predicate may depend only on that predicate, the heads of those that it names, the modes of those that it calls, and the directives
/// and PlDoc headers. One that reads more calls [`CheckedFile::look_further`] first, or an editor would miss what it finds later.
#[derive(Debug)]
pub(super) enum Check {
    /// Each clause or directive, even a broken one.
    Clause(fn(CheckedFile, ClauseId, &mut Vec<Diagnostic>)),
    /// The same, by a check that records where it is held back. It may not use the analysis, nor look further.
    ClauseWithGaps(for<'a> fn(CheckedFile<'a>, ClauseId, &mut Vec<Gap<'a>>, &mut Vec<Diagnostic>)),
    /// Each whole clause or directive of which the analysis has proved something.
    Proof(fn(CheckedFile, ClauseId, &mut Vec<Diagnostic>)),
    /// The clauses that are searched for likely slips: those of one predicate at a time, and then the directives.
    Searched(fn(CheckedFile, &Searched, &mut Vec<Diagnostic>)),
    /// Each goal there, in the clauses that are loaded as they are written.
    Goal(fn(&SearchedGoal, &mut Vec<Diagnostic>)),
    Predicate(fn(CheckedFile, PredId, &mut Vec<Diagnostic>)),
    File(fn(CheckedFile, &mut Vec<Diagnostic>)),
    /// All clauses of the file that are searched for likely slips.
    SearchedFile(fn(CheckedFile, &Searched, &mut Vec<Diagnostic>)),
    /// The file, by a check that records where it is held back.
    FileWithGaps(for<'a> fn(CheckedFile<'a>, &mut Vec<Gap<'a>>, &mut Vec<Diagnostic>)),
    /// A module whose uses can all be seen.
    Module(fn(CheckedFile, &Usage, &mut Vec<Diagnostic>)),
    /// The gaps of all other checks, in the order of the clauses. Their diagnostics are there already.
    Gaps(fn(CheckedFile, &[Gap], &mut Vec<Diagnostic>)),
    /// The comments of any file, even of one that is no program. It is given all lints.
    Comments(fn(CheckedFile, &[&'static Lint], &mut Vec<Diagnostic>)),
}

impl Lint {
    /// The lint with this code, or a message that says there is none.
    pub(super) fn among(lints: &[&'static Lint], code: &str) -> Result<&'static Lint, String> {
        lints.iter().copied().find(|lint| lint.code == code).ok_or_else(|| {
            let codes = || lints.iter().map(|lint| lint.code);
            match spelling::nearest(code, codes()) {
                Some(near) => format!("`{code}` is not a diagnostic code; did you mean `{near}`?"),
                None => format!(
                    "`{code}` is not a diagnostic code; the codes are {}",
                    codes().collect::<Vec<_>>().join(", ")
                ),
            }
        })
    }

    pub fn summary(&self) -> &'static str {
        self.explanation.lines().next().unwrap_or_default()
    }

    /// Markdown of the manual without its links, which lead nowhere outside it.
    pub fn unlinked(text: &str) -> String {
        let mut text = text.to_owned();
        while let Some(target) = text.find(".md#")
            && let Some((start, label_end)) =
                text[..target].rfind("](").and_then(|end| Some((text[..end].rfind('[')?, end)))
            && let Some(length) = text[target..].find(')')
        {
            text.replace_range(label_end..=target + length, "");
            text.remove(start);
        }
        text
    }

    /// Its section of the manual.
    pub fn page(&self) -> String {
        let (basis, severity) = (self.basis.name(), self.severity.name());
        format!("## {}\n\nDefault severity: {severity}. Kind: {basis}.\n\n{}", self.code, self.explanation)
    }

    pub(super) fn at(&'static self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            lint: self,
            severity: self.severity,
            span,
            message: message.into(),
            related: Vec::new(),
            fixes: Vec::new(),
            remedies: Vec::new(),
            cause: None,
            repeats: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub lint: &'static Lint,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
    pub remedies: Vec<Remedy>,
    /// What is missing, if that can show at many places of a file.
    pub cause: Option<Cause>,
    /// The later places with the same cause. They are shown as related information, and keep their own fixes.
    pub repeats: Vec<Diagnostic>,
}

/// A change to another file than the diagnostic's. Only an editor offers it.
#[derive(Clone, Debug)]
pub(crate) enum Remedy {
    Edit {
        title: String,
        file: FileId,
        edits: Vec<Edit>,
    },
    /// Set `entry` to these files.
    Entry(Vec<FileId>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Related {
    pub file: FileId,
    pub span: Span,
    pub message: String,
}

/// Whether a fix may be applied together with all others, without anyone looking at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Applicability {
    /// By `--fix`, and on saving.
    Always,
    /// By `--unsafe-fixes`. It changes what the program does, or drops something that the author may want.
    OnRequest,
    /// Only one at a time, in an editor. It is a decision, or the start of some work.
    Never,
}

/// A change to the diagnostic's file.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// Whether it keeps what the program does.
    pub is_safe: bool,
    pub bulk: Applicability,
}

impl Diagnostic {
    /// The diagnostic itself, and then its repeats.
    pub fn places(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(self).chain(&self.repeats)
    }

    pub(super) fn caused_by(self, cause: Cause) -> Diagnostic {
        Diagnostic { cause: Some(cause), ..self }
    }

    /// Offers to export a predicate from the module in `file`, unless that is a standard library.
    pub(super) fn export_remedy(mut self, program: &Program, file: FileId, indicator: &str) -> Diagnostic {
        let module = program.file(file);
        if let Some(edits) = imports::export(module, indicator).filter(|_| module.library.is_none()) {
            self.remedies.push(Remedy::Edit {
                title: format!("Export {indicator} from {}", module.name()),
                file,
                edits,
            });
        }
        self
    }

    pub(super) fn into_hint(self) -> Diagnostic {
        Diagnostic { severity: Severity::Hint, ..self }
    }

    pub(super) fn warning_if(self, is_strong: bool) -> Diagnostic {
        if is_strong { self } else { self.into_hint() }
    }

    pub(super) fn related(mut self, file: FileId, span: Span, message: impl Into<String>) -> Diagnostic {
        self.related.push(Related { file, span, message: message.into() });
        self
    }

    pub(super) fn safe_fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.fixes.push(Fix { title: title.into(), edits, is_safe: true, bulk: Applicability::Always });
        self
    }

    pub(super) fn unsafe_fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.fixes.push(Fix { title: title.into(), edits, is_safe: false, bulk: Applicability::OnRequest });
        self
    }

    /// Adds a fix that is only one of several things that may have been meant.
    pub(super) fn possible_fix(self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.unsafe_fix(title, edits).in_bulk(Applicability::Never)
    }

    /// Holds back the fix that was added last.
    pub(super) fn in_bulk(mut self, bulk: Applicability) -> Diagnostic {
        if let Some(fix) = self.fixes.last_mut() {
            fix.bulk = bulk;
        }
        self
    }
}
