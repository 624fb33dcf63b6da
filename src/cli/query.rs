//! `hornlens query`: the answers of a goal, from the solver.

use std::io::Write;
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::files::{self, Loaded};
use super::{DialectOption, Status, machine, output, snippets};
use crate::ide::answers::{drawing, tree, why};
use crate::ide::unification::plain;
use crate::solve::{Budget, Found, Node, Outcome, Place, Question, Reply, Solver};

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 answers; 1 false, or an error; 2 stopped, or could not do the job.")]
pub(super) struct QueryOptions {
    /// The program
    file: PathBuf,
    /// The goal, as it would be typed after `?-`
    #[arg(allow_hyphen_values = true)]
    goal: String,
    /// How many answers to look for
    #[arg(long, default_value_t = 10, value_name = "N", value_parser = limit)]
    limit: usize,
    /// A line that is typed when the program reads; repeat it, or put in newlines, for more
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Vec<String>,
    /// Print the search tree too
    #[arg(long)]
    tree: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

fn limit(text: &str) -> Result<usize, &'static str> {
    text.parse::<u32>().ok().filter(|&limit| limit > 0).map(|limit| limit as usize).ok_or("expected a number from 1")
}

pub(super) fn run(options: &QueryOptions) -> anyhow::Result<Status> {
    anyhow::ensure!(!options.file.is_dir(), "{} is a folder; name the file to ask", options.file.display());
    let loaded = files::load(std::slice::from_ref(&options.file), options.dialect.get());
    let (&[file], Status::Fine) = (&loaded.files[..], loaded.status) else { return Ok(Status::Failed) };
    let program = loaded.snapshot.program();
    let (syntax, text) = (program.file(file).source.final_syntax(), options.goal.trim_start().trim_start_matches("?-"));
    let goal = match syntax.read_clause(text) {
        Ok(goal) => goal,
        Err(error) => {
            snippets::print_error("the goal", text, error.span, &error.message);
            return Ok(Status::Failed);
        }
    };
    let (limit, budget) = (options.limit, Budget::large());
    let input =
        String::from_iter(options.input.iter().flat_map(|text| [text.strip_suffix('\n').unwrap_or(text), "\n"]));
    let question =
        Question { limit, needs_values: options.json, input: &input, ..Question::new(&goal, syntax, budget) };
    let solver = Solver::new(program, file);
    let reply = solver.ask(&question);
    let tree = options.tree.then(|| tree::of(&solver, &question, &reply));
    let remarks = why::remarks(syntax, &reply, "Give each line of input with --input");
    let mut out = output();
    if options.json {
        serde_json::to_writer(&mut out, &as_json(&loaded, &reply, &remarks, tree))?;
        writeln!(out)?;
    } else {
        print(&mut out, &loaded, &reply.found, &remarks, tree.as_deref())?;
    }
    out.flush()?;
    Ok(match reply.found.outcome {
        Outcome::Answers => Status::Fine,
        Outcome::False | Outcome::Error { .. } => Status::Findings,
        Outcome::Stopped(_) => Status::Failed,
    })
}

fn where_is(loaded: &Loaded, place: Option<Place>) -> String {
    let shown =
        |place: Place| format!(" ({}:{})", loaded.name(place.file), machine::region(loaded, place.file, place.span)[0]);
    place.map(shown).unwrap_or_default()
}

fn sentence(loaded: &Loaded, remark: &why::Remark) -> String {
    format!("{}{}{}", if remark.is_item { "  " } else { "" }, plain(&remark.phrases), where_is(loaded, remark.place))
}

fn print(
    out: &mut impl Write,
    loaded: &Loaded,
    found: &Found,
    remarks: &[why::Remark],
    tree: Option<&[Node]>,
) -> std::io::Result<()> {
    if let Some(nodes) = tree {
        for (line, node) in drawing::lines(nodes).iter().zip(nodes) {
            let is_clause = node.kind != crate::solve::NodeKind::Goal;
            writeln!(out, "{}{}", line.text, where_is(loaded, node.place.filter(|_| is_clause)))?;
        }
        writeln!(out)?;
    }
    let screen = found.screen();
    write!(out, "{screen}{}", if screen.is_empty() || screen.ends_with('\n') { "" } else { "\n" })?;
    why::transcript(found, usize::MAX).iter().try_for_each(|line| writeln!(out, "{line}"))?;
    remarks.iter().try_for_each(|remark| writeln!(out, "{}", sentence(loaded, remark)))
}

fn as_json(loaded: &Loaded, reply: &Reply, remarks: &[why::Remark], tree: Option<Vec<Node>>) -> Value {
    let Found { outcome, answers, has_more, output, dialogue, caveats, .. } = &reply.found;
    let values = answers.iter().map(|answer| {
        answer.values.iter().map(|(name, value)| (name.to_string(), json!(value))).collect::<Map<_, _>>()
    });
    let mut object =
        json!({"outcome": outcome.name(), "answers": values.collect::<Value>(), "more": has_more, "output": output});
    if answers.iter().any(|answer| !answer.constraints.is_empty()) {
        object["constraints"] = answers.iter().map(|answer| json!(answer.constraints)).collect();
    }
    if let Some(dialogue) = dialogue {
        object["dialogue"] = json!(dialogue);
    }
    if !caveats.is_empty() {
        object["caveat"] = json!(Vec::from_iter(caveats.iter().map(|&own| why::caveat(own))).join("\n"));
    }
    if let Outcome::Error { term, .. } = outcome {
        object["error"] = json!(term);
    }
    if !remarks.is_empty() {
        object["reason"] = json!(remarks.iter().map(|remark| sentence(loaded, remark)).collect::<Vec<_>>().join("\n"));
    }
    let node = |node: Node| {
        let place = node.place.map(|place| machine::place(loaded, place.file, place.span));
        Value::Object(tree::node_fields(node).into_iter().chain(place.map(|place| ("place".into(), place))).collect())
    };
    if let Some(nodes) = tree {
        object["tree"] = nodes.into_iter().map(node).collect();
    }
    object
}
