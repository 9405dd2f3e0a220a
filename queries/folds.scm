[
  (type) (signal) (event) (let) (assume) (require) (possible) (prove) (dictionary)
  (chart) (group) (optional) (required) (next) (ltl)
  (whenever) (upon) (forall) (exists) (during) (interval)
  (comment)
] @fold
