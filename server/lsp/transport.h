// The server on standard input and output.
#pragma once

// Runs until the client says `exit` or the input ends. Returns the exit status.
int transport_serve(void);
