enum Mixed { Low, Middle = 5, High }; // reported
enum First { One = 1, Two };
enum All { Read = 1, Write = 4 };
