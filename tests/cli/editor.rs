//! `tav lsp`, as editors use it.

use super::{Desk, Ran, optional};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

const VOTE: &str = "protocol Vote parameters N assume N >= 2 processes N
// Who is for it.
message Yes(bool)
process {
  input wish: bool
  var done = false
  for v in bool vote: upon wish == v { broadcast Yes(v) }
  finish: upon received(Yes(true)) >= 2 { done = true }
}
property Safe: none(wish) implies always none(done)
property Never: always none(done)
";

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    desk: Desk,
    uri: String,
}

impl Editor {
    fn open(name: &str, text: &str, others: &[(&str, &str)]) -> Editor {
        let desk = Desk::new(others);
        let mut server = desk.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let uri = format!("file://{}", desk.path(name).display()).replace(' ', "%20");
        let mut editor = Editor { replies: BufReader::new(server.stdout.take().unwrap()), server, desk, uri };
        assert_eq!(editor.ask("initialize", json!({"capabilities": {}})).unwrap()["serverInfo"]["name"], "tav");
        let document = json!({"uri": editor.uri, "languageId": "", "version": 1, "text": text});
        editor.tell("textDocument/didOpen", json!({"textDocument": document}));
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    fn edit(&mut self, version: i32, text: &str) {
        let document = json!({"uri": self.uri, "version": version});
        self.tell("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.into(), params));
        loop {
            if let Message::Response(response) = Message::read(&mut self.replies).unwrap().unwrap() {
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    fn ask_at(&mut self, what: &str, line: u32, character: u32) -> Value {
        let params = json!({"textDocument": {"uri": self.uri}, "position": {"line": line, "character": character}});
        self.ask(&format!("textDocument/{what}"), params).unwrap()
    }

    /// The next that are published, with their version.
    fn published(&mut self) -> (i64, Vec<Value>) {
        let Some(Message::Notification(it)) = Message::read(&mut self.replies).unwrap() else { panic!("no news") };
        (it.params["version"].as_i64().unwrap(), it.params["diagnostics"].as_array().unwrap().clone())
    }

    /// The diagnostics of a version, once nothing is being checked.
    fn settled(&mut self, wanted: i64) -> Vec<Value> {
        let is_final =
            |(version, all): &(i64, Vec<Value>)| *version == wanted && all.iter().all(|it| it["severity"] != 4);
        std::iter::repeat_with(|| self.published()).find(is_final).unwrap().1
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// The line, the columns, the severity and the first line of the message.
fn brief(diagnostics: &[Value]) -> Vec<String> {
    let one = |it: &Value| {
        let (start, end, words) = (&it["range"]["start"], &it["range"]["end"], it["message"].as_str().unwrap());
        format!(
            "{}:{}-{} {} {}",
            start["line"],
            start["character"],
            end["character"],
            it["severity"],
            words.lines().next().unwrap()
        )
    };
    diagnostics.iter().map(one).collect()
}

#[test]
fn verdicts_stand_on_their_lines_and_steps_lead_to_their_rules() {
    let mut editor = Editor::open("a model.tav", VOTE, &[]);
    let shown = editor.settled(1);
    let expected = ["9:9-13 3 Safe holds: for all N >= 2", "10:9-14 1 Never is violated: at N = 2, the smallest size"];
    assert_eq!(brief(&shown), expected);
    let steps = shown[1]["relatedInformation"].as_array().unwrap();
    assert_eq!(Vec::from_iter(steps.iter().map(|it| &it["location"]["range"]["start"]["line"])), [6, 7]);
    assert_eq!(steps[0]["message"], "1. p1, p2: vote(true), line 7, sends Yes(true)");
    let all = json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
    let hints =
        editor.ask("textDocument/inlayHint", json!({"textDocument": {"uri": editor.uri}, "range": all})).unwrap();
    assert_eq!([&hints[0]["label"], &hints[1]["label"]], ["holds", "violated"]);
}

#[test]
fn an_edit_shows_all_errors_and_only_a_save_verifies() {
    let mut editor = Editor::open("m.tav", VOTE, &[]);
    editor.edit(
        2,
        &VOTE.replace("wish == v", "/* 😀 */ wsh == v").replace("{ done = true }", "{ done = }").replace('\n', "\r\n"),
    );
    let expected =
        ["6:36-39 1 `wsh` is not declared (did you mean `wish`?)", "7:49-50 1 expected an expression, found `}`"];
    assert_eq!(brief(&editor.settled(2)), expected);
    editor.edit(3, &VOTE.replace(">= 2 {", "> N {"));
    assert_eq!(brief(&editor.settled(3)), [""; 0]);
    editor.tell("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    assert_eq!(Vec::from_iter(editor.settled(3).iter().map(|it| &it["severity"]))[..2], [3, 3]);
}

#[test]
fn an_edit_cancels_the_run() {
    // This takes minutes, and keeps every thread busy unless it is stopped.
    let text = std::fs::read_to_string(super::repository("automata/rounds/tetrabft.tav")).unwrap();
    let slow = (0..64).map(|it| format!("property P{it} for 12 rounds: always forall v, w in Value: some(decided == v) and some(decided == w) implies v == w\n"));
    let mut editor = Editor::open("m.tav", &(text + &slow.collect::<String>()), &[]);
    assert!(brief(&editor.published().1).iter().any(|it| it.ends_with("P0 is being checked")));
    editor.edit(2, VOTE);
    assert_eq!(brief(&editor.settled(2)), [""; 0]);
    editor.tell("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    let later = std::iter::repeat_with(|| editor.published()).inspect(|(version, _)| assert_eq!(*version, 2));
    assert!(later.take(3).last().unwrap().1.iter().all(|it| it["severity"] != 4));
}

#[test]
fn names_are_found_in_a_text_with_errors() {
    let mut editor = Editor::open("m.tav", &VOTE.replace("var done = false", "var done = "), &[]);
    let start = |found: Value| (found["range"]["start"]["line"].clone(), found["range"]["start"]["character"].clone());
    assert_eq!(start(editor.ask_at("definition", 7, 25)), (json!(2), json!(8)));
    assert_eq!(start(editor.ask_at("definition", 6, 53)), (json!(6), json!(6)));
    assert_eq!(editor.ask_at("hover", 7, 25)["contents"]["value"], "    // Who is for it.\n    message Yes(bool)\n");
    assert!(editor.ask_at("hover", 7, 16)["contents"]["value"].as_str().unwrap().contains("how many such messages"));
    assert_eq!(editor.ask_at("hover", 999, 999), Value::Null);
    let column = |all: Value, key: &str| {
        Vec::from_iter(all.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap().to_owned()))
    };
    let outline = column(editor.ask_at("documentSymbol", 0, 0), "name");
    assert_eq!(outline, ["N", "Yes", "wish", "done", "vote", "finish", "Safe", "Never"]);
    let mut offers =
        |line, word: &str| column(editor.ask_at("completion", line, 30), "label").contains(&word.to_owned());
    assert_eq!([offers(6, "v"), offers(7, "v"), offers(7, "done"), offers(7, "senders")], [true, false, true, true]);
}

#[test]
fn automata_and_specifications_get_verdicts_too() {
    let mut editor = Editor::open("m.ta", &super::vote("", "Early: [](Done == 0);"), &[]);
    let shown = editor.settled(1);
    assert!(brief(&shown)[0].starts_with("6:9-14 1 Early is violated"), "{shown:?}");
    assert_eq!(shown[0]["relatedInformation"][0]["location"]["range"]["start"]["line"], 5);
    assert_eq!(editor.ask_at("definition", 6, 20)["range"]["start"], json!({"line": 3, "character": 27}));

    let read = |extension| {
        std::fs::read_to_string(super::repository(&format!("automata/broken/MajorityQuorums.{extension}"))).unwrap()
    };
    let mut editor = Editor::open("MajorityQuorums.tla", &read("tla"), &[("MajorityQuorums.cfg", &read("cfg"))]);
    let shown = editor.settled(1);
    let line = |at: &Value| {
        read("tla").lines().nth(at["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap().to_owned()
    };
    assert!(line(&shown[0]).starts_with("OneValue") && brief(&shown)[0].contains("OneValue is violated"), "{shown:?}");
    assert!(!shown[0]["relatedInformation"].as_array().unwrap().is_empty());
    editor.desk.write("MajorityQuorums.cfg", "NONSENSE");
    editor.tell("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    assert!(brief(&editor.settled(1))[0].contains("MajorityQuorums.cfg:1:1"));
}

#[test]
fn bad_requests_are_refused_and_the_status_says_how_it_ended() {
    let mut editor = Editor::open("m.tav", "", &[]);
    assert_eq!(brief(&editor.settled(1)), ["0:0-0 1 the file is empty"]);
    editor.tell("textDocument/didChange", json!(7));
    assert_eq!(editor.ask("textDocument/hover", json!({})), Err(-32602));
    assert_eq!(editor.ask("textDocument/rename", json!({})), Err(-32601));
    assert_eq!(editor.ask("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.ask("textDocument/hover", json!({})), Err(-32600));
    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
    editor.desk.run("lsp", 1);
}

/// After the set-up of the manual. It prints what Neovim shows on opening, after an edit and after a save.
const SESSION: &str = r#"
local function shown(is_ready)
  local lines
  vim.wait(120000, function()
    lines = vim.tbl_map(function(it) return it.lnum .. " " .. vim.split(it.message, "\n")[1] end, vim.diagnostic.get(0))
    table.sort(lines)
    lines = table.concat(lines, "; ")
    return lines:find(is_ready) and not lines:find("being checked")
  end)
  io.stdout:write(lines, "\n")
end
vim.cmd.edit("m.tav")
shown("violated")
vim.cmd("8s/>= 2/> M/")
shown("declared")
vim.cmd("8s/> M/> N/")
vim.cmd.write()
shown("Never holds")
vim.api.nvim_win_set_cursor(0, { 8, 25 })
vim.lsp.buf.definition()
vim.wait(120000, function() return vim.fn.line(".") ~= 8 end)
io.stdout:write(vim.fn.getline("."), "\n")
"#;

#[test]
fn neovim_works_with_the_set_up_of_the_manual() {
    let Some(nvim) = optional(&["nvim"]) else { return };
    if !Command::new(&nvim)
        .args(["--clean", "--headless", "+if has('nvim-0.11') | q | else | cq | endif"])
        .status()
        .unwrap()
        .success()
    {
        return super::common::skip("nvim is older than 0.11");
    }
    let set_up = include_str!("../../docs/editor.md").split("```lua").nth(1).unwrap().split("```").next().unwrap();
    let set_up = set_up.replace("{ \"tav\", \"lsp\" }", &format!("{{ {:?}, \"lsp\" }}", env!("CARGO_BIN_EXE_tav")));
    let desk = Desk::new(&[("m.tav", VOTE), ("session.lua", &(set_up + SESSION))]);
    let mut command = Command::new(nvim);
    command
        .args(["--clean", "--headless", "-l", "session.lua"])
        .current_dir(desk.path("."))
        .env("XDG_STATE_HOME", desk.path("state"));
    let ran = Ran::of(&mut command);
    let lines = Vec::from_iter(ran.out.lines());
    assert_eq!(lines[0], "10 Never is violated: at N = 2, the smallest size; 9 Safe holds: for all N >= 2", "{ran:?}");
    assert!(
        lines[1].starts_with("7 `M` is not declared") && lines[2].contains("10 Never holds: for all N >= 2"),
        "{ran:?}"
    );
    assert_eq!(lines[3], "message Yes(bool)");
}
