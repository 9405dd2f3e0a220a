((prose)* @doc . (let name: (identifier) @name) @definition.function)
((prose)* @doc . (assume name: (identifier) @name) @definition.function)
((prose)* @doc . (require name: (identifier) @name) @definition.function)
((prose)* @doc . (possible name: (identifier) @name) @definition.function)
((prose)* @doc . (prove name: (identifier) @name) @definition.function)

(const name: (identifier) @name) @definition.constant
(type name: (identifier) @name) @definition.type
(type member: (identifier) @name @definition.constant)
(declaration name: (identifier) @name) @definition.variable

(reference name: (identifier) @name) @reference.call
