//! Review statuses and comments. Both belong to a hash, and outlive the runs that had it.

use std::collections::HashMap;

use rusqlite::{Transaction, params};

use super::{Database, Result, StoreError, all, check_name, named, now, page};
use crate::triage::{Comment, Page, Paging, Review};

/// The status of every hash that has one.
pub(super) struct Reviews(HashMap<String, Review>);

impl Reviews {
    pub(super) fn load(transaction: &Transaction) -> Result<Self> {
        let rows = all(transaction, "SELECT hash, status FROM reviews", [], |row| {
            Ok((row.get(0)?, named(row, 1)?))
        })?;
        Ok(Self(rows.into_iter().collect()))
    }

    pub(super) fn of(&self, hash: &str) -> Review {
        self.0.get(hash).copied().unwrap_or(Review::Unreviewed)
    }

    /// Whether a status was ever set, be it back to unreviewed.
    pub(super) fn has(&self, hash: &str) -> bool {
        self.0.contains_key(hash)
    }
}

impl Database {
    /// Adds a comment, sets the status, or both.
    pub(crate) fn comment(
        &self,
        hash: &str,
        author: Option<&str>,
        status: Option<Review>,
        text: &str,
    ) -> Result<Comment> {
        author.map(|name| check_name("author's name", name)).transpose()?;
        if status.is_none() && text.trim().is_empty() {
            return Err(StoreError::Invalid("a comment needs a text or a status".to_owned()));
        }
        self.write(|transaction| {
            if !transaction.prepare("SELECT 1 FROM reports WHERE hash = ?")?.exists([hash])? {
                return Err(StoreError::NotFound(format!("no report has the hash `{hash}`")));
            }
            let author = author.map(str::to_owned);
            let comment =
                Comment { author, created_at: now(transaction)?, status, text: text.to_owned() };
            insert(transaction, hash, &comment)?;
            Ok(comment)
        })
    }

    /// The comments on a hash, oldest first.
    pub(crate) fn comments(&self, hash: &str, paging: Paging) -> Result<Page<Comment>> {
        self.read(|transaction| {
            let total = transaction.query_row(
                "SELECT count(*) FROM comments WHERE hash = ?",
                [hash],
                |row| row.get(0),
            )?;
            let sql = "SELECT author, created_at, status, text FROM comments
                       WHERE hash = ? ORDER BY id LIMIT ? OFFSET ?";
            let comments =
                all(transaction, sql, params![hash, paging.limit, paging.offset], |row| {
                    let status =
                        row.get::<_, Option<String>>(2)?.and_then(|name| name.parse().ok());
                    Ok(Comment {
                        author: row.get(0)?,
                        created_at: row.get(1)?,
                        status,
                        text: row.get(3)?,
                    })
                })?;
            page(transaction, paging, total, comments)
        })
    }
}

pub(super) fn insert(transaction: &Transaction, hash: &str, comment: &Comment) -> Result<()> {
    let status = comment.status.map(Review::name);
    transaction.execute(
        "INSERT INTO comments (hash, author, created_at, status, text) VALUES (?, ?, ?, ?, ?)",
        params![hash, comment.author, comment.created_at, status, comment.text],
    )?;
    if let Some(status) = status {
        transaction.execute("INSERT OR REPLACE INTO reviews VALUES (?, ?)", [hash, status])?;
    }
    Ok(())
}
