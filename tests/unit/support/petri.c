#include "support/petri.h"

#include "base/memory.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 64, NAME_BYTES = 48, TICKS_PER_UNIT = 4, NONE = -1 };

typedef uint64_t Set;

typedef struct Names {
  char items[MOST][NAME_BYTES];
  int count;
} Names;

typedef struct Rule {
  Set tested, inhibitors, consumed, produced;
  Set superiors;
  int earliest;
  bool urgent, labelled;
} Rule;

struct Petri {
  Names places, transitions;
  Rule rules[MOST];
  char *property;
  bool too_large;
};

static Set only(int index) {
  return index == NONE ? 0 : (Set)1 << index;
}

static int find(const Names *names, const char *name) {
  for (int i = 0; i < names->count; i++)
    if (strcmp(names->items[i], name) == 0)
      return i;
  return NONE;
}

static bool take(const char **at, const char *word) {
  *at += strspn(*at, " ");
  bool matches = strncmp(*at, word, strlen(word)) == 0;
  *at += matches ? strlen(word) : 0;
  return matches;
}

static void read_word(const char **at, char *name) {
  size_t length = take(at, "{") ? strcspn(*at, "}") : strcspn(*at, " ?\n);");
  assert(length > 0 && length < NAME_BYTES);
  snprintf(name, NAME_BYTES, "%.*s", (int)length, *at);
  *at += length + ((*at)[length] == '}');
}

static int read_name(Petri *net, Names *names, const char **at) {
  char name[NAME_BYTES];
  read_word(at, name);
  if (find(names, name) == NONE && names->count < MOST)
    memcpy(names->items[names->count++], name, NAME_BYTES);
  net->too_large |= find(names, name) == NONE;
  return net->too_large ? 0 : find(names, name);
}

static void read_transition(Petri *net, const char **at) {
  Rule *rule = &net->rules[read_name(net, &net->transitions, at)];
  char label[NAME_BYTES];
  rule->labelled = take(at, ":");
  if (rule->labelled)
    read_word(at, label);
  bool open = take(at, "]");
  if (open || take(at, "[")) {
    char *end = NULL;
    long low = strtol(*at, &end, 10);
    rule->earliest = (int)low * TICKS_PER_UNIT + open;
    rule->urgent = end[1] != 'w';
    assert(!rule->urgent || strtol(end + 1, NULL, 10) == low);
    *at = end + strcspn(end, " ");
  }
  while (**at != '\n' && !take(at, "->")) {
    Set place = only(read_name(net, &net->places, at));
    *(take(at, "?1")    ? &rule->tested
      : take(at, "?-1") ? &rule->inhibitors
                        : &rule->consumed) |= place;
  }
  while (**at != '\n')
    rule->produced |= only(read_name(net, &net->places, at));
}

// The net lists priorities from the top down, so one pass closes them.
static void read_priority(Petri *net, const char **at) {
  Set superiors = 0;
  while (!take(at, ">")) {
    int index = read_name(net, &net->transitions, at);
    superiors |= only(index) | net->rules[index].superiors;
  }
  while (**at != '\n')
    net->rules[read_name(net, &net->transitions, at)].superiors |= superiors;
}

Petri *petri_read(const char *text) {
  Petri *net = NEW(Petri);
  for (const char *at = text; *at; at = strchr(at, '\n') + 1) {
    if (take(&at, "# property F0:"))
      net->property = strndup(at, strcspn(at, "\n"));
    else if (take(&at, "tr "))
      read_transition(net, &at);
    else if (take(&at, "pl "))
      read_name(net, &net->places, &at);
    else if (take(&at, "pr "))
      read_priority(net, &at);
  }
  if (!net->too_large)
    return net;
  petri_delete(net);
  return NULL;
}

void petri_delete(Petri *net) {
  free(net->property);
  free(net);
}

static bool is_free(const Rule *rule) {
  return !rule->urgent && !rule->labelled && !rule->earliest;
}

size_t petri_free_choices(const Petri *net) {
  size_t count = 0;
  for (int i = 0; i < net->transitions.count; i++)
    count += is_free(&net->rules[i]);
  return count;
}

// Flags are never cleared, so the final marking tells what was ever set.
static bool read_property(const Petri *net, const char **at, Set marking) {
  char name[NAME_BYTES];
  if (take(at, "<>")) {
    read_word(at, name);
    assert(find(&net->places, name) != NONE);
    return marking & only(find(&net->places, name));
  }
  if (take(at, "-"))
    return !read_property(net, at, marking);
  if (!take(at, "("))
    return take(at, "T") || !take(at, "F");
  bool value = read_property(net, at, marking);
  take(at, ")");
  if (take(at, "=>"))
    return read_property(net, at, marking) || !value;
  if (take(at, "\\/"))
    return read_property(net, at, marking) || value;
  return take(at, "/\\") ? read_property(net, at, marking) && value : value;
}

typedef struct Play {
  const Petri *net;
  const Run *run;
  bool late;
  Set marking, declined;
  int clocks[MOST];
  size_t step;
  int time_left; // Of that step.
} Play;

static bool is_enabled(const Play *play, int index) {
  const Rule *rule = &play->net->rules[index];
  return !rule->labelled && !((rule->tested | rule->consumed) & ~play->marking) &&
         !(rule->inhibitors & play->marking);
}

static int first_firable(const Play *play, Set among) {
  for (int i = 0; i < play->net->transitions.count; i++)
    if ((among & only(i)) && is_enabled(play, i) && play->clocks[i] >= play->net->rules[i].earliest)
      return i;
  return NONE;
}

static void fire(Play *play, int index) {
  play->marking =
      (play->marking & ~play->net->rules[index].consumed) | play->net->rules[index].produced;
  play->declined = 0;
  for (int i = 0; i < play->net->transitions.count; i++)
    if (!is_enabled(play, i))
      play->clocks[i] = 0;
}

// Fires a transition that has priority over this one, if there is one that can.
static bool yield(Play *play, int index) {
  int superior = first_firable(play, play->net->rules[index].superiors);
  if (superior != NONE && !yield(play, superior))
    fire(play, superior);
  return superior != NONE;
}

static int find_about(const Names *names, const char *word, const Variable *variable) {
  char name[NAME_BYTES];
  snprintf(name, sizeof name, "%s %s", word, variable->name);
  return find(names, name);
}

static void start_step(Play *play, size_t step) {
  const Run *run = play->run;
  for (size_t i = 0; i < run->variable_count; i++) {
    Set place = only(find_about(&play->net->places, "signal", run->variables[i]));
    play->marking = run_cell(run, step, i) ? play->marking | place : play->marking & ~place;
  }
  play->step = step;
  play->time_left = step == run->loop ? 1 : (int)run->durations[step].numerator * TICKS_PER_UNIT;
}

static void let_system_fire(Play *play) {
  const Variable *event = run_event(play->run, play->step + 1);
  int input = event ? find_about(&play->net->transitions, "occur", event) : NONE;
  input = input == NONE ? find(&play->net->transitions, "other") : input;
  if (yield(play, input))
    return;
  start_step(play, play->step + 1);
  fire(play, input);
}

// False once nothing is left to wait for.
static bool let_time_pass(Play *play) {
  bool waiting = play->time_left-- > 0;
  for (int i = 0; i < play->net->transitions.count; i++) {
    waiting |= is_enabled(play, i) && play->clocks[i] < play->net->rules[i].earliest;
    play->clocks[i] += is_enabled(play, i);
  }
  play->declined = 0;
  return waiting;
}

static bool holds_from(Play play) {
  const Petri *net = play.net;
  Set choices = 0, due = 0, lazy = 0;
  for (int i = 0; i < net->transitions.count; i++)
    *(is_free(&net->rules[i])              ? &choices
      : net->rules[i].urgent || !play.late ? &due
                                           : &lazy) |= only(i);
  for (;;) {
    int index = first_firable(&play, choices & ~play.declined);
    if (index != NONE) {
      Play branch = play;
      while (yield(&branch, index))
        ;
      bool possible = is_enabled(&branch, index);
      fire(&branch, index);
      if (possible && !holds_from(branch))
        return false;
      play.declined |= only(index);
    } else if ((index = first_firable(&play, due)) != NONE) {
      if (!yield(&play, index))
        fire(&play, index);
    } else if (play.time_left == 0 && play.step < play.run->loop) {
      let_system_fire(&play);
    } else if (!let_time_pass(&play)) {
      if (first_firable(&play, lazy) == NONE)
        break;
      due |= lazy;
    }
  }
  const char *property = net->property;
  return read_property(net, &property, play.marking);
}

bool petri_property_holds(const Petri *net, const Run *run, bool late) {
  Play play = {net, run, late};
  start_step(&play, 0);
  return holds_from(play);
}
