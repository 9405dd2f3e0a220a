// A card is a list of blocks, which every format writes in its own way.
#pragma once

#include "draw/card.h"
#include "draw/figure/figure.h"

typedef enum BlockKind {
  BLOCK_TITLE,   // The label is a keyword, and the text is code.
  BLOCK_STATUS,  // The label is a verdict or a diagnostic's code, and the text says more.
  BLOCK_PROSE,   // The author's.
  BLOCK_READING, // `depth`
  BLOCK_CAPTION, // Of the figure that follows.
  BLOCK_REMARK,  // Why something is missing.
  BLOCK_FIGURE,  // `figure`; the text says what it shows.
} BlockKind;

// Labels and texts are clean, and a text may have code marks; see label.h.
typedef struct Block {
  BlockKind kind;
  Tone tone;
  const char *label, *text;
  int depth;
  Figure figure;
} Block;

struct Card {
  Arena arena;
  VECTOR(Block) blocks;
};

// The card takes over the block's figure. Its texts must be literals or in the card's arena.
void card_add(Card *card, Block block);
// Users' text or a message, made clean. What stands between backticks becomes code.
const char *card_sentence(Card *card, const char *bytes, size_t length);

void card_write_markdown(Text *out, const Card *card);
void card_write_text(Text *out, const Card *card);
void card_write_svg(Text *out, const Card *card);
// The blocks alone, for a page that has the style sheet.
void card_write_html(Text *out, const Card *card);
void card_write_css(Text *out);
const char *tone_class(Tone tone);
// An <svg> element for a page.
void figure_write_html(Text *out, const Figure *figure, const char *description);
