//! Drives a tower-lsp service. This stands in for `tower_lsp::Server`, which runs handlers out of
//! order, stops reading while four are busy, and ends at a bad frame or a panic.

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::{Client, LanguageServer, LspService};
use tower_service::Service;

use super::abilities;
use super::frames::{self, FrameError};

/// How long running requests may take to finish once the input has ended. A client that closes its end after its last
/// request still gets the replies, and a slow request does not keep the process alive.
const GRACE: Duration = Duration::from_secs(2);

/// How often the client's process is checked. It only decides how long the server outlives an editor that has crashed.
const CLIENT_CHECK_INTERVAL: Duration = Duration::from_secs(1);

enum Event {
    Message(Result<Value, FrameError>),
    ClientGone,
}

pub(super) fn error(code: ErrorCode, message: impl Into<String>) -> Error {
    Error { code, message: message.into().into(), data: None }
}

fn send(message: &impl serde::Serialize) {
    if let Err(error) = frames::write(message) {
        tracing::warn!("the client is gone: {error}");
        std::process::exit(1);
    }
}

fn refuse(fault: &FrameError) {
    send(&Response::from_error(Id::Null, error(ErrorCode::ParseError, fault.to_string())));
    // Only a document's text can be that large. An editor does not show a reply without an id, so the user gets a
    // message too.
    if let FrameError::TooLarge(_) = fault {
        let message = format!("Hornlens: a text was not read: {fault}. Once the file is smaller, close and reopen it.");
        send(
            &Request::build("window/showMessage")
                .params(json!({"type": MessageType::WARNING, "message": message}))
                .finish(),
        );
    }
}

/// Sends [`Event::ClientGone`] when the client's process has ended or is a zombie. A process that cannot be seen in
/// `/proc` at the start, as from inside a container, is not watched.
fn watch_client(process: u64, events: mpsc::UnboundedSender<Event>) {
    let status = format!("/proc/{process}/stat");
    let is_running = move || std::fs::read_to_string(&status).is_ok_and(|status| !status.contains(") Z "));
    if is_running() {
        std::thread::spawn(move || {
            while is_running() {
                std::thread::sleep(CLIENT_CHECK_INTERVAL);
            }
            _ = events.send(Event::ClientGone);
        });
    }
}

pub(super) async fn run<S: LanguageServer>(server: impl FnOnce(Client) -> S) -> ExitCode {
    let (mut service, socket) = LspService::new(server);
    let (mut outgoing, mut replies) = socket.split();
    tokio::spawn(async move {
        while let Some(request) = outgoing.next().await {
            // The protocol allows no null in the place of parameters.
            match request.id().filter(|_| request.params().is_some_and(Value::is_null)) {
                Some(id) => send(&Request::build(request.method().to_owned()).id(id.clone()).finish()),
                None => send(&request),
            }
        }
    });
    let (events, mut inbox) = mpsc::unbounded_channel();
    let reader = events.clone();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(message) = frames::read(&mut input) {
            if reader.send(Event::Message(message)).is_err() {
                break;
            }
        }
        _ = reader.send(Event::ClientGone);
    });
    let (mut running, mut is_shut_down) = (JoinSet::new(), false);
    while let Some(Event::Message(message)) = inbox.recv().await {
        while running.try_join_next().is_some() {}
        let mut message = match message {
            Ok(message) => message,
            Err(fault) => {
                refuse(&fault);
                continue;
            }
        };
        let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
        if message.get("method").is_none() && (message.get("result").is_some() || message.get("error").is_some()) {
            // This is a reply to a request of the server's. Each of those is awaited in a task of its own, which no
            // cancellation drops, so the receiver is still there.
            match serde_json::from_value::<Response>(message) {
                Ok(reply) => _ = replies.send(reply).await,
                Err(error) => tracing::warn!("ignoring a malformed reply: {error}"),
            }
            continue;
        }
        let takes_none = matches!(message.get("method").and_then(Value::as_str), Some("shutdown" | "exit"));
        if let Some(fields) =
            message.as_object_mut().filter(|fields| takes_none || fields.get("params").is_some_and(Value::is_null))
        {
            fields.remove("params");
        }
        if message["method"] == "initialize"
            && let Some(params) = message.get_mut("params")
        {
            abilities::wrap_capabilities(params);
        }
        let request = match serde_json::from_value::<Request>(message) {
            Ok(request) => request,
            Err(reason) => {
                send(&Response::from_error(
                    id.unwrap_or(Id::Null),
                    error(ErrorCode::InvalidRequest, format!("this is not a JSON-RPC request: {reason}")),
                ));
                continue;
            }
        };
        let method = request.method().to_owned();
        match method.as_str() {
            "exit" => break,
            // The service would take a request whose method starts with `$/` for a notification, and never answer.
            name if let Some(id) = id.clone().filter(|_| name.starts_with("$/")) => {
                send(&Response::from_error(id, Error::method_not_found()));
                continue;
            }
            "initialize" => {
                if let Some(process) = request.params().and_then(|params| params.get("processId")?.as_u64()) {
                    watch_client(process, events.clone());
                }
            }
            _ => {}
        }
        let changes_state = matches!(method.as_str(), "initialize" | "shutdown");
        let mut reply =
            Box::pin(AssertUnwindSafe(service.call(request)).catch_unwind().map(move |outcome| match outcome {
                Ok(response) => response.ok().flatten(),
                Err(_) => id.map(|id| {
                    Response::from_error(
                        id,
                        error(ErrorCode::InternalError, "Hornlens failed on this request; its log has the details"),
                    )
                }),
            }));
        // Polling at once runs each handler up to its first `.await` in the order of arrival.
        let ready =
            if changes_state { std::task::Poll::Ready(reply.as_mut().await) } else { futures::poll!(reply.as_mut()) };
        match ready {
            std::task::Poll::Ready(response) => {
                is_shut_down |= method == "shutdown" && response.as_ref().is_some_and(Response::is_ok);
                if let Some(response) = &response {
                    send(response);
                }
            }
            std::task::Poll::Pending => {
                running.spawn(async move {
                    if let Some(response) = reply.await {
                        send(&response);
                    }
                });
            }
        }
    }
    _ = tokio::time::timeout(GRACE, running.join_all()).await;
    ExitCode::from(u8::from(!is_shut_down))
}
