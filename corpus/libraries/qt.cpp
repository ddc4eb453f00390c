// RUN: cvet verify -std=c++17 -fPIC -isystem /usr/include/x86_64-linux-gnu/qt6 -isystem /usr/include/aarch64-linux-gnu/qt6 %s
#include <QtCore/QHash>
#include <QtCore/QList>
#include <QtCore/QMap>
#include <QtCore/QScopedPointer>
#include <QtCore/QSharedPointer>
#include <QtCore/QString>

void show(const char *);
struct Record {
  QByteArray name() const;
  QList<int> marks() const;
};

void converted_and_kept(const QString &text) {
  const char *bytes = text.toUtf8().constData();
  show(bytes); // expected-warning {{cplusplus.InnerPointer}}
}

void printable_and_kept(const QString &text) {
  const char *bytes = qPrintable(text);
  show(bytes); // expected-warning {{cplusplus.InnerPointer}}
}

void converted_in_time(const QString &text) {
  show(text.toUtf8().constData());
  const QByteArray kept = text.toLatin1();
  const char *bytes = kept.constData();
  show(bytes);
}

int storage_shared_with_a_member(const Record &record) {
  const char *name = record.name().constData();
  const int &mark = record.marks().constFirst();
  show(name);
  return mark;
}

void storage_shared_with_a_copy(const QString &text, QByteArray &copy) {
  const char *bytes;
  {
    const QByteArray original = text.toUtf8();
    copy = original;
    bytes = original.constData();
  }
  show(bytes);
}

void detached_from_a_member(const Record &record) {
  char *name = record.name().data();
  show(name); // expected-warning {{cplusplus.InnerPointer}}
}

QString null_is_empty() { return QString(static_cast<const char *>(nullptr)); }

int list_grown(QList<int> &all) {
  int &first = all.first();
  all.append(1);
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int list_of_a_list() {
  QList<int> all, more{1, 2, 3};
  all.append(more);
  return all[2];
}

void erased_while_walking(QMap<int, int> &all) {
  for (auto it = all.begin(); it != all.end(); ++it) // expected-warning {{cplusplus.InnerPointer}}
    if (*it == 0)
      all.erase(it);
}

void erased_properly(QHash<int, int> &all) {
  for (auto it = all.begin(); it != all.end();)
    it = *it == 0 ? all.erase(it) : std::next(it);
}

void assigned_while_walking(QHash<int, int> &all) {
  for (auto it = all.begin(); it != all.end(); ++it)
    all[it.key()] = *it + 1;
}

int scoped_pointer_reset() {
  QScopedPointer<int> owner(new int(1));
  int *borrowed = owner.data();
  owner.reset();
  return *borrowed; // expected-warning {{after it is freed}}
}

int shared_pointer_is_null(const QSharedPointer<int> &number) {
  return number.isNull() ? *number : 0; // expected-warning {{null smart pointer}}
}
