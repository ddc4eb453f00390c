//! `cvet server`.

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;

use anyhow::Context;
use cvet_reports::{Database, Role, Server, ServerOptions, Token};

use super::connection::DEFAULT_PORT;
use crate::cli::output::checker_docs;
use crate::cli::{Status, print, say};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The port; 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = DEFAULT_PORT)]
    port: u16,
    /// The SQLite database, which is created if needed
    #[arg(long, value_name = "FILE", default_value = "cvet.db", global = true)]
    db: PathBuf,
    /// The address to listen on; any but loopback requires access tokens
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1", value_parser = address)]
    host: IpAddr,
    /// A host name under which clients reach the server; requires access tokens
    #[arg(long, value_name = "NAME", value_parser = host_name)]
    allow_host: Vec<String>,
    /// The largest upload, in MiB
    #[arg(long, value_name = "MIB", default_value_t = 256)]
    max_upload: usize,
    #[command(subcommand)]
    task: Option<Task>,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Manage access tokens; once there is one, the server requires them
    #[command(subcommand)]
    Token(TokenTask),
}

#[derive(clap::Subcommand)]
enum TokenTask {
    /// Make a token and print its secret, which is not shown again
    Add {
        /// Whose token it is; comments are signed with this name
        name: String,
        /// read, or write to also store, review and comment
        #[arg(long)]
        role: Role,
    },
    /// List the tokens
    List,
    /// End a token's access at once
    Revoke {
        /// The token's name
        name: String,
    },
}

fn address(text: &str) -> Result<IpAddr, std::net::AddrParseError> {
    if text == "localhost" { Ok(Ipv4Addr::LOCALHOST.into()) } else { text.parse() }
}

fn host_name(text: &str) -> Result<String, &'static str> {
    let is_name =
        !text.is_empty() && text.chars().all(|it| it.is_ascii_alphanumeric() || "-_.".contains(it));
    is_name.then(|| text.to_owned()).ok_or("write only the name, without a scheme or a port")
}

pub(in crate::cli) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let Arguments { port, db, host, allow_host, max_upload, task } = arguments;
    let database = Database::open(&db).with_context(|| format!("cannot use '{}'", db.display()))?;
    if let Some(Task::Token(task)) = task {
        return manage_tokens(&database, task).map(|()| Status::Clean);
    }
    let options = ServerOptions {
        address: (host, port).into(),
        allowed_hosts: allow_host,
        max_upload_bytes: max_upload.saturating_mul(1 << 20),
        checkers: checker_docs(),
    };
    let server = Server::bind(database, options)?;
    say(format_args!(
        "listening on http://{} with the database '{}'",
        server.address(),
        db.display()
    ));
    server.run().context("the server stopped")?;
    Ok(Status::Clean)
}

fn manage_tokens(database: &Database, task: TokenTask) -> anyhow::Result<()> {
    match task {
        TokenTask::Add { name, role } => {
            let secret = database.add_token(&name, role)?;
            print(|out| writeln!(out, "{secret}"))
        }
        TokenTask::Revoke { name } => Ok(database.revoke_token(&name)?),
        TokenTask::List => {
            let tokens = database.tokens()?;
            print(|out| {
                tokens.iter().try_for_each(|Token { name, role, created_at }| {
                    writeln!(out, "{created_at}  {:<5}  {name}", role.name())
                })
            })
        }
    }
}
