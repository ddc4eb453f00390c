#include <openssl/pem.h>
#include <openssl/ssl.h>

int digest(const void *data, size_t size, unsigned char *out) {
  EVP_MD_CTX *context = EVP_MD_CTX_new();
  if (!context) return 0;
  if (!EVP_DigestInit_ex(context, EVP_sha256(), NULL)) return 0; // expected-warning {{leak}}
  int is_done = EVP_DigestUpdate(context, data, size) && EVP_DigestFinal_ex(context, out, NULL);
  EVP_MD_CTX_free(context);
  return is_done;
}

SSL *connection_holds_its_context(void) {
  SSL_CTX *context = SSL_CTX_new(TLS_client_method());
  if (!context) return NULL;
  SSL *connection = SSL_new(context);
  SSL_CTX_free(context);
  if (connection) SSL_CTX_set_verify_depth(context, 4);
  return connection;
}

void references_are_counted(BIO *source) {
  X509 *certificate = PEM_read_bio_X509(source, NULL, NULL, NULL);
  if (!certificate) return;
  X509_up_ref(certificate);
  X509_free(certificate);
  X509_free(certificate);
}

void only_reference(BIO *source) {
  X509 *certificate = PEM_read_bio_X509(source, NULL, NULL, NULL);
  X509_free(certificate);
  X509_free(certificate); // expected-warning {{after it is freed}}
}

void wrong_allocator(const BIGNUM *number) {
  free(BN_bn2hex(number)); // expected-warning {{by 'OPENSSL_free()', not 'free()'}}
}

void connection_takes_its_stream(SSL *connection) {
  char block[16];
  BIO *stream = BIO_new(BIO_s_mem());
  SSL_set_bio(connection, stream, stream);
  SSL_read(connection, block, 32); // expected-warning {{write of 32 bytes by 'SSL_read'}}
}
