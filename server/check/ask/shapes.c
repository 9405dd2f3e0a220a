#include "check/ask/shapes.h"

#include "logic/fingerprint.h"

void shapes_free(Shapes *shapes) {
  arena_free(&shapes->arena);
  map_free(&shapes->by_formula);
}

const Fingerprint *shapes_get(Shapes *shapes, const Formula *formula, const Variables *support) {
  Fingerprint shape;
  if (!map_has(&shapes->by_formula, key_pointer(formula)))
    map_put(&shapes->by_formula, key_pointer(formula),
            fingerprint_of_shape(formula, support, &shape)
                ? arena_copy(&shapes->arena, &shape, 1, sizeof shape)
                : NULL);
  return map_get(&shapes->by_formula, key_pointer(formula));
}
