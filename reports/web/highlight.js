// Colours source text. It knows C and C++, and enough of their neighbours for imported reports.

const wordSet = (text) => new Set(text.split(/\s+/));

const TYPE_WORDS = wordSet(`auto bool char char8_t char16_t char32_t double float int long short
  signed unsigned void wchar_t _Bool FILE`);

const C_KEYWORDS = wordSet(`alignas alignof asm break case catch class co_await co_return co_yield
  concept const const_cast consteval constexpr constinit continue decltype default delete do
  dynamic_cast else enum explicit export extern final for friend goto if inline mutable namespace
  new noexcept operator override private protected public register reinterpret_cast requires
  restrict return sizeof static static_assert static_cast struct switch template this thread_local
  throw try typedef typeid typename typeof union using virtual volatile while`);

const OTHER_KEYWORDS = new Set([
  ...C_KEYWORDS,
  ...wordSet(`and as def defer elif except extends finally from func implements import in interface
    is lambda not or package pass raise range type var with yield`),
]);

const CONSTANT_WORDS = wordSet("NULL nullptr true false null nil None True False");

const tokenPattern = (...parts) => new RegExp(parts.map((part) => part.source).join("|"), "gm");
const COMMON_TOKENS = [/(?<number>\b\d[\w.']*)/, /(?<word>[A-Za-z_]\w*)/];
const C_TOKENS = tokenPattern(
  /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|(?![^])))/,
  /(?<directive>^[ \t]*#[ \t]*(?:include[ \t]*<.*?>|\w+))/,
  /(?<string>R"(?<fence>[^\s()]{0,16})\([^]*?\)\k<fence>"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/,
  ...COMMON_TOKENS,
);
const PYTHON_TOKENS = tokenPattern(
  /(?<comment>#.*)/,
  /(?<string>"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/,
  ...COMMON_TOKENS,
);

function wordKind(word, next, keywords) {
  if (keywords.has(word)) return "keyword";
  if (TYPE_WORDS.has(word) || word.endsWith("_t")) return "type";
  if (CONSTANT_WORDS.has(word)) return "number";
  return next === "(" ? "call" : "";
}

/** For each line, its pieces as `{ kind, text }`. */
export function highlight(source, file = "") {
  const unified = source.includes("\n")
    ? source.replace(/\r+\n/g, "\n")
    : source.replaceAll("\r", "\n");
  const text = unified.replace(/\n$/, "");
  const keywords = /\.(py|go|java)$/.test(file) ? OTHER_KEYWORDS : C_KEYWORDS;
  const lines = [[]];
  const add = (kind, piece) => {
    piece.split("\n").forEach((part, index) => {
      if (index > 0) lines.push([]);
      if (part) lines.at(-1).push({ kind, text: part });
    });
  };
  let done = 0;
  for (const match of text.matchAll(file.endsWith(".py") ? PYTHON_TOKENS : C_TOKENS)) {
    const end = match.index + match[0].length;
    const kind = match.groups.word
      ? wordKind(match[0], text[end], keywords)
      : ["comment", "directive", "string", "number"].find((name) => match.groups[name]);
    if (kind) {
      add("", text.slice(done, match.index));
      add(kind, match[0]);
      done = end;
    }
  }
  add("", text.slice(done));
  return lines;
}
