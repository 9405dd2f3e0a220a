; In the captures of nvim-treesitter. Nodes that start on one line indent only once.

[
  (type) (signal) (event) (let) (assume) (require) (possible) (prove) (dictionary)
  (chart) (group) (optional) (required) (next) (ltl)
  (whenever) (upon) (forall) (exists) (during) (interval)
  (parentheses) (arguments) (parameters)
] @indent.begin

; The line after a colon or brace that has just been typed at the end of the file.
((ERROR [":" "=" "{"] .) @indent.begin (#set! "indent.immediate" "1"))

["}" ")"] @indent.branch
"}" @indent.end

(comment) @indent.auto
