enum Status { Good = 1, Bad };
enum Error { None, Lost };
bool failed(Status status) { return status; } // reported
bool failed(Error error) { return error; }
