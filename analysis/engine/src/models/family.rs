//! The kinds of things that are acquired and released by matching functions.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub enum Family {
    Malloc,
    New,
    NewArray,
    Alloca,
    /// The storage of a string or container, which its owner releases.
    InnerBuffer,
    /// `FILE *`.
    Stream,
    /// `DIR *`.
    Directory,
    Descriptor,
    /// Memory from an allocator that the user declared. It may be released in any way.
    Declared,
    /// Memory of a family that an attribute names, by a hash of the name.
    Named(u32),
    /// Memory that a library lends, and releases by itself if at all.
    Borrowed,
    Library(LibraryFamily),
}

/// One of the families that the built-in tables add to those of the language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct LibraryFamily(u8);

/// The name in the tables, the noun for what is opened and closed, and a pair of its functions.
const LIBRARY_FAMILIES: &[(&str, Option<&str>, &str, &str)] = &[
    ("process_stream", Some("stream"), "'popen()'", "'pclose()'"),
    ("addrinfo", None, "'getaddrinfo()'", "'freeaddrinfo()'"),
    ("ifaddrs", None, "'getifaddrs()'", "'freeifaddrs()'"),
    ("if_nameindex", None, "'if_nameindex()'", "'if_freenameindex()'"),
    ("iconv_t", Some("converter"), "'iconv_open()'", "'iconv_close()'"),
    ("mmap", None, "'mmap()'", "'munmap()'"),
    ("dlopen", Some("shared library"), "'dlopen()'", "'dlclose()'"),
    ("locale_t", None, "'newlocale()'", "'freelocale()'"),
    ("regex_t", None, "'regcomp()'", "'regfree()'"),
    ("glob_t", None, "'glob()'", "'globfree()'"),
    ("wordexp_t", None, "'wordexp()'", "'wordfree()'"),
    ("sem_t", Some("semaphore"), "'sem_open()'", "'sem_close()'"),
    ("FTS", Some("directory walk"), "'fts_open()'", "'fts_close()'"),
    ("gzFile", Some("compressed file"), "'gzopen()'", "'gzclose()'"),
    ("deflate_state", None, "'deflateInit()'", "'deflateEnd()'"),
    ("inflate_state", None, "'inflateInit()'", "'inflateEnd()'"),
    ("sqlite3", Some("database"), "'sqlite3_open()'", "'sqlite3_close()'"),
    ("sqlite3_stmt", None, "'sqlite3_prepare()'", "'sqlite3_finalize()'"),
    ("sqlite3_malloc", None, "'sqlite3_malloc()'", "'sqlite3_free()'"),
    ("sqlite3_backup", None, "'sqlite3_backup_init()'", "'sqlite3_backup_finish()'"),
    ("sqlite3_blob", Some("blob"), "'sqlite3_blob_open()'", "'sqlite3_blob_close()'"),
    ("CURL", None, "'curl_easy_init()'", "'curl_easy_cleanup()'"),
    ("CURLM", None, "'curl_multi_init()'", "'curl_multi_cleanup()'"),
    ("CURLU", None, "'curl_url()'", "'curl_url_cleanup()'"),
    ("curl_slist", None, "'curl_slist_append()'", "'curl_slist_free_all()'"),
    ("curl_mime", None, "'curl_mime_init()'", "'curl_mime_free()'"),
    ("GString", None, "'g_string_new()'", "'g_string_free()'"),
    ("GError", None, "'g_error_new()'", "'g_error_free()'"),
    ("GHashTable", None, "'g_hash_table_new()'", "'g_hash_table_unref()'"),
    ("GPtrArray", None, "'g_ptr_array_new()'", "'g_ptr_array_unref()'"),
    ("GKeyFile", None, "'g_key_file_new()'", "'g_key_file_unref()'"),
    ("GDir", Some("directory"), "'g_dir_open()'", "'g_dir_close()'"),
    ("GTimer", None, "'g_timer_new()'", "'g_timer_destroy()'"),
    ("GChecksum", None, "'g_checksum_new()'", "'g_checksum_free()'"),
    ("OPENSSL_malloc", None, "'OPENSSL_malloc()'", "'OPENSSL_free()'"),
    ("SSL_CTX", None, "'SSL_CTX_new()'", "'SSL_CTX_free()'"),
    ("SSL", None, "'SSL_new()'", "'SSL_free()'"),
    ("BIO", None, "'BIO_new()'", "'BIO_free()'"),
    ("BIGNUM", None, "'BN_new()'", "'BN_free()'"),
    ("BN_CTX", None, "'BN_CTX_new()'", "'BN_CTX_free()'"),
    ("EVP_MD_CTX", None, "'EVP_MD_CTX_new()'", "'EVP_MD_CTX_free()'"),
    ("EVP_CIPHER_CTX", None, "'EVP_CIPHER_CTX_new()'", "'EVP_CIPHER_CTX_free()'"),
    ("EVP_PKEY", None, "'EVP_PKEY_new()'", "'EVP_PKEY_free()'"),
    ("EVP_PKEY_CTX", None, "'EVP_PKEY_CTX_new()'", "'EVP_PKEY_CTX_free()'"),
    ("X509", None, "'X509_new()'", "'X509_free()'"),
    ("X509_STORE", None, "'X509_STORE_new()'", "'X509_STORE_free()'"),
    ("X509_STORE_CTX", None, "'X509_STORE_CTX_new()'", "'X509_STORE_CTX_free()'"),
];

impl LibraryFamily {
    /// What a message calls it, unless that is "memory".
    pub fn noun(self) -> Option<&'static str> {
        LIBRARY_FAMILIES.get(usize::from(self.0))?.1
    }

    /// An allocator and a deallocator, as a message names them.
    pub fn partners(self) -> (&'static str, &'static str) {
        LIBRARY_FAMILIES.get(usize::from(self.0)).map_or(("", ""), |it| (it.2, it.3))
    }
}

impl Family {
    pub(super) fn named(name: &str) -> Self {
        match name {
            "malloc" => Self::Malloc,
            "alloca" => Self::Alloca,
            "stream" => Self::Stream,
            "directory" => Self::Directory,
            "descriptor" => Self::Descriptor,
            "memory" => Self::Declared,
            _ if let Some(index) = LIBRARY_FAMILIES.iter().position(|it| it.0 == name) => {
                Self::Library(LibraryFamily(index as u8))
            }
            _ => Self::Named(
                name.bytes()
                    .fold(0, |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(byte.into())),
            ),
        }
    }

    pub fn is_memory(self) -> bool {
        match self {
            Self::Stream | Self::Directory | Self::Descriptor => false,
            Self::Library(family) => family.noun().is_none(),
            _ => true,
        }
    }

    pub(crate) fn acquisition_note(self) -> &'static str {
        match self {
            Self::Stream => "Stream opened here",
            Self::Directory => "Directory opened here",
            Self::Descriptor => "File descriptor opened here",
            _ if self.is_memory() => "Memory is allocated",
            _ => "Opened here",
        }
    }

    pub(crate) fn release_note(self) -> &'static str {
        match self {
            Self::Stream => "Stream closed here",
            Self::Directory => "Directory closed here",
            Self::Descriptor => "File descriptor closed here",
            _ if self.is_memory() => "Memory is released",
            _ => "Closed here",
        }
    }
}
