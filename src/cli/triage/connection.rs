//! Which server a command talks to.

use cvet_reports::Client;

use crate::cli::saved::access_token;

pub(super) const DEFAULT_PORT: u16 = 8001;

#[derive(clap::Args)]
pub(super) struct Connection {
    /// The server; its access token is taken from $CVET_TOKEN [default: $CVET_URL, or
    /// http://127.0.0.1:8001]
    #[arg(long)]
    url: Option<String>,
}

impl Connection {
    pub fn client(self) -> anyhow::Result<Client> {
        let url = self.url.or_else(|| std::env::var("CVET_URL").ok().filter(|url| !url.is_empty()));
        let url = url.unwrap_or_else(|| format!("http://127.0.0.1:{DEFAULT_PORT}"));
        Ok(Client::new(&url, access_token().as_deref())?)
    }
}
