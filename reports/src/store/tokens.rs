//! Access tokens. Only their digests are stored; 256 random bits need no salt or stretching.

use rusqlite::{Row, params};
use sha2::{Digest, Sha256};

use super::{Database, Result, StoreError, all, check_name, named, now};
use crate::identity::hex;
use crate::triage::{Role, Token};

impl Database {
    /// Creates a token and returns its secret, which cannot be had again.
    pub fn add_token(&self, name: &str, role: Role) -> Result<String> {
        check_name("token's name", name)?;
        let mut random = [0; 32];
        getrandom::fill(&mut random)
            .map_err(|error| StoreError::Invalid(format!("no random numbers: {error}")))?;
        let secret = format!("cvet_{}", hex(&random));
        self.write(|transaction| {
            let added = transaction.execute(
                "INSERT OR IGNORE INTO tokens VALUES (?, ?, ?, ?)",
                params![name, role.name(), now(transaction)?, &Sha256::digest(&secret)[..]],
            )?;
            if added == 0 {
                return Err(StoreError::Invalid(format!("a token named `{name}` exists already")));
            }
            Ok(secret)
        })
    }

    pub fn revoke_token(&self, name: &str) -> Result<()> {
        self.write(|transaction| {
            match transaction.execute("DELETE FROM tokens WHERE name = ?", [name])? {
                0 => Err(StoreError::NotFound(format!("there is no token named `{name}`"))),
                _ => Ok(()),
            }
        })
    }

    pub fn tokens(&self) -> Result<Vec<Token>> {
        self.read(|transaction| {
            all(transaction, "SELECT name, role, created_at FROM tokens ORDER BY name", [], token)
        })
    }

    pub(crate) fn find_token(&self, secret: &str) -> Result<Option<Token>> {
        let sql = "SELECT name, role, created_at FROM tokens WHERE digest = ?";
        self.read(|transaction| {
            Ok(all(transaction, sql, [&Sha256::digest(secret)[..]], token)?.pop())
        })
    }
}

fn token(row: &Row) -> Result<Token> {
    Ok(Token { name: row.get(0)?, role: named(row, 1)?, created_at: row.get(2)? })
}
