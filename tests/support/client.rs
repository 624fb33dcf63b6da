//! A blocking LSP client for the real binary. Positions are in UTF-16 unless a test asks otherwise.

use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    inbox: Receiver<Value>,
    skipped: VecDeque<Value>,
    last_id: u64,
    /// The server's capabilities.
    pub capabilities: Value,
    /// What `workspace/configuration` is answered with, by scope.
    pub settings: Vec<(Value, Value)>,
}

/// What a current editor supports.
pub fn capabilities() -> Value {
    json!({
        "workspace": {"workspaceEdit": {"documentChanges": true, "resourceOperations": ["create"]}},
        "window": {"workDoneProgress": true},
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "completion": {"completionItem": {"snippetSupport": true, "documentationFormat": ["markdown"]}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "publishDiagnostics": {"relatedInformation": true, "versionSupport": true},
            "codeAction": {"disabledSupport": true, "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        },
    })
}

fn read_message(stream: &mut impl BufRead) -> Option<Value> {
    let mut length = 0;
    for line in stream.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length = line.strip_prefix("Content-Length: ").map_or(length, |number| number.parse().unwrap());
    }
    let mut body = Vec::new();
    stream.take(length).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Client {
    /// The command that starts the server as on a machine without SWI-Prolog.
    pub fn command() -> Command {
        let mut command = Command::new(super::BINARY);
        command.env("SWI_HOME_DIR", "/no-swipl");
        command
    }

    /// Starts a server, and sends it nothing.
    pub fn spawn(command: &mut Command) -> Client {
        Client::spawn_logging(command, Stdio::null())
    }

    pub fn spawn_logging(command: &mut Command, log: Stdio) -> Client {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let (mut stdout, (sender, inbox)) = (BufReader::new(process.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|message| sender.send(message))
        });
        Client { process, inbox, skipped: VecDeque::new(), last_id: 0, capabilities: Value::Null, settings: Vec::new() }
    }

    /// Starts and initializes a server. With a `root`, waits until that folder is indexed.
    pub fn start(root: Option<&Path>) -> Client {
        Client::spawn(&mut Client::command()).in_folder(root)
    }

    pub fn in_folder(self, root: Option<&Path>) -> Client {
        let uri = root.map(|root| url::Url::from_file_path(root).unwrap().to_string());
        let mut client = self.initialize(json!({"rootUri": uri, "capabilities": capabilities()}));
        if root.is_some() {
            client.wait(|message| message["method"] == "$/progress" && message["params"]["value"]["kind"] == "end");
        }
        client
    }

    pub fn initialize(mut self, params: Value) -> Client {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request without waiting for its answer, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send_body(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).to_string());
        self.last_id
    }

    /// The whole response to a request.
    pub fn response(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message.get("method").is_none())
    }

    /// The result of a request that must succeed.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// The first message that `wanted` picks. The server's other requests than for settings get a null answer.
    pub fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.skipped.iter().position(&wanted) {
            return self.skipped.remove(at).unwrap();
        }
        loop {
            let message = self.inbox.recv_timeout(PATIENCE).expect("the server sends the awaited message");
            if let (Some(id), Some(_)) = (message.get("id"), message.get("method")) {
                let of =
                    |item: &Value| json!(self.settings.iter().find(|own| own.0 == item["scopeUri"]).map(|own| &own.1));
                let result = message["params"]["items"].as_array().map(|items| Value::from_iter(items.iter().map(of)));
                self.send_body(&json!({"jsonrpc": "2.0", "id": id, "result": result}).to_string());
            }
            if wanted(&message) {
                return message;
            }
            self.skipped.push_back(message);
        }
    }

    /// The messages for the user that have come so far.
    pub fn warnings(&mut self) -> Vec<String> {
        // A message may be written just after the answer that it belongs to.
        self.request("workspace/symbol", json!({"query": "?"}));
        let shown = self.skipped.iter().filter(|message| message["method"] == "window/showMessage");
        shown.map(|message| message["params"]["message"].as_str().unwrap().to_owned()).collect()
    }

    /// Drops the messages that nobody has waited for.
    pub fn forget(&mut self) {
        self.skipped.clear();
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "prolog", "version": 1, "text": text}}),
        );
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    /// Replaces `range`, or the whole text if it is null.
    pub fn change(&mut self, uri: &str, version: i64, range: Value, text: &str) {
        let change = json!({"range": range, "text": text});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}),
        );
    }

    /// The next diagnostics for this version of a document.
    pub fn diagnostics(&mut self, uri: &str, version: i64) -> Vec<Value> {
        let is_wanted = |params: &Value| params["uri"] == uri && params["version"] == version;
        let mut message = self
            .wait(|message| message["method"] == "textDocument/publishDiagnostics" && is_wanted(&message["params"]));
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }

    /// A `textDocument/…` request at a position.
    pub fn at(&mut self, method: &str, uri: &str, position: Value) -> Value {
        self.request(&format!("textDocument/{method}"), json!({"textDocument": {"uri": uri}, "position": position}))
    }

    /// The result of one of the server's commands, or the message with which it is refused.
    pub fn execute(&mut self, command: &str, argument: Value) -> Result<Value, String> {
        let id = self.ask("workspace/executeCommand", json!({"command": command, "arguments": [argument]}));
        let mut response = self.response(id);
        response["error"]["message"].as_str().map(String::from).map_or_else(|| Ok(response["result"].take()), Err)
    }

    pub fn actions(&mut self, uri: &str, range: Value) -> Vec<Value> {
        let params = json!({"textDocument": {"uri": uri}, "range": range, "context": {"diagnostics": []}});
        serde_json::from_value(self.request("textDocument/codeAction", params)).unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The position of a byte offset, in a text whose lines end with LF or CRLF.
pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    json!({"line": text[..line].matches('\n').count(), "character": text[line..offset].encode_utf16().count()})
}

/// The position at which `needle` first occurs.
pub fn position_of(text: &str, needle: &str) -> Value {
    position(text, text.find(needle).unwrap_or_else(|| panic!("no {needle} in the text")))
}

pub fn range(text: &str, bytes: std::ops::Range<usize>) -> Value {
    json!({"start": position(text, bytes.start), "end": position(text, bytes.end)})
}

pub fn range_of(text: &str, needle: &str) -> Value {
    let start = text.find(needle).unwrap_or_else(|| panic!("no {needle} in the text"));
    range(text, start..start + needle.len())
}

/// The byte offset of a position, which must be in the text.
pub fn offset(text: &str, position: &Value) -> usize {
    let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    assert!(text[..start].matches('\n').count() == line, "{position} is past the last line");
    let mut units = 0;
    let line = text[start..].split(['\n', '\r']).next().unwrap_or_default();
    let bytes: usize = line
        .chars()
        .take_while(|c| (units < character).then(|| units += c.len_utf16()).is_some())
        .map(char::len_utf8)
        .sum();
    assert!(units == character, "{position} is not a place in {line:?}");
    start + bytes
}

/// `text` after a list of LSP text edits.
pub fn apply(text: &str, edits: &Value) -> String {
    let span = |edit: &Value| ["start", "end"].map(|end| offset(text, &edit["range"][end]));
    let mut edits: Vec<([usize; 2], &str)> =
        edits.as_array().unwrap().iter().map(|edit| (span(edit), edit["newText"].as_str().unwrap())).collect();
    edits.sort_by_key(|(span, _)| *span);
    let (mut out, mut done) = (String::new(), 0);
    for ([start, end], new) in edits {
        out += &text[done..start];
        out += new;
        done = end;
    }
    out + &text[done..]
}

/// The edits of a workspace edit for one document; none if it does not touch it.
pub fn edits_for(edit: &Value, uri: &str) -> Value {
    let changes = edit["documentChanges"].as_array().into_iter().flatten();
    let found = changes.filter(|change| change["textDocument"]["uri"] == uri).map(|change| &change["edits"]).next();
    found.or(edit["changes"].get(uri)).cloned().unwrap_or(json!([]))
}

/// The text that each file on the disk, or each new one, has after a workspace edit.
pub fn edited_files(edit: &Value) -> BTreeMap<PathBuf, String> {
    let edited = |change: &Value| {
        let path = url::Url::parse(change["textDocument"]["uri"].as_str()?).unwrap().to_file_path().unwrap();
        let old = if path.exists() { std::fs::read_to_string(&path).unwrap() } else { String::new() };
        Some((path, apply(&old, &change["edits"])))
    };
    edit["documentChanges"].as_array().unwrap().iter().filter_map(edited).collect()
}
