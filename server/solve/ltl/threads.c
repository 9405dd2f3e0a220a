// A thread at a node is a state term. That a chart is false takes one thread that goes wrong; that
// it is true takes all of them to go right. Waiting for ever is settled by `until`. Going round a
// cycle for ever is settled with a made-up bit, the pulse, which must come infinitely often:
//
// - The one wrong thread forbids the pulse on its way through a cycle's other nodes, so it stays
//   in cycles only by passing `required` nodes again and again.
// - In a true chart, threads in a cycle with a `required` node carry a rank, after Kupferman and
//   Vardi. Ranks never rise, an odd one avoids `required` nodes, and an even one must be left. To
//   that end a pulse puts the threads of even rank on notice, and none on notice may see another.
#include "solve/ltl/threads.h"

#include "base/indices.h"
#include "solve/ltl/cycles.h"
#include "solve/ltl/rewrite.h"

typedef struct Thread {
  int node, rank;
  bool on_notice;
  Term *state;
} Thread;

typedef struct Component {
  bool cyclic, has_required;
  int other_nodes;
  Term *forks; // Holds on the steps at which a thread could become two inside the component.
  int lowest_rank, highest_rank;
} Component;

typedef struct Threads {
  Translator *translator;
  Terms *terms;
  const Chart *chart;
  ChartVertex *vertices;
  Component *components;
  Map states;
  VECTOR(Thread) made;
  Indices undefined; // Of those.
  Term *pulse;
  bool value; // Of the chart.
} Threads;

static MapKey shared_key(const ChartVertex *vertex, bool value) {
  return fingerprint_word(vertex->shape, value);
}

static Term *state_of(Threads *threads, int node, int rank, bool on_notice) {
  const ChartVertex *vertex = &threads->vertices[node];
  MapKey key = vertex->meets_cycle ? key_pair((uint64_t)node, (uint64_t)rank * 2 + on_notice)
                                   : shared_key(vertex, threads->value);
  Term *state = map_get(&threads->states, key);
  if (!state)
    state = map_get(&threads->translator->chart_states, key);
  if (!state) {
    state = term_fresh_state(threads->terms);
    map_put(&threads->states, key, state);
    VECTOR_PUSH(&threads->undefined, threads->made.count);
    VECTOR_PUSH(&threads->made, (Thread){node, rank, on_notice, state});
  }
  return state;
}

// Charts that end alike get the same terms there, and so share what is learned of them.
static void share_states(Threads *threads) {
  Map *shared = &threads->translator->chart_states;
  VECTOR_EACH (thread, &threads->made) {
    const ChartVertex *vertex = &threads->vertices[thread->node];
    if (vertex->meets_cycle)
      continue;
    map_put(shared, shared_key(vertex, threads->value), thread->state);
    Term *opposite = map_get(shared, shared_key(vertex, !threads->value));
    if (opposite)
      term_set_opposites(thread->state, opposite);
  }
}

static Component *component_of(const Threads *threads, int node) {
  return &threads->components[threads->vertices[node].component];
}

static bool is_ranked(const Component *component) {
  return component->cyclic && component->has_required;
}

static Term *arrival(Threads *threads, int node) {
  if (threads->vertices[node].is_safe)
    return threads->value ? threads->terms->truth : threads->terms->falsity;
  return state_of(threads, node, component_of(threads, node)->highest_rank, false);
}

static Term *no_pulse(Threads *threads) {
  if (!threads->pulse)
    threads->pulse = term_fresh_bit(threads->terms);
  return threads->pulse->opposite;
}

static Term *part(const Threads *threads, const Formula *formula, bool value) {
  return translate_part(threads->translator, formula, value);
}

static Term *join_and_free(const Threads *threads, TermKind kind, TermList *list) {
  Term *term = term_join(threads->terms, kind, list->items, list->count);
  VECTOR_FREE(list);
  return term;
}

// Whether the constraints of all groups around the node hold.
static Term *constraints(const Threads *threads, int node, bool value) {
  const Chart *chart = threads->chart;
  TermList list = {0};
  for (int at = chart->nodes[node].group; at != CHART_NONE; at = chart->groups[at].parent)
    VECTOR_PUSH(&list, part(threads, chart->groups[at].constraint, value));
  return join_and_free(threads, value ? TERM_AND : TERM_OR, &list);
}

static Term *some_label(const Threads *threads, int node, bool value) {
  TermList list = {0};
  VECTOR_EACH (exit, &threads->vertices[node].exits)
    VECTOR_PUSH(&list, part(threads, (*exit)->label, value));
  return join_and_free(threads, value ? TERM_OR : TERM_AND, &list);
}

// Whether a thread waits if no label holds; otherwise it fails.
static Term *may_wait(const Threads *threads, int node, bool value) {
  const ChartNode *at = &threads->chart->nodes[node];
  if (at->awaits_event)
    return part(threads, threads->chart->named_event, !value);
  return (at->kind != NODE_NEXT) == value ? threads->terms->truth : threads->terms->falsity;
}

static Term *waits(const Threads *threads, int node) {
  return term_and(threads->terms, some_label(threads, node, false), may_wait(threads, node, true));
}

static Term *goes_wrong(Threads *threads, int node) {
  Terms *terms = threads->terms;
  NodeKind kind = threads->chart->nodes[node].kind;
  TermList ways = {0};
  Term *silence = terms->truth;
  Term *unlabelled = some_label(threads, node, false);
  VECTOR_PUSH(&ways, term_and(terms, unlabelled, may_wait(threads, node, false)));
  VECTOR_EACH (entry, &threads->vertices[node].exits) {
    const ChartExit *exit = *entry;
    Term *way = part(threads, exit->label, true);
    if (exit->target != CHART_FAIL)
      way = term_and(terms, way, term_next(terms, arrival(threads, exit->target)));
    if (kind != NODE_REQUIRED && cycles_can_return(threads->vertices, node, exit)) {
      silence = no_pulse(threads);
      way = term_and(terms, way, silence);
    }
    VECTOR_PUSH(&ways, way);
  }
  Term *alive = constraints(threads, node, true);
  Term *move = term_and(terms, alive, join_and_free(threads, TERM_OR, &ways));
  Term *wait = term_and(terms, alive, waits(threads, node));
  if (kind == NODE_REQUIRED)
    return term_weak_until(terms, wait, move);
  Term *leaves = term_until(terms, term_and(terms, wait, silence), move);
  return kind == NODE_OPTIONAL ? leaves : term_or(terms, leaves, term_always(terms, wait));
}

static bool has_even_rank(const Threads *threads, const Thread *thread) {
  return is_ranked(component_of(threads, thread->node)) && thread->rank % 2 == 0;
}

// The thread goes on to a node of its own component, with its rank.
static Term *stays_inside(Threads *threads, const Thread *thread, int target) {
  Terms *terms = threads->terms;
  Term *same = term_next(terms, state_of(threads, target, thread->rank, thread->on_notice));
  if (!has_even_rank(threads, thread))
    return same;
  same = term_and(terms, no_pulse(threads), same);
  if (thread->on_notice)
    return same;
  return term_or(terms, same, term_next(terms, state_of(threads, target, thread->rank, true)));
}

// Some label holds, and every thread that results goes right.
static Term *moves_right(Threads *threads, const Thread *thread) {
  Terms *terms = threads->terms;
  TermList all = {0};
  VECTOR_PUSH(&all, some_label(threads, thread->node, true));
  VECTOR_EACH (entry, &threads->vertices[thread->node].exits) {
    const ChartExit *exit = *entry;
    Term *then = terms->falsity;
    if (cycles_can_return(threads->vertices, thread->node, exit))
      then = stays_inside(threads, thread, exit->target);
    else if (exit->target != CHART_FAIL)
      then = term_next(terms, arrival(threads, exit->target));
    VECTOR_PUSH(&all, term_or(terms, part(threads, exit->label, false), then));
  }
  return join_and_free(threads, TERM_AND, &all);
}

static Term *goes_right_at_rank(Threads *threads, const Thread *thread) {
  Terms *terms = threads->terms;
  NodeKind kind = threads->chart->nodes[thread->node].kind;
  if (kind == NODE_REQUIRED && thread->rank % 2)
    return terms->falsity;
  Term *ends = constraints(threads, thread->node, false);
  Term *move = term_or(terms, ends, moves_right(threads, thread));
  Term *wait = waits(threads, thread->node);
  if (kind != NODE_OPTIONAL && !has_even_rank(threads, thread))
    return term_until(terms, wait, move);
  return term_or(terms, move, term_and(terms, wait, stays_inside(threads, thread, thread->node)));
}

static Term *goes_right(Threads *threads, const Thread *thread) {
  Term *here = goes_right_at_rank(threads, thread);
  if (thread->rank == component_of(threads, thread->node)->lowest_rank)
    return here;
  return term_or(threads->terms, here, state_of(threads, thread->node, thread->rank - 1, false));
}

static void survey_node(Threads *threads, int node) {
  Terms *terms = threads->terms;
  Component *component = component_of(threads, node);
  bool required = threads->chart->nodes[node].kind == NODE_REQUIRED;
  component->has_required |= required;
  component->other_nodes += !required;
  if (!component->forks)
    component->forks = terms->falsity;
  Term *earlier = terms->falsity;
  VECTOR_EACH (exit, &threads->vertices[node].exits) {
    if (!cycles_can_return(threads->vertices, node, *exit))
      continue;
    Term *label = part(threads, (*exit)->label, true);
    component->cyclic = true;
    component->forks = term_or(terms, component->forks, term_and(terms, earlier, label));
    earlier = term_or(terms, earlier, label);
  }
}

// Threads that never fork need two ranks: before their last `required` node, and after it.
static void choose_ranks(Threads *threads) {
  Translator *translator = threads->translator;
  int count = (int)threads->chart->node_count;
  for (int node = 0; node < count && !translator_must_stop(translator); node++)
    survey_node(threads, node);
  for (int i = 0; i < count && !translator_must_stop(translator); i++) {
    Component *component = &threads->components[i];
    if (!is_ranked(component) || !component->other_nodes)
      continue;
    bool forks = translator->may_hold(translator->context, component->forks);
    component->lowest_rank = forks ? 0 : 1;
    component->highest_rank = forks ? 2 * component->other_nodes : 2;
  }
}

static Term *define_threads(Threads *threads) {
  Terms *terms = threads->terms;
  bool value = threads->value;
  if (value)
    choose_ranks(threads);
  Term *term = arrival(threads, threads->chart->initial);
  while (threads->undefined.count && !translator_must_stop(threads->translator)) {
    Thread thread = threads->made.items[VECTOR_POP(&threads->undefined)];
    thread.state->expansion =
        value ? goes_right(threads, &thread) : goes_wrong(threads, thread.node);
  }
  if (threads->chart->everytime)
    term = value ? term_always(terms, term) : term_eventually(terms, term);
  if (threads->pulse)
    term = term_and(terms, term, term_always(terms, term_eventually(terms, threads->pulse)));
  return threads->translator->stopped ? NULL : term;
}

Term *threads_translate(Translator *translator, const Chart *chart, bool value) {
  Threads threads = {
      .translator = translator, .terms = translator->terms, .chart = chart, .value = value};
  threads.vertices = cycles_new(chart, translator->budget);
  if (!threads.vertices)
    return NULL;
  threads.components = NEW_ARRAY(Component, chart->node_count);
  Term *term = define_threads(&threads);
  if (term)
    share_states(&threads);
  cycles_delete(threads.vertices, chart);
  free(threads.components);
  map_free(&threads.states);
  VECTOR_FREE(&threads.undefined);
  VECTOR_FREE(&threads.made);
  return term;
}
