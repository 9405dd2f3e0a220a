((prose)* @doc
  .
  [
    (let name: (identifier) @name)
    (assume name: (identifier) @name)
    (require name: (identifier) @name)
    (possible name: (identifier) @name)
    (prove name: (identifier) @name)
  ] @definition.function
  (#strip! @doc "^/// ?"))

(const name: (identifier) @name) @definition.constant
(type name: (identifier) @name) @definition.type
(type member: (identifier) @name @definition.constant)
(declaration name: (identifier) @name) @definition.variable

(reference name: (identifier) @name) @reference.call
