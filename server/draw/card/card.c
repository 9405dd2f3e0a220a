#include "draw/card/block.h"
#include "draw/figure/label.h"

#include <string.h>

void card_add(Card *card, Block block) {
  VECTOR_PUSH(&card->blocks, block);
}

const char *card_sentence(Card *card, const char *bytes, size_t length) {
  char *sentence = arena_string(&card->arena, label_clean(&card->arena, bytes, length));
  char *open = strchr(sentence, '`'), *close = NULL;
  for (; open && (close = strchr(open + 1, '`')); open = strchr(close + 1, '`')) {
    if (close == open + 1 || (open > sentence && open[-1] == *CODE_OFF))
      continue;
    *open = *CODE_ON;
    *close = *CODE_OFF;
  }
  return sentence;
}

void card_delete(Card *card) {
  if (!card)
    return;
  VECTOR_EACH (block, &card->blocks) {
    figure_free(&block->figure);
  }
  VECTOR_FREE(&card->blocks);
  arena_free(&card->arena);
  free(card);
}

void card_write(Text *out, const Card *card, CardFormat format) {
  switch (format) {
  case CARD_MARKDOWN:
    card_write_markdown(out, card);
    break;
  case CARD_TEXT:
    card_write_text(out, card);
    break;
  case CARD_SVG:
    card_write_svg(out, card);
    break;
  case CARD_HTML:
    text_add(out, "<style>\n");
    card_write_css(out);
    text_add(out, "</style>\n<div class=\"gilt-card\">\n");
    card_write_html(out, card);
    text_add(out, "</div>\n");
    break;
  }
}
