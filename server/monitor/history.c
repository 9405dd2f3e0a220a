#include "monitor/history.h"

#include "logic/support.h"

#include <string.h>

// One for each row of a scene, and one for the value that it starts with.
enum { KEPT_CHANGES = SCENE_BEFORE + 2 };

History history_new(size_t variable_count) {
  return (History){NEW_ARRAY(Changes, variable_count), variable_count};
}

void history_free(History *history) {
  for (size_t i = 0; i < history->variable_count; i++)
    VECTOR_FREE(&history->changes[i]);
  free(history->changes);
}

void history_trim(History *history) {
  for (size_t i = 0; i < history->variable_count; i++) {
    Changes *changes = &history->changes[i];
    if (changes->count <= KEPT_CHANGES)
      continue;
    memmove(changes->items, changes->items + changes->count - KEPT_CHANGES,
            KEPT_CHANGES * sizeof(Change));
    changes->count = KEPT_CHANGES;
  }
  history->recent = 0;
}

// How many of the changes come no later than the row.
static size_t count_until(const Changes *changes, uint64_t row) {
  size_t low = 0, high = changes->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (changes->items[middle].row <= row)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// The nearest change of any of the variables before or after the row, or NULL.
static const Change *neighbour(const History *history, const Variables *variables, uint64_t row,
                               bool later) {
  const Change *nearest = NULL;
  VECTOR_EACH (variable, variables) {
    const Changes *changes = &history->changes[(*variable)->id];
    size_t index = count_until(changes, later ? row : row - 1);
    if (index == (later ? changes->count : 0))
      continue;
    const Change *own = &changes->items[later ? index : index - 1];
    if (!nearest || (own->row < nearest->row) == later)
      nearest = own;
  }
  return nearest;
}

Scene *scene_new(const History *history, const Formula *formula, Change place) {
  Variables variables = formula_support(&formula, 1);
  const Change *places[SCENE_ROWS] = {[SCENE_BEFORE] = &place}, *next = NULL;
  size_t first = SCENE_BEFORE, last = SCENE_BEFORE;
  while (first > 0 && (next = neighbour(history, &variables, places[first]->row, false)))
    places[--first] = next;
  while (last + 1 < SCENE_ROWS && (next = neighbour(history, &variables, places[last]->row, true)))
    places[++last] = next;

  Scene *scene = NEW(Scene);
  scene->run = run_new(variables.items, variables.count, last - first + 1, 0);
  scene->marked = SCENE_BEFORE - first;
  for (size_t step = 0; step < scene->run->step_count; step++) {
    scene->rows[step] = places[first + step]->row;
    scene->times[step] = places[first + step]->time;
    for (size_t i = 0; i < variables.count; i++) {
      const Changes *changes = &history->changes[variables.items[i]->id];
      size_t count = count_until(changes, scene->rows[step]);
      if (count)
        run_hold(scene->run, i, step, changes->items[count - 1].value);
    }
  }
  VECTOR_FREE(&variables);
  return scene;
}

void scene_delete(Scene *scene) {
  if (scene)
    run_delete(scene->run);
  free(scene);
}
