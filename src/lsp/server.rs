//! Takes the editor's messages in turn, and keeps the documents that are open.

use super::checking::{Check, Means, send};
use super::document::Document;
use super::navigation;
use crate::check::{Options, Status};
use crate::source::Error;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    CompletionOptions, CompletionResponse, DocumentSymbolResponse, GotoDefinitionResponse, OneOf, ServerCapabilities,
    TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::json;
use std::collections::HashMap;
use std::sync::Arc;

struct Server {
    means: Arc<Means>,
    /// By its address, the latest check of each open document.
    checks: HashMap<String, Arc<Check>>,
    is_shut_down: bool,
}

fn receive() -> Result<Option<Message>, Error> {
    let message = Message::read(&mut std::io::stdin().lock());
    message.map_err(|cause| Error::new(format!("cannot read the editor's message: {cause}")))
}

fn refuse(request: Request, code: ErrorCode, cause: &str) {
    send(Response::new_err(request.id, code as i32, cause.into()));
}

/// Serves until the editor says to exit, or goes. It needs a deep stack.
pub fn serve(options: Options, threads: rayon::ThreadPool) -> Result<Status, Error> {
    let first = loop {
        match receive()? {
            Some(Message::Request(request)) if request.method == asked::Initialize::METHOD => break request,
            Some(Message::Request(request)) => {
                refuse(request, ErrorCode::ServerNotInitialized, "initialize comes first")
            }
            Some(Message::Notification(it)) if it.method == told::Exit::METHOD => return Ok(Status::Failed),
            Some(_) => {}
            None => return Ok(Status::Failed),
        }
    };
    let refreshes_hints =
        first.params.pointer("/capabilities/workspace/inlayHint/refreshSupport") == Some(&json!(true));
    let about = json!({"name": "tav", "version": env!("CARGO_PKG_VERSION")});
    send(Response::new_ok(first.id, json!({"capabilities": capabilities(), "serverInfo": about})));
    let means = Arc::new(Means { options, threads, refreshes_hints });
    let mut server = Server { means, checks: HashMap::new(), is_shut_down: false };
    while let Some(message) = receive()? {
        match message {
            Message::Request(request) => server.answer(request),
            Message::Notification(it) if it.method == told::Exit::METHOD => break,
            // The protocol has no way to answer a notification that makes no sense.
            Message::Notification(notification) => _ = server.take(notification),
            Message::Response(_) => {}
        }
    }
    server.checks.values().for_each(|check| check.cancel());
    Ok(if server.is_shut_down { Status::Passed } else { Status::Failed })
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions::default()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

fn respond<R: asked::Request>(request: Request, answer: impl FnOnce(R::Params) -> R::Result) {
    match serde_json::from_value(request.params.clone()) {
        Ok(params) => send(Response::new_ok(request.id, answer(params))),
        Err(cause) => refuse(request, ErrorCode::InvalidParams, &cause.to_string()),
    }
}

fn params<N: told::Notification>(notification: Notification) -> Option<N::Params> {
    serde_json::from_value(notification.params).ok()
}

impl Server {
    fn check(&self, uri: &Uri) -> Option<&Check> {
        self.checks.get(uri.as_str()).map(Arc::as_ref)
    }

    fn answer(&mut self, request: Request) {
        let place = |at: TextDocumentPositionParams| Some((&*self.check(&at.text_document.uri)?.document, at.position));
        match request.method.as_str() {
            _ if self.is_shut_down => refuse(request, ErrorCode::InvalidRequest, "the server has been shut down"),
            asked::Shutdown::METHOD => {
                self.checks.drain().for_each(|(_, check)| check.cancel());
                self.is_shut_down = true;
                send(Response::new_ok(request.id, ()));
            }
            asked::HoverRequest::METHOD => respond::<asked::HoverRequest>(request, |it| {
                place(it.text_document_position_params).and_then(|(document, at)| navigation::hover(document, at))
            }),
            asked::GotoDefinition::METHOD => respond::<asked::GotoDefinition>(request, |it| {
                let (document, at) = place(it.text_document_position_params)?;
                navigation::definition(document, at).map(GotoDefinitionResponse::Scalar)
            }),
            asked::Completion::METHOD => respond::<asked::Completion>(request, |it| {
                let (document, at) = place(it.text_document_position)?;
                Some(CompletionResponse::Array(navigation::completions(document, at)))
            }),
            asked::DocumentSymbolRequest::METHOD => respond::<asked::DocumentSymbolRequest>(request, |it| {
                Some(DocumentSymbolResponse::Nested(navigation::outline(&self.check(&it.text_document.uri)?.document)))
            }),
            asked::InlayHintRequest::METHOD => respond::<asked::InlayHintRequest>(request, |it| {
                let (hints, lines) =
                    (self.check(&it.text_document.uri)?.hints(), it.range.start.line..=it.range.end.line);
                Some(hints.iter().filter(|hint| lines.contains(&hint.position.line)).cloned().collect())
            }),
            _ => refuse(request, ErrorCode::MethodNotFound, "the server does not do this"),
        }
    }

    fn take(&mut self, notification: Notification) -> Option<()> {
        let (document, is_saved) = match notification.method.as_str() {
            told::DidOpenTextDocument::METHOD => {
                let it = params::<told::DidOpenTextDocument>(notification)?.text_document;
                (Arc::new(Document::new(it.uri, &it.language_id, it.version, &it.text)), true)
            }
            told::DidChangeTextDocument::METHOD => {
                let it = params::<told::DidChangeTextDocument>(notification)?;
                let (before, text) = (&self.check(&it.text_document.uri)?.document, &it.content_changes.last()?.text);
                (Arc::new(before.edited(it.text_document.version, text)), false)
            }
            told::DidSaveTextDocument::METHOD => (
                self.check(&params::<told::DidSaveTextDocument>(notification)?.text_document.uri)?.document.clone(),
                true,
            ),
            told::DidCloseTextDocument::METHOD => {
                let uri = params::<told::DidCloseTextDocument>(notification)?.text_document.uri;
                return self.checks.remove(uri.as_str()).map(|check| check.close());
            }
            _ => return None,
        };
        let address = document.uri.as_str().to_owned();
        self.checks.remove(&address).inspect(|check| check.cancel());
        self.checks.insert(address, Check::start(document, self.means.clone(), is_saved));
        Some(())
    }
}
