// A card as HTML, with its figures as inline SVG.
#include "draw/card/block.h"
#include "draw/figure/label.h"

static const unsigned char style_sheet[] = {
#include "embedded/card.css.inc"
};

void card_write_css(Text *out) {
  text_add(out, (const char *)style_sheet);
}

const char *tone_class(Tone tone) {
  static const char *const names[] = {"plain", "quiet", "accent", "good", "bad", "warn"};
  return names[tone];
}

void figure_write_html(Text *out, const Figure *figure, const char *description) {
  Pixels size = figure_pixels(figure);
  text_format(out,
              "<svg width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"",
              size.width, size.height, size.width, size.height);
  label_write_xml(out, description, "", "");
  text_add(out, "\">");
  figure_write_svg(out, figure);
  text_add(out, "</svg>");
}

static void write_sentences(Text *out, const char *text) {
  label_write_xml(out, text, "<code>", "</code>");
}

// Leaves `to` lists open, each in an open item.
static void change_depth(Text *out, int from, int to) {
  for (; from > to; from--)
    text_add(out, "</li></ul>");
  if (to)
    text_add(out, from == to ? "</li>\n<li>" : "");
  for (; from < to; from++)
    text_add(out, "<ul><li>");
}

static void write_paragraph(Text *out, const Block *block) {
  static const char *const classes[] = {"title", "status", "prose", "reading", "caption", "remark"};
  const char *element = block->kind == BLOCK_TITLE ? "h3" : "p";
  text_format(out, "<%s class=\"%s %s\">", element, classes[block->kind], tone_class(block->tone));
  if (block->label)
    text_format(out, "<span class=\"label\">%s</span> ", block->label);
  write_sentences(out, block->text);
  text_format(out, "</%s>\n", element);
}

void card_write_html(Text *out, const Card *card) {
  int depth = 0;
  bool captioned = false;
  VECTOR_EACH (block, &card->blocks) {
    change_depth(out, depth, block->depth);
    depth = block->depth;
    if (block->kind == BLOCK_CAPTION || (block->kind == BLOCK_FIGURE && !captioned))
      text_add(out, block->kind == BLOCK_CAPTION ? "<figure class=\"run\">" : "<figure>");
    captioned = block->kind == BLOCK_CAPTION;
    if (block->kind == BLOCK_FIGURE) {
      figure_write_html(out, &block->figure, block->text);
      text_add(out, "</figure>\n");
    } else if (depth) {
      write_sentences(out, block->text);
    } else {
      write_paragraph(out, block);
    }
  }
  change_depth(out, depth, 0);
}
