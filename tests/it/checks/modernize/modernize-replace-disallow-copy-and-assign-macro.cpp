#define DISALLOW_COPY_AND_ASSIGN(Type) Type(const Type &); void operator=(const Type &)
class File {
  DISALLOW_COPY_AND_ASSIGN(File); // reported
};
