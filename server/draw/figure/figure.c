#include "draw/figure/figure.h"

#include "draw/figure/label.h"

static int larger(int a, int b) {
  return a > b ? a : b;
}

void figure_add(Figure *figure, Shape shape) {
  shape.x2 = shape.x2 ? shape.x2 : shape.x;
  shape.y2 = shape.y2 ? shape.y2 : shape.y;
  shape.text = shape.text ? arena_string(&figure->arena, shape.text) : NULL;
  figure->columns = larger(figure->columns, larger(larger(shape.x, shape.x2), shape.via) + 1);
  figure->rows = larger(figure->rows, larger(shape.y, shape.y2) + 1);
  VECTOR_PUSH(&figure->shapes, shape);
}

static int add_text(Figure *figure, Shape shape) {
  int width = label_width(shape.text);
  shape.x2 = shape.x + width - 1;
  if (width)
    figure_add(figure, shape);
  return shape.x + width;
}

int figure_text(Figure *figure, int x, int y, Tone tone, const char *text) {
  return add_text(figure, (Shape){SHAPE_TEXT, tone, .x = x, .y = y, .text = text});
}

void figure_text_right(Figure *figure, int x2, int y, Tone tone, const char *text) {
  int x = x2 + 1 - label_width(text);
  add_text(figure, (Shape){SHAPE_TEXT, tone, LOOK_RIGHT, .x = x, .y = y, .text = text});
}

void figure_free(Figure *figure) {
  arena_free(&figure->arena);
  VECTOR_FREE(&figure->shapes);
  *figure = (Figure){0};
}
