enum Shape { Round = 1, Square = 2 };
enum Color { Red = 1, Blue = 2 };
enum Extra { Large = 8 };
int mixed = Round | Blue; // reported
int fine = Round | Square, wide = Round | Large;
