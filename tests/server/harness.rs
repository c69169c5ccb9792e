//! Starts a server, and speaks plain HTTP to it, so that tests control every header.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::support::{Folder, short};

pub type Pairs<'a> = &'a [(&'a str, &'a str)];

pub const FORM: (&str, &str) = ("Content-Type", "application/x-www-form-urlencoded");

/// Deleting `:ann a :Trainee` is a tie between her two classes, and so is deleting `:bob a :Trainee`.
pub const TRAINEES: &str = "[ owl:intersectionOf (:Student :Employee) ] rdfs:subClassOf :Trainee .
    :Student owl:disjointWith :Course .
    :ann a :Student, :Employee . :bob a :Student, :Employee .";

pub struct Server {
    child: Child,
    pub client: Client,
    /// The line that tells where changes go.
    pub notice: String,
}

#[derive(Clone)]
pub struct Client {
    pub address: String,
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    head: String,
    pub body: String,
}

pub fn serve_command(folder: &Folder, arguments: &[&str]) -> Command {
    let mut command = folder.command(&[&["serve", "--bind", "127.0.0.1:0"], arguments].concat());
    command.env_remove("OWLREV_TOKEN").stdout(Stdio::piped());
    command
}

pub fn form(pairs: Pairs<'_>) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

impl Server {
    pub fn start(folder: &Folder, arguments: &[&str]) -> Self {
        Self::spawn(&mut serve_command(folder, arguments))
    }

    /// A server of these statements, in memory.
    pub fn with(statements: &str, flags: &[&str]) -> Self {
        Self::start(&Folder::with(statements), &[&["kb.ttl"], flags].concat())
    }

    pub fn spawn(command: &mut Command) -> Self {
        let mut child = command.spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        let (first, notice) = lines.next().zip(lines.next()).unwrap_or_else(|| panic!("it ended: {:?}", child.wait()));
        let address = first.split("http://").nth(1).unwrap().trim_end_matches('/').into();
        Self { child, client: Client { address }, notice }
    }

    /// Stops it as a service manager would, and gives its exit code.
    #[cfg(unix)]
    pub fn terminate(mut self) -> Option<i32> {
        assert!(Command::new("sh").args(["-c", &format!("kill {}", self.child.id())]).status().unwrap().success());
        self.child.wait().unwrap().code()
    }
}

/// Dropping it is `kill -9`.
impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl std::ops::Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Client {
    /// Sends a request, and leaves the response unread.
    pub fn begin(&self, method: &str, target: &str, headers: Pairs<'_>, body: &[u8]) -> io::Result<TcpStream> {
        let length = body.len().to_string();
        let usual = [("Host", self.address.as_str()), ("Connection", "close"), ("Content-Length", &length)];
        let all = usual.iter().filter(|usual| headers.iter().all(|own| own.0 != usual.0)).chain(headers);
        let lines: String = all.map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let mut stream = TcpStream::connect(&self.address)?;
        stream.set_read_timeout(Some(Duration::from_secs(120)))?;
        stream.write_all(&[format!("{method} {target} HTTP/1.1\r\n{lines}\r\n").as_bytes(), body].concat())?;
        Ok(stream)
    }

    pub fn try_send(&self, method: &str, target: &str, headers: Pairs<'_>, body: &[u8]) -> io::Result<Response> {
        let mut text = String::new();
        self.begin(method, target, headers, body)?.read_to_string(&mut text)?;
        let (head, body) = text.split_once("\r\n\r\n").ok_or(io::ErrorKind::UnexpectedEof)?;
        Ok(Response { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() })
    }

    pub fn send(&self, method: &str, target: &str, headers: Pairs<'_>, body: impl AsRef<[u8]>) -> Response {
        self.try_send(method, target, headers, body.as_ref()).unwrap()
    }

    pub fn get(&self, route: &str, parameters: Pairs<'_>) -> Response {
        self.send("GET", &format!("{route}?{}", form(parameters)), &[], "")
    }

    pub fn post(&self, route: &str, parameters: Pairs<'_>) -> Response {
        self.send("POST", route, &[FORM], form(parameters))
    }

    pub fn update(&self, text: &str) -> Response {
        self.post("/update", &[("update", text)])
    }

    #[track_caller]
    pub fn ask(&self, pattern: &str) -> bool {
        self.get("/query", &[("query", &format!("ASK {{ {pattern} }}"))]).is(200).json()["boolean"].as_bool().unwrap()
    }

    /// The values of the one variable of a query, shortened and sorted.
    #[track_caller]
    pub fn select(&self, query: &str) -> Vec<String> {
        let accept = ("Accept", "text/tab-separated-values");
        let response = self.send("POST", "/query", &[FORM, accept], form(&[("query", query)])).is(200);
        sorted(response.body.lines().skip(1))
    }

    /// Every stored quad, shortened and sorted.
    #[track_caller]
    pub fn quads(&self) -> Vec<String> {
        sorted(self.get("/export", &[("format", "nquads")]).is(200).body.lines().map(|it| it.trim_end_matches(" .")))
    }
}

fn sorted<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut lines: Vec<_> = lines.map(short).collect();
    lines.sort();
    lines
}

impl Response {
    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.body);
        self
    }

    /// Asserts the status and the fixed word of a failure or refusal.
    #[track_caller]
    pub fn fails(self, status: u16, reason: &str) -> Self {
        assert_eq!((self.status, self.json()["reason"].as_str()), (status, Some(reason)), "{}", self.body);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.body.contains(text), "no {text:?} in {}", self.body);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    pub fn media_type(&self) -> &str {
        self.header("content-type").unwrap().split(';').next().unwrap()
    }

    #[track_caller]
    pub fn plan(&self) -> String {
        self.json()["plan"].as_str().unwrap().into()
    }
}
