// What a user of the C monitor sees: its settings, its enumerations and the fields of a row.
#include "export/c/writer.h"

#include <inttypes.h>

static bool is_event(const Variable *variable) {
  return variable->kind == VARIABLE_EVENT;
}

// An enumeration is known by its first member, since members are unique in a spec.
static bool is_new_enumeration(const Variable *variable, Map *seen) {
  return variable->kind == VARIABLE_ENUM && map_add(seen, key_string(variable->members[0]));
}

void c_name_all(CWriter *writer) {
  Map seen = {0};
  VECTOR_EACH (entry, &writer->spec->variables) {
    const Variable *variable = *entry;
    if (c_is_cancelled(writer))
      break;
    c_names_add(is_event(variable) ? &writer->events : &writer->signals, variable->name);
    if (is_new_enumeration(variable, &seen))
      for (int64_t i = 0; i <= variable->high; i++)
        c_names_add(&writer->values, variable->members[i]);
  }
  for (size_t i = 0; i < writer->count && !c_is_cancelled(writer); i++)
    c_names_add(&writer->items, writer->instances[i]->name);
  map_free(&seen);
}

void c_write_settings(CWriter *writer, Text *out) {
  const char *name = writer->spec->has_units ? "@P_TICKS_PER_SECOND" : "@P_TICKS_PER_UNIT";
  int64_t grains = (int64_t)(TICKS_PER_UNIT / writer->clock.grain);
  int64_t usual = writer->spec->has_units && grains < 1000000000 ? 1000000000 : grains;
  int64_t longest = (int64_t)(writer->clock.longest / writer->clock.grain);
  text_format(out,
              "/* How fast the `time` of a row counts. */\n#ifndef %s\n#define %s %" PRId64
              "\n#endif\n",
              name, name, usual);
  text_format(out, "#if %s < 1 || %s %% %" PRId64 " != 0\n", name, name, grains);
  text_format(out, "#error \"%s must be a multiple of %" PRId64 ", to hold the bounds\"\n", name,
              grains);
  text_format(out, "#elif %s / %" PRId64 " > %" PRId64 "\n", name, grains,
              (INT64_C(1) << 59) / (longest ? longest : 1));
  text_format(out, "#error \"%s is too high for the longest bound\"\n#endif\n", name);
  text_format(out, "#define @P_GRAIN_ ((int64_t)(%s) / %" PRId64 ")\n", name, grains);
  text_format(out, "#define @P_LONGEST_ (%" PRId64 " * @P_GRAIN_)\n", longest);
}

static void write_values(CWriter *writer, Text *out) {
  Map seen = {0};
  VECTOR_EACH (variable, &writer->spec->variables) {
    if (!is_new_enumeration(*variable, &seen))
      continue;
    text_add(out, "\nenum {\n");
    for (int64_t i = 0; i <= (*variable)->high; i++)
      text_format(out, "  @P_VALUE_%s,\n", c_names_spell(&writer->values, (*variable)->members[i]));
    text_add(out, "};\n");
  }
  map_free(&seen);
}

void c_write_enums(CWriter *writer, Text *out) {
  text_add(out, "typedef enum @p_item {\n");
  for (size_t i = 0; i < writer->count && !c_is_cancelled(writer); i++)
    text_format(out, "  @P_ITEM_%s,%s\n", c_names_spell(&writer->items, writer->instances[i]->name),
                writer->tables->is_split.items[i]
                    ? " /* Checked conjunct by conjunct, so a verdict may come late. */"
                    : "");
  text_add(out, "  @P_ITEMS /* How many there are. */\n} @p_item;\n\n"
                "typedef enum @p_event {\n  @P_NO_EVENT,\n");
  VECTOR_EACH (variable, &writer->spec->variables)
    if (is_event(*variable) && !c_is_cancelled(writer))
      text_format(out, "  @P_EVENT_%s,\n", c_names_spell(&writer->events, (*variable)->name));
  text_add(out, "  @P_EVENTS /* How many there are, with the first. */\n} @p_event;\n");
  write_values(writer, out);
}

void c_write_fields(CWriter *writer, Text *out) {
  VECTOR_EACH (entry, &writer->spec->variables) {
    const Variable *signal = *entry;
    if (is_event(signal) || c_is_cancelled(writer))
      continue;
    const char *name = c_names_spell(&writer->signals, signal->name);
    bool is_wide = signal->low < INT32_MIN || signal->high > INT32_MAX;
    if (signal->kind == VARIABLE_BOOLEAN)
      text_format(out, "  bool s_%s;\n", name);
    else if (signal->kind == VARIABLE_ENUM)
      text_format(out, "  int s_%s; /* @P_VALUE_%s and so on */\n", name,
                  c_names_spell(&writer->values, signal->members[0]));
    else
      text_format(out, "  int%d_t s_%s; /* %" PRId64 "..%" PRId64 " */\n", is_wide ? 64 : 32, name,
                  signal->low, signal->high);
  }
}

void c_write_sizes(CWriter *writer, Text *out) {
  const CTables *tables = writer->tables;
  size_t merging = 0, most_merging = 0, windowed = 0;
  VECTOR_EACH (gate, &tables->gates) {
    merging += gate->merging_phases;
    most_merging = gate->merging_phases > most_merging ? gate->merging_phases : most_merging;
    windowed += gate->has_other_phases;
  }
  size_t entries = tables->forks.count + tables->states.count + tables->edges.count +
                   tables->phases.count + tables->gates.count + tables->propositions.count;
  text_format(out, "typedef uint%d_t @p_index_;\n", entries < INT16_MAX ? 16 : 32);
  text_format(out, "#define @P_GATES_ %zu\n#define @P_PROPOSITIONS_ %zu\n", tables->gates.count,
              tables->propositions.count + !tables->propositions.count);
  if (tables->holds.count)
    text_format(out, "#define @P_HOLDS_ %zu\n", tables->holds.count);
  if (tables->phases.count)
    text_format(
        out,
        "#define @P_THREADS_ (%zu + %zu * @P_WINDOWS)\n#define @P_SPARE_ (%zu + %d * @P_WINDOWS)\n",
        merging, windowed, most_merging, windowed > 0);
}
