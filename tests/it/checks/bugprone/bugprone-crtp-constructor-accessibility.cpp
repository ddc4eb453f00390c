template <class Derived> class Counted { public: Counted() {} }; // reported
template <class Derived> class Guarded { Guarded() {} friend Derived; };
class Page : Counted<Page>, Guarded<Page> {};
