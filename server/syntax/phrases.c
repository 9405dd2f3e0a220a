// Without recursion, since a chain of `and` is as deep as it is long.
#include "syntax/phrases.h"

#include "tree_sitter/parser.h"

#include <assert.h>

// The parts of a hidden rule belong to its parent, and take on its role unless they have their own.
enum { HIDDEN = OUTLINE_WRAPPER - 1 };
enum { MOST_PARTS = 8 };

// What a rule says of one of its parts. Both are zero if it says nothing.
typedef struct Label {
  uint8_t role, alias;
} Label;

// A phrase that is still to be entered; or, with STACK_EMPTY, the end of a node's parts.
typedef struct Visit {
  Stack phrase;
  unsigned kind;
  Role role;
} Visit;

typedef struct Walk {
  uint8_t kind_of_symbol[UINT8_MAX];
  Label labels[UINT8_MAX][MOST_PARTS]; // By production.
  const Phrase *phrases;
  VECTOR(Visit) visits; // The next is last.
} Walk;

static void label_parts(const TSLanguage *language, size_t production, Label *labels) {
  size_t most = language->max_alias_sequence_length;
  assert(most <= MOST_PARTS);
  for (size_t i = 0; i < most; i++)
    labels[i].alias = language->alias_sequences[production * most + i];
  TSFieldMapSlice slice = language->field_map_slices[production];
  for (size_t i = slice.length; i-- > 0;) {
    TSFieldMapEntry field = language->field_map_entries[slice.index + i];
    if (!field.inherited)
      labels[field.child_index].role = outline_role_of_field(language->field_names[field.field_id]);
  }
}

static void read_grammar(Walk *walk) {
  const TSLanguage *language = tree_sitter_gilt();
  assert(language->alias_count == 0); // Each alias is also a rule's name.
  for (size_t symbol = 0; symbol < language->symbol_count; symbol++) {
    TSSymbolMetadata facts = language->symbol_metadata[symbol];
    walk->kind_of_symbol[symbol] = !facts.visible ? HIDDEN
                                   : facts.named
                                       ? outline_kind_of_rule(language->symbol_names[symbol])
                                       : OUTLINE_TOKEN;
  }
  for (size_t production = 0; production < language->production_id_count; production++)
    label_parts(language, production, walk->labels[production]);
}

static void plan_parts(Walk *walk, const Phrase *phrase, Role inherited) {
  VECTOR_RESERVE(&walk->visits, walk->visits.count + MOST_PARTS);
  for (Stack at = phrase->last_part; at != phrase->below; at = walk->phrases[at].below) {
    const Phrase *part = &walk->phrases[at];
    Label label = walk->labels[phrase->production][part->height - phrase->height];
    walk->visits.items[walk->visits.count++] =
        (Visit){at, walk->kind_of_symbol[label.alias ? label.alias : part->symbol],
                label.role ? label.role : inherited};
  }
}

void phrases_walk(const Draft *draft, Outliner *outliner) {
  Walk walk = {.phrases = automaton_phrases(draft->automaton)};
  read_grammar(&walk);
  plan_parts(&walk, &walk.phrases[draft->tree], ROLE_ITEM);
  while (walk.visits.count > 0) {
    Visit visit = VECTOR_POP(&walk.visits);
    const Phrase *phrase = &walk.phrases[visit.phrase];
    if (visit.phrase == STACK_EMPTY) {
      outliner_leave(outliner);
    } else if (visit.kind == HIDDEN) {
      plan_parts(&walk, phrase, visit.role);
    } else if (outliner_enter(outliner,
                              (Limb){visit.kind, visit.role, walk.phrases[phrase->below].end,
                                     phrase->end, phrase->last_part != STACK_EMPTY})) {
      VECTOR_PUSH(&walk.visits, (Visit){STACK_EMPTY});
      plan_parts(&walk, phrase, ROLE_ITEM);
    }
  }
  VECTOR_FREE(&walk.visits);
}
