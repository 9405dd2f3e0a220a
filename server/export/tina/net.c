#include "export/tina/net.h"

void net_free(Net *net) {
  arena_free(&net->arena);
  guards_free(&net->guards);
  VECTOR_FREE(&net->transitions);
  map_free(&net->flags_by_formula);
  identifiers_free(&net->names);
}

const Flag *net_add(Net *net, const char *name, Transition transition) {
  Flag *flag = ARENA_NEW(&net->arena, Flag);
  *flag =
      (Flag){identifier_new(&net->names, "", name), transition.needs, logic_fresh_atom(net->logic)};
  map_put(&net->flags_by_formula, key_pointer(flag->is_ever_set), flag);
  transition.sets = flag;
  VECTOR_PUSH(&net->transitions, transition);
  return flag;
}

const Ends *net_ends(Net *net, const Flag *flag, bool lags, const Ends *outer) {
  return arena_copy(&net->arena, &(Ends){flag, lags || (outer && outer->lags), outer}, 1,
                    sizeof(Ends));
}

const Flag *net_flag_of(const Net *net, const Formula *formula) {
  return map_get(&net->flags_by_formula, key_pointer(formula));
}
