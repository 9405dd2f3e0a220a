#include "draw/cast.h"

#include "base/map.h"

enum { MOST_TRACKS = 14, MOST_STEADY = 6 };

static bool varies(const Run *run, const Variable *variable) {
  for (size_t step = 1; step < run->step_count; step++)
    if (run_value(run, step, variable) != run_value(run, 0, variable))
      return true;
  return false;
}

static void mention(Variables *mentioned, Map *seen, const Variable *variable) {
  if (!variable->auxiliary && map_add(seen, key_pointer(variable)))
    VECTOR_PUSH(mentioned, variable);
}

static void mention_all(Variables *mentioned, Map *seen, const Formula *formula) {
  if (!map_add(seen, key_pointer(formula)))
    return;
  if (formula->kind == FORMULA_ATOM)
    mention(mentioned, seen, formula->variable);
  for (size_t i = 0; formula->kind == FORMULA_COMPARE && i < formula->comparison->count; i++)
    mention(mentioned, seen, formula->comparison->summands[i].variable);
  for (size_t i = 0; i < formula->operand_count; i++)
    mention_all(mentioned, seen, formula->operands[i]);
}

// Takes over the candidates, and keeps their order.
static Cast choose(Variables candidates, const Run *run, const Variables *blamed) {
  if (candidates.count <= MOST_TRACKS)
    return (Cast){candidates};
  Map chosen = {0};
  VECTOR_EACH (variable, blamed)
    if (chosen.count < MOST_TRACKS)
      map_add(&chosen, key_pointer(*variable));
  VECTOR_EACH (variable, &candidates)
    if (chosen.count < MOST_TRACKS && varies(run, *variable))
      map_add(&chosen, key_pointer(*variable));
  VECTOR_EACH (variable, &candidates)
    if (chosen.count < MOST_STEADY)
      map_add(&chosen, key_pointer(*variable));
  Cast cast = {0};
  VECTOR_EACH (variable, &candidates)
    if (map_has(&chosen, key_pointer(*variable)))
      VECTOR_PUSH(&cast.shown, *variable);
  cast.hidden = candidates.count - cast.shown.count;
  map_free(&chosen);
  VECTOR_FREE(&candidates);
  return cast;
}

Cast cast_of_scene(const Scene *scene, const Variables *blamed) {
  Variables candidates = {0};
  Map seen = {0};
  mention_all(&candidates, &seen, scene->formula);
  for (size_t i = 0; i < scene->other_count; i++)
    mention_all(&candidates, &seen, scene->others[i]);
  for (size_t i = 0; i < scene->run->variable_count; i++)
    if (varies(scene->run, scene->run->variables[i]))
      mention(&candidates, &seen, scene->run->variables[i]);
  map_free(&seen);
  return choose(candidates, scene->run, blamed);
}

Cast cast_of_run(const Run *run) {
  Variables candidates = {0};
  for (size_t i = 0; i < run->variable_count; i++)
    VECTOR_PUSH(&candidates, run->variables[i]);
  return choose(candidates, run, &(Variables){0});
}
