struct Pool { static int size; static void drain(); int own; };
int size(Pool &pool) { return pool.size; } // reported
void drain(Pool *pool) { pool->drain(); } // reported
int own(Pool &pool) { return pool.own + Pool::size; }
