// The handlers of requests about the text, by the file that defines them.
#pragma once

#include "lsp/request.h"

// cards.c
void handle_hover(Request *request);
void handle_preview(Request *request);

// actions.c
#define APPLY_EDIT_COMMAND "gilt.applyEdit"
void handle_code_action(Request *request);
void handle_execute_command(Request *request);

// formatting.c
void handle_formatting(Request *request);
void handle_range_formatting(Request *request);
