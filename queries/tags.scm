((prose)* @doc . (let name: (identifier) @name) @definition.function
  (#strip! @doc "^/// ?"))
((prose)* @doc . (assume name: (identifier) @name) @definition.function
  (#strip! @doc "^/// ?"))
((prose)* @doc . (require name: (identifier) @name) @definition.function
  (#strip! @doc "^/// ?"))
((prose)* @doc . (possible name: (identifier) @name) @definition.function
  (#strip! @doc "^/// ?"))
((prose)* @doc . (prove name: (identifier) @name) @definition.function
  (#strip! @doc "^/// ?"))

(const name: (identifier) @name) @definition.constant
(type name: (identifier) @name) @definition.type
(type member: (identifier) @name @definition.constant)
(declaration name: (identifier) @name) @definition.variable

(reference name: (identifier) @name) @reference.call
