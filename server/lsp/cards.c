// Hovers and previews.
#include "draw/card.h"
#include "lsp/cursor.h"
#include "lsp/handlers.h"
#include "lsp/query.h"

// NULL if there is no card at the start of the question's range.
static char *write_card(const Question *question, Reply *reply, CardFocus focus, CardFormat format,
                        Span *span) {
  const double drawing_seconds = 2;
  Analysis *analysis = question_analyse(question, reply);
  if (!analysis)
    return NULL;
  Budget budget = question_budget(question, drawing_seconds);
  Card *card = card_at(analysis, question->range.start, focus, &budget, span);
  reply->is_partial |= budget_is_spent(&budget);
  analysis_delete(analysis);
  if (!card)
    return NULL;
  Text text = {0};
  card_write(&text, card, format);
  card_delete(card);
  return text_take(&text);
}

static Json *json_of_hover(const char *text, bool is_markdown, Ruler ruler, Span span) {
  Json *hover = cJSON_CreateObject();
  Json *contents = json_add_object(hover, "contents");
  json_add_string(contents, "kind", is_markdown ? "markdown" : "plaintext");
  json_add_string(contents, "value", text);
  json_add_range(hover, "range", ruler, span);
  return hover;
}

static void work_out_hover(const Question *question, Reply *reply) {
  bool is_markdown = question->client.markdown_hover;
  Span span;
  char *text =
      write_card(question, reply, CARD_INNERMOST, is_markdown ? CARD_MARKDOWN : CARD_TEXT, &span);
  if (text)
    reply->result = json_of_hover(text, is_markdown, question_ruler(question), span);
  free(text);
}

void handle_hover(Request *request) {
  static const QueryKind hover = {work_out_hover};
  const Token *token = cursor_token(request->document->file, request->offset);
  if (token)
    queries_ask(request, &hover, (Span){token->span.start, token->span.start}, 0);
  else
    request_reply(request, NULL);
}

static void work_out_preview(const Question *question, Reply *reply) {
  Span span;
  char *html = write_card(question, reply, CARD_WHOLE_ITEM, CARD_HTML, &span);
  if (!html)
    return;
  const Ast *item = cursor_item(question->snapshot->root, question->range.start);
  reply->result = cJSON_CreateObject();
  json_add_string(reply->result, "item", ast_name(item));
  json_add_string(reply->result, "html", html);
  free(html);
}

void handle_preview(Request *request) {
  static const QueryKind preview = {work_out_preview};
  const Ast *item = cursor_item(request->document->file, request->offset);
  if (item && ast_name(item))
    queries_ask(request, &preview, (Span){item->span.start, item->span.start}, 0);
  else
    request_reply(request, NULL);
}
