#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

int expand(unsigned char *from, unsigned size, unsigned char *to) {
  z_stream stream = {.next_in = from, .avail_in = size, .next_out = to, .avail_out = 64};
  if (inflateInit(&stream) != Z_OK) return -1;
  if (inflate(&stream, Z_FINISH) != Z_STREAM_END) return -1; // expected-warning {{leak}}
  inflateEnd(&stream);
  return 100 / stream.total_out;
}

int stream_of_the_caller(z_stream *stream) { return deflateInit(stream, 6); }

void wrong_end(void) {
  z_stream stream = {0};
  if (deflateInit(&stream, 6) == Z_OK) inflateEnd(&stream); // expected-warning {{by 'deflateEnd()', not 'inflateEnd()'}}
}

void file_takes_the_descriptor(const char *path) {
  int descriptor = open(path, O_RDONLY);
  if (descriptor < 0) return;
  gzFile file = gzdopen(descriptor, "r");
  if (file) gzclose(file);
  close(descriptor); // expected-warning {{closed again}}
}

int first_byte(const char *path) {
  gzFile file = gzopen(path, "r");
  return file ? gzgetc(file) : -1; // expected-warning {{compressed file 'file' is never closed}}
}
