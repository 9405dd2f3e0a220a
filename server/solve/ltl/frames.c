#include "solve/ltl/frames.h"

Frames *frames_new(Term *until) {
  Frames *frames = NEW(Frames);
  frames->until = until;
  return frames;
}

static void deactivate(Cube *cube) {
  free(cube->varying);
  free(cube->escape);
  cube->varying = cube->escape = NULL;
  cube->active = false;
}

static size_t cube_bytes(const Cube *cube) {
  return sizeof *cube + 4 * set_bytes(cube->members);
}

static void discard(Frames *frames, Cube *cube) {
  frames->bytes -= cube_bytes(cube);
  frames->stale_literals += cube->members->count;
  deactivate(cube);
  free(cube->members);
  cube->members = NULL;
}

void frames_delete(Frames *frames) {
  VECTOR_EACH (cube, &frames->cubes)
    if (cube->members)
      discard(frames, cube);
  VECTOR_FREE(&frames->cubes);
  VECTOR_FREE(&frames->guards);
  free(frames->borrowed);
  free(frames);
}

static void define_guard(const Frames *frames, Stepper *stepper, size_t level) {
  const int *guard = &frames->guards.items[level];
  if (level)
    sat_add_pair(stepper->sat, -guard[-1], *guard);
  else
    sat_add_pair(stepper->sat, -*guard, -stepper_literal(stepper, frames->until->postpone));
}

int frames_guard(Frames *frames, Stepper *stepper, size_t level) {
  while (frames->guards.count <= level) {
    VECTOR_PUSH(&frames->guards, sat_new_variable(stepper->sat));
    define_guard(frames, stepper, frames->guards.count - 1);
  }
  return frames->guards.items[level];
}

static void activate(Cube *cube) {
  cube->active = true;
  cube->varying = set_filter(cube->members, false);
}

static void add_clause(Frames *frames, Stepper *stepper, const Cube *cube) {
  int guard = frames_guard(frames, stepper, cube->level + 1);
  sat_add(stepper->sat, -guard);
  sat_add(stepper->sat, -stepper_literal(stepper, frames->until->postpone));
  stepper_end_clause(stepper, cube->members, sat_add);
}

// No proof about terms of the cone can have needed a cube with a member outside it, since that
// member need never be promised. So the cubes inside the cone are frames by themselves.
void frames_open(Frames *frames, const Cone *cone) {
  if (frames->question == cone->question)
    return;
  frames->question = cone->question;
  free(frames->borrowed);
  frames->borrowed = set_new(NULL, 0);
  frames_compact(frames);
  VECTOR_EACH (cube, &frames->cubes) {
    deactivate(cube);
    if (cone_covers(cone, cube->members))
      activate(cube);
  }
}

size_t frames_distance(const Frames *frames, const TermSet *state) {
  size_t distance = 0;
  VECTOR_EACH (cube, &frames->cubes)
    if (cube->active && cube->level >= distance && set_within(cube->varying, state))
      distance = cube->level + 1;
  return distance;
}

void frames_forget_escapes(Frames *frames, const TermSet *varying, size_t level) {
  VECTOR_EACH (cube, &frames->cubes) {
    if (!cube->escape || cube->level >= level || !set_within(varying, cube->escape))
      continue;
    free(cube->escape);
    cube->escape = NULL;
  }
}

static void borrow_invariants(Frames *frames, const Cube *cube) {
  TermSet *invariants = set_filter(cube->members, true), *before = frames->borrowed;
  frames->borrowed = set_union(before, invariants);
  free(before);
  free(invariants);
}

void frames_add(Frames *frames, Stepper *stepper, TermSet *members, size_t level) {
  Cube added = {.members = members, .level = level};
  activate(&added);
  add_clause(frames, stepper, &added);
  VECTOR_EACH (cube, &frames->cubes) {
    if (!cube->active || cube->level > level || !set_within(added.varying, cube->varying))
      continue;
    if (set_within(members, cube->members)) {
      discard(frames, cube);
    } else {
      deactivate(cube);
      borrow_invariants(frames, &added);
    }
  }
  frames_forget_escapes(frames, added.varying, level + 1);
  frames->bytes += cube_bytes(&added);
  VECTOR_PUSH(&frames->cubes, added);
}

TermSet *frames_take_dead(Frames *frames, Cube *cube) {
  TermSet *dead = set_union(cube->members, frames->borrowed);
  if (dead->count == cube->members->count)
    discard(frames, cube);
  else
    deactivate(cube);
  return dead;
}

void frames_restore(Frames *frames, Stepper *stepper) {
  for (size_t level = 0; level < frames->guards.count; level++)
    define_guard(frames, stepper, level);
  VECTOR_EACH (cube, &frames->cubes)
    if (cube->members)
      add_clause(frames, stepper, cube);
  frames->stale_literals = 0;
}

void frames_compact(Frames *frames) {
  size_t kept = 0;
  VECTOR_EACH (cube, &frames->cubes)
    if (cube->members)
      frames->cubes.items[kept++] = *cube;
  frames->cubes.count = kept;
}
