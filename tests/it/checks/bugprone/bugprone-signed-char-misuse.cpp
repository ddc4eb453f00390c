int table[256];
int f(signed char letter, unsigned char byte) {
  int code = letter; // reported
  code += table[static_cast<unsigned>(letter)]; // reported
  code += letter == byte; // reported
  return code + table[static_cast<unsigned char>(letter)];
}
