#include <curl/curl.h>

size_t count_bytes(char *data, size_t size, size_t count, void *total);

long transfer_writes_through_its_options(const char *address) {
  long total;
  CURL *handle = curl_easy_init();
  if (!handle) return -1;
  curl_easy_setopt(handle, CURLOPT_URL, address);
  curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, count_bytes);
  curl_easy_setopt(handle, CURLOPT_WRITEDATA, &total);
  total = 0;
  if (curl_easy_perform(handle) != CURLE_OK) return -1; // expected-warning {{leak}}
  curl_easy_cleanup(handle);
  return 100 / total;
}

void after_cleanup(CURL *handle, long *status) {
  curl_easy_cleanup(handle);
  curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, status); // expected-warning {{after it is freed}}
}

void lists(CURL *handle) {
  struct curl_slist *headers = curl_slist_append(NULL, "A: 1");
  headers = curl_slist_append(headers, "B: 2");
  curl_slist_free_all(headers);
  curl_free(curl_easy_escape(handle, "a b", 0));
  curl_slist_append(NULL, "C: 3"); // expected-warning {{leak}}
}
