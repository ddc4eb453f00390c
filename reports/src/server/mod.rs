//! The triage server: a JSON API and the pages that use it.

mod api;
mod failure;
mod guard;
mod pages;
mod request;

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use axum::{Router, middleware};

use crate::{CheckerDoc, Database, StoreError};

#[derive(Clone, Debug)]
pub struct ServerOptions {
    pub address: SocketAddr,
    /// The names under which the server may be reached, besides `localhost` and its address.
    pub allowed_hosts: Vec<String>,
    pub max_upload_bytes: usize,
    pub checkers: Vec<CheckerDoc>,
}

#[derive(Debug, thiserror::Error)]
pub enum ServerError {
    #[error(
        "other machines could reach this server, so it needs access tokens; \
         make one with `cvet server token add NAME --role write`"
    )]
    NeedsTokens,
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// A server that has its port, and answers once it is run.
pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    shared: Arc<Shared>,
}

struct Shared {
    database: Database,
    options: ServerOptions,
    /// Set once a token has existed, so that revoking the last one does not open the door.
    needs_token: AtomicBool,
}

impl Server {
    pub fn bind(database: Database, options: ServerOptions) -> Result<Self, ServerError> {
        let has_tokens = !database.tokens()?.is_empty();
        // Another name means a proxy, and so clients from elsewhere.
        let is_exposed = !options.address.ip().is_loopback() || !options.allowed_hosts.is_empty();
        if is_exposed && !has_tokens {
            return Err(ServerError::NeedsTokens);
        }
        let failed = |error| ServerError::Listen(options.address, error);
        let listener = TcpListener::bind(options.address).map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        database.warm_up()?;
        Ok(Self {
            listener,
            address,
            shared: Arc::new(Shared { database, options, needs_token: has_tokens.into() }),
        })
    }

    /// The address, with the port that was chosen if 0 was asked for.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until the process ends.
    pub fn run(self) -> io::Result<()> {
        let Self { listener, shared, .. } = self;
        let router = Router::new()
            .nest("/api/v1", api::routes(&shared))
            .merge(pages::routes())
            .layer(middleware::from_fn_with_state(shared.clone(), guard::check_origin))
            .layer(middleware::map_response(guard::add_headers))
            .with_state(shared);
        listener.set_nonblocking(true)?;
        tokio::runtime::Builder::new_multi_thread().enable_all().build()?.block_on(async {
            let service = router.into_make_service_with_connect_info::<guard::LocalAddress>();
            axum::serve(tokio::net::TcpListener::from_std(listener)?, service).await
        })
    }
}

/// Runs work on the database away from the threads that serve connections.
async fn blocking<T: Send + 'static>(
    shared: &Arc<Shared>,
    work: impl FnOnce(&Database) -> Result<T, StoreError> + Send + 'static,
) -> Result<T, failure::Failure> {
    let shared = shared.clone();
    let outcome = tokio::task::spawn_blocking(move || work(&shared.database)).await;
    Ok(outcome.map_err(failure::Failure::internal)??)
}
