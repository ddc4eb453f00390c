namespace { int counter; } // reported
namespace detail { inline int total; }
