class Unique { Unique(const Unique &); }; // reported
class Hidden { Hidden &operator=(const Hidden &) = delete; }; // reported
class Elsewhere { Elsewhere(const Elsewhere &); void run(); };
