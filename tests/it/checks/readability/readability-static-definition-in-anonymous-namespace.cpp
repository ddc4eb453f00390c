namespace { static int counter; } // reported
namespace { int total; }
static int outside;
