//! `cvet lsp`, driven as an editor drives it.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{DIVIDES, Project};

struct Editor<'a> {
    project: &'a Project,
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl<'a> Editor<'a> {
    fn start(project: &'a Project, arguments: &str) -> Self {
        let mut command = project.command(&format!("lsp {arguments}"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor =
            Self { project, answers: BufReader::new(server.stdout.take().unwrap()), server };
        editor.ask("initialize", json!({ "capabilities": {} }));
        editor.send(Notification::new("initialized".into(), json!({})));
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        let input = self.server.stdin.as_mut().unwrap();
        message.into().write(input).unwrap();
        input.flush().unwrap();
    }

    fn receive(&mut self) -> Value {
        serde_json::to_value(Message::read(&mut self.answers).unwrap().expect("the server left"))
            .unwrap()
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), parameters));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()
    }

    fn uri(&self, file: &str) -> String {
        cvet_reports::file_uri(&self.project.path(file))
    }

    /// Sends `didOpen`, `didChange`, `didSave` or `didClose`.
    fn tell(&mut self, event: &str, file: &str, text: &str) {
        let document = json!({ "uri": self.uri(file), "version": 1, "text": text });
        let parameters = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(Notification::new(format!("textDocument/{event}"), parameters));
    }

    fn diagnostics(&mut self, file: &str) -> Vec<Value> {
        let uri = self.uri(file);
        let message = std::iter::repeat_with(|| self.receive())
            .find(|it| it["params"]["uri"] == *uri)
            .unwrap();
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn codes(&mut self, file: &str) -> Vec<Value> {
        self.diagnostics(file).iter().map(|diagnostic| diagnostic["code"].clone()).collect()
    }

    fn finish(mut self) {
        self.ask("shutdown", Value::Null);
        self.send(Notification::new("exit".into(), Value::Null));
        assert!(self.server.wait().unwrap().success());
    }
}

#[test]
fn diagnostics_follow_the_unsaved_text() {
    let project = Project::new(&[("my file.c", "int clean;\n")]);
    let mut editor = Editor::start(&project, "");
    editor.tell("didOpen", "my file.c", "int f(int *p) {\nif (p) return 0;\n/*😀*/return\t*p; }");
    let found = editor.diagnostics("my file.c");
    assert_eq!(found[0]["code"], "core.NullDereference");
    assert_eq!(found[0]["range"]["start"], json!({ "line": 2, "character": 13 }));
    assert_eq!(found[0]["relatedInformation"][0]["location"]["range"]["start"]["line"], 1);

    editor.tell("didChange", "my file.c", "int broken( {");
    assert_eq!(editor.diagnostics("my file.c")[0]["severity"], 1);
    editor.tell("didChange", "my file.c", DIVIDES);
    assert_eq!(editor.codes("my file.c"), ["core.DivideZero"]);
    editor.tell("didClose", "my file.c", "");
    assert!(editor.diagnostics("my file.c").is_empty());
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32601);
    editor.finish();
}

#[test]
fn compile_commands_and_unsaved_headers_count() {
    let source = "#include <parts.h>\nint share(int n) { return n / (PARTS - SPARE); }\n";
    let project = Project::new(&[("src/a.c", source), ("inc/parts.h", "#define PARTS 2\n")]);
    let commands = |spare| {
        let command = format!("cc -Iinc -DSPARE={spare} -c src/a.c");
        json!([{ "directory": project.path(""), "file": "src/a.c", "command": command }])
    };
    project.write("build/compile_commands.json", commands(1).to_string());
    let mut editor = Editor::start(&project, "");
    editor.tell("didOpen", "src/a.c", source);
    assert!(editor.diagnostics("src/a.c").is_empty());
    editor.tell("didOpen", "inc/parts.h", "#define PARTS 1\n");
    assert_eq!(editor.codes("src/a.c"), ["core.DivideZero"]);
    project.write("build/compile_commands.json", commands(0).to_string());
    editor.tell("didSave", "src/a.c", source);
    assert!(editor.diagnostics("src/a.c").is_empty());
    editor.finish();
}

#[test]
fn actions_fit_the_latest_text() {
    let project = Project::new(&[]);
    let mut editor = Editor::start(&project, "--enable modernize-use-nullptr");
    editor.tell("didOpen", "new.cpp", "int *p = 0;\n");
    editor.tell("didChange", "new.cpp", "\nint *pointer = 0;\n");
    let (uri, at) =
        (editor.uri("new.cpp"), |character| json!({ "line": 1, "character": character }));
    let request =
        json!({ "textDocument": { "uri": uri }, "range": { "start": at(0), "end": at(0) } });
    let actions = editor.ask("textDocument/codeAction", request)["result"].take();
    let edit = json!({ "newText": "nullptr", "range": { "start": at(15), "end": at(16) } });
    assert_eq!(actions[0]["edit"]["changes"][&uri], json!([edit]));
    assert_eq!(actions[1]["title"], "Suppress modernize-use-nullptr on this line");
    editor.finish();
}
