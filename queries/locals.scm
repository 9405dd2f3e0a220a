; An item is the scope of its parameters, while its own name belongs to the file.

[
  (source_file) (let) (assume) (require) (possible) (prove) (forall) (exists) (chart)
] @local.scope

(const name: (identifier) @local.definition)
(type name: (identifier) @local.definition)
(type member: (identifier) @local.definition)
(declaration name: (identifier) @local.definition)

([
  (let name: (identifier) @local.definition.function)
  (assume name: (identifier) @local.definition.function)
  (require name: (identifier) @local.definition.function)
  (possible name: (identifier) @local.definition.function)
  (prove name: (identifier) @local.definition.function)
] (#set! "definition.function.scope" "parent"))

(parameter name: (identifier) @local.definition)
(forall name: (identifier) @local.definition)
(exists name: (identifier) @local.definition)

(optional name: (identifier) @local.definition)
(required name: (identifier) @local.definition)
(next name: (identifier) @local.definition)
(group name: (identifier) @local.definition)

(reference name: (identifier) @local.reference)
(exit target: (identifier) @local.reference)
